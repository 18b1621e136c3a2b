// Wires the page together: a change goes to the workspace and the translator, and their answers to the panes.

import { assistance } from "./assistance.js";
import { setUpControls, showExample, showSettings } from "./controls.js";
import { byId, warn } from "./dom.js";
import { downloadRuntime } from "./download.js";
import { Editor } from "./editor.js";
import { download, share } from "./export.js";
import { LineLinks } from "./linking.js";
import { Listing } from "./listing.js";
import { showLoadFailure, showProgress, showReady } from "./loading.js";
import { Runner } from "./runner.js";
import { Stages } from "./stages.js";
import { showSteps } from "./stepping.js";
import { Tour } from "./tour.js";
import { Translator } from "./translator.js";
import { Workspace } from "./workspace.js";

let translation = null; // of the text now in the editor, once it has come
let faults = []; // what a run of that text ended in

const runtime = downloadRuntime(showProgress);
const translator = new Translator(runtime, showTranslation);
const runner = new Runner(runtime);
const links = new LineLinks();
const ask = (name, details) => translator.ask(name, details);
const stages = new Stages(ask);
const helps = [links.extension("source"), stages.extension(), assistance(ask)];
const editor = new Editor(helps, (source) => change({ source }));
stages.attach(editor.view);
const listing = new Listing(links);
links.attach({ source: editor.view, python: listing.view });
setUpControls({
  onLanguage: (language) => workspace.switchTo(language),
  onExample: (example) => workspace.openExample(example),
  onChange: change,
});
const tour = new Tour();
const workspace = new Workspace(open);

function open(program, stop) {
  tour.show(stop);
  byId("reset").onclick = () => editor.replace(stop.original.source);
  editor.open(program);
  listing.show(null);
  runner.clear();
  showSettings(program);
  retranslate(program);
}

function change(fields) {
  workspace.change(fields);
  showExample(workspace.program);
  if (!("args" in fields || "input" in fields)) retranslate(workspace.program);
}

function retranslate(program) {
  [translation, faults] = [null, []];
  links.set();
  byId("python-pane").ariaBusy = true;
  byId("download").disabled = true;
  translator.request(program);
}

function showTranslation(result) {
  translation = result;
  showReady();
  if (result.listing) listing.show(result.listing);
  else listing.showFailure();
  links.set(result.listing?.sourceLines);
  showProblems();
  stages.refresh();
  byId("python-pane").ariaBusy = false;
  byId("download").disabled = !result.listing;
}

/** A run of a program that does not compile only repeats what its translation found. */
function showProblems() {
  if (translation) editor.showProblems([...(translation.listing ? faults : []), ...translation.problems]);
}

async function run(call) {
  const { program } = workspace;
  tour.judge(null);
  const running = runner.run(program, call);
  byId("console").scrollIntoView({ block: "nearest" });
  const ended = await running;
  if (!ended || program !== workspace.program) return;
  if (ended.record) return showSteps(ended.record);
  tour.judge(ended);
  byId("verdict").scrollIntoView({ block: "nearest" });
  faults = ended.problems.filter((problem) => problem.line);
  showProblems();
}

async function format() {
  const { edits, problems } = (await ask("format")) ?? {};
  if (edits) editor.view.dispatch({ changes: edits, userEvent: "format" });
  else if (problems) warn(`The text is left as it is, because it has an error: ${problems[0].message}.`);
}

byId("run").onclick = () => run("run");
byId("step").onclick = () => run("step");
byId("format").onclick = format;
byId("stop").onclick = () => runner.stop();
byId("share").onclick = () => share(workspace.program);
byId("download").onclick = () => download(translation.listing.python);
byId("dismiss").onclick = () => warn();
byId("args").onkeydown = (event) => void (event.key === "Enter" && !event.isComposing && run("run"));
addEventListener(
  "keydown",
  (event) => {
    const button = (event.ctrlKey || event.metaKey) && { Enter: "run", ".": "stop" }[event.key];
    if (!button || document.querySelector("dialog[open]")) return;
    event.preventDefault();
    event.stopPropagation();
    if (!event.repeat) byId(button).click();
  },
  { capture: true },
);

// One after the other, so that a small machine shows the first Python sooner.
translator
  .start()
  .then(() => runner.start())
  .catch(showLoadFailure);
