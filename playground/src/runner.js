// The output pane, and the Run, Step and Stop buttons that drive it.

import { byId } from "./dom.js";
import { Interpreter, Stopped } from "./interpreter.js";
import { MAX_CHARACTERS, MAX_LINES, Tail } from "./tail.js";

const PAINT_MS = 80;

const duration = (seconds) => (seconds < 1 ? `${Math.ceil(seconds * 1000)} ms` : `${seconds.toFixed(1)} s`);

export class Runner {
  #python;
  #output = new Tail();
  #paintTimer = null;
  #current = null; // the run that owns the pane

  constructor(runtime) {
    this.#python = new Interpreter(runtime);
    const [lines, characters] = [MAX_LINES, MAX_CHARACTERS].map((limit) => limit.toLocaleString("en"));
    byId("cut").textContent =
      `Earlier output is left out: the page keeps ${lines} lines, or ${characters} characters.`;
  }

  start() {
    return this.#python.start();
  }

  /**
   * Run a program in place of any that is running, or with the call "step", record it.
   * Resolves to how it ended, or to null if it was replaced.
   */
  async run(program, call) {
    const previous = this.#current;
    this.clear();
    const run = (this.#current = {});
    this.#setStatus("Waiting for Python…", "busy");
    await previous?.done;
    if (this.#current !== run) return null;
    run.done = this.#outcome(program, call, run);
    const { status, kind, problems = [], record } = await run.done;
    if (this.#current !== run) return null;
    byId("errors").textContent = problems.map((problem) => problem.text).join("\n");
    this.#paint(problems.length > 0);
    this.#setStatus(status, kind);
    return { problems, record, isFinished: kind === "done", output: this.#output.read().text };
  }

  stop() {
    this.#python.stop();
  }

  /** Stop, and empty the pane. */
  clear() {
    this.stop();
    this.#current &&= { done: this.#current.done };
    this.#output = new Tail();
    byId("errors").textContent = "";
    this.#paint();
    this.#setStatus("", "idle");
  }

  async #outcome(program, call, run) {
    const onStart = () => this.#setStatus("Running…", "busy");
    const onOutput = (piece) => {
      if (this.#current !== run) return;
      this.#output.add(piece);
      this.#paintTimer ??= setTimeout(() => this.#paint(), PAINT_MS);
    };
    try {
      const answer = await this.#python.call(call, program, { onStart, onOutput });
      const { problems, status, seconds, record } = answer;
      if (problems.length) return { status: "Failed", kind: "failed", problems };
      if (record) return { status: "", kind: "idle", record };
      return {
        status: `Finished in ${duration(seconds)}${status ? `, with exit status ${status}` : ""}`,
        kind: "done",
      };
    } catch (error) {
      if (error instanceof Stopped) return { status: "Stopped", kind: "stopped" };
      return { status: "Failed", kind: "failed", problems: [{ text: `error: ${error.message}` }] };
    }
  }

  /** The pane follows the end of the output, unless the reader has scrolled away from it. */
  #paint(toEnd = false) {
    clearTimeout(this.#paintTimer);
    this.#paintTimer = null;
    const pane = byId("console");
    const following = toEnd || pane.scrollHeight - pane.scrollTop - pane.clientHeight < 40;
    const { text, cut } = this.#output.read();
    byId("output").textContent = text;
    byId("cut").hidden = !cut;
    if (following) pane.scrollTop = pane.scrollHeight;
  }

  #setStatus(text, kind) {
    byId("status").textContent = text;
    byId("output-pane").dataset.state = kind;
    if (kind !== "busy" && document.activeElement === byId("stop"))
      byId("run").focus({ preventScroll: true });
    byId("stop").disabled = kind !== "busy";
  }
}
