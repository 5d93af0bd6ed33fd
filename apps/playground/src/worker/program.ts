// Makes a function of a program that is written as a module, and finds places in its text.
import { getLineInfo, type Node, type Program, parse } from "acorn";
import type { Place } from "../editor.js";

const LIBRARY = "@stagesat/verify";
/** Its name in a stack trace. */
const FILE = "playground-program.js";

export class ProgramError extends Error {
  readonly place: Place;

  constructor(message: string, place: Place) {
    super(message);
    this.place = place;
  }
}

export function placeAt(text: string, offset: number): Place {
  const { line, column } = getLineInfo(text, offset);
  return { line, column: column + 1 };
}

/** The innermost place in the program that an error's stack passes through, if the browser tells. */
export function placeInStack(error: unknown): Place | undefined {
  const [, line, column] = (error as Error | undefined)?.stack?.match(`${FILE}:(\\d+):(\\d+)`) ?? [];
  return Number(line) > 1 ? { line: Number(line) - 1, column: Number(column) } : undefined;
}

function parsed(text: string): Program {
  try {
    return parse(text, { ecmaVersion: "latest", sourceType: "module" });
  } catch (error) {
    const { message, pos } = error as SyntaxError & { pos: number };
    throw new ProgramError(message.replace(/ \(\d+:\d+\)$/, ""), placeAt(text, pos));
  }
}

/** The names in `library` are in scope with no import too. Every place in the text stays where it is. */
export function compile(text: string, library: object, globals: object): () => Promise<void> {
  const scope: Record<string, unknown> = { ...library, ...globals };
  let body = text;
  const erase = (start: number, end: number): void => {
    body = `${body.slice(0, start)};${body.slice(start + 1, end).replace(/[^\r\n]/g, " ")}${body.slice(end)}`;
  };
  const refusal = (node: Node, message: string): Error =>
    new ProgramError(message, placeAt(text, node.start));
  for (const node of parsed(text).body) {
    if (node.type === "ImportDeclaration") {
      if (node.source.value !== LIBRARY) throw refusal(node.source, `only ${LIBRARY} can be imported here`);
      for (const part of node.specifiers) {
        const name =
          part.type === "ImportSpecifier" ? text.slice(part.imported.start, part.imported.end) : "default";
        const value = part.type === "ImportNamespaceSpecifier" ? library : Reflect.get(library, name);
        if (value === undefined) throw refusal(part, `${LIBRARY} has no export named ${name}`);
        scope[part.local.name] = value;
      }
      erase(node.start, node.end);
    } else if (node.type.startsWith("Export")) {
      const { declaration } = node as { declaration?: Node };
      erase(node.start, declaration?.start ?? node.end);
    }
  }
  // The inner function lets the program declare these names for itself. Its text starts on the second line.
  const source = `"use strict"; (${Object.keys(scope)}) => async () => {\n${body}\n}\n//# sourceURL=${FILE}`;
  // biome-ignore lint/security/noGlobalEval: running the user's program is this worker's job
  return globalThis.eval(source)(...Object.values(scope));
}
