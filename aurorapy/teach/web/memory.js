// The frames of a step with their variables, the objects that those lead to, and the arrows between them.

import { tapeRows } from "./bytes.js";
import { html, svg } from "./code.js";

const COLOURS = 6;
const ROLES = { captured: "captured", dynamic: "from a caller" };

function tag(id, classes, attributes, ...more) {
  return html("span", `tag ${classes} hue-${id % COLOURS}`, attributes, `#${id}`, more);
}

const isPlain = (value) => !value.parts && !value.to;

function withinText(within) {
  if (!Array.isArray(within)) return within ? `.${within}` : "";
  return within[1] - within[0] === 1 ? `[${within[0]}]` : `[${within[0]}..${within[1]}]`;
}

/** Draws an entry of the table of values. What differs from the entry `before` is marked as changed. */
export function drawValue(values, index, before = index) {
  const value = values[index];
  const changed = index === before ? "" : "changed";
  const home = value.id && tag(value.id, "home", { "data-id": value.id });
  if (value.to) {
    const link = { "data-to": value.to, "data-within": JSON.stringify(value.within) };
    return html(
      "span",
      `value ${changed}`,
      tag(value.to, "reference", link, withinText(value.within), " →"),
      home,
    );
  }
  if (value.tapes)
    return html("div", `value bytes ${changed}`, tapeRows(value), html("span", "plain", value.text));
  if (!value.parts) return html("span", `value plain ${changed}`, value.text, home);

  const earlier = new Map(values[before]?.parts);
  const isRow = value.parts.every(([label, part]) => typeof label === "number" && isPlain(values[part]));
  const parts = value.parts.map(([label, part]) => {
    const drawn = drawValue(values, part, earlier.get(label) ?? (values[before]?.parts ? null : part));
    return html("div", "part", { "data-label": label }, html("span", "label", label), drawn);
  });
  const rest = value.size - parts.length;
  return html(
    "div",
    `value box ${before === null ? changed : ""}`,
    html("div", "kind", home, value.text, value.size === 0 && " (empty)"),
    html(
      "div",
      isRow ? "parts row" : "parts",
      parts,
      rest > 0 && html("div", "more", `${rest.toLocaleString("en")} more`),
    ),
  );
}

function drawFrame(values, frame, before, kind) {
  const variables = frame.variables.map(([name, value, role, supplier, title], index) => {
    const earlier = before?.variables[index]?.[0] === name ? before.variables[index][1] : null;
    const isHidden = frame.variables.slice(index + 1).some((later) => later[0] === name);
    const note = isHidden ? "hidden" : title ? `from ${title}` : ROLES[role];
    return html(
      "div",
      `variable ${role} ${isHidden ? "shadowed" : ""}`,
      { "data-name": name, "data-supplier": supplier },
      html("div", "name", role === "key" ? `key ${name}` : name, note && html("small", "", note)),
      drawValue(values, value, earlier),
    );
  });
  return html(
    "section",
    `frame ${kind}`,
    { "data-frame": frame.id },
    html("h3", "", frame.title, frame.call && html("small", "", `waits at line ${frame.call[1]}`)),
    html("div", "variables", frame.clipped && html("div", "more", "earlier ones are left out"), variables),
  );
}

