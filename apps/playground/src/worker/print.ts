// Values as a programmer would type them. JSON would lose −0, NaN and the infinities, which matter most here.

/** This also ends a circle of references. */
const DEEPEST = 6;

export function print(value: unknown, depth = 0): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (Object.is(value, -0)) return "-0";
  if (typeof value !== "object" || value === null || value instanceof Error) return String(value);
  if (depth === DEEPEST) return "…";
  const inner = (part: unknown): string => print(part, depth + 1);
  if (Symbol.iterator in value) return `[${Array.from(value as Iterable<unknown>, inner).join(", ")}]`;
  const fields = Object.entries(value).map(([name, part]) => `${name}: ${inner(part)}`);
  return fields.length > 0 ? `{ ${fields.join(", ")} }` : "{}";
}
