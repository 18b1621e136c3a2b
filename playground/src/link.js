// Share links: `#v1=`, then the program as JSON, zlib-compressed, in base64url. docs/playground.md has the rules.

import { toProgram, withoutDefaults } from "./program.js";

const MAX_JSON_BYTES = 16 * 2 ** 20;

/** The link cannot be opened or made. The message is for the user. */
export class BadLink extends Error {}

export async function toFragment(program) {
  const json = new Blob([JSON.stringify(withoutDefaults(program))]);
  if (json.size > MAX_JSON_BYTES) throw new BadLink("This program is over the 16 MiB that a link can hold.");
  const packed = await new Response(
    json.stream().pipeThrough(new CompressionStream("deflate")),
  ).arrayBuffer();
  const base64 = btoa(Array.from(new Uint8Array(packed), (byte) => String.fromCharCode(byte)).join(""));
  return `#v1=${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

export async function fromFragment(fragment) {
  const [, version, payload] = fragment.match(/^#v(\d{1,9})=(.*)$/) ?? [];
  if (!version) throw new BadLink("The part of this address after # is not a shared program.");
  if (version !== "1") {
    throw new BadLink(`This link is in format ${version}, which this version of the playground cannot read.`);
  }
  let data;
  try {
    const base64 = payload.replaceAll("-", "+").replaceAll("_", "/");
    data = JSON.parse(await inflate(Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))));
  } catch (error) {
    if (error instanceof BadLink) throw error;
    throw new BadLink("This link is damaged: perhaps it was cut short when it was copied.");
  }
  const program = toProgram(data);
  if (!program)
    throw new BadLink("This link has a language or a setting that this playground does not know.");
  return program;
}

/** A short link can unpack into a great deal, so this counts as it goes. */
async function inflate(bytes) {
  const reader = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate")).getReader();
  const chunks = [];
  for (let size = 0, chunk; (chunk = (await reader.read()).value); chunks.push(chunk)) {
    if ((size += chunk.length) > MAX_JSON_BYTES) {
      await reader.cancel();
      throw new BadLink("This link holds more than 16 MiB, which is too much to open.");
    }
  }
  return new Blob(chunks).text();
}
