import { distance } from "fastest-levenshtein";

/** These bound the work for one mistake, since a session can make very many. */
const LONGEST_NAME = 100;
const MOST_COMPARISONS = 20_000;

const lettersOf = (name: string): string => [...name].sort().join("");

/** The known name that this one may be a slip for. Case is ignored, and of two that are equally near, the first wins. */
export function nearestName(name: string, ...known: Iterable<string>[]): string | undefined {
  if (name.length > LONGEST_NAME) return undefined;
  const lowered = name.toLowerCase();
  const allowed = Math.max(1, name.length / 3);
  let nearest: string | undefined;
  let least = Infinity;
  for (const names of known) {
    let comparisons = 0;
    for (const other of names) {
      if (++comparisons > MOST_COMPARISONS) break;
      if (other === name || Math.abs(other.length - name.length) > allowed) continue;
      const edits = distance(lowered, other.toLowerCase());
      // Two letters that changed places are one slip, and the likeliest.
      const slips = edits === 2 && lettersOf(lowered) === lettersOf(other.toLowerCase()) ? 0.5 : edits;
      // Any letter is one slip away from any other.
      if (slips >= Math.min(name.length, other.length)) continue;
      if (slips <= allowed && slips < least) [nearest, least] = [other, slips];
    }
  }
  return nearest;
}
