// The user's own work: one draft for each language and their changes to the lessons, in the browser's storage.

import { LANGUAGE_NAMES, toProgram } from "./program.js";

const PREFIX = "aurorapy.v1.";
const unsaved = new Map(); // What storage refused still lasts as long as the page.

function read(key) {
  try {
    return unsaved.get(key) ?? JSON.parse(localStorage.getItem(PREFIX + key));
  } catch {
    return null;
  }
}

function write(key, value) {
  try {
    localStorage.setItem(PREFIX + key, JSON.stringify(value));
    unsaved.delete(key);
  } catch {
    unsaved.set(key, value);
  }
}

export const loadDraft = (language) => toProgram(read(`draft.${language}`));

export const saveDraft = (program) => write(`draft.${program.language}`, program);

/** `key` names one program of one lesson. */
export const loadEdit = (key) => toProgram(read(`tour.${key}`));

export const saveEdit = (key, program) => write(`tour.${key}`, program);

export const isSolved = (lesson) => read(`solved.${lesson}`) === true;

export const markSolved = (lesson) => write(`solved.${lesson}`, true);

/** Whether storage, being full or switched off, has refused a draft. */
export const hasUnsavedDraft = () => [...unsaved.keys()].some((key) => /^(draft|tour)\./.test(key));

export function lastLanguage() {
  const stored = read("language");
  return Object.keys(LANGUAGE_NAMES).find((language) => language === stored) ?? "aurora";
}

export const rememberLanguage = (language) => write("language", language);

/** `listener` hears the language of each draft that another tab saves. */
export function watchDrafts(listener) {
  addEventListener("storage", ({ key, newValue }) => {
    if (newValue && key.startsWith(`${PREFIX}draft.`)) listener(key.split(".").pop());
  });
}
