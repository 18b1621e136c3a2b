// The source pane: the editor, the underlines in it and the list of problems below it.

import { defaultKeymap, history, historyKeymap, indentLess, indentMore } from "@codemirror/commands";
import { bracketMatching, indentOnInput } from "@codemirror/language";
import { lintKeymap, setDiagnostics } from "@codemirror/lint";
import { EditorState } from "@codemirror/state";
import { EditorView, highlightSpecialChars, keymap, lineNumbers, placeholder } from "@codemirror/view";
import { difference } from "./difference.js";
import { byId, element, prose } from "./dom.js";
import { LANGUAGES, colours } from "./highlighting.js";
import { offsetOf } from "./positions.js";
import { wrapping } from "./wrapping.js";

export class Editor {
  view = new EditorView({ parent: byId("editor") });
  #extensions;

  /** `helps` are the extensions that tie it to the other panes. */
  constructor(helps, onChange) {
    this.#extensions = [
      lineNumbers(),
      history(),
      indentOnInput(),
      bracketMatching(),
      highlightSpecialChars(),
      colours,
      wrapping,
      placeholder("Write a program, or choose an example."),
      tabIndents(),
      EditorView.domEventHandlers({ beforeinput: typeOverSelection }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...lintKeymap]),
      EditorView.contentAttributes.of({ "aria-label": "Source code" }),
      EditorView.updateListener.of(({ docChanged, state }) => docChanged && onChange(state.doc.toString())),
      helps,
    ];
  }

  /** Show another program. It gets a history of its own, so that Undo cannot mix two of them. */
  open({ language, source }) {
    this.view.setState(
      EditorState.create({ doc: source, extensions: [this.#extensions, LANGUAGES[language]] }),
    );
    this.view.scrollDOM.scrollTop = 0;
    this.showProblems([]);
  }

  /** Put other text in place of the program's, as a change that Undo can take back. */
  replace(text) {
    this.view.dispatch({ changes: difference(this.view.state.doc.toString(), text) });
  }

  showProblems(problems) {
    const { state } = this.view;
    const underlines = problems
      .filter((problem) => problem.line)
      .map((problem) => ({
        ...rangeOf(problem, state.doc),
        severity: problem.severity,
        message: problem.message,
        renderMessage: () => describe(problem),
      }));
    this.view.dispatch(setDiagnostics(state, underlines));
    byId("problems").replaceChildren(...problems.map((problem) => this.#listItem(problem)));
  }

  #listItem(problem) {
    const button = element("button", problem.severity);
    const place = problem.line ? `, line ${problem.line}` : "";
    button.append(element("span", "place", problem.severity + place), describe(problem));
    button.onclick = () => {
      const anchor = rangeOf(problem, this.view.state.doc).from;
      this.view.dispatch({ selection: { anchor }, scrollIntoView: true });
      this.view.focus();
    };
    const item = element("li", "");
    item.append(button);
    return item;
  }
}

function describe({ message, hint }) {
  const description = element("span", "description");
  description.append(prose("message", message), ...(hint ? [prose("hint", `hint: ${hint}`)] : []));
  return description;
}

function rangeOf({ line, column, length }, doc) {
  const [from, to] = column ? [column, column + Math.max(length, 1)] : [1, Infinity];
  return { from: offsetOf(doc, line ?? 1, from), to: offsetOf(doc, line ?? 1, to) };
}

/** Left to Chromium, typing over a selection of thousands of coloured tokens takes most of a minute. */
function typeOverSelection({ inputType, data }, view) {
  const { from, to } = view.state.selection.main;
  if (inputType !== "insertText" || !data || to - from < 500) return false;
  view.dispatch(view.state.replaceSelection(data), { userEvent: "input.type", scrollIntoView: true });
  return true;
}

/** Tab indents once the user has clicked or typed in the editor. Until then it moves on, as in any form. */
function tabIndents() {
  let editing = false;
  const begin = () => void (editing = true);
  return [
    EditorView.domEventObservers({ mousedown: begin, blur: () => void (editing = false) }),
    EditorView.updateListener.of(({ view, selectionSet }) => selectionSet && view.hasFocus && begin()),
    keymap.of([
      { key: "Escape", run: () => (editing = false) }, // CodeMirror's own way out lasts only two seconds.
      {
        key: "Tab",
        run: (view) => editing && indentMore(view),
        shift: (view) => editing && indentLess(view),
      },
    ]),
  ];
}
