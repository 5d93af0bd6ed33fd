import { expect, test } from "vitest";
import { decodeScript, streamDecoder } from "../src/index.js";

const TEXT = "; café\n(declare-const |é| Bool)(declare-const |è| Bool)";
const MARK = "\ufeff";

test.each([
  ["UTF-8", Buffer.from(TEXT)],
  ["UTF-8 with a mark", Buffer.from(MARK + TEXT)],
  ["Latin-1", Buffer.from(TEXT, "latin1")],
  ["UTF-16LE", Buffer.from(TEXT, "utf16le")],
  ["UTF-16LE with a mark", Buffer.from(MARK + TEXT, "utf16le")],
  ["UTF-16BE", Buffer.from(TEXT, "utf16le").swap16()],
  ["UTF-16BE with a mark", Buffer.from(MARK + TEXT, "utf16le").swap16()],
])("%s decodes whole and byte by byte", (_, bytes) => {
  const decode = streamDecoder();
  const streamed = [...bytes].map((byte) => decode(Uint8Array.of(byte))).join("") + decode();
  for (const text of [decodeScript(bytes), streamed]) expect(text.replace(MARK, "")).toBe(TEXT);
});
