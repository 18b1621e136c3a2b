// The format of share links.

import assert from "node:assert/strict";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { BadLink, fromFragment, toFragment } from "../src/link.js";
import { toProgram } from "../src/program.js";

// People keep links. Every release must open this one, so never make it anew.
const VERSION_1 =
  "#v1=eJyrVspJzEsvTUxPVbJSSiwtyi9KVNJRKs4vLUoGiRQUZeaVpCikpaamaBhoKmgrGFor6OsrHF75YX5vX0yeko5SfkFJZm5mVaqSVUlRaaqOUkliQWowmG-ko5RYlF6sZKVkYqiko5SZV1BaArIkJi9JqRYAniMnyg";

const packed = (json) => `#v1=${deflateSync(json).toString("base64url")}`;
const refuses = (fragment, message) =>
  assert.rejects(fromFragment(fragment), (error) => error instanceof BadLink && message.test(error.message));

test("a link of version 1 opens", async () => {
  assert.deepEqual(await fromFragment(VERSION_1), {
    language: "aurora",
    source: "printd feed(0) + 1; // é🍎\n",
    optimize: true,
    tapeSize: 2,
    args: "41",
    input: "a\nb",
  });
});

test("fields left out take their defaults, and unknown ones are ignored", async () => {
  const program = await fromFragment(packed('{"language": "noa", "source": "1", "colour": "red"}'));
  assert.deepEqual(program, {
    language: "noa",
    source: "1",
    optimize: false,
    tapeSize: 0,
    args: "",
    input: "",
  });
});

test("any text comes back as it went, in characters that an address keeps", async () => {
  const everything = Array.from({ length: 0x11000 }, (_, code) => String.fromCodePoint(code)).join("");
  for (const source of ["", "</script>#%20+", everything]) {
    const program = toProgram({ language: "amu", source, input: source });
    const fragment = await toFragment(program);
    assert.match(fragment, /^#v1=[\w-]+$/);
    assert.deepEqual(await fromFragment(fragment), program);
  }
});

test("a link that is cut short anywhere is refused", async () => {
  for (let end = "#v1=".length; end < VERSION_1.length; end++)
    await refuses(VERSION_1.slice(0, end), /damaged/);
});

test("each other kind of bad link has its message", async () => {
  await refuses("#introduction", /not a shared program/);
  await refuses("#v2=abc", /format 2/);
  await refuses("#v1=%%%", /damaged/);
  await refuses(packed("not JSON"), /damaged/);
  await refuses(packed(" ".repeat(17 * 2 ** 20)), /16 MiB/);
  const unknown = [{ language: "cobol" }, { language: "toString" }, { source: 1 }, { tapeSize: 33 }];
  for (const fields of unknown) {
    await refuses(packed(JSON.stringify({ language: "noa", source: "", ...fields })), /does not know/);
  }
  await refuses(packed("null"), /does not know/);
});
