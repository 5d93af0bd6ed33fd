// The script's editor, and the marks that an answer leaves in it.
import { defaultKeymap, history, historyKeymap } from "@codemirror/commands";
import { bracketMatching, syntaxHighlighting } from "@codemirror/language";
import { type Diagnostic, lintGutter, setDiagnostics } from "@codemirror/lint";
import { EditorState, type Extension } from "@codemirror/state";
import { EditorView, keymap, lineNumbers } from "@codemirror/view";
import { classHighlighter } from "@lezer/highlight";

export interface Place {
  readonly line: number;
  readonly column: number;
}

export type Reveal = (place: Place) => void;

export interface Mark extends Place, Pick<Diagnostic, "severity" | "message"> {}

export class Editor {
  readonly #view: EditorView;
  readonly #common: Extension;
  /** Each language keeps its text and its history while another is open. */
  readonly #closed = new Map<Extension | undefined, EditorState>();
  #language?: Extension;

  constructor(parent: HTMLElement, onSolve: () => void) {
    const solve = (): boolean => {
      onSolve();
      return true;
    };
    this.#view = new EditorView({ parent });
    this.#common = [
      lintGutter(),
      lineNumbers(),
      history(),
      bracketMatching(),
      syntaxHighlighting(classHighlighter),
      keymap.of([{ key: "Mod-Enter", run: solve }, ...defaultKeymap, ...historyKeymap]),
    ];
  }

  open(language: Extension, firstText: string): void {
    this.#closed.set(this.#language, this.#view.state);
    this.#language = language;
    const extensions = [this.#common, language];
    this.#view.setState(this.#closed.get(language) ?? EditorState.create({ doc: firstText, extensions }));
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
      const marked = severity === "error" ? (/^\(?[^\s();,]+|^./.exec(rest)?.[0] ?? "") : rest;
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
