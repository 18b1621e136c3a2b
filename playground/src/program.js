// A program with its settings: the one record that drafts, links and the workers all use.

export const LANGUAGE_NAMES = { aurora: "Aurora", noa: "Noa", amu: "amu" };
export const MAX_TAPE_SIZE = 32;

const isText = (value) => typeof value === "string";

// Each field's test, and its value when left out. Links in the wild hold these: add, but never change one.
const FIELDS = {
  language: [(value) => isText(value) && Object.hasOwn(LANGUAGE_NAMES, value)],
  source: [isText],
  optimize: [(value) => typeof value === "boolean", false],
  tapeSize: [(value) => Number.isInteger(value) && value >= 0 && value <= MAX_TAPE_SIZE, 0],
  args: [isText, ""],
  input: [isText, ""],
};

/** The whole program that stored data describes, or null if it describes none. Unknown fields are dropped. */
export function toProgram(data) {
  const program = {};
  for (const [name, [isValid, fallback]] of Object.entries(FIELDS)) {
    program[name] = data?.[name] ?? fallback;
    if (!isValid(program[name])) return null;
  }
  return program;
}

/** The least data from which `toProgram` makes the same program. */
export function withoutDefaults(program) {
  return Object.fromEntries(Object.entries(program).filter(([name, value]) => value !== FIELDS[name][1]));
}
