// In the browser: loading, the keyboard, a phone's width and the two colour schemes.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startSite } from "./site.js";

let site;
before(async () => (site = await startSite()));
after(() => site.close());

test("progress shows while Python loads, and a waiting run can be stopped", async () => {
  const user = await site.visit({ python: false });
  await user.sees("#loading", /[\d.]+ of [\d.]+ MB/);
  await user.press("Run");
  await user.sees("#status", "Waiting for Python");
  await user.press("Stop");
  await user.sees("#status", "Stopped");
  await user.leave();
});

test("a file that does not arrive is named", async () => {
  const user = await site.visit({ prepare: (page) => page.route("**/*.wasm*", (route) => route.abort()) });
  await user.sees("#loading", "pyodide.asm.wasm could not be fetched");
  await user.run();
  assert.match(await user.text("#errors"), /could not be fetched/);
  await user.leave();
});

test("Tab passes every control, and indents only after an edit", async () => {
  const user = await site.visit({ python: false });
  const { keyboard } = user.page;
  const focused = () => user.page.evaluate(() => document.activeElement.closest("[id]")?.id);
  const source = await user.source();
  const stops = [];
  while (stops.at(-1) !== "input" && stops.length < 30) {
    await keyboard.press("Tab");
    stops.push(await focused());
  }
  assert.equal(
    stops.join(" "),
    "language example tape-size tour docs share format step run editor python-tab loading style helpers console args input",
  );
  assert.equal(await user.source(), source);

  await user.write("print 1;");
  await keyboard.press("Tab");
  assert.equal(await user.source(), "  print 1;");
  await keyboard.press("Escape");
  await keyboard.press("Tab");
  assert.equal(await focused(), "python-tab");
  await user.leave();
});

test("each language is highlighted by its own rules", async () => {
  const user = await site.visit({ python: false });
  for (const [language, source, expected] of [
    ["aurora", 'ident let-if = 0xFF; echo "a\nif"; #- if', ["ident", "0xFF", "echo", '"a', 'if"', "#- if"]],
    ["noa", 'let ident = "a\\{ if x { 1 } }b"; // if', ["let", '"a\\{', "if", "1", '}b"', "// if"]],
    ["amu", "let: u8 = 1; /* if\nif */ loop", ["u8", "1", "/* if", "if */", "loop"]],
  ]) {
    await user.write(source, language);
    const coloured = user.page.locator("#editor :is(.keyword, .constant, .string, .comment)");
    await coloured.nth(expected.length - 1).waitFor();
    assert.deepEqual(await coloured.allTextContents(), expected);
  }
  await user.leave();
});

test("a phone needs no sideways scrolling, and the colours follow the system", async () => {
  const user = await site.visit({ python: false, viewport: { width: 320, height: 640 } });
  await user.write(`print ${"1 + ".repeat(100)}1;`);
  const { page } = user;
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  const isLight = () =>
    page.evaluate(() => getComputedStyle(document.body).backgroundColor.match(/\d+/) > 128);
  assert.equal(await isLight(), true);
  await page.emulateMedia({ colorScheme: "dark" });
  assert.equal(await isLight(), false);
  await user.leave();
});
