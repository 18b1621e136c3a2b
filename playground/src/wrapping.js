// Wraps long lines without hiding the indentation: what runs over hangs below its line's own start.

import { Decoration, EditorView, ViewPlugin } from "@codemirror/view";

const HANG = 4; // columns
const MAX_HANG = 24;

function decoration({ text }) {
  const hang = Math.min(text.search(/[^ ]|$/) + HANG, MAX_HANG);
  return Decoration.line({ attributes: { style: `--hang: ${hang}ch` } });
}

function decorations({ visibleRanges, state: { doc } }) {
  const lines = [];
  for (const { from, to } of visibleRanges) {
    for (let number = doc.lineAt(from).number; number <= doc.lineAt(to).number; number++) {
      if (lines.at(-1)?.number !== number) lines.push(doc.line(number));
    }
  }
  return Decoration.set(lines.map((line) => decoration(line).range(line.from)));
}

const hangingIndents = ViewPlugin.define(
  (view) => ({
    decorations: decorations(view),
    update({ docChanged, viewportChanged }) {
      if (docChanged || viewportChanged) this.decorations = decorations(view);
    },
  }),
  { decorations: (plugin) => plugin.decorations },
);

export const wrapping = [EditorView.lineWrapping, hangingIndents];
