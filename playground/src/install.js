// Puts aurorapy into a Pyodide: the worker's, and the one that the build uses.

const FOLDER = "/app";

/** `wheels` are Uint8Arrays, and `bridgeSource` is the text of bridge.py. Gives that module. */
export function install(pyodide, wheels, bridgeSource) {
  for (const wheel of wheels) pyodide.unpackArchive(wheel, "wheel", { extractDir: FOLDER });
  pyodide.FS.writeFile(`${FOLDER}/bridge.py`, bridgeSource);
  pyodide.pyimport("sys").path.append(FOLDER);
  return pyodide.pyimport("bridge");
}
