import type { Options } from "tsup";

/** Every library ships as ESM and CommonJS with types. Further entries come from the command line. */
export const library: Options = {
  entry: ["src/index.ts"],
  format: ["esm", "cjs"],
  target: "node20",
  // Type checking is a step of its own, and takes most of the time here.
  dts: { compilerOptions: { noCheck: true } },
  clean: true,
  shims: true,
  silent: true,
};

export default library;
