// Keeps a program that prints without end from flooding the page with messages.
//
// A running program blocks its worker, so no timer can send a batch later. Hence each write goes out at once
// while an allowance lasts, and only a torrent is batched: its next write will come soon enough.

import { Tail } from "./tail.js";

const ALLOWANCE = 4_000; // in short writes; a long one costs more
const CHARACTERS_PER_WRITE = 200;
const REFILL_PER_MS = 0.2;
const BATCH_MS = 100;

export class Throttle {
  #send;
  #now;
  #waiting = new Tail();
  #allowance = ALLOWANCE;
  #sentAt;

  constructor(send, now = Date.now) {
    this.#send = send;
    this.#now = now;
    this.#sentAt = now();
  }

  write(text) {
    this.#waiting.add({ text });
    if (this.#allowance > 0 || this.#now() - this.#sentAt >= BATCH_MS) this.flush();
  }

  flush() {
    const piece = this.#waiting.read();
    if (!piece.text) return;
    this.#waiting = new Tail();
    const now = this.#now();
    const balance = this.#allowance + (now - this.#sentAt) * REFILL_PER_MS;
    const cost = Math.ceil(piece.text.length / CHARACTERS_PER_WRITE);
    this.#allowance = Math.max(0, Math.min(ALLOWANCE, balance) - cost);
    this.#sentAt = now;
    this.#send(piece);
  }
}
