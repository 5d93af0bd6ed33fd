// What the page needs of a language that it can run.
import type { Extension } from "@codemirror/state";
import type { Mark, Reveal } from "../editor.js";

export interface Run {
  readonly text: string;
  readonly timeout?: number;
  readonly reveal: Reveal;
  /** From its first call on, the run can be cancelled. */
  onState(state: string): void;
}

export interface Tab {
  /** The text of the button that runs it. */
  readonly action: string;
  /** Stands where the answer will be. */
  readonly hint: string;
  readonly language: Extension;
  /** By name. The first is shown on arrival. */
  readonly examples: Readonly<Record<string, string>>;
  /** Shows the answer, or the error, and resolves to the marks for the text. */
  run(run: Run): Promise<readonly Mark[]>;
  cancel(): void;
  /** Removes what the last run left outside the answer. */
  clear?(): void;
}
