// Lights up a source line together with the lines of Python that it became.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";

const light = StateEffect.define();
const LIT = Decoration.line({ class: "linked" });

const litLines = StateField.define({
  create: () => Decoration.none,
  update(lines, { effects, docChanged, newDoc }) {
    const numbers = effects.find((effect) => effect.is(light))?.value;
    if (numbers) return Decoration.set(numbers.map((number) => LIT.range(newDoc.line(number).from)));
    return docChanged ? Decoration.none : lines;
  },
  provide: (field) => EditorView.decorations.from(field),
});

export class LineLinks {
  #views = {};
  #sourceLines = []; // for each line of Python, its source line or null
  #lit = null;

  /** The editor extension for one side, "source" or "python". The pointer and the cursor both pick lines. */
  extension(side) {
    const pick = (view, position) => {
      const number = position === null ? null : view.state.doc.lineAt(position).number;
      this.#show(side === "source" ? number : this.#sourceLines[number - 1], side);
    };
    return [
      litLines,
      EditorView.domEventHandlers({
        mousemove({ clientY, buttons }, view) {
          const height = clientY - view.documentTop;
          const { from, bottom } = view.lineBlockAtHeight(height);
          if (!buttons) pick(view, height <= bottom ? from : null);
        },
        mouseleave: (_, view) => pick(view, view.hasFocus ? view.state.selection.main.head : null),
      }),
      EditorView.updateListener.of(({ view, state, selectionSet, docChanged }) => {
        if (selectionSet && !docChanged) pick(view, state.selection.main.head);
      }),
    ];
  }

  attach(views) {
    this.#views = views;
  }

  /** Take the lines of a new translation, or none while the two sides do not match. */
  set(sourceLines = []) {
    const { source } = this.#views;
    this.#show(null);
    this.#sourceLines = sourceLines;
    if (source.hasFocus)
      this.#show(source.state.doc.lineAt(source.state.selection.main.head).number, "source");
  }

  #show(sourceLine, from) {
    if (sourceLine === this.#lit) return;
    const python = sourceLine
      ? this.#sourceLines.flatMap((line, i) => (line === sourceLine ? [i + 1] : []))
      : [];
    const lines = { source: python.length ? [sourceLine] : [], python };
    this.#lit = python.length ? sourceLine : null;
    for (const [side, view] of Object.entries(this.#views)) {
      view.dispatch({ effects: light.of(lines[side]) });
      if (python.length && side !== from) reveal(view, lines[side]);
    }
  }
}

/** Scroll a pane, and never the page, until one of the lines is in sight. */
function reveal(view, numbers) {
  const { scrollDOM } = view;
  const blocks = numbers.map((number) => view.lineBlockAt(view.state.doc.line(number).from));
  const [top, height] = [scrollDOM.scrollTop, scrollDOM.clientHeight];
  if (blocks.some((block) => block.top >= top && block.bottom + block.height <= top + height)) return;
  scrollDOM.scrollTop = blocks[0].top - height / 3;
}
