// Which program is on the page, and where changes to it are kept.
//
// Usually it is the user's draft, kept in storage. A shared link, or an example that would displace the user's
// own work, is a *visit*: it lives in the address, changes and all, and the draft is left alone. So it is by
// the tour, where each program of each lesson keeps its own changes.

import catalog from "../.stage/catalog.json";
import { byId, warn } from "./dom.js";
import * as drafts from "./drafts.js";
import { fromFragment, toFragment } from "./link.js";
import { LANGUAGE_NAMES, toProgram } from "./program.js";
import { isInTheTour, stopAt } from "./tour.js";

const ADDRESS_PAUSE_MS = 400; // Browsers limit how often a page may rewrite its address.
const CANNOT_SAVE =
  "Your draft cannot be saved, because this browser’s storage is full or switched off. " +
  "To keep it, use Share before you close the page.";

export class Workspace {
  program = null;
  #onOpen;
  #visit = null;
  #stop = null; // where in the tour we are
  #addressTimer;

  /** `onOpen` hears of each program that takes the place of the last, and of its stop in the tour. */
  constructor(onOpen) {
    this.#onOpen = onOpen;
    this.#openDraft(drafts.lastLanguage());
    addEventListener("popstate", () => this.#followAddress());
    addEventListener("beforeunload", (event) => drafts.hasUnsavedDraft() && event.preventDefault());
    drafts.watchDrafts((language) => {
      if (!this.#visit && !this.#stop && language === this.program.language)
        this.#show(draftOf(language), null);
    });
    byId("leave").onclick = () => this.switchTo(this.program.language);
    byId("leave-tour").onclick = () => this.switchTo(drafts.lastLanguage());
    byId("keep").onclick = () => this.#adopt(this.program);
    if (location.hash) this.#followAddress();
  }

  change(fields) {
    this.program = { ...this.program, ...fields };
    if (this.#visit) {
      clearTimeout(this.#addressTimer);
      this.#addressTimer = setTimeout(() => this.#writeAddress(), ADDRESS_PAUSE_MS);
    } else {
      save(this.program, this.#stop);
    }
  }

  /** Go to the draft in a language. */
  switchTo(language) {
    if (location.hash) history.pushState(null, "", location.pathname + location.search);
    this.#openDraft(language);
  }

  async openExample({ title, source }) {
    const { language, optimize } = this.program;
    const program = toProgram({ language, optimize, source });
    if (!isOwnWork(draftOf(language))) return this.#adopt(program);
    const visit = { example: title };
    history.pushState(visit, "", await toFragment(program));
    this.#show(program, visit);
  }

  #adopt(program) {
    save(program);
    this.switchTo(program.language);
  }

  async #followAddress() {
    const fragment = location.hash;
    clearTimeout(this.#addressTimer);
    if (!fragment) return this.#openDraft(drafts.lastLanguage());
    try {
      if (isInTheTour(fragment)) return this.#openStop(stopAt(fragment));
      const program = await fromFragment(fragment);
      if (fragment === location.hash) this.#show(program, { example: history.state?.example });
    } catch (error) {
      this.#openDraft(drafts.lastLanguage());
      warn(`${error.message} Here is your draft instead.`);
    }
  }

  async #writeAddress() {
    const [program, visit] = [this.program, this.#visit];
    try {
      const fragment = await toFragment(program);
      if (program === this.program) history.replaceState(visit, "", fragment);
    } catch (error) {
      warn(`Your changes will not survive a reload. ${error.message}`);
    }
  }

  #openStop(stop) {
    if (!stop) throw new Error("The tour has no such lesson.");
    this.#show(drafts.loadEdit(stop.key) ?? stop.original, null, stop);
  }

  #openDraft(language) {
    drafts.rememberLanguage(language);
    this.#show(draftOf(language), null);
  }

  #show(program, visit, stop = null) {
    clearTimeout(this.#addressTimer);
    this.program = program;
    this.#visit = visit;
    this.#stop = stop;
    warn(drafts.hasUnsavedDraft() ? CANNOT_SAVE : "");
    const hadFocus = byId("visit").contains(document.activeElement);
    byId("visit").hidden = !visit;
    if (visit) describeVisit(program, visit);
    else if (hadFocus) byId("run").focus();
    this.#onOpen(program, stop);
  }
}

function save(program, stop = null) {
  const failedBefore = drafts.hasUnsavedDraft();
  if (stop) drafts.saveEdit(stop.key, program);
  else drafts.saveDraft(program);
  if (drafts.hasUnsavedDraft() !== failedBefore) warn(failedBefore ? "" : CANNOT_SAVE);
}

/** A newcomer's draft is the language's first example. */
function draftOf(language) {
  return (
    drafts.loadDraft(language) ?? toProgram({ language, source: catalog[language].examples[0]?.source ?? "" })
  );
}

function isOwnWork({ language, source, args, input }) {
  const isExample = catalog[language].examples.some((example) => example.source === source);
  return Boolean((source.trim() && !isExample) || args || input);
}

function describeVisit({ language }, { example }) {
  const hasWork = isOwnWork(draftOf(language));
  const what = example
    ? `This is the example “${example}”.`
    : "This is a shared program. It runs when you press Run.";
  byId("visit-text").textContent =
    what + (hasWork ? ` Your ${LANGUAGE_NAMES[language]} draft is untouched.` : "");
  byId("keep").textContent = hasWork ? "Replace my draft with it" : "Keep it as my draft";
}
