// Rows of byte cells: small ones for variables, and the picture of what an operation did to them.

import { html, svg } from "./code.js";

const CELL = 40;
const PITCH = 44;
const MOST_COLUMNS = 20; // A wider picture leaves out the middle of each long stretch.

/** The tapes of a value. Long padding is folded into one cell, and so is any where several must fit. */
export function tapeRows({ tapes, size }, hasRoom) {
  const longestPadding = hasRoom || tapes.length === 1 ? 7 : 2;
  const rows = tapes.map(([label, bytes]) => {
    const padding = [...bytes.slice(0, -1), 1].findIndex(Boolean);
    const cells = bytes.map((byte, index) => html("span", `cell ${index < padding ? "zero" : "kept"}`, byte));
    if (padding > longestPadding)
      cells.splice(0, padding, html("span", "cell zero folded", { title: `${padding} zeros` }, "0…0"));
    const name = { role: "img", "aria-label": `${label} bytes ${bytes.join(" ")}` };
    return html("div", "tape", label && html("span", "label", label), html("span", "cells", name, cells));
  });
  return html(
    "div",
    "tapes",
    rows,
    size > tapes.length && html("div", "more", `and ${size - tapes.length} more`),
  );
}

/** Where each column stands. On a wide tape, a stretch of columns that look alike takes the room of one. */
function layOut({ rows, width }) {
  const all = rows.flatMap((row) => row.cells.map((cell) => cell[0]));
  const first = Math.min(...all);
  const columns = Array.from({ length: Math.max(...all) - first + 1 }, (_, index) => first + index);
  function amidAlike(offsets, look) {
    const looks = (column) =>
      rows.map((row) => look(row.cells.find((cell) => cell[0] === column) ?? [])).join();
    return columns.filter((column) => offsets.every((offset) => looks(column + offset) === looks(column)));
  }
  let folded = width > 8 ? amidAlike([-1, 1], (cell) => cell.slice(1, 3)) : [];
  if (columns.length - folded.length > MOST_COLUMNS)
    folded = amidAlike([-3, -2, -1, 1, 2, 3], (cell) => cell[2]);
  const isFolded = (column) => folded.includes(column);
  const x = new Map();
  let next = 0;
  for (const column of columns) {
    if (column === 0 || column === width) next += 12; // the tray's edge
    if (isFolded(column) && isFolded(column - 1)) next -= PITCH;
    x.set(column, next);
    next += PITCH;
  }
  return { x, isFolded, end: next };
}

/** Neighbours that have one role. */
function stretches(cells) {
  const found = [];
  for (const cell of cells) {
    if (found.at(-1)?.[0][2] === cell[2]) found.at(-1).push(cell);
    else found.push([cell]);
  }
  return found.map((each) => ({ role: each[0][2], first: each[0], last: each.at(-1) }));
}

/** A band from where some bytes were to where they are. */
function ribbon({ role, first, last }, x, top, bottom) {
  const middle = (top + bottom) / 2;
  const [a, b, c, d] = [x.get(first[3]), x.get(last[3]) + CELL, x.get(last[0]) + CELL, x.get(first[0])];
  const down = `C ${b} ${middle} ${c} ${middle} ${c} ${bottom}`;
  const up = `C ${d} ${middle} ${a} ${middle} ${a} ${top}`;
  return svg("path", `ribbon ${role}`, { d: `M ${a} ${top} H ${b} ${down} H ${d} ${up} Z` });
}

function drawnCell([column, byte, role, origin], { x, isFolded }, y, rise) {
  if (isFolded(column) && isFolded(column - 1)) return null;
  const text = isFolded(column) && isFolded(column + 1) ? "⋯" : byte;
  const face = svg(
    "g",
    `byte ${role} ${origin == null ? "" : "moved"}`,
    svg("rect", "", { width: CELL, height: CELL, rx: 7 }),
    svg("text", "", { x: CELL / 2, y: CELL / 2 }, text),
  );
  if (origin != null) face.style.setProperty("--ap-from", `${x.get(origin) - x.get(column)}px, ${-rise}px`);
  return svg("g", "", { transform: `translate(${x.get(column)} ${y})` }, face);
}

/** The picture of an effect: each row is a tray as wide as the tape, and what does not fit lies beside it. */
export function picture(effect) {
  const { rows, width, sentence } = effect;
  const layout = layOut(effect);
  const { x, end } = layout;
  const slides = rows.length === 2;
  const rise = CELL + (slides ? 52 : 16);
  const back = [];
  const front = [];
  rows.forEach(({ label, cells }, index) => {
    const y = index * rise;
    const tray = {
      x: x.get(0) - 5,
      y: y - 5,
      width: x.get(width - 1) - x.get(0) + CELL + 10,
      height: CELL + 10,
    };
    back.push(svg("rect", "tray", { ...tray, rx: 11 }));
    front.push(svg("text", slides ? "when" : "sign", { x: -12, y: y + CELL / 2 }, label));
    front.push(cells.map((cell) => drawnCell(cell, layout, y, rise)));
    for (const stretch of stretches(cells)) {
      const { role, first, last } = stretch;
      if (role !== "zero" && first[3] != null) front.unshift(ribbon(stretch, x, y - rise + CELL, y));
      const isOutside = first[0] < 0 || first[0] >= width;
      const isLostHere =
        role === "lost" && (isOutside || !rows.at(-1).cells.some((cell) => cell[2] === "lost"));
      const word = isLostHere
        ? "fell off"
        : role === "new" && isOutside && (slides ? "comes in" : "borrowed");
      const centre = (x.get(first[0]) + x.get(last[0]) + CELL) / 2;
      if (word) front.push(svg("text", `word ${role}`, { x: centre, y: index ? y + CELL + 20 : -17 }, word));
    }
  });
  const left = slides ? 66 : 36;
  const [across, down] = [left + end + 14, (rows.length - 1) * rise + CELL + 60];
  const box = { viewBox: `${-left} -28 ${across} ${down}`, role: "img", "aria-label": sentence };
  const drawing = svg("svg", "picture", box, back, front);
  drawing.style.maxWidth = `${across / 15}em`;
  drawing.style.minWidth = `${across / 30}em`;
  return drawing;
}
