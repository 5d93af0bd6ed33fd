// Bytes to text, as files are really saved: UTF-8 or UTF-16, with or without a byte-order mark.
// A byte that is not UTF-8 is read as Latin-1, so that distinct symbols stay distinct.

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const sequenceLength = (lead: number): number => (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1);

function tryUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

function decodeMixed(bytes: Uint8Array): string {
  let text = "";
  for (let i = 0; i < bytes.length; ) {
    const length = sequenceLength(bytes[i]);
    const continues = length > 1 && bytes[i + 1] >> 6 === 2;
    const character = continues ? tryUtf8(bytes.subarray(i, i + length)) : undefined;
    text += character ?? String.fromCharCode(bytes[i]);
    i += character ? length : 1;
  }
  return text;
}

/** How many bytes at the end begin a UTF-8 sequence that the next chunk may complete. */
function unfinishedTail(bytes: Uint8Array): number {
  for (let back = 1; back <= Math.min(3, bytes.length); back++) {
    const byte = bytes[bytes.length - back];
    if (byte >> 6 !== 2) return sequenceLength(byte) > back ? back : 0;
  }
  return 0;
}

/** A script starts with an ASCII character, so a zero byte gives UTF-16 away even with no mark. */
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return "utf-16le";
  return (first === 0xfe && second === 0xff) || (first === 0 && second !== 0) ? "utf-16be" : "utf-8";
}

/** Decodes a stream chunk by chunk. Call the result with no chunk at the end. */
export function streamDecoder(): (chunk?: Uint8Array) => string {
  let held = new Uint8Array(0);
  let encoding: string | undefined;
  let utf16: InstanceType<typeof TextDecoder> | undefined;
  return (chunk) => {
    const bytes = new Uint8Array(held.length + (chunk?.length ?? 0));
    bytes.set(held);
    bytes.set(chunk ?? [], held.length);
    if (bytes.length >= 2 || !chunk) encoding ??= encodingOf(bytes);
    const holdBack = !encoding ? bytes.length : encoding === "utf-8" && chunk ? unfinishedTail(bytes) : 0;
    const ready = bytes.subarray(0, bytes.length - holdBack);
    held = bytes.slice(ready.length);
    if (!encoding || encoding === "utf-8") return tryUtf8(ready) ?? decodeMixed(ready);
    utf16 ??= new TextDecoder(encoding);
    return utf16.decode(ready, { stream: chunk !== undefined });
  };
}

export function decodeScript(bytes: Uint8Array): string {
  const decode = streamDecoder();
  return decode(bytes) + decode();
}
