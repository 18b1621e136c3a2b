// The tabs of the right-hand pane: the compiler's stages, each linked to the source, and then the Python.

import { StateEffect, StateField } from "@codemirror/state";
import { Decoration, EditorView } from "@codemirror/view";
import { mountStage } from "../../aurorapy/teach/web/stages.js";
import { tabList } from "../../aurorapy/teach/web/tabs.js";
import stages from "../.stage/stages.json";
import { byId } from "./dom.js";
import { offsetOf } from "./positions.js";

const light = StateEffect.define();

const litRegions = StateField.define({
  create: () => Decoration.none,
  update: (marks, { effects, docChanged }) =>
    effects.find((effect) => effect.is(light))?.value ?? (docChanged ? Decoration.none : marks),
  provide: (field) => EditorView.decorations.from(field),
});

export class Stages {
  #ask;
  #source; // the editor's view
  #name = "python";
  #mounted = null; // the stage of the text that is now in the editor

  /** `ask` is that of the `Translator`. */
  constructor(ask) {
    this.#ask = ask;
    const tabs = stages.map((stage) => ({ ...stage, panel: "stage" }));
    tabs.push({ name: "python", title: "Python", panel: "translation" });
    byId("tabs").append(tabList(tabs, tabs.at(-1), ({ name }) => this.#select(name)));
  }

  attach(source) {
    this.#source = source;
  }

  /** For the editor: the pointer and the cursor both pick a row of the stage. */
  extension() {
    const pick = ({ state }, position) => {
      const line = position === null ? null : state.doc.lineAt(position);
      const column = line && [...state.sliceDoc(line.from, position)].length + 1;
      return this.#mounted?.show(line && [0, line.number, column]);
    };
    return [
      litRegions,
      EditorView.domEventObservers({
        mousemove: ({ clientX: x, clientY: y, buttons }, view) => {
          const row = buttons ? null : pick(view, view.posAtCoords({ x, y }));
          if (this.#mounted) this.#light(row?.source, row?.related);
        },
        mouseleave: () => this.#light(null),
      }),
      EditorView.updateListener.of(({ view, state, selectionSet, docChanged }) => {
        if (docChanged) this.#mounted = null;
        else if (selectionSet) pick(view, state.selection.main.head);
      }),
    ];
  }

  /** Draw the open stage afresh, for the latest text. */
  async refresh() {
    const name = this.#name;
    if (name === "python") return;
    byId("stage").ariaBusy = true;
    const answer = await this.#ask("stage", { stage: name });
    if (!answer || name !== this.#name) return;
    const stage = answer.stage ?? { about: "", problem: answer.problems[0].message, rows: [] };
    const onPoint = (region, related) => this.#mounted && this.#light(region, related, true);
    this.#mounted = mountStage(byId("stage"), stage, { onPoint });
    byId("stage").ariaBusy = false;
  }

  #select(name) {
    [this.#name, this.#mounted] = [name, null];
    byId("translation").hidden = name !== "python";
    byId("stage").hidden = name === "python";
    byId("stage").replaceChildren();
    if (this.#source) this.#light(null);
    this.refresh();
  }

  #light(region, related = [], reveals = false) {
    const { state, scrollDOM } = this.#source;
    const marks = [["lit", region], ...related.map((each) => ["supplier", each])]
      .filter(([, at]) => at?.[0] === 0)
      .map(([name, [, ...at]]) => [
        name,
        offsetOf(state.doc, at[0], at[1]),
        offsetOf(state.doc, at[2], at[3]),
      ])
      .filter(([, from, to]) => from < to)
      .map(([name, from, to]) => Decoration.mark({ class: name }).range(from, to));
    this.#source.dispatch({ effects: light.of(Decoration.set(marks, true)) });
    if (!reveals || !marks.length) return;
    const { top, bottom } = this.#source.lineBlockAt(marks[0].from);
    if (top < scrollDOM.scrollTop || bottom > scrollDOM.scrollTop + scrollDOM.clientHeight)
      scrollDOM.scrollTop = top - scrollDOM.clientHeight / 3;
  }
}
