// A misspelt option would otherwise do nothing, in silence. It is a warning and not an error, since
// programs pass objects that hold settings of their own too.
import { closest, distance } from "fastest-levenshtein";
import { OPTIONS } from "./options.js";
import type { Channel } from "./settings.js";

export const SOLVER_OPTIONS: readonly string[] = [
  ...Object.keys(OPTIONS),
  "signal",
  "onProgress",
  "guard",
  "onCnf",
  "fallback",
];

/** The known name that this one may be a slip for. */
function nearestTo(name: string, known: readonly string[]): string | undefined {
  const lowered = known.map((other) => other.toLowerCase());
  const nearest = closest(name.toLowerCase(), lowered);
  const isNear = distance(name.toLowerCase(), nearest) <= Math.max(1, name.length / 3);
  return isNear ? known[lowered.indexOf(nearest)] : undefined;
}

export function warn(text: string, channel?: Channel): void {
  if (channel) channel(text);
  else console.warn(`StageSAT: ${text}`);
}

export function warnOfUnknownOptions(options: object, known: readonly string[], channel?: Channel): void {
  if (typeof options !== "object") {
    warn(`the options are ignored: they must be an object, not a ${typeof options}`, channel);
    return;
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined || known.includes(name)) continue;
    const nearest = nearestTo(name, known);
    warn(`the unknown option ${name} is ignored${nearest ? `; did you mean ${nearest}?` : ""}`, channel);
  }
}
