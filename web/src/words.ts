// The page's language. English phrases are the keys, so the type checker finds any that has no Korean.
import { korean } from "./words_ko";

export type Language = "en" | "ko";
export type Phrase = keyof typeof korean;

let current: Language = "en";
export const language = (): Language => current;
export function setLanguage(next: Language): void {
  current = next;
  document.documentElement.lang = next;
}

export function t(phrase: Phrase, values: Record<string, string | number> = {}): string {
  return (current === "ko" ? korean[phrase] : phrase).replace(/\{(\w+)\}/g, (_, name: string) => String(values[name]));
}

const TERMS = new Map<string, Phrase>([
  ["on_time", "On time"],
  ["split", "Split"],
  ["late", "Late"],
  ["refused", "Refused"],
  ["error", "Error"],
  ["warning", "Warning"],
  ["held", "Held"],
  ["promised", "Promised"],
  ["shipped", "Shipped"],
  ["cancelled", "Cancelled"],
  ["expired", "Expired"],
  ["slipped", "Slips"],
  ["earlier", "Earlier"],
  ["added", "Added"],
  ["changed", "Changed"],
  ["withdrawn", "Withdrawn"],
  ["make", "Make"],
  ["ship", "Ship"],
  ["store", "Store"],
  ["stock", "Stock"],
  ["receipt", "Receipt"],
  ["supplier", "Supplier"],
  ["plant", "Plant"],
  ["dc", "Warehouse"],
  ["customer", "Customer"],
  ["production", "Production"],
  ["transport", "Transport"],
  ["setup", "Set-ups"],
  ["containers", "Containers"],
  ["fixed", "Open sites"],
  ["holding", "Holding"],
  ["earliness", "Earliness"],
  ["lateness", "Lateness"],
  ["optimal", "Proven optimal"],
  ["feasible", "Best found"],
  ["infeasible", "No plan exists"],
  ["unknown", "No plan found"],
  ["running", "Running"],
  ["failed", "Failed"],
  ["init", "Loaded"],
  ["promise", "Taken"],
  ["confirm", "Confirmed"],
  ["amend", "Amended"],
  ["cancel", "Cancelled"],
  ["clock", "Clock moved"],
  ["update", "New tables"],
  ["improve", "Brought forward"],
  ["replan", "Re-planned"],
  ["void", "Shipment voided"],
  ["beyond", "After the horizon"],
  ["reopened", "Reopened"],
  ["buy", "Buy"],
  ["planned", "Planned"],
  ["frozen", "Frozen"],
  ["released", "Released"],
  ["started", "Started"],
  ["blocked", "Blocked"],
  ["left_out", "Not counted on"],
  ["put_off", "Counted on later"],
  ["unconfirmed", "Taken as arrived"],
  ["reading", "Reading the tables"],
  ["checking", "Checking the tables"],
  ["planning", "Planning"],
  ["offers", "Looking for earlier dates"],
  ["saving", "Saving"],
]);

/** One of the API's fixed words, for people. Any other word is left as it is. */
export function term(word: string): string {
  const phrase = TERMS.get(word);
  return phrase ? t(phrase) : word;
}

const TABLES = new Map<string, Phrase>([
  ["settings", "Settings"],
  ["sites", "Sites"],
  ["calendars", "Calendars"],
  ["items", "Items"],
  ["units", "Units"],
  ["stock", "Stock"],
  ["receipts", "Receipts"],
  ["released", "Released work"],
  ["production", "Production"],
  ["bom", "Bills of materials"],
  ["resources", "Resources"],
  ["routings", "Routings"],
  ["lanes", "Lanes"],
  ["limits", "Limits"],
  ["demand", "Open orders"],
]);

export function tableName(table: string): string {
  const phrase = TABLES.get(table);
  return phrase ? t(phrase) : table;
}
