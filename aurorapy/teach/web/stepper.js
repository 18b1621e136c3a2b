// The stepper: goes forwards and backwards through a record, as `aurorapy step --json` writes it.

import { picture, tapeRows } from "./bytes.js";
import { codePane, html, pane, prose, reveal, svg } from "./code.js";
import { drawArrows, drawMemory, drawValue } from "./memory.js";

const KINDS = {
  start: "Start",
  value: "Value",
  assign: "Assignment",
  call: "Call",
  return: "Return",
  round: "Loop",
  jump: "Jump",
  fault: "Fault",
  stop: "Stopped",
  end: "End",
};

// Each move goes in a `direction` to the next step that is at most `deeper` calls deeper than this one.
const MOVES = [
  { name: "First", keys: ["Home"], direction: -1, deeper: -Infinity, icon: "M4 3v10M12 3L7 8l5 5" },
  { name: "Back out", keys: ["U"], direction: -1, deeper: -1, icon: "M13 13H9V3M5 7l4-4 4 4" },
  { name: "Back over", keys: ["O"], direction: -1, deeper: 0, icon: "M14 11C13 3 5 3 3 10M2 5l1 5 5-1" },
  { name: "Back", keys: ["ArrowLeft", "PageUp"], direction: -1, deeper: Infinity, icon: "M10 3L5 8l5 5" },
  { name: "Step", keys: ["ArrowRight", "PageDown"], direction: 1, deeper: Infinity, icon: "M6 3l5 5-5 5" },
  { name: "Over", keys: ["o"], direction: 1, deeper: 0, icon: "M2 11C3 3 11 3 13 10M14 5l-1 5-5-1" },
  { name: "Out", keys: ["u"], direction: 1, deeper: -1, icon: "M3 13h4V3M3 7l4-4 4 4" },
  { name: "Last", keys: ["End"], direction: 1, deeper: -Infinity, icon: "M12 3v10M4 3l5 5-5 5" },
];
const KEY_NAMES = { ArrowLeft: "←", ArrowRight: "→", O: "Shift+O", U: "Shift+U", o: "O", u: "U" };
const HELP = "`→` and `←` take a step. `O` goes over a call and `U` out of one; with `Shift`, backwards.";

function moveButton({ name, keys, icon, direction, deeper }) {
  const isMain = deeper === Infinity;
  const hasWord = isMain || (direction > 0 && deeper !== -Infinity);
  const drawing = svg("svg", "", { viewBox: "0 0 16 16", "aria-hidden": true }, svg("path", "", { d: icon }));
  const attributes = {
    type: "button",
    "aria-label": name,
    title: `${name} (${KEY_NAMES[keys[0]] ?? keys[0]})`,
  };
  const classes = `button ${isMain ? "main" : ""} ${isMain && direction > 0 ? "primary" : ""}`;
  return html("button", classes, attributes, drawing, hasWord && html("span", "", name));
}

