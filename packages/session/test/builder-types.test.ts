import { fileURLToPath } from "node:url";
import ts from "typescript";
import { expect, test } from "vitest";

const PROGRAM = `
  import type { BitVector, Condition, Float } from "./types.js";
  declare const [byte, word, wide, any]: [BitVector<8>, BitVector<32>, BitVector<1000>, BitVector];
  declare const [single, holds]: [Float<"binary32">, Condition];

  byte.concat(word.extract(23, 0)).add(word).asFloat("binary32").add(single);
  single.toBits().xor(byte.signExtend(32)).eq(single.toSigned(32));
  holds.choose(byte, 3).add(byte);
  holds.choose(single, 3).add(word.signedToFloat("binary32"));
  any.concat(byte).add(any).asFloat("binary16");
  wide.extract(999, 992).add(byte);
  wide.concat(wide).extract(7, 0).add(byte);
  export const all: BitVector[] = [byte, word, wide];

  // @ts-expect-error
  byte.add(word);
  // @ts-expect-error
  word.extract(8, 0).add(byte);
  // @ts-expect-error
  byte.concat(byte).add(word);
  // @ts-expect-error
  word.asFloat("binary64");
  // @ts-expect-error
  single.toBits().add(byte);
  // @ts-expect-error
  single.add(word);
  // @ts-expect-error
  holds.choose(byte, word);
`;

test("widths and formats are checked at compile time", () => {
  const file = fileURLToPath(new URL("../src/builder/program.ts", import.meta.url)).replaceAll("\\", "/");
  const options = {
    strict: true,
    types: [],
    lib: ["lib.es2020.d.ts"],
    target: ts.ScriptTarget.ES2020,
    skipLibCheck: true,
  };
  const host = ts.createCompilerHost(options);
  const { readFile } = host;
  host.readFile = (path) => (path === file ? PROGRAM : readFile(path));
  const diagnostics = ts.getPreEmitDiagnostics(ts.createProgram([file], options, host));
  expect(ts.formatDiagnostics(diagnostics, host)).toBe("");
}, 60_000);
