// In the browser, on the real wheel: the tour, the stages, the stepper and the editor's help.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { startSite } from "./site.js";

let site, user, page;
before(async () => {
  site = await startSite();
  user = await site.visit();
  page = user.page;
});
after(() => user.leave().finally(site.close));

const tab = (name) => page.getByRole("tab", { name, exact: true }).click();
const row = (hasText) => page.locator("#stage .ap-entry", { hasText }).last();

test("a lesson can be read while Python loads, and keeps its edits apart from the draft", async () => {
  const learner = await site.visit({ python: false });
  await learner.write("print 7;");
  await learner.page.locator("#tour").click();
  await learner.sees("#lesson", "Everything is bytes");
  const original = await learner.source();
  await learner.write("print 8;");
  await learner.page.reload();
  await learner.sees("#editor", "print 8;");
  await learner.press("Reset");
  assert.equal(await learner.source(), original);
  await learner.press("Leave the tour");
  assert.equal(await learner.source(), "print 7;");
  await learner.page.goto(`${site.url}#tour=gone`);
  await learner.sees("#warning", "no such lesson");
  await learner.leave();
});

test("the docs are on the site", async () => {
  const reader = await site.visit({ python: false });
  await reader.page.locator("#docs").click();
  await reader.page.getByRole("link", { name: "Limits" }).first().click();
  await reader.sees("h1", "Limits");
  await reader.leave();
});

test("an exercise is judged by its output", async () => {
  await page.goto(`${site.url}#tour=stages/exercise`);
  await user.sees("#editor", "printd 1 + 2 * 3;");
  await user.run();
  await user.sees("#verdict", "Not yet");
  await user.write("printd (1 + 2) * 3;");
  await user.run();
  await user.sees("#verdict", "That is right");
  await user.sees("#lessons", /From text to Python ✓/);
  await user.press("Leave the tour");
});

test("each stage follows the text, and is linked to it both ways", async () => {
  await user.write('let cart = "🛒"; let n = 2;\nprint([cart, "🍎", n * 3]);', "noa");
  await user.translated(); // Its arrival draws the open stage again.
  for (const [name, text] of [
    ["Tokens", "🍎"],
    ["Types", "string"],
    ["Python AST", "Assign"],
    ["Names", "cart"],
    ["Tree", "🍎"],
  ]) {
    await tab(name);
    await user.sees("#stage", text);
  }
  await row("*").hover();
  assert.equal((await page.locator("#editor .lit").allTextContents()).join(""), "n * 3");
  await page.locator("#editor .string", { hasText: "🍎" }).hover();
  await user.sees("#stage .ap-marked", /String.*2:14/);
  await user.write("print(<b>);");
  await user.sees("#stage .ap-problem", "print(<b>);");
  await user.write("ident twice = defer { feed(0) * 2; }; printd twice(feed(0));", "aurora");
  await tab("Passes");
  await user.sees("#stage", "2**64");
  await page.keyboard.press("ArrowRight");
  await user.sees("#translation:visible", "def twice");
});

test("Step opens the stepper on the program, its arguments and its fault", async () => {
  await user.write('echo "<i>";\nprint pull [1] arguments(0);\nprint 1 / arguments(1);', "aurora");
  await page.fill("#args", "2");
  await user.press("Step");
  await user.sees("#stepper", "nothing has run yet");
  await page.keyboard.press("End");
  await user.sees("#stepper .ap-event", "division by zero");
  await user.sees("#stepper .ap-output", /<i>\s+\[0 0 0 0 0 0 1 2\]/);
  await page.keyboard.press("Escape");
  assert.equal(await page.evaluate(() => document.activeElement.id), "step");

  await user.write("loop {", "noa");
  await user.press("Step");
  await user.sees("#errors", "never closed");
  await user.write("loop {}");
  await user.press("Step");
  await user.sees("#stepper", "cut short");
  await user.press("Close");
});

test("completion and hover are right after an emoji, and on broken text", async () => {
  await user.write('// Where we are.\nlet place = { name: "🏠🏠", nearby: 2 }; print(place', "noa");
  await page.keyboard.type(".ne");
  await page.getByRole("option", { name: "nearby" }).click();
  assert.match(await user.source(), /print\(place\.nearby$/);
  await page.keyboard.insertText(");");
  await user.translated();
  const { x, y, height } = await page.locator("#editor .call").boundingBox();
  await page.mouse.move(x + 60, y + height / 2);
  await user.sees("#editor .hover", "Where we are.");
});

test("Format changes only white space, and can be undone", async () => {
  const untidy = 'if true{\nprint( "🍎🍎" ,false );\n}';
  await user.write(untidy, "noa");
  await user.press("Format");
  await user.sees("#editor", "if true {");
  assert.equal(await user.source(), 'if true {\n    print("🍎🍎", false);\n}\n');
  await page.getByLabel("Source code").press("ControlOrMeta+Z");
  assert.equal(await user.source(), untidy);
  await user.write("print( 1");
  await user.press("Format");
  await user.sees("#warning", "left as it is");
  assert.equal(await user.source(), "print( 1");
});
