import type { Checkpoint } from "@stagesat/terms";
import nearley from "nearley";
import type { List } from "./expression.js";
import rules from "./grammar.generated.js";
import { Lexer } from "./lexer.js";

const grammar = nearley.Grammar.fromCompiled(rules as nearley.CompiledRules);

/** Parses the text of one command, as the splitter cut it. */
export function parseCommand(text: string, checkpoint?: Checkpoint): List {
  const lexer = new Lexer(checkpoint);
  const { results } = new nearley.Parser(grammar, { lexer: lexer as unknown as nearley.Lexer }).feed(text);
  if (lexer.failure) throw lexer.failure;
  return results[0].list;
}
