// Names the files that are given to a solver by mistake, so that an error need not quote their bytes.
import { decodeScript } from "./decode.js";

/** Enough to reach the mark of a tar archive. */
const BYTES_EXAMINED = 262;
const TAR_MARK_OFFSET = 257;

const SIGNATURES: readonly (readonly [start: string, format: string])[] = [
  ["\x1f\x8b", "gzip data"],
  ["BZh", "bzip2 data"],
  ["\xfd7zXZ", "xz data"],
  ["\x28\xb5\x2f\xfd", "Zstandard data"],
  ["\x04\x22\x4d\x18", "LZ4 data"],
  ["PK\x03\x04", "a zip archive or an office document"],
  ["7z\xbc\xaf", "a 7-Zip archive"],
  ["Rar!", "a RAR archive"],
  ["%PDF-", "a PDF document"],
  ["{\\rtf", "an RTF document"],
  ["\xd0\xcf\x11\xe0", "an office document"],
  ["\x89PNG", "a PNG image"],
  ["\xff\xd8\xff", "a JPEG image"],
  ["\x7fELF", "a program"],
  ["\xff\xfe\0\0", "UTF-32"],
  ["\0\0\xfe\xff", "UTF-32"],
];

/** What a file is, such as "gzip data", judged by its first bytes. Undefined for what may be a script. */
export function binaryFormatOf(bytes: Uint8Array): string | undefined {
  const head = bytes.subarray(0, BYTES_EXAMINED);
  const raw = String.fromCharCode(...head);
  const signed = SIGNATURES.find(([start]) => raw.startsWith(start));
  if (signed) return signed[1];
  const text = decodeScript(head).trimStart();
  // A comment or a string may hold any byte.
  if (text.startsWith("(") || text.startsWith(";")) return undefined;
  if (raw.startsWith("ustar", TAR_MARK_OFFSET)) return "a tar archive";
  return [...text].some((character) => character < "\t") ? "binary data" : undefined;
}
