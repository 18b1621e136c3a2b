// How output is bounded on its way from the worker to the page.

import assert from "node:assert/strict";
import { test } from "node:test";
import { MAX_CHARACTERS, MAX_LINES, Tail } from "../src/tail.js";
import { Throttle } from "../src/throttle.js";

const numbers = (from, to) => Array.from({ length: to - from }, (_, index) => `${from + index}\n`);

function tailOf(...pieces) {
  const tail = new Tail();
  for (const piece of pieces) tail.add(piece);
  return tail.read();
}

test("output up to the limits is kept whole", () => {
  for (const text of [
    "",
    "\n",
    numbers(0, MAX_LINES).join(""),
    "\n".repeat(MAX_LINES),
    "x".repeat(MAX_CHARACTERS),
  ]) {
    assert.deepEqual(tailOf({ text }), { text, cut: false });
  }
});

test("past the limits, the end is kept", () => {
  const kept = tailOf({ text: numbers(0, MAX_LINES + 1).join("") });
  assert.deepEqual(kept, { text: numbers(1, MAX_LINES + 1).join(""), cut: true });
  const apples = tailOf({ text: "🍎".repeat(MAX_CHARACTERS) + "!" });
  assert.deepEqual(apples, { text: "🍎".repeat(MAX_CHARACTERS / 2 - 1) + "!", cut: true });
});

test("a piece that was cut is not joined to what came before the gap", () => {
  assert.deepEqual(tailOf({ text: "a" }, { text: "y", cut: true }, { text: "z" }), { text: "yz", cut: true });
});

test("ordinary output is sent at once", () => {
  const sent = [];
  const throttle = new Throttle(({ text }) => sent.push(text));
  for (const line of numbers(0, 1000)) throttle.write(line);
  assert.deepEqual(sent, numbers(0, 1000));
});

test("a torrent takes few messages, and its end arrives in order", () => {
  const sent = [];
  let now = 0;
  const throttle = new Throttle(
    (piece) => sent.push(piece),
    () => now,
  );
  for (const line of numbers(0, 500_000)) {
    now += 0.01;
    throttle.write(line);
  }
  throttle.flush();
  assert.ok(sent.length < 6000, `${sent.length} messages`);
  assert.deepEqual(tailOf(...sent), { text: numbers(500_000 - MAX_LINES, 500_000).join(""), cut: true });
});
