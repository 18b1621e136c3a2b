// The stages of the compiler. Each is an outline that folds, whose rows are linked to the source.

import { codePane, html, prose, reveal } from "./code.js";

const BATCH = 600; // rows that are drawn at a time
const OPEN_ROWS = 400; // A longer outline starts with only its top levels open.
const DEEPEST_INDENT = 24;

const isBefore = (line, column, otherLine, otherColumn) =>
  line < otherLine || (line === otherLine && column < otherColumn);

function holds([file, line, column, lastLine, lastColumn], [otherFile, ...point]) {
  return file === otherFile && !isBefore(...point, line, column) && isBefore(...point, lastLine, lastColumn);
}

/**
 * Fills `element` with one stage. `onPoint(region, related)` is called for the row under the pointer or
 * the focus, and with null when there is none. A region is `[file, line, column, end line, end column]`.
 * Gives `{ show([file, line, column]) }`, which marks the row for a point of the source, or none for null.
 */
export function mountStage(element, stage, { onPoint } = {}) {
  const path = [];
  const rows = stage.rows.map((row, index) => {
    const isParent = stage.rows[index + 1]?.depth > row.depth;
    const isOpen = stage.rows.length <= OPEN_ROWS || row.depth < 2;
    return (path[row.depth] = { ...row, parent: path[row.depth - 1], isParent, isOpen });
  });
  const tree = html("div", "tree", { role: "tree", "aria-label": stage.title });
  const more = html("button", "button", { type: "button" }, "Show more");
  const about = html(
    "div",
    "about",
    prose(stage.about),
    stage.problem && html("pre", "problem", stage.problem),
  );
  const body = html("div", "body", about, tree, more);
  const rowOf = new WeakMap();
  let shown = [];
  let count = BATCH;
  let active = rows[0];
  let marked = null;

  function drawn(row) {
    if (!row.element) {
      const where = row.source && !row.style && `${row.source[1]}:${row.source[2]}`;
      row.element = html(
        "div",
        `entry ${row.style ?? ""}`,
        { role: "treeitem", "aria-level": row.depth + 1 },
        html("span", "twisty", { "aria-hidden": true }),
        row.label && html("span", "field", row.label),
        html("code", "", row.code),
        row.note && html("span", "note", prose(row.note)),
        where && html("span", "where", where),
      );
      row.element.style.setProperty("--ap-depth", Math.min(row.depth, DEEPEST_INDENT));
      rowOf.set(row.element, row);
    }
    if (row.isParent) row.element.setAttribute("aria-expanded", row.isOpen);
    row.element.tabIndex = row === active ? 0 : -1;
    return row.element;
  }

  function draw() {
    let closedAt = Infinity;
    shown = rows.filter((row) => {
      if (row.depth > closedAt) return false;
      closedAt = row.isOpen ? Infinity : row.depth;
      return true;
    });
    const fragment = new DocumentFragment();
    for (const row of shown.slice(0, count)) fragment.append(drawn(row));
    tree.replaceChildren(fragment);
    more.style.display = shown.length > count ? "" : "none";
  }

  function focus(row) {
    if (!row) return;
    active.element.tabIndex = -1;
    active = row;
    if (shown.indexOf(row) >= count) extend(shown.indexOf(row));
    drawn(row).focus();
  }

  function extend(index) {
    count = index + BATCH;
    draw();
  }

  function toggle(row) {
    row.isOpen = !row.isParent || !row.isOpen;
    if (row.isParent) draw();
    focus(row);
  }

  function point({ target }) {
    const row = rowOf.get(target.closest(".ap-entry"));
    onPoint?.(row?.source ?? null, row?.related ?? []);
  }

  function show(at) {
    marked?.element.classList.remove("ap-marked");
    const size = ({ source }) => (source[3] - source[1]) * 1000 + source[4] - source[2];
    const around = at ? shown.slice(0, count).filter((row) => row.source && holds(row.source, at)) : [];
    marked = around.reduce((best, row) => (best && size(best) <= size(row) ? best : row), null);
    marked?.element.classList.add("ap-marked");
    if (marked) reveal(marked.element.querySelector("code"), body);
    return marked;
  }

  tree.addEventListener("keydown", (key) => {
    const index = shown.indexOf(active);
    const action = {
      ArrowDown: () => focus(shown[index + 1]),
      ArrowUp: () => focus(shown[index - 1]),
      ArrowRight: () => active.isParent && (active.isOpen ? focus(shown[index + 1]) : toggle(active)),
      ArrowLeft: () => (active.isParent && active.isOpen ? toggle(active) : focus(active.parent)),
      Home: () => focus(shown[0]),
      End: () => focus(shown[Math.min(count, shown.length) - 1]),
      Enter: () => toggle(active),
      " ": () => toggle(active),
    }[key.key];
    if (!action || key.altKey || key.ctrlKey || key.metaKey) return;
    key.preventDefault();
    action();
  });
  tree.addEventListener("click", ({ target }) => {
    const row = rowOf.get(target.closest(".ap-entry"));
    if (row) (target.matches(".ap-twisty") ? toggle : focus)(row);
  });
  tree.addEventListener("focusin", ({ target }) => focus(rowOf.get(target)));
  for (const kind of ["pointerover", "focusin"]) tree.addEventListener(kind, point);
  tree.addEventListener("pointerleave", ({ pointerType }) => pointerType === "mouse" && onPoint?.(null, []));
  more.addEventListener("click", () => focus(shown[count]));

  element.replaceChildren(html("div", "view stage", body));
  draw();
  return { show };
}

/** Fills `element` with a stage beside the source `files`, each side lighting the other. */
export function mountStageWithSource(element, stage, files) {
  const source = codePane("source", files);
  const holder = html("section", "pane");
  element.replaceChildren(html("div", "view", html("div", "pair", source.element, holder)));
  const marks = (region, related) => [["lit", region], ...related.map((each) => ["supplier", each])];
  const { show } = mountStage(holder, stage, { onPoint: (...both) => source.light(marks(...both)) });
  let last = null;
  source.body.addEventListener("pointermove", (pointer) => {
    const row = show(source.pointedAt(pointer));
    if (row !== last) source.light(marks(row?.source, row?.related ?? []), false);
    last = row;
  });
}
