// Bit casts. The two narrow formats have patterns that fit a number, which spares them BigInt.
import { type Format, layoutOf } from "./format.js";

export const scratch: DataView = /* @__PURE__ */ new DataView(/* @__PURE__ */ new ArrayBuffer(8));

/** The largest power of two not above |x|, or 0 below the normal range of binary64. */
export function binade(x: number): number {
  scratch.setFloat64(0, x);
  scratch.setUint32(0, scratch.getUint32(0) & 0x7ff00000);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

function halfMagnitude(magnitude: number): number {
  if (Number.isNaN(magnitude)) return 0x7e00;
  if (magnitude >= 65520) return 0x7c00;
  const power = Math.max(binade(magnitude), 2 ** -14);
  // Adding 2^52 leaves no room for a fraction, so the hardware rounds to the nearest even integer.
  const significand = (magnitude / power) * 1024 + 2 ** 52 - 2 ** 52;
  return (31 - Math.clz32(power * 2 ** 14)) * 1024 + significand;
}

/** The pattern of |x| in binary16 or binary32. */
export function narrowMagnitude(x: number, format: Format): number {
  if (layoutOf(format).width === 16) return halfMagnitude(Math.abs(x));
  scratch.setFloat32(0, x);
  return scratch.getInt32(0) & 0x7fffffff;
}

export function fromNarrowMagnitude(pattern: number, format: Format): number {
  if (layoutOf(format).width === 32) {
    scratch.setUint32(0, pattern);
    return scratch.getFloat32(0);
  }
  if (pattern >= 0x7c00) return pattern > 0x7c00 ? Number.NaN : Number.POSITIVE_INFINITY;
  const exponent = Math.max(pattern >> 10, 1) - 1;
  return (pattern - exponent * 1024) * (1 << exponent) * 2 ** -24;
}

export const hasSignBit = (x: number): boolean => x < 0 || Object.is(x, -0);

/** The bit pattern of x, rounded to the format. Every NaN gives the positive quiet NaN. */
export function toBits(x: number, format: Format = "binary64"): bigint {
  const { width } = layoutOf(format);
  if (width === 64) {
    scratch.setFloat64(0, x);
    return Number.isNaN(x) ? 0x7ff8000000000000n : scratch.getBigUint64(0);
  }
  if (width === 32 && Number.isNaN(x)) return 0x7fc00000n;
  return BigInt(narrowMagnitude(x, format) + (hasSignBit(x) ? 2 ** (width - 1) : 0));
}

/** The value of a bit pattern. Bits above the format's width are ignored. */
export function fromBits(bits: bigint, format: Format = "binary64"): number {
  const { width } = layoutOf(format);
  scratch.setBigUint64(0, bits);
  if (width === 64) return scratch.getFloat64(0);
  if (width === 32) return scratch.getFloat32(4);
  const pattern = scratch.getUint16(6);
  const magnitude = fromNarrowMagnitude(pattern & 0x7fff, format);
  return pattern >> 15 ? -magnitude : magnitude;
}

/** The value of the format nearest to x, ties to even: `Math.fround` for any format. */
export function roundTo(x: number, format: Format = "binary64"): number {
  if (format === "binary64") return x;
  if (format === "binary32") return Math.fround(x);
  const magnitude = fromNarrowMagnitude(narrowMagnitude(x, format), format);
  return hasSignBit(x) ? -magnitude : magnitude;
}
