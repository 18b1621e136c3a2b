// The page that `explain --html` writes: a tab for each stage, and one with the Python beside its source.

import { mountStageWithSource } from "./stages.js";
import { tabList } from "./tabs.js";

const { files, stages } = JSON.parse(document.getElementById("data").textContent);
const python = document.getElementById("python");
const tabs = [...stages, { name: "python", title: "Python" }].map((stage) => {
  const element = stage.rows ? document.createElement("div") : python;
  Object.assign(element, { id: stage.name, className: "panel", role: "tabpanel" });
  if (element !== python) python.before(element);
  return { ...stage, panel: stage.name, element };
});

function select(chosen) {
  for (const { element } of tabs) element.hidden = element !== chosen.element;
  if (!chosen.element.firstChild) mountStageWithSource(chosen.element, chosen, files);
}

const first = tabs.find((tab) => `#${tab.name}` === location.hash) ?? tabs.at(-1);
document.querySelector("header").append(tabList(tabs, first, select));

// ---- The Python beside its source

const tip = document.getElementById("tip");
let lit = [];

function lightUp(cell) {
  for (const each of lit) each.classList.remove("lit");
  const counterparts = cell?.dataset.lines.split(" ").map((line) => `[data-lines~="${line}"]`);
  lit = cell ? cell.closest("table").querySelectorAll(counterparts.join()) : [];
  for (const each of lit) each.classList.add("lit");
}

function explain(helper) {
  tip.hidden = !helper;
  if (!helper) return;
  tip.textContent = helper.dataset.tip.replaceAll("`", "");
  tip.style.left = "0";
  const box = helper.getBoundingClientRect();
  const rightmost = document.documentElement.clientWidth - tip.offsetWidth - 8;
  tip.style.left = `${Math.max(0, Math.min(box.left, rightmost))}px`;
  tip.style.top = `${box.bottom + 6}px`;
}

for (const kind of ["pointerover", "focusin"]) {
  python.addEventListener(kind, ({ target }) => {
    lightUp(target.closest("[data-lines]"));
    explain(target.closest("[data-tip]"));
  });
}

python.addEventListener("keydown", (press) => {
  if (press.key === "Escape") explain(null);
  const direction = { ArrowDown: 1, ArrowUp: -1 }[press.key];
  const lines = [...(press.target.closest("table")?.querySelectorAll(".source.number[data-lines]") ?? [])];
  if (!direction || !lines.length) return;
  press.preventDefault();
  const now = lines[direction > 0 ? "findLastIndex" : "findIndex"]((cell) => cell.matches(".lit"));
  const next = lines[Math.max(0, Math.min(lines.length - 1, now + direction))];
  lightUp(next);
  next.scrollIntoView({ block: "nearest" });
});

python.addEventListener("pointerdown", ({ target }) => {
  const cell = target.closest(".source, .python");
  python.dataset.selecting = cell?.classList[0] ?? "";
});
python.addEventListener("scroll", () => explain(document.querySelector("[data-tip]:focus")));
