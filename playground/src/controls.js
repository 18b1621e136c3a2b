// The pickers and fields: they show a program's settings, and pass changes on.

import catalog from "../.stage/catalog.json";
import { byId } from "./dom.js";
import { LANGUAGE_NAMES, MAX_TAPE_SIZE } from "./program.js";

export function setUpControls({ onLanguage, onExample, onChange }) {
  byId("language").append(...Object.entries(LANGUAGE_NAMES).map(([id, name]) => new Option(name, id)));
  byId("tape-size").append(new Option("Default (8)", 0));
  for (let size = 1; size <= MAX_TAPE_SIZE; size++) {
    byId("tape-size").append(new Option(size === 1 ? "1 byte" : `${size} bytes`, size));
  }
  const listen = (id, type, handle) => byId(id).addEventListener(type, ({ target }) => handle(target.value));
  listen("language", "change", onLanguage);
  listen("example", "change", (file) => {
    onExample(catalog[byId("language").value].examples.find((example) => example.file === file));
  });
  listen("style", "change", (style) => onChange({ optimize: style === "tuned" }));
  listen("tape-size", "change", (size) => onChange({ tapeSize: Number(size) }));
  listen("args", "input", (args) => onChange({ args }));
  listen("input", "input", (input) => onChange({ input }));
}

export function showSettings(program) {
  const { language, optimize, tapeSize, args, input } = program;
  const prompt = Object.assign(new Option("Choose…", ""), { disabled: true });
  const examples = catalog[language].examples.map(({ title, file }) => new Option(title, file));
  byId("example").replaceChildren(prompt, ...examples);
  showExample(program);
  byId("language").value = language;
  byId("style").value = optimize ? "tuned" : "default";
  byId("tape-size").value = tapeSize;
  byId("tape-size-picker").hidden = language !== "aurora";
  byId("args").value = args;
  byId("input").value = input;
}

/** The picker names an example only while the text is still that example's. */
export function showExample({ language, source }) {
  byId("example").value = catalog[language].examples.find((example) => example.source === source)?.file ?? "";
}
