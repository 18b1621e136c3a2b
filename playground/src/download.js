// Fetches Python once. Every worker starts from these copies, so Stop needs no network.

/* global RUNTIME_FILES -- each file's address and size, from tools/build.js */

/** Resolves to RUNTIME_FILES with a Blob for each file. `onProgress` hears the bytes so far, and their total. */
export async function downloadRuntime(onProgress) {
  const { worker, wasm, stdlib, wheels } = RUNTIME_FILES;
  const total = [worker, wasm, stdlib, ...wheels].reduce((sum, file) => sum + file.size, 0);
  let loaded = 0;

  async function download({ url, size }, type) {
    const name = url.split("?")[0];
    const response = await fetch(url).catch(() => null);
    if (!response?.ok) throw new Error(`${name} could not be fetched`);
    const chunks = [];
    const reader = response.body.getReader();
    for (let chunk; (chunk = (await reader.read()).value);) {
      chunks.push(chunk);
      onProgress((loaded += chunk.length), total);
    }
    // The type is set here because static hosts disagree about it.
    const blob = new Blob(chunks, { type });
    if (blob.size !== size) throw new Error(`${name} is not the file that this page was built with`);
    return blob;
  }

  const blobs = await Promise.all([
    download(worker, "text/javascript"),
    download(wasm, "application/wasm"),
    ...[stdlib, ...wheels].map((file) => download(file, "application/zip")),
  ]);
  return { worker: blobs[0], wasm: blobs[1], stdlib: blobs[2], wheels: blobs.slice(3) };
}
