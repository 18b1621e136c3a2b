// Completion and hover in the source pane. The answers are those of the language server.

import { acceptCompletion, autocompletion } from "@codemirror/autocomplete";
import { Prec } from "@codemirror/state";
import { hoverTooltip, keymap } from "@codemirror/view";
import { element, prose } from "./dom.js";

/** `ask` is that of the `Translator`. */
export function assistance(ask) {
  async function complete(context) {
    // Unasked, the list opens only after a dot or within a name.
    if (!context.explicit && !context.matchBefore(/[\p{L}_][\p{L}\p{N}_]*$|\.$/u)) return null;
    context.addEventListener("abort", () => {}, { onDocChange: true }); // A key in the meantime asks again.
    const { start, choices } = (await ask("complete", { cursor: context.pos })) ?? {};
    if (!choices) return null;
    const options = choices.map(({ name, kind, detail, note }) => ({
      label: name,
      detail: detail || kind,
      info: note ? () => prose("explanation", note) : undefined,
      boost: kind === "keyword" || kind === "built-in" ? 0 : 1,
    }));
    return { from: start, options, validFor: /^[\p{L}\p{N}_]*$/u };
  }

  async function hover(view, cursor) {
    const { start, end, code, notes } = (await ask("hover", { cursor })) ?? {};
    if (!notes) return null;
    const dom = element("div", "hover");
    dom.append(...code.map((line) => element("pre", "", line)), ...notes.map((note) => prose("", note)));
    return { pos: start, end, above: true, create: () => ({ dom }) };
  }

  return [
    autocompletion({ override: [complete], icons: false }),
    hoverTooltip(hover, { hideOnChange: true }),
    Prec.high(keymap.of([{ key: "Tab", run: acceptCompletion }])),
  ];
}
