// The Python pane: the written file, with its helpers folded away and explained on hover.

import { standardKeymap } from "@codemirror/commands";
import { pythonLanguage } from "@codemirror/lang-python";
import { codeFolding, foldEffect, foldedRanges, syntaxTree, unfoldEffect } from "@codemirror/language";
import { EditorState } from "@codemirror/state";
import { EditorView, drawSelection, hoverTooltip, keymap, lineNumbers } from "@codemirror/view";
import { difference } from "./difference.js";
import { byId, element, prose } from "./dom.js";
import { colours } from "./highlighting.js";
import { wrapping } from "./wrapping.js";

export class Listing {
  #listing = null; // what `translate` in bridge.py last gave
  #folded = true;

  constructor(links) {
    this.view = new EditorView({
      parent: byId("python"),
      extensions: [
        lineNumbers(),
        drawSelection(),
        pythonLanguage,
        colours,
        wrapping,
        keymap.of(standardKeymap),
        codeFolding({ placeholderDOM: () => this.#placeholder() }),
        hoverTooltip((view, position, side) => this.#explanation(position, side)),
        EditorState.readOnly.of(true),
        EditorView.contentAttributes.of({ "aria-label": "Python code", inputmode: "none" }),
        links.extension("python"),
      ],
    });
    byId("helpers").onclick = () => this.#fold(!this.#folded);
  }

  show(listing) {
    this.#listing = listing;
    const text = listing?.python.trimEnd() ?? "";
    this.view.dispatch({ changes: difference(this.view.state.doc.toString(), text) });
    this.#fold(this.#folded);
    this.#note("");
  }

  /** The source has no Python now. What it had before stays, dimmed, so that typing does not make it flicker. */
  showFailure() {
    this.#note(
      this.#listing
        ? "The source has an error. This is the Python from before it."
        : "The Python will appear when the source has no errors.",
    );
  }

  #note(text) {
    Object.assign(byId("stale"), { hidden: !text, textContent: text });
  }

  #fold(folded) {
    const { state } = this.view;
    const effects = [];
    foldedRanges(state).between(
      0,
      state.doc.length,
      (from, to) => void effects.push(unfoldEffect.of({ from, to })),
    );
    this.view.dispatch({ effects });
    if (folded && this.#listing) {
      const to = state.doc.line(this.#listing.programStart - 1).to;
      this.view.dispatch({ effects: foldEffect.of({ from: 0, to }) });
    }
    if (folded !== this.#folded) this.view.scrollDOM.scrollTop = 0;
    this.#folded = folded;
    byId("helpers").setAttribute("aria-pressed", !folded);
  }

  #placeholder() {
    const label = element("span", "folded", "▸ imports and helpers");
    label.onclick = () => this.#fold(false);
    return label;
  }

  #explanation(position, side) {
    const { state } = this.view;
    const { name: kind, from, to } = syntaxTree(state).resolveInner(position, side);
    const name = state.sliceDoc(from, to);
    if (kind !== "VariableName" || !Object.hasOwn(this.#listing.helpers, name)) return null;
    const { python, helpers } = this.#listing;
    const signature = python.match(new RegExp(`^def (${name}\\(.*\\)):$`, "m"))?.[1] ?? name;
    const dom = prose("explanation", `\`${signature}\` ${helpers[name]}`);
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  }
}
