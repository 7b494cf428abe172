// The patterns that catalogues are made of, and what their placeholders may stand for.

/**
 * English patterns with their Korean, by kind of phrase. The kind `whole` is what the server sends by itself: a
 * message, a mend or a reason. Any other kind is a part of those, and a placeholder of its name stands for one of its
 * patterns: "{limit} is zero" takes any pattern of the kind `limit`. A digit tells two of a kind apart: {site}, {site2}.
 */
export type Catalogue = Record<string, Record<string, string>>;

export interface Placeholder {
  name: string;
  kind: string;
}

/** The English is literals[0], placeholders[0], literals[1], and so on. Only the first and last may be empty. */
export interface Pattern {
  kind: string;
  english: string;
  korean: string;
  literals: string[];
  placeholders: Placeholder[];
}

export const PLACEHOLDER = /\{([a-zA-Z]+\d?)\}/g;

export function patternsOf(catalogue: Catalogue): Pattern[] {
  return Object.entries(catalogue).flatMap(([kind, phrases]) =>
    Object.entries(phrases).map(([english, korean]) => {
      const parts = english.split(PLACEHOLDER);
      return {
        // A finding's message has no full stop. Mends and reasons have one, and may follow each other.
        kind: kind !== "whole" ? kind : /[.?]$/.test(english) ? "sentence" : "message",
        english,
        korean,
        literals: parts.filter((_, n) => n % 2 === 0),
        placeholders: parts.filter((_, n) => n % 2 === 1).map((name) => ({ name, kind: name.replace(/\d$/, "") })),
      };
    }),
  );
}

type Check = (text: string) => boolean;

const shaped =
  (shape: RegExp, longest: number): Check =>
  (text) =>
    text.length <= longest && shape.test(text);

/** Signs of the server's own prose. Taking that for a name would leave a sentence half in English. */
const PROSE = /[,;] (?:so|as|but|which|nor) [a-z]| (?:is|are|has|have|was|can't) [a-z]+[ .,:]| [a-z]+ [a-z]+\. [A-Z]/;
const isName: Check = (text) => text.length > 0 && text.length <= 300 && !PROSE.test(text);

/** The kinds of placeholder whose text is kept exactly as it is, each with a check of what it may be. */
export const KEPT = new Map<string, Check>([
  // Users' names.
  ...["name", "site", "item", "order", "resource", "recipe", "mode", "path"].map((kind) => [kind, isName] as const),
  // The name of a file that has sheets: one word, or any name with an extension.
  ["workbook", (text) => isName(text) && (!text.includes(" ") || /\.\w{2,5}$/.test(text))],
  // A cell or a name, with its quotes.
  ["quoted", (text) => text.length <= 400 && /^".*"$/s.test(text) && !/" [a-z(].*[ (]"/s.test(text)],
  // Troth's name for a table, column, setting, method or flag; and several of those.
  ["word", shaped(/^[\w.-]*\w$/, 80)],
  ["words", shaped(/^[\w.-]+(?:, [\w.-]+)*$/, 600)],
  ["n", shaped(/^-?\d(?:[\d,.]*\d)?(?:e[+-]?\d+)?$/, 40)],
  ["numbers", shaped(/^\d+(?:, \d+)*$/, 80)],
  ["clock", shaped(/^\d\d:\d\d$/, 5)],
  ["year", shaped(/^\d{4}$/, 4)],
  ["iso", shaped(/^\d{4}-\d\d-\d\d$/, 10)],
  // What a library or the operating system has said.
  ["foreign", (text) => text.length > 0],
]);
