// Why an order is not on time, as a sentence.
import * as format from "../format";
import type { Calendar, Reason } from "../types";
import { language, t, term } from "../words";

/** The server's sentences are English. In another language they are told again from the reason's fields. */
export function reasonText(calendar: Calendar, reason: Reason): string {
  const spell = (_: string, date: string): string => format.shortDate(new Date(date)).replaceAll(" ", "\u00a0");
  if (language() === "en") return reason.message.replace(/\b[MTWFS][a-z]{2} (\d{4}-\d\d-\d\d)/g, spell);
  const { kind, period, last_period: last, minute } = reason;
  const dates = [period, last === period ? undefined : last].flatMap((n) =>
    n === undefined ? [] : [format.period(calendar, n, "short")],
  );
  const values = {
    site: format.route(reason.site ?? "", reason.to),
    item: reason.item ?? "",
    date: dates.join(" – "),
    activity: term(kind.replace("_limit", "")),
    resource: reason.resource ?? "",
    time: minute === undefined ? "" : format.startMoment(calendar, minute),
    lot: format.number(reason.lot ?? 0),
    enough: format.number(reason.enough ?? 0),
  };
  if (kind.endsWith("_limit")) return t("The {activity} limit at {site} has no room for {date}.", values);
  if (kind === "lead_time")
    return t(
      period ? "By way of {site}, {item} can't come before {date}." : "By way of {site}, {item} takes too long.",
      values,
    );
  if (kind === "resource")
    return t(
      values.time ? "{resource} at {site} is full until the shift from {time}." : "{resource} at {site} is full.",
      values,
    );
  if (kind === "departure")
    return t(values.time ? "The next departure on {site} is at {time}." : "Nothing leaves on {site} in time.", values);
  if (kind === "closed")
    return t(values.time ? "{site} is closed until {time}." : "{site} is closed on {date}.", values);
  if (kind === "lot") return t("A lot of {item} takes at least {lot}, and there is enough for {enough}.", values);
  if (kind === "validity")
    return t(
      period ? "By way of {site}, {item} is not valid until {date}." : "By way of {site}, {item} is no longer valid.",
      values,
    );
  if (kind === "safety_stock") return t("The rest of {item} at {site} is safety stock.", values);
  if (kind === "component") return t("{site} lacks the component {item}.", values);
  if (kind === "stock") return t("{site} has no more free {item} in stock.", values);
  if (kind === "no_route") return t("Nothing brings {item} to {site}.", values);
  if (kind === "cut_short") return t("The search was cut short, so a better answer may exist.");
  if (kind === "max_open") return t("{site} may not be opened.", values);
  return t(kind === "group" ? "Another line of this order holds it back." : "Earlier promises need the supply.");
}
