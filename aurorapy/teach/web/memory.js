// The frames of a step with their variables, the objects that those lead to, and the arrows between them.

import { tapeRows } from "./bytes.js";
import { html, svg } from "./code.js";

const COLOURS = 6;
const ROLES = { captured: "captured", dynamic: "from a caller", "compile-time": "constant" };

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
  const fits = (label, { text }) => typeof label === "number" || (value.size <= 4 && text.length <= 8);
  const isRow = value.parts.every(([label, part]) => isPlain(values[part]) && fits(label, values[part]));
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
  for (const object of memory.querySelectorAll(".ap-heap > *")) {
    // An object stands no higher than the first variable that holds it, which keeps that arrow short.
    const holder = memory.querySelector(
      `.ap-stack [data-to="${object.querySelector("[data-id]")?.dataset.id}"]`,
    );
    const isBeside = edge(object, "left")[0] > edge(memory.firstChild, "right")[0];
    object.style.marginTop = "";
    const drop = holder && isBeside ? edge(holder, "right")[1] - edge(object, "left")[1] : 0;
    object.style.marginTop = `${Math.max(0, drop)}px`;
  }
  const arrows = [];
  /** `curve` leads from `start` to the level of `end`, at which the head comes from the `side` -1 or 1. */
  function arrow(classes, start, curve, end, side) {
    const line = `M ${start} ${curve} H ${end[0] + side * 7}`;
    const head = `M ${end} l ${side * 7} -4.5 v 9 Z`;
    arrows.push(svg("g", classes, svg("path", "", { d: line }), svg("path", "head", { d: head })));
  }
  /** Out to `x`, and round in a bow, so that it crosses nothing that lies between its ends. */
  function detour(classes, start, end, x, side) {
    const bow = x + side * Math.min(14 + Math.abs(start[1] - end[1]) / 10, side > 0 ? 44 : 22);
    arrow(classes, start, `H ${x} C ${bow} ${start[1]} ${bow} ${end[1]} ${x} ${end[1]}`, end, side);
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
    const [near, far] = [reference, home].map((each) => each.closest(".ap-stack, .ap-heap"));
    const [x, otherX] = [near, far].map((column) => edge(column, "right")[0]);
    if (left[0] > x) {
      const middle = (x + left[0]) / 2;
      const curve = `H ${x - 6} C ${middle} ${from[1]} ${middle - 7} ${left[1]} ${left[0] - 7} ${left[1]}`;
      arrow(`points ${hue}`, from, curve, left, -1);
    } else detour(`points ${hue}`, from, right, Math.max(x, otherX) + 7, 1);
  }

  function supply(from, id, name) {
    const frame = memory.querySelector(`[data-frame="${id}"]`);
    const to = [...(frame?.querySelectorAll("[data-name]") ?? [])].findLast(
      (each) => each.dataset.name === name,
    );
    const isRead = supplier?.frame === Number(id) && supplier.name === name;
    if (isRead) for (const each of [from, to]) each?.classList.add("ap-supplying");
    if (!frame) return;
    const end = edge(to ?? frame, "left");
    detour(`supplies ${isRead ? "read" : ""}`, edge(from, "left"), end, end[0] - 7, -1);
  }
  const dynamic = [...memory.querySelectorAll(".ap-running [data-supplier]")];
  for (const each of dynamic) supply(each, each.dataset.supplier, each.dataset.name);
  if (supplier && !dynamic.some((each) => each.dataset.name === supplier.name)) {
    supply(memory.querySelector(".ap-running h3"), supplier.frame, supplier.name);
  }
  memory.append(svg("svg", "arrows", { "aria-hidden": true }, arrows));
}
