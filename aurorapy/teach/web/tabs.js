// A row of tabs, for the stages: on the page of `explain --html`, and in the playground.

import { html } from "./code.js";

/**
 * A tab for each `{ name, title, panel }`, where `panel` is the id of what it shows. `onSelect` hears of
 * the chosen one, starting with `first`. The arrow keys, Home and End move between them.
 */
export function tabList(tabs, first, onSelect) {
  const buttons = tabs.map(({ name, title, panel }) =>
    html("button", "", { role: "tab", id: `${name}-tab`, "aria-controls": panel }, title),
  );

  function select(index) {
    for (const button of buttons) {
      button.ariaSelected = button === buttons.at(index);
      button.tabIndex = button === buttons.at(index) ? 0 : -1;
    }
    document.getElementById(tabs.at(index).panel).setAttribute("aria-labelledby", buttons.at(index).id);
    onSelect(tabs.at(index));
  }

  buttons.forEach((button, index) => {
    button.addEventListener("click", () => select(index));
    button.addEventListener("keydown", (press) => {
      const next = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tabs.length, Home: 0, End: -1 }[
        press.key
      ];
      if (next === undefined) return;
      press.preventDefault();
      select(next);
      buttons.at(next).focus();
    });
  });
  select(tabs.indexOf(first));
  return html("div", "", { role: "tablist", "aria-label": "Stages" }, buttons);
}