/** What happened at a step, in words. */
function words({ kind, text, value, effect, supplier, hint }) {
  const isProse = ["start", "round", "fault", "stop", "end"].includes(kind);
  const whence =
    supplier &&
    `\`${supplier.name}\` is supplied by ${supplier.frame ? `\`${supplier.title}\`` : supplier.title}.`;
  const remark = effect?.sentence ?? whence ?? hint ?? "";
  const badge = kind === "value" && value === undefined ? "Done" : KINDS[kind];
  const said = isProse ? html("span", "", prose(text)) : html("code", "", text);
  return [html("p", "what", html("span", "badge", badge), said), html("p", "remark", prose(remark))];
}

/** The same as a picture, where one adds to the words. */
function illustration(values, { effect, value }) {
  if (effect?.rows.length) return picture(effect);
  if (values[value]?.tapes) return tapeRows(values[value], true);
  return values[value]?.to ? drawValue(values, value) : "";
}

/**
 * Fills `element`, which should have a height. Position 0 is before the first step.
 * Options: `start`, a position; `keys`, where to listen if not on the view itself.
 * Gives `{ go(position), focus(), destroy() }`.
 */
export function mountStepper(element, record, { start = 0, keys } = {}) {
  if (record.format !== 1) throw new Error(`this stepper reads records of format 1, not ${record.format}`);
  const opening = {
    kind: "start",
    text: "nothing has run yet",
    hint: HELP,
    depth: 0,
    frames: [],
    objects: [],
  };
  const steps = [opening, ...record.steps];
  const last = steps.length - 1;
  const printed = steps.map((step) => step.printed ?? "");
  let position = 0;

  const buttons = MOVES.map(moveButton);
  const slider = html("input", "slider", { type: "range", min: 0, max: last, "aria-label": "Step" });
  const counter = html("span", "counter");
  const source = codePane("source", record.files);
  const python = codePane("python", [record.python]);
  const spoken = html("div", "", { role: "status" });
  const figure = html("div", "figure");
  const event = html("section", "pane event", { tabindex: 0, "aria-label": "This step" }, spoken, figure);
  const memory = pane("frames", "Frames");
  const output = pane("output", "Output");
  const view = html(
    "div",
    "view stepper",
    { tabindex: -1 },
    html(
      "div",
      "layout",
      html("div", "controls", html("div", "buttons", buttons), slider, counter),
      html("div", "column", source.element, python.element),
      html("div", "column", event, memory.element, output.element),
    ),
  );

  function arrows() {
    if (position) drawArrows(memory.body.firstChild, steps[position].supplier);
  }

  function go(wanted) {
    position = Math.max(0, Math.min(last, Math.trunc(wanted) || 0));
    const step = steps[position];
    const count = `${position.toLocaleString("en")} of ${last.toLocaleString("en")}`;
    slider.value = position;
    slider.setAttribute("aria-valuetext", count);
    counter.replaceChildren(count, steps[last].kind === "stop" ? html("small", "", "cut short") : "");
    MOVES.forEach((move, index) =>
      buttons[index].setAttribute("aria-disabled", position === (move.direction > 0 ? last : 0)),
    );

    const lit = step.kind === "fault" ? "wrong" : "lit";
    const caller = record.frames[step.frames.at(-2)];
    source.light([
      [lit, step.source],
      ["supplier", step.supplier?.source],
      ["waiting", step.source && caller?.call],
    ]);
    python.light([[lit, step.python && [0, ...step.python]]]);

    event.dataset.kind = step.kind;
    spoken.replaceChildren(...words(step));
    figure.replaceChildren(illustration(record.values, step));

    const { scrollTop } = memory.body;
    memory.heading.textContent = step.objects.length ? "Frames and objects" : "Frames";
    memory.body.replaceChildren(drawMemory(record, step, steps[position - 1]));
    memory.body.scrollTop = scrollTop;
    arrows();
    for (const wanted of [".ap-running", ".ap-changed", ".ap-supplying"]) {
      const found = memory.body.querySelector(wanted);
      if (found) reveal(found, memory.body, 10);
    }

    const earlier = printed.slice(0, position).join("");
    output.body.replaceChildren(html("pre", "", earlier, html("mark", "", printed[position])));
    output.body.scrollTop = output.body.scrollHeight;
  }

  function make({ direction, deeper }) {
    const deepest = steps[position].depth + deeper;
    let next = position + direction;
    while (next > 0 && next < last && steps[next].depth > deepest) next += direction;
    go(next);
  }

  function press(key) {
    const letter = key.key.length === 1 && (key.shiftKey ? key.key.toUpperCase() : key.key.toLowerCase());
    const move = MOVES.find((each) => each.keys.includes(letter || key.key));
    // In a pane that scrolls sideways, the arrows keep their usual job.
    const scrolls =
      key.key.startsWith("Arrow") &&
      key.target.matches?.(".ap-body:focus-visible") &&
      key.target.scrollWidth > key.target.clientWidth;
    if (!move || scrolls || key.altKey || key.ctrlKey || key.metaKey) return;
    key.preventDefault();
    make(move);
  }

  MOVES.forEach((move, index) => buttons[index].addEventListener("click", () => make(move)));
  slider.addEventListener("input", () => go(slider.value));
  (keys ?? view).addEventListener("keydown", press);
  const resizing = new ResizeObserver(arrows);
  resizing.observe(memory.body);
  event.classList.toggle(
    "ap-tall",
    record.steps.some((step) => step.effect?.rows.length),
  );
  element.replaceChildren(view);
  go(start);
  return {
    go,
    focus: () => buttons[4].focus(),
    destroy() {
      resizing.disconnect();
      (keys ?? view).removeEventListener("keydown", press);
      view.remove();
    },
  };
}
