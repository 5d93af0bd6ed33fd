// Functions that keep their promises.
import { type Claim, claim, real, several, whole } from "./claim.js";

export const SOUND: readonly Claim[] = [
  claim(
    "Cents survive a trip through dollars, if rounded",
    [whole(0, 1e9)],
    (cents) => Math.round((cents / 100) * 100),
    (back, cents) => back === cents,
  ),
  claim(
    "Rounding to cents moves an amount by little over half of one",
    [real(0, 1e9)],
    (amount) => Math.round(amount * 100) / 100,
    (rounded, amount) => Math.abs(rounded - amount) <= 0.00501,
  ),
  claim(
    "A discount never raises a price",
    [real(0, 1e6), real(0, 100)],
    (price, percent) => price * (1 - percent / 100),
    (paid, price) => paid >= 0 && paid <= price,
  ),
  claim(
    "The shares of a bill add up",
    [whole(0, 1e6), whole(1, 50)],
    (cents, people) => {
      const each = Math.floor(cents / people);
      return { each, left: cents - each * people };
    },
    ({ left }, _, people) => left >= 0 && left < people,
  ),
  claim(
    "An angle wrapped twice is below 360",
    [real(-1e4, 1e4)],
    (degrees) => ((degrees % 360) + 360) % 360,
    (angle) => angle >= 0 && angle < 360,
  ),
  claim(
    "Degrees come back from radians",
    [real(-360, 360)],
    (degrees) => (((degrees * Math.PI) / 180) * 180) / Math.PI,
    (back, degrees) => Math.abs(back - degrees) < 1e-12,
  ),
  claim(
    "Interpolation by weights ends at its end",
    [real(-1e3, 1e3), real(-1e3, 1e3), real(0, 1)],
    (a, b, t) => (1 - t) * a + t * b,
    (value, _, b, t) => t < 1 || value === b,
  ),
  claim(
    "The two forms of interpolation agree",
    [real(-1e3, 1e3), real(-1e3, 1e3), real(0, 1)],
    (a, b, t) => a + (b - a) * t,
    (value, a, b, t) => Math.abs(value - ((1 - t) * a + t * b)) < 1e-9,
  ),
  claim(
    "Smoothstep stays near the unit interval",
    [real(-10, 10)],
    (x) => {
      const t = Math.min(Math.max(x, 0), 1);
      return t * t * (3 - 2 * t);
    },
    (value) => value >= 0 && value <= 1.0001,
  ),
  claim(
    "A luminance fits a byte",
    several(3, whole(0, 255)),
    (r, g, b) => Math.round(0.299 * r + 0.587 * g + 0.114 * b),
    (byte) => byte >= 0 && byte <= 255,
  ),
  claim(
    "A packed colour gives its channels back",
    several(3, whole(0, 255)),
    (r, g, b) => ((255 << 24) | (r << 16) | (g << 8) | b) >>> 0,
    (packed, r, g, b) => ((packed >> 16) & 255) === r && ((packed >> 8) & 255) === g && (packed & 255) === b,
  ),
  claim(
    "A variance in two passes is not negative",
    several(4, real(-1e6, 1e6)),
    (a, b, c, d) => {
      const samples = [a, b, c, d];
      const mean = samples.reduce((sum, x) => sum + x, 0) / samples.length;
      let squares = 0;
      for (const x of samples) squares += (x - mean) * (x - mean);
      return squares / samples.length;
    },
    (variance) => variance >= 0,
  ),
  claim(
    "A midpoint lies between its ends",
    several(2, real(-1e300, 1e300)),
    (a, b) => (a + b) / 2,
    (middle, a, b) => middle >= Math.min(a, b) && middle <= Math.max(a, b),
  ),
  claim(
    "A rescaled value is in the unit interval",
    several(3, real(-1e6, 1e6)),
    (x, low, high) => (low < high && low <= x && x <= high ? (x - low) / (high - low) : 0),
    (t) => t >= 0 && t <= 1,
  ),
  claim(
    "A distance is symmetric",
    several(4, real(-1e3, 1e3)),
    (x, y, u, v) => Math.sqrt((x - u) * (x - u) + (y - v) * (y - v)),
    (distance, x, y, u, v) => distance === Math.sqrt((u - x) * (u - x) + (v - y) * (v - y)),
  ),
  claim(
    "A clamped cosine has an angle",
    several(4, real(1, 100)),
    (x, y, u, v) =>
      Math.acos(Math.min(1, (x * u + y * v) / (Math.sqrt(x * x + y * y) * Math.sqrt(u * u + v * v)))),
    (angle) => !Number.isNaN(angle),
  ),
  claim(
    "A logistic function is a probability",
    [real(-1e3, 1e3)],
    (x) => 1 / (1 + Math.exp(-x)),
    (p) => p >= 0 && p <= 1,
  ),
];
