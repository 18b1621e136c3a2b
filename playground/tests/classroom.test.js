// In the browser: the two pages that stand alone, which `aurorapy step` and `aurorapy explain --html` write.

import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { after, before, test } from "node:test";
import { pathToFileURL } from "node:url";
import { launch, Visitor } from "./site.js";

const PYTHON = path.resolve(process.env.PYTHON ?? "../.venv/bin/python");
const PHONE = { viewport: { width: 360, height: 740 }, hasTouch: true };
const CALLS = `ident name = 1;
ident show = defer { print name; };
ident guest = defer { ident name = 2; show(); 7; };
guest();
print pull [1, 2, 3, 4, 5, 6, 7, 8] 9;
1 / 0;
`;
const MARKUP = `</script></div><img src=x onerror=alert(1)>&amp;`;

let browser, folder;
before(async () => {
  browser = await launch();
  folder = fs.mkdtempSync(path.join(os.tmpdir(), "classroom-"));
});
after(async () => {
  await browser.close();
  fs.rmSync(folder, { recursive: true });
});

/** Write a program's page with a command, and open it from the disk with no network. */
async function open(command, name, source, { fragment = "", ...options } = {}) {
  fs.writeFileSync(path.join(folder, name), source);
  execFileSync(PYTHON, ["-m", "aurorapy", command, name, "--html", "page.html"], {
    cwd: folder,
    stdio: "pipe",
  });
  const url = pathToFileURL(path.join(folder, "page.html")).href;
  const context = await browser.newContext({
    viewport: { width: 1280, height: 800 },
    offline: true,
    ...options,
  });
  const user = new Visitor(await context.newPage(), url);
  await user.page.goto(url + fragment);
  return user;
}

const texts = (user, selector) => user.page.locator(selector).allTextContents();
const lit = async (user, pane) => (await texts(user, `.ap-${pane} .ap-lit`)).join("");
const said = (user) => user.text(".ap-what > :last-child");
const overflows = (user) => user.page.evaluate(() => document.documentElement.scrollWidth > innerWidth);

async function stepTo(user, start) {
  while (!(await said(user)).startsWith(start)) {
    assert.equal(await user.page.getAttribute(".ap-primary", "aria-disabled"), "false", `no step ${start}`);
    await user.page.keyboard.press("ArrowRight");
  }
}

test("keys, buttons and the slider go forwards, backwards, over and out", async () => {
  const user = await open("step", "calls.ar", CALLS);
  async function after(key) {
    await user.page.keyboard.press(key);
    return said(user);
  }
  assert.equal(await after("ArrowRight"), "name = 1");
  assert.equal(await after("o"), "guest() → 7");
  assert.equal(await user.text(".ap-output pre"), "[0 0 0 0 0 0 0 2]\n");
  assert.equal(await after("Shift+O"), "name = 1");
  assert.equal(await user.text(".ap-output pre"), "");
  await stepTo(user, "call show");
  assert.equal(await after("Shift+U"), "name = 2");
  assert.equal(await after("u"), "guest() → 7");
  assert.equal(await after("ArrowLeft"), "guest returns 7");
  assert.equal(await after("End"), "division by zero");
  assert.equal((await texts(user, ".ap-source .ap-wrong")).join(""), "1 / 0");
  await user.page.getByRole("slider").fill("2");
  assert.equal(await said(user), "call guest()");
  await user.press("Back");
  assert.equal(await said(user), "name = 1");
  await user.leave();
});

test("a step lights both sides, and a dynamic name points at its supplier", async () => {
  const user = await open("step", "calls.ar", CALLS);
  await stepTo(user, "name → 2");
  assert.deepEqual([await lit(user, "source"), await lit(user, "python")], ["name", "name"]);
  assert.equal(await user.text(".ap-remark"), "name is supplied by guest.");
  // The arrows are drawn anew whenever the pane's size settles, so one is found and measured in one go.
  const arrow = await user.page.evaluate(() =>
    document.querySelector(".ap-supplies.ap-read .ap-head").getBoundingClientRect().toJSON(),
  );
  const row = await user.page
    .locator(".ap-frame", { hasText: /^guest/ })
    .locator(".ap-variable")
    .boundingBox();
  assert.ok(arrow.y > row.y && arrow.y < row.y + row.height);
  await user.leave();
});

for (const reducedMotion of ["no-preference", "reduce"]) {
  test(`bytes come and fall off, where motion is set to ${reducedMotion}`, async () => {
    const user = await open("step", "calls.ar", CALLS, { reducedMotion });
    await stepTo(user, "pull");
    assert.deepEqual(await texts(user, ".ap-byte.ap-lost"), ["1"]);
    assert.deepEqual(await texts(user, ".ap-byte.ap-new"), ["9", "9"]);
    const moved = user.page.locator(".ap-moved").first();
    const animation = await moved.evaluate((byte) => getComputedStyle(byte).animationName);
    assert.equal(animation === "none", reducedMotion === "reduce");
    await user.leave();
  });
}

