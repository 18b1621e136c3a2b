// In the browser: the user's work survives reloads, links, examples and a full storage. None of it needs Python.

import assert from "node:assert/strict";
import { after, before, test } from "node:test";
import { toFragment } from "../src/link.js";
import { startSite } from "./site.js";

const MINE = "print 1; // mine";
const THEIRS = await toFragment({ language: "aurora", source: "print 2; // theirs" });

let site;
before(async () => (site = await startSite()));
after(() => site.close());

function scenario(name, steps, options) {
  test(name, async () => {
    const user = await site.visit({ python: false, ...options });
    await steps(user, user.page);
    await user.leave();
  });
}

scenario("each language's draft and settings survive a reload", async (user, page) => {
  await user.write(MINE);
  await page.selectOption("#tape-size", "4");
  await page.fill("#args", "1 2");
  await user.write("print(3);", "noa");
  await page.selectOption("#style", "tuned");
  await page.reload();
  assert.equal(await user.source(), "print(3);");
  assert.equal(await page.inputValue("#style"), "tuned");
  await page.selectOption("#language", "aurora");
  assert.equal(await user.source(), MINE);
  assert.deepEqual([await page.inputValue("#tape-size"), await page.inputValue("#args")], ["4", "1 2"]);
});

scenario("a link leaves the draft alone, and changes to its program survive a reload", async (user, page) => {
  await user.write(MINE);
  await page.goto(site.url + THEIRS);
  await user.sees("#editor", "theirs");
  await user.write("print 3; // changed");
  await page.waitForURL((url) => url.hash !== THEIRS);
  await page.reload();
  await user.sees("#editor", "changed");
  await user.press("Back to my draft");
  assert.equal(await user.source(), MINE);

  await page.goBack();
  await user.press("Replace my draft with it");
  await page.reload();
  assert.equal(page.url(), site.url);
  assert.equal(await user.source(), "print 3; // changed");
});

scenario("an example leaves the user's own work alone", async (user, page) => {
  await user.write(MINE);
  await page.selectOption("#example", { index: 2 });
  await user.sees("#visit", "This is the example");
  assert.notEqual(await user.source(), MINE);
  await page.goBack();
  await user.sees("#editor", MINE);
});

scenario("a bad link gets a message and the draft", async (user, page) => {
  await user.write(MINE);
  for (const [fragment, message] of [
    [THEIRS.slice(0, -5), "damaged"],
    ["#v7=abc", "format 7"],
  ]) {
    await page.goto(site.url + fragment);
    await user.sees("#warning", message);
    assert.equal(await user.source(), MINE);
  }
});

scenario("a second tab follows the draft, and so cannot put an old one back", async (user, page) => {
  const other = await page.context().newPage();
  await other.goto(site.url);
  await user.write(MINE);
  await other.locator("#editor", { hasText: MINE }).waitFor();
  assert.equal(await user.source(), MINE);
});

scenario("a full storage gets a message, and the work stays on the page", async (user, page) => {
  await page.evaluate(() => {
    for (let size = 2 ** 22, key = 0; size >= 1; key++) {
      try {
        localStorage.setItem(key, "x".repeat(size));
      } catch {
        size /= 2;
      }
    }
  });
  await user.write(MINE);
  await user.sees("#warning", "cannot be saved");
  await page.selectOption("#language", "noa");
  await page.selectOption("#language", "aurora");
  assert.equal(await user.source(), MINE);
});

scenario("a damaged draft gives way to the first example", async (user, page) => {
  await page.evaluate(() => localStorage.setItem("aurorapy.v1.draft.aurora", "{"));
  await page.reload();
  assert.equal(await page.locator("#example").evaluate((picker) => picker.selectedIndex), 1);
});
