/** aurorapy counts a line in code points, from 1, and the editor in UTF-16 units. */
export function offsetOf(doc, line, column) {
  const { from, text } = doc.line(Math.min(line, doc.lines));
  return from + [...text].slice(0, column - 1).join("").length;
}
