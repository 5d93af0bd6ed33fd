// Nearly every command is over before the event loop misses its turn. A guard costs time and can lose a signal,
// so it is kept for a command that is long, and for a short one that turns out to be slow. That is begun again.
import type { Clock, Guard } from "@stagesat/pipeline";
import type { CommandText } from "@stagesat/smtlib";
import type { Checkpoint } from "@stagesat/terms";

/** Each is about 50 milliseconds of work. */
const LONG_TEXT = 200_000;
const SPARE_STEPS = 50_000;

class Overrun extends Error {}

export const isLong = ({ text }: CommandText): boolean => text.length > LONG_TEXT;

/** The work must leave no trace when its checkpoint throws. */
export function patiently<Result>(
  source: CommandText,
  clock: Clock,
  guard: Guard | undefined,
  work: (checkpoint: Checkpoint) => Result,
): Result {
  if (!guard) return work(clock.checkpoint);
  let left = SPARE_STEPS + source.text.length;
  try {
    if (!isLong(source)) {
      return work((steps = 1) => {
        clock.checkpoint(steps);
        left -= steps;
        if (left < 0) throw new Overrun();
      });
    }
  } catch (error) {
    if (!(error instanceof Overrun)) throw error;
  }
  return guard(() => work(clock.checkpoint));
}
