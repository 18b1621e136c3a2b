// The built site in headless Chromium, served under a sub-path by a host that knows next to no file types.

import assert from "node:assert/strict";
import fs from "node:fs";
import http from "node:http";
import path from "node:path";
import { chromium } from "playwright-core";

const SITE = new URL("../../dist/playground/", import.meta.url);
const PREFIX = "/some/course/";
const TYPES = { ".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml" };
const PATIENCE_MS = 300_000; // Every wait is for a condition. This only ends one that will never hold.

function findChromium() {
  const onPath = process.env.PATH.split(path.delimiter).map((folder) => path.join(folder, "chromium"));
  const found = process.env.CHROMIUM || onPath.find((file) => fs.existsSync(file));
  assert.ok(found, "Chromium is not on PATH: run .ci/install-tools, or set CHROMIUM");
  return found;
}

function serveFile(request, response) {
  const { pathname } = new URL(request.url, "http://localhost");
  const name = pathname.slice(PREFIX.length) || "index.html";
  const file = new URL(`./${name}`, SITE);
  if (!pathname.startsWith(PREFIX) || !fs.existsSync(file)) return response.writeHead(404).end();
  response.writeHead(200, { "Content-Type": TYPES[path.extname(name)] ?? "application/octet-stream" });
  fs.createReadStream(file).pipe(response);
}

export function launch() {
  return chromium.launch({ executablePath: findChromium(), args: ["--disable-gpu", "--disable-quic"] });
}

export async function startSite() {
  const browser = await launch();
  const server = http.createServer(serveFile);
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${server.address().port}${PREFIX}`;

  /** A new visitor. `prepare` gets the page before it loads; without `python`, its download never ends. */
  async function visit({ fragment = "", python = true, prepare, ...options } = {}) {
    const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
    if (!python) await context.route("**/*.wasm*", () => {});
    const visitor = new Visitor(await context.newPage(), url);
    await prepare?.(visitor.page);
    await visitor.page.goto(url + fragment);
    return visitor;
  }

  async function close() {
    await browser.close();
    server.closeAllConnections();
    server.close();
  }

  return { url, visit, close };
}

/** What a person does on the page. */
export class Visitor {
  mishaps = []; // uncaught errors, and requests that leave the site

  constructor(page, url) {
    this.page = page;
    page.context().setDefaultTimeout(PATIENCE_MS);
    page.on("pageerror", (error) => this.mishaps.push(error.message));
    page.on(
      "console",
      (message) => /Content.Security/.test(message.text()) && this.mishaps.push(message.text()),
    );
    page.on("request", (request) => {
      const target = request.url();
      if (!target.startsWith(url) && !/^(blob|data):/.test(target)) this.mishaps.push(target);
    });
  }

  text(selector) {
    return this.page.locator(selector).textContent();
  }

  /** Wait until an element shows some text. */
  sees(selector, hasText) {
    return this.page.locator(selector, { hasText }).first().waitFor();
  }

  press(name) {
    return this.page.getByRole("button", { name, exact: true }).click();
  }

  async source() {
    return (await this.page.locator("#editor .cm-line").allTextContents()).join("\n");
  }

  async write(source, language) {
    if (language) await this.page.selectOption("#language", language);
    await this.page.getByLabel("Source code").focus();
    await this.page.keyboard.press("ControlOrMeta+A");
    await this.page.keyboard.insertText(source);
    await this.sees("#editor", source.trim().split("\n").at(-1));
  }

  translated() {
    return this.page.locator('#python-pane[aria-busy="false"]').waitFor();
  }

  /** Run the program to its end, and give what it printed. */
  async run() {
    await this.press("Run");
    await this.sees("#status", /Finished|Failed/);
    return this.text("#output");
  }

  async shareLink() {
    await this.press("Share");
    await this.page.getByRole("dialog").waitFor();
    const link = await this.page.inputValue("#share-link");
    await this.press("Done");
    return link;
  }

  async leave() {
    await this.page.context().close();
    assert.deepEqual(this.mishaps, []);
  }
}
