// What every view needs: elements that hold only text, and a listing in which regions can be lit.

const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]/gu;
const MOST_LIT_LINES = 200;

/** Text that cannot reorder or hide what stands around it. */
export function safe(text) {
  return String(text).replace(UNSAFE, (each) => {
    const code = each.charCodeAt(0);
    return code < 256 ? `\\x${code.toString(16).padStart(2, "0")}` : `\\u${code.toString(16)}`;
  });
}

function filled(node, classes, children) {
  const attributes = children[0]?.constructor === Object ? children.shift() : {};
  for (const name of classes.split(" ")) if (name) node.classList.add(`ap-${name}`);
  for (const [name, value] of Object.entries(attributes)) if (value != null) node.setAttribute(name, value);
  for (const child of children.flat(Infinity)) {
    if (child || child === 0) node.append(child instanceof Node ? child : safe(child));
  }
  return node;
}

/** `html(tag, classes, [attributes], ...children)`. Each class gets the prefix `ap-`, and a string is text. */
export function html(tag, classes, ...children) {
  return filled(document.createElement(tag), classes, children);
}

export function svg(tag, classes, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), classes, children);
}

/** A sentence in which `code` stands in backticks. */
export function prose(text) {
  return text.split("`").map((part, index) => (index % 2 ? html("code", "", part) : part));
}

/** A titled box whose body scrolls, also by keyboard. */
export function pane(name, title, ...children) {
  const heading = html("h2", "title", title);
  const body = html("div", "body", { tabindex: 0, role: "group", "aria-label": title }, children);
  return { element: html("section", `pane ${name}`, heading, body), heading, body };
}

/** Scroll `body`, and nothing around it, until `element` shows. */
export function reveal(element, body, margin = 28) {
  const inner = element.getBoundingClientRect();
  const outer = body.getBoundingClientRect();
  const shift = (start, end, low, high) =>
    start < low ? start - low : Math.max(0, Math.min(end - high, start - low));
  body.scrollTop += shift(
    inner.top,
    inner.bottom,
    outer.top + margin,
    outer.top + body.clientHeight - margin,
  );
  const left = inner.left + body.scrollLeft;
  body.scrollLeft = shift(
    left,
    left + inner.width,
    outer.left + margin,
    outer.left + body.clientWidth - margin,
  );
}

/** A line's text, cut wherever a colour or a mark starts or ends. Each range is `[start, end, class]`. */
function painted(text, ranges) {
  const characters = [...text];
  const end = characters.length + 1;
  const cuts = new Set([1, end, ...ranges.flatMap(([from, to]) => [from, to])]);
  const columns = [...cuts].filter((column) => column <= end).sort((a, b) => a - b);
  return columns.slice(1).map((to, index) => {
    const from = columns[index];
    const classes = ranges.filter((range) => range[0] <= from && to <= range[1]).map((range) => range[2]);
    return html(
      "span",
      classes.join(" "),
      { "data-column": from },
      characters.slice(from - 1, to - 1).join(""),
    );
  });
}

/**
 * A pane that shows one of some listings. `light(marks)` takes pairs of a class and a region,
 * `[file, line, column, end line, end column]`; it shows the first of them, and clears the earlier ones.
 */
export function codePane(name, listings) {
  const { element, heading, body } = pane(name, listings[0].name);
  const drawn = new Map();
  let file = null;
  let lit = [];

  function paint(row, marks) {
    row.code.replaceChildren(...painted(row.text, [...row.colours, ...marks]));
    row.element.classList.toggle(
      "ap-current",
      marks.some((mark) => /lit|wrong/.test(mark[2])),
    );
  }

  function draw(listing) {
    const rows = new Map();
    const table = html("div", "listing");
    listing.lines.forEach((line, index) => {
      if (line.number > (listing.lines[index - 1]?.number ?? 0) + 1) table.append(html("div", "gap", "⋮"));
      const code = html("code", "");
      const number = html("span", "number", { "aria-hidden": true }, line.number);
      const row = { ...line, code, element: html("div", "line", { "data-line": line.number }, number, code) };
      paint(row, []);
      rows.set(line.number, row);
      table.append(row.element);
    });
    return { rows, table };
  }

  function open(index) {
    if (!drawn.has(index)) drawn.set(index, draw(listings[index]));
    if (index !== file) body.replaceChildren(drawn.get(index).table);
    heading.textContent = safe(listings[(file = index)].name);
  }

  function light(given, scrolls = true) {
    const marks = given.filter(([, region]) => region);
    for (const row of lit) paint(row, []);
    if (marks.length) open(marks[0][1][0]);
    const byRow = new Map();
    for (const [kind, [index, line, column, lastLine, lastColumn]] of marks) {
      for (
        let number = line;
        index === file && number <= Math.min(lastLine, line + MOST_LIT_LINES);
        number++
      ) {
        const row = drawn.get(file).rows.get(number);
        if (!row) continue;
        const from = number === line ? column : row.text.search(/\S|$/) + 1;
        byRow.set(row, [
          ...(byRow.get(row) ?? []),
          [from, number === lastLine ? lastColumn : Infinity, kind],
        ]);
      }
    }
    lit = [...byRow.keys()];
    for (const [row, ranges] of byRow) paint(row, ranges);
    if (scrolls && lit.length) reveal(lit[0].code.querySelector(`.ap-${marks[0][0]}`) ?? lit[0].code, body);
  }

  /** The file, line and column under a pointer event, or null. */
  function pointedAt({ target, clientX, clientY }) {
    const piece = target.closest("[data-column]");
    if (!piece) return null;
    const offset = document.caretPositionFromPoint?.(clientX, clientY)?.offset ?? 0;
    const characters = [...piece.textContent.slice(0, Math.min(offset, piece.textContent.length - 1))];
    return [
      file,
      Number(piece.closest("[data-line]").dataset.line),
      Number(piece.dataset.column) + characters.length,
    ];
  }

  open(0);
  return { element, body, light, pointedAt };
}