/** Everything in memory at a step. Once it is on the page, call `drawArrows`. */
export function drawMemory({ frames, values }, step, previous) {
  const byId = (indices, table) => new Map(indices?.map((index) => [table[index].id, index]));
  const earlierFrames = byId(previous?.frames, frames);
  const earlierObjects = byId(previous?.objects, values);
  const stack = step.frames.map((index, at) => {
    const frame = frames[index];
    const skipped = at && frame.depth - frames[step.frames[at - 1]].depth - 1;
    const isLast = at === step.frames.length - 1;
    return [
      skipped > 0 && html("div", "more", `${skipped.toLocaleString("en")} more calls`),
      drawFrame(values, frame, frames[earlierFrames.get(frame.id)], isLast ? "running" : ""),
    ];
  });
  const objects = step.objects.map((index) =>
    drawValue(values, index, earlierObjects.get(values[index].id) ?? index),
  );
  const storage = frames[step.storage];
  if (storage) stack.unshift(drawFrame(values, storage, frames[previous?.storage], "storage"));
  const heap = objects.length > 0 && html("div", "heap", objects);
  const memory = html("div", "memory", html("div", "stack", stack), heap);
  for (const home of memory.querySelectorAll("[data-id]")) {
    const count = memory.querySelectorAll(`[data-to="${home.dataset.id}"]`).length;
    if (count > 1) home.parentNode.append(html("span", "shared", `shared by ${count}`));
    if (!count && !home.closest(".ap-heap > .ap-box > .ap-kind, .ap-heap > .ap-plain")) home.remove();
  }
  return memory;
}

/** From each reference to its target, and from each dynamic name to the frame that supplied it. */
export function drawArrows(memory, supplier) {
  memory.querySelector(".ap-arrows")?.remove();
  const origin = memory.getBoundingClientRect();
  const edge = (element, side) => {
    const box = element.getBoundingClientRect();
    return [box[side] - origin.left, box.top + Math.min(box.height / 2, 14) - origin.top];
  };
  const arrows = [];
  function arrow(classes, [x1, y1], [x2, y2], leave, arrive) {
    const back = Math.sign(arrive) * 7;
    const line = `M ${x1} ${y1} C ${x1 + leave} ${y1} ${x2 + arrive} ${y2} ${x2 + back} ${y2}`;
    const head = `M ${x2} ${y2} l ${back} -4.5 v 9 Z`;
    arrows.push(svg("g", classes, svg("path", "", { d: line }), svg("path", "head", { d: head })));
  }

  for (const reference of memory.querySelectorAll("[data-to]")) {
    const home = memory.querySelector(`[data-id="${reference.dataset.to}"]`)?.closest(".ap-value");
    if (!home) continue;
    const hue = `hue-${reference.dataset.to % COLOURS}`;
    const within = JSON.parse(reference.dataset.within ?? "null");
    for (const part of within ? home.querySelectorAll(":scope > .ap-parts > .ap-part") : []) {
      const { label } = part.dataset;
      const isMeant = Array.isArray(within) ? label >= within[0] && label < within[1] : label === within;
      if (isMeant) part.classList.add("ap-meant", `ap-${hue}`);
    }
    const from = edge(reference, "right");
    const [left, right] = [edge(home, "left"), edge(home, "right")];
    const bow = Math.max(from[0], right[0]) + 24 + Math.min(Math.abs(from[1] - right[1]) / 8, 24);
    if (left[0] > from[0] + 16) arrow(`points ${hue}`, from, left, (left[0] - from[0]) * 0.8, -36);
    else arrow(`points ${hue}`, from, right, bow - from[0], bow - right[0]);
  }

  function supply(from, id, name) {
    const frame = memory.querySelector(`[data-frame="${id}"]`);
    const to = [...(frame?.querySelectorAll("[data-name]") ?? [])].findLast(
      (each) => each.dataset.name === name,
    );
    const isRead = supplier?.frame === Number(id) && supplier.name === name;
    if (isRead) for (const each of [from, to]) each?.classList.add("ap-supplying");
    if (frame)
      arrow(`supplies ${isRead ? "read" : ""}`, edge(from, "left"), edge(to ?? frame, "left"), -30, -30);
  }
  const dynamic = [...memory.querySelectorAll(".ap-running [data-supplier]")];
  for (const each of dynamic) supply(each, each.dataset.supplier, each.dataset.name);
  if (supplier && !dynamic.some((each) => each.dataset.name === supplier.name)) {
    supply(memory.querySelector(".ap-running h3"), supplier.frame, supplier.name);
  }
  memory.append(svg("svg", "arrows", { "aria-hidden": true }, arrows));
}
