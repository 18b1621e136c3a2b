// The end of a stream of text, in bounded memory.

export const MAX_LINES = 5_000;
export const MAX_CHARACTERS = 200_000;

export class Tail {
  #text = "";
  #cut = false;

  /** Add a piece. If the piece itself was `cut`, what is here no longer leads up to it. */
  add({ text, cut = false }) {
    this.#text = cut ? text : this.#text + text;
    this.#cut ||= cut;
    if (this.#text.length > 2 * MAX_CHARACTERS) this.#trim();
  }

  /** What is kept, and whether anything came before it. */
  read() {
    this.#trim();
    return { text: this.#text, cut: this.#cut };
  }

  #trim() {
    const text = this.#text;
    let start = text.length - 1; // A line end here closes the last line, and opens no other.
    for (let lines = 0; lines < MAX_LINES && start >= 0; lines++) {
      start = start > 0 ? text.lastIndexOf("\n", start - 1) : -1;
    }
    start = Math.max(start + 1, text.length - MAX_CHARACTERS);
    if (start <= 0) return;
    this.#text = text.slice(start).replace(/^[\udc00-\udfff]/, "");
    this.#cut = true;
  }
}
