// Colours for the three languages. The keywords are those of aurorapy's own lexers.

import { HighlightStyle, StreamLanguage, indentUnit, syntaxHighlighting } from "@codemirror/language";
import { tags } from "@lezer/highlight";
import catalog from "../.stage/catalog.json";

const CONSTANTS = new Set(["true", "false", "nothing", "null"]);

export const colours = syntaxHighlighting(
  HighlightStyle.define([
    { tag: tags.keyword, class: "keyword" },
    { tag: [tags.number, tags.bool, tags.null, tags.atom], class: "constant" },
    { tag: [tags.string, tags.escape], class: "string" },
    { tag: tags.comment, class: "comment" },
    {
      tag: [tags.function(tags.variableName), tags.function(tags.definition(tags.variableName))],
      class: "call",
    },
  ]),
);

/** A token that may span lines: it opens at `opener` and ends where `rest` matches. */
function longToken(stream, state, opener, rest) {
  if (!state.open.length && !stream.match(opener)) return false;
  state.open = stream.match(rest) ? [] : [opener];
  if (state.open.length) stream.skipToEnd();
  return true;
}

/** `state.open` is a stack: a string's opening quote, or "{" for each brace of an interpolation. */
function noaString(stream, { open }) {
  if (!open.at(-1)?.endsWith('"')) {
    if (open.length && stream.eat("{")) open.push("{");
    else if (open.length && stream.eat("}")) open.pop();
    else if (stream.match(/^\\?"/)) open.push(stream.current());
    else return null;
    if (open.at(-1) === "{") return "punctuation";
  }
  const mark = open.at(-1) === '"' ? "\\{" : "{";
  for (let part; (part = stream.match(/^(?:\\.|[^])/)?.[0]) !== mark;) {
    if (part === undefined || part === '"') {
      open.pop();
      return "string";
    }
  }
  open.push("{");
  return "string";
}

// `special` reads what one pattern cannot: it gives a token's style, or nothing if there is no such token here.
const SYNTAX = {
  aurora: {
    indent: 2,
    commentMark: "#-",
    comment: /^(?:#-|#!|\/\/).*/,
    number: /^(?:0[xX][\da-fA-F_]+|\d[\d_]*)/,
    name: /^[A-Za-z][\w\-?!<>]*/,
    special: (stream, state) => longToken(stream, state, '"', /^[^"]*"/) && "string",
  },
  noa: {
    indent: 4,
    commentMark: "//",
    comment: /^\/\/.*/,
    number: /^\d+(?:\.\d+)?/,
    name: /^[\p{L}_][\p{L}\p{N}_]*/u,
    special: noaString,
  },
  amu: {
    indent: 4,
    commentMark: "//",
    comment: /^\/\/.*/,
    number: /^(?:0x[\da-fA-F_]+|\d[\d_]*(?:\.\d[\d_]*)?)/,
    name: /^(?:\w|[^\s\0-\x7f])+/,
    special(stream, state) {
      if (longToken(stream, state, "/*", /^.*?\*\//)) return "comment";
      if (stream.match(/^"(?:\\.|[^"\\])*"?/)) return "string";
      return stream.match(/^#import\b/) && "keyword";
    },
  },
};

function define(language) {
  const { indent, commentMark, comment, number, name, special } = SYNTAX[language];
  const keywords = new Set(catalog[language].keywords);
  const tokens = StreamLanguage.define({
    name: language,
    languageData: { commentTokens: { line: commentMark }, indentOnInput: /^\s*[}\])]$/ },
    startState: () => ({ open: [], depth: 0 }),
    indent: ({ depth }, after, { unit }) => Math.max(0, depth - /^[}\])]/.test(after)) * unit,
    token(stream, state) {
      const style = special(stream, state);
      if (style) return style;
      if (stream.match(comment)) return "comment";
      if (stream.match(number)) return "number";
      if (stream.match(name)) {
        const word = stream.current();
        if (keywords.has(word)) return CONSTANTS.has(word) ? "atom" : "keyword";
        return stream.peek() === "(" ? "variableName.function" : null;
      }
      const sign = stream.next();
      state.depth = Math.max(0, state.depth + "{[(".includes(sign) - "}])".includes(sign));
      return null;
    },
  });
  return [tokens, indentUnit.of(" ".repeat(indent))];
}

export const LANGUAGES = Object.fromEntries(
  Object.keys(SYNTAX).map((language) => [language, define(language)]),
);
