packages:
  - packages/*
  - apps/*
  - tooling/*
engineStrict: true
loglevel: info
ignoredBuiltDependencies:
  - esbuild
  - msgpackr-extract
overrides:
  # Later versions need Node 22.
  light-my-request: 6.6.0
