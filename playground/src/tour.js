// The lesson pane. A lesson's address is `#tour=NAME`, or `#tour=NAME/SLOT` for a program other than its first.

import lessons from "../.stage/lessons.json";
import { byId, element } from "./dom.js";
import { isSolved, markSolved } from "./drafts.js";
import { toProgram } from "./program.js";

const addressOf = (name, slot = "1") => `#tour=${name}${slot === "1" ? "" : `/${slot}`}`;

export const isInTheTour = (fragment) => /^#tour(=|$)/.test(fragment);

/** The lesson at an address, with its program as the lesson has it. Null if there is none. */
export function stopAt(fragment) {
  const [name, slot = "1"] = fragment.slice("#tour=".length).split("/");
  const lesson = name ? lessons.find((each) => each.name === name) : lessons[0];
  if (!lesson || !Object.hasOwn(lesson.programs, slot)) return null;
  const original = toProgram({ language: lesson.language, source: lesson.programs[slot] });
  return { lesson, slot, key: `${lesson.name}/${slot}`, original };
}

export class Tour {
  #stop = null;

  constructor() {
    const parts = new Map(lessons.map(({ part }) => [part, element("optgroup", "")]));
    for (const [label, group] of parts) byId("lessons").append(Object.assign(group, { label }));
    for (const { part, title, name } of lessons) parts.get(part).append(new Option(title, name));
    this.#showTicks();
    byId("lessons").onchange = ({ target }) => (location.hash = addressOf(target.value));
  }

  /** Show a lesson, or with null put the pane away. */
  show(stop) {
    const isNew = stop?.lesson !== this.#stop?.lesson;
    const hadFocus = byId("lesson-pane").contains(document.activeElement);
    this.#stop = stop;
    document.body.classList.toggle("touring", Boolean(stop));
    byId("lesson-pane").hidden = byId("reset").hidden = !stop;
    byId("tour").hidden = Boolean(stop);
    this.judge(null);
    if (!stop) return void (hadFocus && byId("tour").focus());
    if (isNew) this.#turnTo(stop.lesson);
    for (const program of byId("lesson").querySelectorAll(".program")) {
      const isOpen = program.dataset.slot === stop.slot;
      program.classList.toggle("open", isOpen);
      program.lastChild.textContent = isOpen
        ? "In the editor"
        : program.dataset.slot === "exercise"
          ? "Start the exercise"
          : "Open in the editor";
      if (isOpen && stop.slot !== "1" && isNew) program.scrollIntoView({ block: "nearest" });
    }
  }

  /** Say whether a run has solved the open exercise. With null, say nothing. */
  judge(run) {
    const { lesson, slot } = this.#stop ?? {};
    const verdict = byId("verdict");
    verdict.hidden = !run || slot !== "exercise";
    if (verdict.hidden) return;
    const isRight = run.isFinished && run.output === lesson.wanted;
    verdict.className = isRight ? "right" : "wrong";
    verdict.replaceChildren(isRight ? "✓ That is right. " : "Not yet. It should print:");
    if (!isRight) return verdict.append(element("pre", "", lesson.wanted));
    markSolved(lesson.name);
    this.#showTicks();
    const next = lessons[lessons.indexOf(lesson) + 1];
    if (next) verdict.append(link(`Next: ${next.title}`, addressOf(next.name)));
  }

  #turnTo(lesson) {
    const index = lessons.indexOf(lesson);
    const [before, after] = [lessons[index - 1], lessons[index + 1]];
    const hadFocus = byId("lesson").contains(document.activeElement);
    byId("lessons").value = lesson.name;
    byId("lesson").innerHTML = lesson.html; // It is our own, from the build. No user's text is in it.
    for (const program of byId("lesson").querySelectorAll(".program")) {
      const open = link("", addressOf(lesson.name, program.dataset.slot));
      open.onclick = () => byId("source-pane").scrollIntoView({ block: "nearest" });
      program.append(open);
    }
    const turns = element("nav", "");
    turns.append(
      before ? link(`← ${before.title}`, addressOf(before.name)) : element("span", ""),
      after ? link(`${after.title} →`, addressOf(after.name)) : link("The docs →", "docs/index.html"),
    );
    byId("lesson").append(turns);
    byId("lesson").scrollTop = 0;
    scrollTo(0, 0);
    if (hadFocus) byId("lesson").focus({ preventScroll: true });
  }

  #showTicks() {
    lessons.forEach(({ name, title }, index) => {
      byId("lessons").options[index].text = `${index + 1}. ${title}${isSolved(name) ? " ✓" : ""}`;
    });
  }
}

const link = (text, href) => Object.assign(element("a", "", text), { href });
