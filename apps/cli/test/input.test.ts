import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { EASY, run, save } from "./run.js";

const packed = gzipSync(EASY);
const latin1 = (text) => Buffer.from(text, "latin1");

test.each([
  ["plain", packed],
  ["in two members", Buffer.concat([gzipSync(EASY.slice(0, 40)), gzipSync(EASY.slice(40))])],
  ["of UTF-16", gzipSync(Buffer.from(`\ufeff${EASY}`, "utf16le"))],
  ["of many chunks", gzipSync(`${"; déjà vu\n".repeat(100_000)}${EASY}`)],
])("gzip data, %s, is read from a file of any name and from stdin", (_, bytes) => {
  for (const ran of [run([save("packed.smt2", bytes)]), run([], bytes)])
    expect(ran).toMatchObject({ status: 0, stdout: "sat\n", stderr: "" });
});

const tar = Buffer.alloc(1024);
tar.write("easy.smt2");
tar.write("ustar", 257);

test.each([
  ["its gzip data is cut short", packed.subarray(0, 30)],
  ["its gzip data is damaged", Buffer.concat([packed.subarray(0, 10), Buffer.alloc(40, 0xff)])],
  ["it unpacks to a tar archive, not SMT-LIB text", gzipSync(tar)],
  ["it unpacks to gzip data, not SMT-LIB text", gzipSync(packed)],
  ["it is xz data, not SMT-LIB text", latin1("\xfd7zXZ\0\0\x04")],
  ["it is Zstandard data, not SMT-LIB text", latin1("(\xb5/\xfd\x04")],
  ["it is a PDF document, not SMT-LIB text", latin1("%PDF-1.7\n")],
  ["it is binary data, not SMT-LIB text", latin1("\x93NUMPY\x01\0")],
])("cannot read a file: %s", (cause, bytes) => {
  expect([run([save("odd", bytes)]), run([], bytes)]).toMatchObject([
    { status: 1, stdout: `(error "cannot read odd: ${cause}")\n`, stderr: "" },
    { status: 1, stdout: `(error "cannot read the input: ${cause}")\n`, stderr: "" },
  ]);
});

test("control characters in a comment do not make a script binary", () => {
  expect(run([save("comment.smt2", `; \0\x01\n${EASY}`)]).stdout).toBe("sat\n");
});
