// The page's elements. Text reaches them only through `textContent`, so it is never read as HTML.

export const byId = (id) => document.getElementById(id);

export function element(tag, className, text = "") {
  return Object.assign(document.createElement(tag), { className, textContent: text });
}

/** A message in which `this` is code, as aurorapy writes them. */
export function prose(className, text) {
  const line = element("span", className);
  const pieces = text.split(/`([^`]+)`/);
  line.append(...pieces.map((piece, index) => (index % 2 ? element("code", "", piece) : piece)));
  return line;
}

/** Show a message across the top of the page, or with none, take it away. */
export function warn(text = "") {
  byId("warning").hidden = !text;
  byId("warning-text").replaceChildren(prose("", text));
}
