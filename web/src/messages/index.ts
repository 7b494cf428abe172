// The server's text, which is always English, in the page's language.
import { shortDate } from "../format";
import { language } from "../words";
import { catalogues } from "./catalogues";
import { patternsOf } from "./pattern";
import { Translator } from "./translator";

/** A list draws the same few reasons again and again. */
const MOST_REMEMBERED = 2000;
const remembered = new Map<string, string>();
let translator: Translator | undefined;

function inKorean(text: string): string {
  let korean = remembered.get(text);
  if (korean === undefined) {
    translator ??= new Translator(catalogues.flatMap(patternsOf));
    korean = translator.translate(text, "text") ?? text;
    if (remembered.size >= MOST_REMEMBERED) remembered.clear();
    remembered.set(text, korean);
  }
  return korean;
}

/** What is in quotes is a user's cell, and is matched only to be passed over. */
const QUOTED_OR_DATE = /"[^"]{0,400}"|\b[MTWFS][a-z]{2} (\d{4}-\d\d-\d\d)/g;

const spellDates = (text: string): string =>
  text.replace(QUOTED_OR_DATE, (whole, digits: string | undefined) => {
    const date = new Date(digits ?? NaN);
    return Number.isNaN(date.getTime()) ? whole : shortDate(date).replaceAll(" ", "\u00a0");
  });

/** A message, reason, note or file's name from the server. Text that no catalogue knows stays English. */
export function told(text: string): string {
  return language() === "ko" ? inKorean(text) : spellDates(text);
}

/** A message may start with a name that must keep its case, so only the server's usual first words get a capital. */
const USUAL_START =
  /^(?:an?|another|blank|both|can't|every|firm|its?|more|negative|no|nothing|only|orders?|period|row|some|supply|that|the|there|these|this|time|unknown|what|without) /;

function asSentence(text: string): string {
  if (text === "") return "";
  const own = told(text);
  const started = USUAL_START.test(own) ? own.charAt(0).toUpperCase() + own.slice(1) : own;
  return /[.?!]$/.test(started) ? started : `${started}.`;
}

/** What is wrong and how to mend it, as sentences. */
export function toldProblem(finding: { message: string; mend: string }): string {
  return `${asSentence(finding.message)} ${asSentence(finding.mend)}`.trim();
}
