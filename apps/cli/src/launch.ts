#!/usr/bin/env node
// The command's entry. Compiling the bundle takes as long as solving a typical problem, so the build
// saves V8's bytecode beside it. V8 ignores bytecode from another version of itself.
import { compileBundle, runBundle } from "./bytecode.js";

// Code that is loaded from bytecode cannot import modules, as --optimizer must.
if (process.argv.some((argument) => argument.startsWith("--optimizer"))) require(`${__dirname}/cli.cjs`);
else runBundle(compileBundle());
