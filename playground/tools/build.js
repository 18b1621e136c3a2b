// Writes dist/playground/ from src/, Pyodide's files and what tools/stage.py gathered.

import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import { loadPyodide } from "pyodide";
import { install } from "../src/install.js";

process.chdir(fileURLToPath(new URL("..", import.meta.url)));
const SITE = "../dist/playground";
const bundledPackages = new Set();

/** Put a file on the site. Its address changes with its contents, so no cache can mix two builds. */
function publish(name, contents) {
  const target = path.join(SITE, name);
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, contents);
  const hash = createHash("sha256").update(contents).digest("hex").slice(0, 10);
  return { url: `${name}?v=${hash}`, size: Buffer.byteLength(contents) };
}

function copy(file, folder) {
  return publish(path.posix.join(folder, path.basename(file)), fs.readFileSync(file));
}

async function bundle(name, options = {}) {
  const { outputFiles, metafile } = await esbuild.build({
    entryPoints: [`src/${name}`],
    bundle: true,
    minify: true,
    write: false,
    metafile: true,
    target: "es2022",
    ...options,
  });
  for (const input of Object.keys(metafile.inputs)) {
    const folder = input.match(/^node_modules\/(@[^/]+\/)?[^/]+/);
    if (folder) bundledPackages.add(folder[0]);
  }
  return publish(name, outputFiles[0].contents);
}

async function precompiledStdlib(wheels) {
  // A fixed seed makes the bytecode the same in every build, so browsers can keep their copy.
  const pyodide = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
  const archives = wheels.map((file) => new Uint8Array(fs.readFileSync(file)));
  install(pyodide, archives, fs.readFileSync("src/bridge.py", "utf8"));
  pyodide.runPython(fs.readFileSync("tools/precompile.py", "utf8"));
  return pyodide.runPython("precompiled_stdlib()").toJs();
}

function licence(folder) {
  const { name, version, license, homepage } = JSON.parse(fs.readFileSync(`${folder}/package.json`));
  const file = `${folder}/LICENSE`;
  return `${name} ${version} (${license})\n\n${fs.existsSync(file) ? fs.readFileSync(file) : `${homepage}\n`}`;
}

fs.rmSync(SITE, { recursive: true, force: true });
fs.cpSync(".stage/site", SITE, { recursive: true });

const wheels = fs
  .readdirSync(".stage", { recursive: true })
  .filter((name) => name.endsWith(".whl"))
  .map((name) => path.join(".stage", name));
const runtimeFiles = {
  worker: await bundle("worker.js", {
    format: "esm",
    loader: { ".py": "text" },
    external: ["node:*", "ws"], // Pyodide asks for these only under Node.
  }),
  wasm: copy("node_modules/pyodide/pyodide.asm.wasm", "pyodide"),
  stdlib: publish("pyodide/python_stdlib.zip", await precompiledStdlib(wheels)),
  wheels: wheels.map((file) => copy(file, "wheels")),
};
const pageFiles = {
  "main.js": await bundle("main.js", { define: { RUNTIME_FILES: JSON.stringify(runtimeFiles) } }),
  "style.css": await bundle("style.css"),
  "icon.svg": copy("src/icon.svg", "."),
};

let page = fs.readFileSync("src/index.html", "utf8");
for (const [name, { url }] of Object.entries(pageFiles)) page = page.replaceAll(`"${name}"`, `"${url}"`);
publish("index.html", page);
publish("licenses.txt", [...bundledPackages].sort().map(licence).join("\n\n"));
console.log(`Built ${path.resolve(SITE)}`);
