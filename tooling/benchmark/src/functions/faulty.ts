// Functions that look right, and are not.
import { type Claim, claim, real, several, whole } from "./claim.js";

export const FAULTY: readonly Claim[] = [
  claim(
    "Cents survive a trip through dollars",
    [whole(0, 1e6)],
    (cents) => Math.floor((cents / 100) * 100),
    (back, cents) => back === cents,
  ),
  claim(
    "Half a cent rounds up",
    [whole(0, 1e5)],
    (cents) => Math.round(((10 * cents + 5) / 1000) * 100),
    (rounded, cents) => rounded === cents + 1,
  ),
  claim(
    "Rounding by adding a half is never off by more",
    [real(0, 1e6)],
    (x) => Math.floor(x + 0.5),
    (rounded, x) => x >= rounded - 0.5,
  ),
  claim(
    "A wrapped angle is below 360",
    [real(-1e4, 1e4)],
    (degrees) => {
      const rest = degrees % 360;
      return rest < 0 ? rest + 360 : rest;
    },
    (angle) => angle >= 0 && angle < 360,
  ),
  claim(
    "A fractional part is below 1",
    [real(-1e6, 1e6)],
    (x) => x - Math.floor(x),
    (part) => part >= 0 && part < 1,
  ),
  claim(
    "Interpolation ends at its end",
    [real(-1e3, 1e3), real(-1e3, 1e3), real(0, 1)],
    (a, b, t) => a + (b - a) * t,
    (value, _, b, t) => t < 1 || value === b,
  ),
  claim(
    "Blending a value with itself keeps it",
    [real(1, 1e3), real(0, 1)],
    (a, t) => (1 - t) * a + t * a,
    (value, a) => value <= a,
  ),
  claim(
    "A channel fits a byte",
    [real(0, 1)],
    (level) => Math.floor(level * 256),
    (byte) => byte >= 0 && byte <= 255,
  ),
  claim(
    "A packed colour is not negative",
    several(4, whole(0, 255)),
    (a, r, g, b) => (a << 24) | (r << 16) | (g << 8) | b,
    (packed) => packed >= 0,
  ),
  claim(
    "A saturation is a number",
    several(3, real(0, 1)),
    (r, g, b) => {
      const [most, least] = [Math.max(r, g, b), Math.min(r, g, b)];
      return most === least ? 0 : (most - least) / (1 - Math.abs(most + least - 1));
    },
    (saturation) => Number.isFinite(saturation),
  ),
  claim(
    "A variance by sums of squares is not negative",
    several(3, real(1, 1e3)),
    (a, b, c) => {
      const mean = (a + b + c) / 3;
      return (a * a + b * b + c * c) / 3 - mean * mean;
    },
    (variance) => variance >= 0,
  ),
  claim(
    "A mean is at most the largest",
    several(3, real(0, 100)),
    (a, b, c) => (a + b + c) / 3,
    (mean, a, b, c) => mean <= Math.max(a, b, c),
  ),
  claim(
    "A value below the top falls in a bin",
    [real(0, 100), real(1, 100), whole(1, 1000)],
    (x, top, bins) => Math.floor(x * (bins / top)),
    (bin, x, top, bins) => x >= top || bin < bins,
  ),
  claim(
    "The angle between two vectors is a number",
    several(4, real(1, 100)),
    (x, y, u, v) => Math.acos((x * u + y * v) / (Math.sqrt(x * x + y * y) * Math.sqrt(u * u + v * v))),
    (angle) => !Number.isNaN(angle),
  ),
  claim(
    "A side by the law of cosines is a number",
    [real(1, 100), real(1, 100), real(0, 3)],
    (a, b, angle) => Math.sqrt(a * a + b * b - 2 * a * b * Math.cos(angle)),
    (side) => side >= 0,
  ),
  claim(
    "A softmax is a probability",
    several(2, real(-1e3, 1e3)),
    (a, b) => Math.exp(a) / (Math.exp(a) + Math.exp(b)),
    (p) => p >= 0 && p <= 1,
  ),
  claim(
    "A midpoint by a shift lies between its ends",
    several(2, whole(0, 2 ** 31 - 1)),
    (low, high) => (low + high) >> 1,
    (middle, low, high) => low > high || (low <= middle && middle <= high),
  ),
];
