// Answers questions about the latest text, in a worker of its own so that a running program never holds it up.

import { Crash, Interpreter } from "./interpreter.js";

const PAUSE_MS = 200; // after a key, before translating
const PATIENCE_MS = 10_000; // for an answer that nobody wants any more, before its worker is replaced

export class Translator {
  #python;
  #onResult;
  #latest = null;
  #queue = Promise.resolve();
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
    this.#latest = program;
    clearTimeout(this.#pause);
    this.#pause = setTimeout(async () => {
      const result = await this.ask("translate");
      if (result) this.#onResult(result);
    }, PAUSE_MS);
  }

  /** Call a function of bridge.py on the latest program. Gives null if that has changed meanwhile. */
  ask(name, details = {}) {
    const program = this.#latest;
    const isWanted = () => program === this.#latest;
    return (this.#queue = this.#queue.then(async () => {
      const answer = isWanted() && (await this.#call(name, { ...program, ...details }, isWanted));
      return isWanted() ? answer : null;
    }));
  }

  async #call(name, request, isWanted) {
    let watch;
    const onStart = () => (watch = setInterval(() => isWanted() || this.#python.stop(), PATIENCE_MS));
    try {
      return await this.#python.call(name, request, { onStart });
    } catch (error) {
      if (!(error instanceof Crash)) return null; // It was stopped, or Python never arrived.
      return { problems: [{ severity: "error", message: error.message }] };
    } finally {
      clearInterval(watch);
    }
  }
}
