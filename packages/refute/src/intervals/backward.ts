// Backward narrowing by shaving: a slice at the end of an operand's range goes only when the forward
// rule shows that it cannot give the result. No operator needs an inverse, which is where rounding,
// signed zeros and NaN would be easiest to get wrong.
import { between, hasInterval, ONLY_NAN, type Range } from "../range.js";

/** Bisection stops when what is in doubt is this many binary digits smaller than what is left. */
const PRECISION_BITS = 12n;
/** Enough for any format up to binary128. Shaving cannot pause, so wider sorts stop short. */
const MOST_BISECTIONS = 128;
/** The steps around a guess that are tried before bisection. The twin of a zero is one further out. */
const NEAR_GUESS = [-2n, -1n, 0n, 1n];

/** The first position from `low` that may be possible, or `high + 1`. */
function firstPossible(
  low: bigint,
  high: bigint,
  isPossible: (from: bigint, to: bigint) => boolean,
  guess?: bigint,
): bigint {
  if (isPossible(low, low)) return low;
  // Everything below `first` is ruled out, and ruling out as far as `last` has failed.
  let [first, last] = [low + 1n, high + 1n];
  const tryUpTo = (end: bigint): void => {
    if (end < first || end >= last) return;
    if (isPossible(first, end)) last = end;
    else first = end + 1n;
  };
  if (guess !== undefined) for (const step of NEAR_GUESS) tryUpTo(guess + step);
  for (
    let step = 0;
    step < MOST_BISECTIONS && first < last && last - first > (high - last) >> PRECISION_BITS;
    step++
  ) {
    tryUpTo((first + last) >> 1n);
  }
  return first;
}

/** What is left of a range. `likely` is a guess at that, which only saves time. */
export function shave(range: Range, isPossible: (slice: Range) => boolean, likely?: Range): Range {
  const nan = range.nan && isPossible(ONLY_NAN);
  if (!hasInterval(range)) return between(range.low, range.high, nan);
  const low = firstPossible(range.low, range.high, (from, to) => isPossible(between(from, to)), likely?.low);
  if (low > range.high) return between(low, range.high, nan);
  // The upper end is the lower end of the mirror image.
  const high = ~firstPossible(
    ~range.high,
    ~low,
    (from, to) => isPossible(between(~to, ~from)),
    likely && ~likely.high,
  );
  return between(low, high, nan);
}
