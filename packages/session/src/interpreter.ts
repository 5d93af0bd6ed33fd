// What each command does to the state of a session, and what it replies.
import { type Command, CommandReader, type CommandText, printString, printSymbol } from "@stagesat/smtlib";
import type { Model } from "@stagesat/terms";
import { type Assertion, AssertionStack } from "./assertion-stack.js";
import type { Checked } from "./check.js";
import { assignmentText, infoText, listOf, modelText, valuesText, valueTexts } from "./replies.js";
import { type Channels, CommandError, Settings } from "./settings.js";

export type PlainCommand = Exclude<Command, { kind: "check-sat" }>;

/** Everything that `reset` forgets. */
export class Interpreter {
  readonly reader: CommandReader = new CommandReader();
  readonly stack: AssertionStack = new AssertionStack(this.reader);
  readonly settings: Settings;
  /** The last `check-sat`, until the assertions change. */
  last?: Checked & { readonly assumptions: readonly Assertion[] };
  /** The last model, which the next `check-sat` tries first. */
  lastModel?: Model;
  readonly #errorBehavior: string;

  constructor(channels: Channels, continuesAfterError: boolean) {
    this.settings = new Settings(channels);
    this.#errorBehavior = continuesAfterError ? "continued-execution" : "immediate-exit";
  }

  modelText(withDecimals: boolean): string {
    return modelText(this.reader.declarations, this.#model(), withDecimals);
  }

  /** The reply, or undefined for plain success. */
  run(command: PlainCommand, { line, column }: CommandText, withDecimals: boolean): string | undefined {
    const { stack, settings, reader } = this;
    if (["assert", "push", "pop", "reset-assertions"].includes(command.kind)) this.last = undefined;
    switch (command.kind) {
      case "assert":
        stack.assertions.push({ ...command.formula, name: command.name, line, column });
        return undefined;
      case "push":
        stack.push(command.levels);
        return undefined;
      case "pop":
        if (command.levels > stack.depth)
          throw new CommandError(`cannot pop ${command.levels} of ${stack.depth} levels`, true);
        stack.pop(command.levels);
        return undefined;
      case "reset-assertions":
        stack.clear();
        return undefined;
      case "set-option":
        if (!settings.set(command.keyword, command.value)) return "unsupported";
        reader.setGlobalDeclarations(settings.isOn(":global-declarations"));
        return undefined;
      case "get-option":
        return settings.get(command.keyword) ?? "unsupported";
      case "get-info":
        if (command.keyword === ":error-behavior") return `(:error-behavior ${this.#errorBehavior})`;
        return infoText(command.keyword, this.last?.result, stack.depth);
      case "get-model":
        return this.modelText(withDecimals);
      case "get-value":
        return valuesText(command.terms, this.#model());
      case "eval":
        return valueTexts(command.terms, this.#model())[0];
      case "get-assignment":
        return assignmentText(reader.labels, this.#model());
      case "get-assertions":
        return listOf(stack.assertions.map(({ text }) => text));
      case "get-unsat-core":
        return listOf(
          this.#core().flatMap((member) =>
            member.name === undefined ? this.#asAssumption(member) : printSymbol(member.name),
          ),
        );
      case "get-unsat-assumptions":
        return listOf(this.#core().flatMap((member) => this.#asAssumption(member)));
      case "echo":
        return printString(command.text);
      case "unsupported":
        return "unsupported";
      default:
        return undefined;
    }
  }

  #asAssumption(member: Assertion): string[] {
    return this.last?.assumptions.includes(member) ? [member.text] : [];
  }

  #nothingToReport(what: string): CommandError {
    const why = this.last
      ? `the last check-sat ended in ${this.last.result.verdict}`
      : "check-sat has not run on these assertions";
    return new CommandError(`${what} is not available: ${why}`, false);
  }

  #model(): Model {
    if (!this.last?.model) throw this.#nothingToReport("model");
    return this.last.model;
  }

  #core(): readonly Assertion[] {
    if (!this.last?.core) throw this.#nothingToReport("unsat core");
    return this.last.core;
  }
}
