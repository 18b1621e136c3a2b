// Keeps a translation of the latest text coming, in a worker of its own so that a running program never holds it up.

import { Crash, Interpreter } from "./interpreter.js";

const PAUSE_MS = 200; // after a key, before translating
const PATIENCE_MS = 10_000; // for a translation that nobody wants any more, before its worker is replaced

export class Translator {
  #python;
  #onResult;
  #wanted = null;
  #busy = false;
  #pause;

  /** `onResult` hears `{ problems, listing }`, and only for the program that was last requested. */
  constructor(runtime, onResult) {
    this.#python = new Interpreter(runtime);
    this.#onResult = onResult;
  }

  start() {
    return this.#python.start();
  }

  request(program) {
    this.#wanted = program;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(() => this.#work(), PAUSE_MS);
  }

  async #work() {
    if (this.#busy) return;
    this.#busy = true;
    const program = this.#wanted;
    const result = await this.#translate(program);
    this.#busy = false;
    if (program !== this.#wanted) this.request(this.#wanted);
    else if (result) this.#onResult(result);
  }

  async #translate(program) {
    let watch;
    const onStart = () => {
      watch = setInterval(() => program !== this.#wanted && this.#python.stop(), PATIENCE_MS);
    };
    try {
      return await this.#python.call("translate", program, { onStart });
    } catch (error) {
      if (!(error instanceof Crash)) return null; // It was stopped, or Python never arrived.
      return { problems: [{ severity: "error", message: error.message }], listing: null };
    } finally {
      clearInterval(watch);
    }
  }
}
