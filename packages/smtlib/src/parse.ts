import type { Checkpoint } from "@stagesat/terms";
import nearley from "nearley";
import type { List } from "./expression.js";
import rules from "./grammar.generated.js";
import { Lexer } from "./lexer.js";

const grammar = nearley.Grammar.fromCompiled(rules as nearley.CompiledRules);

/** Parses the text of one command, as the splitter cut it. */
export function parseCommand(text: string, checkpoint?: Checkpoint): List {
  const lexer = new Lexer(checkpoint) as unknown as nearley.Lexer;
  return new nearley.Parser(grammar, { lexer }).feed(text).results[0];
}
