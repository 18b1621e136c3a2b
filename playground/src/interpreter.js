// One Python in a Web Worker, seen from the page. It takes one call at a time, and replaces its worker
// whenever that is stopped or breaks.

/** The call was ended by `stop`. */
export class Stopped extends Error {}

/** Python could not finish the call. The message is for the user. */
export class Crash extends Error {
  constructor({ overflow, message }) {
    super(
      overflow
        ? "this nests or recurses more deeply than Python can in a browser"
        : `Python failed unexpectedly (${message})`,
    );
  }
}

export class Interpreter {
  #runtime;
  #worker = null; // a promise of the started worker
  #current = null; // that worker, from the moment it exists
  #stop = null;

  /** `runtime` is a promise of what `downloadRuntime` gives. */
  constructor(runtime) {
    this.#runtime = runtime;
  }

  /** Resolves once Python can take a call. */
  start() {
    this.#worker ??= this.#runtime.then(async ({ worker, ...files }) => {
      const url = URL.createObjectURL(worker);
      const started = (this.#current = new Worker(url, { type: "module" }));
      await ask(started, "start", files).finally(() => URL.revokeObjectURL(url));
      return started;
    });
    return this.#worker;
  }

  /** Call a function of bridge.py. Rejects with `Stopped` or `Crash`. */
  async call(name, program, { onStart, onOutput } = {}) {
    const stopped = new Promise((_, reject) => (this.#stop = () => reject(new Stopped())));
    let began = false;
    try {
      const worker = await Promise.race([this.start(), stopped]);
      began = true;
      onStart?.();
      const { result, spent } = await Promise.race([ask(worker, name, program, onOutput), stopped]);
      if (spent) this.#replace();
      return result;
    } catch (error) {
      if (began || error instanceof Crash) this.#replace();
      throw error;
    }
  }

  stop() {
    this.#stop?.();
  }

  #replace() {
    this.#current.onmessage = null;
    this.#current.terminate();
    this.#worker = null;
    this.start().catch(() => {}); // The next call reports it.
  }
}

function ask(worker, call, argument, onOutput) {
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) => {
      if (data.output) onOutput?.(data.output);
      else if (data.crash) reject(new Crash(data.crash));
      else resolve(data);
    };
    worker.onerror = (event) => {
      event.preventDefault();
      reject(new Crash({ message: event.message ?? "its worker did not start" }));
    };
    worker.postMessage({ call, argument });
  });
}
