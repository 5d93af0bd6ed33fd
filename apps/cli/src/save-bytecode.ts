// A step of the build. V8 compiles a function when it first runs, so this runs the command on the
// script that it is given, and saves the bytecode at the end.
import { writeFileSync } from "node:fs";
import { bytecodePath, compileBundle, runBundle } from "./bytecode.js";

const script = compileBundle();
process.on("exit", () => writeFileSync(bytecodePath(), script.createCachedData()));
runBundle(script);
