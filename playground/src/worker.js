// The Web Worker: Pyodide with the aurorapy wheel, answering calls to bridge.py. interpreter.js is the other end.

import { loadPyodide } from "pyodide";
import createPyodideModule from "pyodide/pyodide.asm.mjs";
import { info } from "pyodide/pyodide-lock.json";
import bridgeSource from "./bridge.py";
import { Throttle } from "./throttle.js";

// WebAssembly never gives memory back, so a worker that has grown past this asks to be replaced.
const MAX_IDLE_BYTES = 256 * 2 ** 20;

let pyodide, bridge;

async function start({ wasm, stdlib, wheels }) {
  // Pyodide insists on fetching its files. This gives it the page's copies, and nothing else.
  const files = { "pyodide.asm.wasm": wasm, "python_stdlib.zip": stdlib };
  self.fetch = async (url) => new Response(files[String(url).split("/").pop()]);
  pyodide = await loadPyodide({
    indexURL: `${self.origin}/`,
    lockFileContents: { info, packages: {} },
    createPyodideModule,
  });
  for (const wheel of wheels)
    pyodide.unpackArchive(await wheel.arrayBuffer(), "wheel", { extractDir: "/app" });
  pyodide.FS.writeFile("/app/bridge.py", bridgeSource);
  pyodide.runPython("import sys; sys.path.append('/app')");
  bridge = pyodide.pyimport("bridge");
}

function translate(program) {
  return JSON.parse(bridge.translate(JSON.stringify(program)));
}

function run(program) {
  const output = new Throttle((piece) => postMessage({ output: piece }));
  try {
    return JSON.parse(bridge.run(JSON.stringify(program), (text) => output.write(text)));
  } finally {
    output.flush();
  }
}

self.onmessage = async ({ data: { call, argument } }) => {
  try {
    const result = await { start, translate, run }[call](argument);
    postMessage({ result, bloated: pyodide._module.HEAP8.length > MAX_IDLE_BYTES });
  } catch (error) {
    // The browser's own stack is far smaller than Python's, and Pyodide does not survive its overflow.
    const overflow = /call stack size|too much recursion/i.test(error.message);
    postMessage({ crash: { overflow, message: String(error.message).trim().split("\n").pop() } });
  }
};
