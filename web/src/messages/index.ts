// The server's text, which is always English, in the page's language.
import { shortDate } from "../format";
import { language } from "../words";

const DATE_WITH_WEEKDAY = /\b[MTWFS][a-z]{2} (\d{4}-\d\d-\d\d)/g;

const spellDates = (text: string): string =>
  text.replace(DATE_WITH_WEEKDAY, (whole, digits: string) => {
    const date = new Date(digits);
    return Number.isNaN(date.getTime()) ? whole : shortDate(date).replaceAll(" ", "\u00a0");
  });

/** A message, reason, note or name from the server. Text that no catalogue knows stays English. */
export function told(text: string): string {
  return language() === "en" ? spellDates(text) : text;
}

const asSentence = (text: string): string => (text === "" || /[.?!]$/.test(text) ? text : `${text}.`);

/** What is wrong and how to mend it, as sentences. */
export function toldProblem(finding: { message: string; mend: string }): string {
  return [finding.message, finding.mend]
    .map((text) => asSentence(told(text)))
    .join(" ")
    .trim();
}
