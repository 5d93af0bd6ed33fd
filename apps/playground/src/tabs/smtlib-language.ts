// Colours for SMT-LIB. It looks at tokens only: the solver's parser is the judge of what is valid.
import { StreamLanguage, type StringStream } from "@codemirror/language";
import type { Extension } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

interface State {
  /** The mark that will end the string or quoted symbol being read, which may span lines. */
  closer?: string;
}

const WORDS: readonly (readonly [RegExp, string])[] = [
  [
    /^(assert|maximize|minimize|check-sat.*|(declare|define|get|set)-.*|push|pop|reset.*|echo|exit|let|forall|exists|lambda|match|as|_|!)$/,
    "keyword",
  ],
  [/^(Float\d+|FloatingPoint|BitVec|Bool|RoundingMode|Real|Int|Array)$/, "typeName"],
  [/^(\d[\d.]*|#[bx].*|bv\d+)$/, "number"],
  [/^(R(NE|NA|TP|TN|TZ)|round[A-Z].*|true|false|NaN|[+-](oo|zero)|:.*)$/, "atom"],
  [
    /^(fp(\..*)?|to_fp.*|bv[a-z]+|and|or|not|xor|ite|distinct|=>?|concat|extract|select|store|div|mod|[-+*/]|[<>]=?)$/,
    "operator",
  ],
];

function token(stream: StringStream, state: State): string | null {
  state.closer ??= stream.eat(/["|]/) ?? undefined;
  if (state.closer) {
    if (stream.skipTo(state.closer)) {
      stream.next();
      state.closer = undefined;
    } else stream.skipToEnd();
    return "string";
  }
  if (stream.eatSpace()) return null;
  if (stream.eat(/[()]/)) return "punctuation";
  if (stream.match(/^;.*/)) return "comment";
  stream.eatWhile(/[^\s()";|]/);
  return WORDS.find(([pattern]) => pattern.test(stream.current()))?.[1] ?? null;
}

export const smtlib: Extension = [
  StreamLanguage.define<State>({
    startState: () => ({}),
    token,
    languageData: { commentTokens: { line: ";" } },
  }),
  EditorView.contentAttributes.of({ "aria-label": "SMT-LIB script" }),
];
