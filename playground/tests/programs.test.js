// In the browser, on the real wheel: translating and running. Python takes a while to start, so one page serves all.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { after, before, beforeEach, test } from "node:test";
import { startSite } from "./site.js";

const catalog = JSON.parse(fs.readFileSync(new URL("../.stage/catalog.json", import.meta.url)));

let site, user, page;
before(async () => {
  site = await startSite();
  user = await site.visit();
  page = user.page;
});
beforeEach(async () => {
  await page.evaluate(() => localStorage.clear());
  await page.selectOption("#language", "aurora");
});
after(() => user.leave().finally(site.close));

const line = (pane, hasText) => page.locator(`${pane} .cm-line`, { hasText }).last();

for (const [language, source, output] of [
  ["aurora", "ident answer = 6 * 7; print answer;", "[0 0 0 0 0 0 0 42]\n"],
  ["noa", 'let answer = 6 * 7; print("é \\{answer}");', "é 42\n"],
  ["amu", "answer := 6 * 7; print(answer);", "42\n"],
]) {
  test(`${language} is translated and runs, in both styles`, async () => {
    await user.write(source, language);
    for (const style of ["default", "tuned"]) {
      await page.selectOption("#style", style);
      await user.translated();
      assert.ok((await user.text("#python")).includes(`# 1: ${source}`));
      assert.equal(await user.run(), output);
    }
  });

  test(`each example of ${language} prints what it says it does`, async () => {
    await page.selectOption("#language", language);
    assert.notEqual(catalog[language].examples.length, 0);
    for (const { file, source } of catalog[language].examples) {
      await page.selectOption("#example", file);
      const promised = source.split("Output:\n").at(-1);
      assert.equal(await user.run(), promised.replace(/^(#-|\/\/) ?/gm, ""), file);
    }
  });
}

test("the style, the tape size, arguments and input reach the program", async () => {
  await user.write("printb feed(0) + feed(1);");
  await user.sees("#python", /add\(/);
  await page.selectOption("#style", "tuned");
  await page.selectOption("#tape-size", "2");
  await user.translated();
  assert.doesNotMatch(await user.text("#python"), /add\(/);
  await page.fill("#args", '256 "2"');
  assert.equal(await user.run(), "[1 2]\n");
  await page.fill("#args", '"open');
  await user.run();
  assert.match(await user.text("#errors"), /a quote is never closed/);

  await user.write("print([getInput(), getInput(), getInput()]); 3", "noa");
  await page.fill("#input", "é\ntwo");
  assert.equal(await user.run(), '["é", "two", ""]\n');
  assert.match(await user.text("#status"), /exit status 3/);
});

test("helpers are folded, and lines and helpers answer the pointer", async () => {
  await user.write("ident one = 1;\nprint one + 2;");
  await user.translated();
  assert.doesNotMatch(await user.text("#python"), /import sys/);
  await line("#editor", "print one").hover();
  await user.sees("#python .linked", "print_(add(one, 2))");
  await line("#python", "one = 1").hover();
  await user.sees("#editor .linked", "ident one");
  assert.equal(await page.locator("#editor .linked").count(), 1);
  await page.locator("#python .call", { hasText: "add" }).hover();
  await user.sees("#python .explanation", /^add\(.+\) \w+/);
  await user.press("Helpers");
  await user.sees("#python", "import sys");
  await user.press("Helpers");
});

test("an error is underlined in place, with its hint", async () => {
  await user.write('ident n = 3;\necho "🍎🍎"; print n-1;');
  await user.sees("#problems", "hint:");
  assert.equal(await user.text(".cm-lintRange-error"), "n-1");
  await page.locator(".cm-lintRange-error").hover();
  await user.sees("#editor .cm-tooltip", "n - 1");
  assert.ok(await page.locator("#download").isDisabled());
  await user.write("print 1;");
  await user.translated();
  assert.equal(await page.locator(".cm-lintRange, #problems li").count(), 0);
});

test("a fault at run time follows the output, and is underlined", async () => {
  await user.write('echo "before";\nprint 1 / arguments(0);');
  assert.equal(await user.run(), "before\n");
  assert.match(await user.text("#errors"), /^main\.ar:2:\d+: error: division by zero/);
  await user.sees(".cm-lintRange-error", "/");
});

test("source and output are only ever text", async () => {
  const html = "<script>document.title = 'run'</script><img src=x onerror=alert(1)>";
  await user.write(`echo "${html}";\nprint 1 / arguments(0); // ${html}`);
  assert.equal(await user.run(), `${html}\n`);
  await user.sees("#python", html);
  await user.sees("#errors", "<script>");
  assert.equal(await page.locator("main script, main img[src]").count(), 0);
  assert.equal(await page.title(), "aurorapy playground");
});

test("Download saves a file that runs on a bare Python", async () => {
  await user.write('echo "saved é";');
  const [file] = await Promise.all([page.waitForEvent("download"), user.press("Download")]);
  assert.equal(file.suggestedFilename(), "main.py");
  const done = spawnSync(process.env.PYTHON ?? "python3", ["-I", "-S", await file.path()], {
    encoding: "utf8",
  });
  assert.equal(done.stdout, "saved é\n", done.stderr);
});

test("Stop ends an endless loop, during which the Python still follows the editor", async () => {
  await user.write('print("looping", false); loop {}', "noa");
  await page.keyboard.press("Control+Enter");
  await user.sees("#output", "looping");
  await user.write('print("again");');
  await user.sees("#python", "again");
  assert.equal(await user.text("#status"), "Running…");
  await user.press("Stop");
  await user.sees("#status", "Stopped");
  assert.equal(await user.text("#output"), "looping");
  assert.equal(await user.run(), "again\n");
});

test("an endless printer is kept to its last lines", async () => {
  await user.write("let mut n = 0; loop { n += 1; print(n); }", "noa");
  await user.press("Run");
  await page.locator("#cut").waitFor();
  await page.keyboard.press("Control+.");
  await user.sees("#status", "Stopped");
  const numbers = (await user.text("#output")).split("\n").slice(0, -1).map(Number);
  assert.ok(numbers[0] > 1 && numbers.length <= 5000);
  assert.ok(numbers.every((number, index) => number === numbers[0] + index));
});

test("endless recursion is reported at its line", async () => {
  await user.write("func down(n) => down(n + 1) + 1;\nprint(down(0));", "noa");
  await user.run();
  assert.match(await user.text("#errors"), /^main\.noa:1:\d+: error: recursion/);
});

test("overflowing the browser's stack costs one run at most", async () => {
  const chain =
    "let mut chain = []; let mut n = 0; loop { chain = [chain]; n += 1; if n > 200000 { break; } }";
  await user.write(`${chain} print("built"); chain = []; print("freed");`, "noa");
  assert.equal(await user.run(), "built\n");
  assert.match(await user.text("#errors"), /^error: .* more deeply than Python can in a browser$/);
  await user.write(`${chain} print("kept");`);
  assert.equal(await user.run(), "kept\n");
  assert.match(await user.text("#status"), /^Finished/);
});

test("a share link brings the program and its settings, and does not run it", async () => {
  await user.write('print("hello, \\{getInput()}");', "noa");
  await page.selectOption("#style", "tuned");
  await page.fill("#input", "friend");
  const friend = await site.visit({ fragment: new URL(await user.shareLink()).hash });
  await friend.sees("#python", "hello, ");
  assert.equal(await friend.page.inputValue("#style"), "tuned");
  assert.deepEqual([await friend.text("#status"), await friend.text("#output")], ["", ""]);
  assert.equal(await friend.run(), "hello, friend\n");
  await friend.leave();
});
