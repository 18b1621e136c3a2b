// The page that `explain --html` writes: a tab for each stage, and one with the Python beside its source.

import { html } from "./code.js";
import { mountStageWithSource } from "./stages.js";

const { files, stages } = JSON.parse(document.getElementById("data").textContent);
const python = document.getElementById("python");
const tabs = [...stages, { name: "python", title: "Python" }].map((stage) => {
  const panel = stage.rows ? document.createElement("div") : python;
  const button = html(
    "button",
    "",
    { role: "tab", id: `${stage.name}-tab`, "aria-controls": stage.name },
    stage.title,
  );
  Object.assign(panel, { id: stage.name, className: "panel", role: "tabpanel" });
  panel.setAttribute("aria-labelledby", button.id);
  if (panel !== python) python.before(panel);
  return { stage, panel, button };
});

function select(chosen) {
  for (const { panel, button } of tabs) {
    panel.hidden = panel !== chosen.panel;
    button.ariaSelected = !panel.hidden;
    button.tabIndex = panel.hidden ? -1 : 0;
  }
  if (!chosen.panel.firstChild) mountStageWithSource(chosen.panel, chosen.stage, files);
}

tabs.forEach((tab, index) => {
  tab.button.addEventListener("click", () => select(tab));
  tab.button.addEventListener("keydown", ({ key }) => {
    const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[key];
    if (next === undefined) return;
    select(tabs.at(next));
    tabs.at(next).button.focus();
  });
});
const buttons = tabs.map((tab) => tab.button);
document
  .querySelector("header")
  .append(html("div", "", { role: "tablist", "aria-label": "Stages" }, buttons));
select(tabs.find((tab) => `#${tab.stage.name}` === location.hash) ?? tabs.at(-1));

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
