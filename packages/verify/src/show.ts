// Values as JavaScript would write them, so that a message can be pasted into a test.

const MOST_ITEMS = 50;
const MOST_LEVELS = 6;

export function show(value: unknown, level = 0): string {
  if (Object.is(value, -0)) return "-0";
  if (typeof value === "string") return JSON.stringify(value);
  if (typeof value === "bigint") return `${value}n`;
  if (typeof value === "function") return `[function ${value.name}]`;
  if (typeof value !== "object" || value === null) return String(value);
  const tag = Object.prototype.toString.call(value);
  if (tag === "[object Error]") return String(value);
  if (level >= MOST_LEVELS) return "…";
  const isList = Array.isArray(value) || ArrayBuffer.isView(value);
  if (!isList && tag !== "[object Object]") return tag;
  const entries = Object.entries(value);
  const parts = entries.slice(0, MOST_ITEMS).map(([key, item]) => {
    const label = isList ? "" : `${/^[A-Za-z_$][\w$]*$/.test(key) ? key : JSON.stringify(key)}: `;
    return label + show(item, level + 1);
  });
  const text = [...parts, ...(entries.length > MOST_ITEMS ? ["…"] : [])].join(", ");
  return isList ? `[${text}]` : text ? `{ ${text} }` : "{}";
}
