// The Web Worker: Pyodide with the aurorapy wheel, answering calls to bridge.py. interpreter.js is the other end.

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import bridgeSource from "./bridge.py";
import { install } from "./install.js";
import { Throttle } from "./throttle.js";

// WebAssembly never gives memory back, so a worker that has grown past this is replaced.
const MAX_IDLE_BYTES = 256 * 2 ** 20;

let pyodide, bridge;

async function start({ wasm, stdlib, wheels }) {
  // If the browser cannot run this, Pyodide would wait for ever rather than say so.
  await WebAssembly.compile(await wasm.arrayBuffer());
  // Pyodide insists on fetching its files. This gives it the page's copies, and nothing else.
  const files = { "pyodide.asm.wasm": wasm, "python_stdlib.zip": stdlib };
  self.fetch = async (url) => new Response(files[String(url).split("/").pop()]);
  pyodide = await loadPyodide({
    indexURL: `${self.origin}/`,
    lockFileContents: { info, packages: {} },
    createPyodideModule,
  });
  const archives = await Promise.all(wheels.map(async (wheel) => new Uint8Array(await wheel.arrayBuffer())));
  bridge = install(pyodide, archives, bridgeSource);
}

/** Call a function of bridge.py, and pass on what it prints. */
function answer(call, request) {
  const output = new Throttle((piece) => postMessage({ output: piece }));
  try {
    return JSON.parse(bridge.answer(call, JSON.stringify(request), (text) => output.write(text)));
  } finally {
    output.flush();
  }
}

/** Clear up after a call, and tell whether this Python is fit for another. */
function tidy() {
  try {
    bridge.tidy();
    return pyodide._module.HEAP8.length <= MAX_IDLE_BYTES;
  } catch {
    return false;
  }
}

self.onmessage = async ({ data: { call, argument } }) => {
  try {
    const result = call === "start" ? await start(argument) : answer(call, argument);
    postMessage({ result, spent: !tidy() });
  } catch (error) {
    // The browser's own stack is far smaller than Python's, and Pyodide does not survive its overflow.
    const overflow = /call stack size|too much recursion/i.test(error.message);
    postMessage({ crash: { overflow, message: String(error.message).trim().split("\n").pop() } });
  }
};
