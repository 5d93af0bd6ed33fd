// The script's editor, and the marks that an answer leaves in it.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { smtlib } from "./language.js";

export interface Place {
  readonly line: number;
  readonly column: number;
}

export interface Mark extends Place, Pick<Diagnostic, "severity" | "message"> {}

export class Editor {
  readonly #view: EditorView;

  constructor(parent: HTMLElement, onSolve: () => void) {
    const solve = (): boolean => {
      onSolve();
      return true;
    };
    this.#view = new EditorView({
      parent,
      extensions: [
        lintGutter(),
        lineNumbers(),
        history(),
        bracketMatching(),
        smtlib,
        keymap.of([{ key: "Mod-Enter", run: solve }, ...defaultKeymap, ...historyKeymap]),
        EditorView.contentAttributes.of({ "aria-label": "SMT-LIB script" }),
      ],
    });
  }

  get text(): string {
    return this.#view.state.doc.toString();
  }

  /** Undo brings the old text back. */
  set text(insert: string) {
    const changes = { from: 0, to: this.#view.state.doc.length, insert };
    this.#view.dispatch({ changes, selection: { anchor: 0 }, scrollIntoView: true });
    this.mark([]);
  }

  /** An error underlines one token, and any other mark the rest of its line. */
  mark(marks: readonly Mark[]): void {
    const { state } = this.#view;
    const diagnostics = marks.map(({ severity, message, ...place }) => {
      const from = this.#offsetOf(place);
      const rest = state.sliceDoc(from, state.doc.lineAt(from).to);
      const marked = severity === "error" ? (/^\(?[^\s()]+|^./.exec(rest)?.[0] ?? "") : rest;
      return { from, to: from + marked.length, severity, message };
    });
    this.#view.dispatch(setDiagnostics(state, diagnostics));
  }

  reveal(place: Place): void {
    const anchor = this.#offsetOf(place);
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
    this.#view.focus();
  }

  #offsetOf({ line, column }: Place): number {
    const { doc } = this.#view.state;
    const { from, to } = doc.line(Math.min(line, doc.lines));
    return Math.min(from + column - 1, to);
  }
}
