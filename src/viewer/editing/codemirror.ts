/** The parts of CodeMirror that the editor uses, chosen one by one to keep it small. */
import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import {
  HighlightStyle,
  indentOnInput,
  indentUnit,
  StreamLanguage,
  syntaxHighlighting,
} from "@codemirror/language";
import { python } from "@codemirror/legacy-modes/mode/python";
import { EditorState, StateEffect, StateField } from "@codemirror/state";
import {
  type Command,
  Decoration,
  type DecorationSet,
  EditorView,
  highlightActiveLine,
  keymap,
  lineNumbers,
  WidgetType,
} from "@codemirror/view";
import { tags } from "@lezer/highlight";
import type { Problem } from "../model/editing/reply.js";

export { EditorView };

export const setProblems = StateEffect.define<Problem[]>();

const INDENT = "    ";
/** The classes of the lecture's own code, so that both have the same colours. */
const COLOURS = HighlightStyle.define([
  { tag: [tags.keyword, tags.meta], class: "hljs-keyword" },
  { tag: tags.string, class: "hljs-string" },
  { tag: tags.number, class: "hljs-number" },
  { tag: tags.comment, class: "hljs-comment" },
  { tag: tags.standard(tags.variableName), class: "hljs-built_in" },
  { tag: tags.definition(tags.variableName), class: "hljs-title" },
]);
const PYTHON = StreamLanguage.define(python);

export function stateFor(text: string, onType: (text: string) => void): EditorState {
  return EditorState.create({
    doc: text,
    extensions: [
      lineNumbers(),
      highlightActiveLine(),
      history(),
      indentOnInput(),
      indentUnit.of(/^\t/m.test(text) && !/^ /m.test(text) ? "\t" : INDENT),
      PYTHON,
      syntaxHighlighting(COLOURS),
      problems,
      EditorView.lineWrapping,
      hangingIndents,
      EditorView.contentAttributes.of({
        "aria-label": "Source",
        "aria-describedby": "editor-keys",
        tabindex: "0",
      }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onType(state.doc.toString())),
      keymap.of([
        { key: "Tab", run: indent, shift: indentLess },
        // The pane around the editor has these two.
        ...defaultKeymap.filter(({ key }) => key !== "Mod-Enter" && key !== "Escape"),
        ...historyKeymap,
      ]),
    ],
  });
}

export function moveTo(view: EditorView, number: number): void {
  const { doc } = view.state;
  const line = doc.line(Math.max(1, Math.min(number, doc.lines)));
  const anchor = line.to - line.text.trimStart().length;
  view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { y: "center" }) });
}

/** Within a line, Tab types spaces. Elsewhere it moves whole lines. */
const indent: Command = (view) => {
  const { state } = view;
  const { empty, head } = state.selection.main;
  if (!empty || !state.sliceDoc(state.doc.lineAt(head).from, head).trim()) return indentMore(view);
  view.dispatch(state.replaceSelection(INDENT));
  return true;
};

/** The rest of a long line stands further in than its start, so that blocks keep their shape. */
const hangingIndents = EditorView.decorations.compute(["doc"], ({ doc }) => {
  const marks = [];
  for (let number = 1; number <= doc.lines; number++) {
    const { from, text } = doc.line(number);
    const style = `--indent: ${Math.min(/^ */.exec(text)![0].length, 16)}ch`;
    if (text.startsWith(" ")) marks.push(Decoration.line({ attributes: { style } }).range(from));
  }
  return Decoration.set(marks);
});

class Message extends WidgetType {
  constructor(private readonly problem: Problem) {
    super();
  }

  override toDOM(): HTMLElement {
    const { severity, message } = this.problem;
    return Object.assign(document.createElement("div"), {
      className: `said ${severity}`,
      textContent: message,
    });
  }
}

/** Each stands under its line and moves with it, until that line is changed. */
const problems = StateField.define<DecorationSet>({
  create: () => Decoration.none,
  update(marks, { effects, changes, startState, state: { doc } }) {
    const given = effects.find((effect) => effect.is(setProblems))?.value as Problem[] | undefined;
    if (!given) {
      const isUntouched = (at: number): boolean => {
        const { from, to } = startState.doc.lineAt(at);
        return !changes.touchesRange(from, to);
      };
      return marks.update({ filter: isUntouched }).map(changes);
    }
    const ranges = given.flatMap((problem) => {
      const { from, to } = doc.line(Math.min(problem.line, doc.lines));
      return [
        Decoration.line({ class: `has-${problem.severity}` }).range(from),
        Decoration.widget({ widget: new Message(problem), block: true, side: 1 }).range(to),
      ];
    });
    return Decoration.set(ranges, true);
  },
  provide: (field) => EditorView.decorations.from(field),
});
