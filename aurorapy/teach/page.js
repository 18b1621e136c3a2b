"use strict";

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
  tip.style.left = `${scrollX + Math.max(0, Math.min(box.left, rightmost))}px`;
  tip.style.top = `${scrollY + box.bottom + 6}px`;
}

for (const kind of ["pointerover", "focusin"]) {
  document.addEventListener(kind, ({ target }) => {
    lightUp(target.closest("[data-lines]"));
    explain(target.closest("[data-tip]"));
  });
}

document.addEventListener("keydown", ({ key }) => key === "Escape" && explain(null));

document.addEventListener("pointerdown", ({ target }) => {
  const cell = target.closest(".source, .python");
  document.body.className = cell ? `selecting-${cell.classList[0]}` : "";
});