for (const [name, source] of [
  ["shared.noa", "let a = [1];\nlet b = a;\nlet c = append(a, 2);\nprint(b, c);"],
  ["shared.amu", "P :: struct { x: s64; }\na: P = (x: 1);\nb := a;\np := &a;\nq := p;\nprint(b, q.x);"],
]) {
  test(`${name} shows one thing that two names share`, async () => {
    const user = await open("step", name, source);
    await stepTo(user, "print");
    assert.deepEqual(await texts(user, ".ap-frames .ap-shared"), ["shared by 2"]);
    assert.equal(await user.page.locator(".ap-frames .ap-box").count(), 2);
    await user.leave();
  });
}

test("a long run says that it was cut short", async () => {
  const user = await open("step", "endless.noa", "let mut i = 0;\nloop { i += 1; }", { fragment: "#5000" });
  assert.match(await said(user), /limit of 5,000 steps/);
  assert.equal(await user.text(".ap-counter"), "5,000 of 5,000cut short");
  await user.leave();
});

test("source and values are only text", async () => {
  const source = `// ${MARKUP}\nlet o = { "${MARKUP}": "${MARKUP}" };\nprint("${MARKUP}");`;
  const stepping = await open("step", "markup.noa", source, { fragment: "#99" });
  for (const pane of ["source", "frames", "output"]) await stepping.sees(`.ap-${pane}`, MARKUP);
  const explaining = await open("explain", "markup.noa", source);
  for (const tab of await explaining.page.getByRole("tab").all()) await tab.click();
  assert.ok((await explaining.text("#tokens .ap-tree")).includes(MARKUP));
  for (const user of [stepping, explaining]) {
    assert.equal(await user.page.locator("img").count(), 0);
    await user.leave();
  }
});

test("each stage has a tab, and the tree folds and is linked to the source", async () => {
  const user = await open("explain", "calls.ar", CALLS, { fragment: "#tokens" });
  const { page } = user;
  assert.equal((await texts(user, "[role=tab]")).join(), "Tokens,Tree,Names,Types,Python AST,Passes,Python");
  await page.getByRole("tab", { selected: true }).press("ArrowRight");
  const rows = page.locator("#tree").getByRole("treeitem");
  const count = await rows.count();
  const defer = rows.filter({ hasText: "Defer" }).first();
  await defer.hover();
  assert.equal((await texts(user, "#tree .ap-lit")).join(""), "defer { print name; }");
  await defer.press("ArrowLeft");
  assert.ok((await rows.count()) < count);
  await defer.press("ArrowRight");
  assert.equal(await rows.count(), count);
  await page.locator("#tree .ap-source").getByText("9", { exact: true }).hover();
  assert.match(await user.text("#tree .ap-marked"), /^Number.*9/);
  await user.leave();
});

test("on a phone no name is split, indentation stays, and nothing is wider than the screen", async () => {
  const name = "a_name_that_is_a_good_deal_longer_than_a_phone_is_wide";
  const source = `func f(${name}) {\n    print(${name} + ${name});\n}\nf(1);`;
  const user = await open("explain", "long.noa", source, PHONE);
  const names = user.page.locator("#default td span:not(:has(*))", { hasText: name });
  const pieces = await names.evaluateAll((all) => all.map((each) => each.getClientRects().length));
  assert.deepEqual(pieces, [1, 1, 1, 1, 1, 1]);
  for (const [side, start] of [
    ["source", "func"],
    ["python", "def"],
  ]) {
    const left = async (word) =>
      (await user.page.locator(`#default td.${side}`).getByText(word, { exact: true }).first().boundingBox())
        .x;
    assert.ok((await left(/^print_?$/)) > (await left(start)) + 20);
  }
  assert.equal(await overflows(user), false);
  await user.leave();

  const stepping = await open("step", "calls.ar", CALLS, PHONE);
  await stepping.page.getByRole("button", { name: "Step", exact: true }).tap();
  assert.equal(await said(stepping), "name = 1");
  assert.equal(await overflows(stepping), false);
  await stepping.leave();
});

test("both pages follow the reader's light or dark setting", async () => {
  for (const command of ["step", "explain"]) {
    const user = await open(command, "calls.ar", CALLS);
    const red = () =>
      user.page.evaluate(() => +getComputedStyle(document.body).backgroundColor.match(/\d+/)[0]);
    assert.ok((await red()) > 200);
    await user.page.emulateMedia({ colorScheme: "dark" });
    assert.ok((await red()) < 50);
    await user.leave();
  }
});
