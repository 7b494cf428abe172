// An answer in plain words: the date, and what stands in the way of a better one.
import type { JSX } from "preact";
import * as format from "../format";
import type { Answer, Calendar, Reason } from "../types";
import { Badge, toneOf } from "../ui/common";
import { language, t, term } from "../words";

/** The server's sentences are English. In another language they are told again from the reason's fields. */
function reasonText(calendar: Calendar, reason: Reason): string {
  const spell = (_: string, date: string): string => format.shortDate(new Date(date)).replaceAll(" ", "\u00a0");
  if (language() === "en") return reason.message.replace(/\b[MTWFS][a-z]{2} (\d{4}-\d\d-\d\d)/g, spell);
  const { kind, period, last_period: last } = reason;
  const dates = [period, last === period ? undefined : last].flatMap((n) =>
    n === undefined ? [] : [format.period(calendar, n, "short")],
  );
  const values = {
    site: format.route(reason.site ?? "", reason.to),
    item: reason.item ?? "",
    date: dates.join(" – "),
    activity: term(kind.replace("_limit", "")),
  };
  if (kind.endsWith("_limit")) return t("The {activity} limit at {site} has no room for {date}.", values);
  if (kind === "lead_time")
    return t(
      period ? "By way of {site}, {item} can't come before {date}." : "By way of {site}, {item} takes too long.",
      values,
    );
  if (kind === "component") return t("{site} lacks the component {item}.", values);
  if (kind === "stock") return t("{site} has no more free {item} in stock.", values);
  if (kind === "no_route") return t("Nothing brings {item} to {site}.", values);
  if (kind === "cut_short") return t("The search was cut short, so a better answer may exist.");
  if (kind === "max_open") return t("{site} may not be opened.", values);
  return t(kind === "group" ? "Another line of this order holds it back." : "Earlier promises need the supply.");
}

function headline(calendar: Calendar, answer: Answer): string {
  const [first, last] = [answer.lines[0], answer.lines.at(-1)];
  if (!first || !last) return t("This can't be promised.");
  const date = format.period(calendar, last.period, "long");
  const total = format.number(answer.lines.reduce((sum, line) => sum + line.quantity, 0));
  if (answer.outcome === "on_time") return t("Yes: all {total} by {date}.", { total, date });
  if (answer.outcome === "split")
    return t("{quantity} on time, the rest by {date}.", { quantity: format.number(first.quantity), date });
  return t("Not on time: all {total} by {date}.", { total, date });
}

export function Verdict({
  calendar,
  answer,
  subject,
}: {
  calendar: Calendar;
  answer: Answer;
  subject?: string;
}): JSX.Element {
  const problems = answer.problems?.map(
    (problem) => `${problem.message[0]?.toUpperCase()}${problem.message.slice(1)}. ${problem.mend}`,
  );
  const reasons = [...new Set(answer.reasons?.map((reason) => reasonText(calendar, reason)))];
  const onTime = answer.available_by_due ?? 0;
  return (
    <div class={`verdict ${toneOf(answer.outcome)}`}>
      <p class="headline">
        <Badge word={answer.outcome} /> {subject && <span class="subject">{subject}</span>}
        <strong>{problems ? problems.join(" ") : headline(calendar, answer)}</strong>
      </p>
      {answer.lines.length > 1 && <p>{format.lines(calendar, answer.lines)}</p>}
      {reasons.length > 0 && (
        <>
          <p>
            {answer.outcome === "split"
              ? t("What holds up the rest:")
              : onTime > 0
                ? t("{quantity} could come on time. What stands in the way:", { quantity: format.number(onTime) })
                : t("None can come on time. What stands in the way:")}
          </p>
          <ul>
            {reasons.map((reason) => (
              <li>{reason}</li>
            ))}
          </ul>
        </>
      )}
      {answer.lines.length > 0 && (
        <p class="muted">{t("Adds {cost} to the plan's cost.", { cost: format.money(answer.added_cost ?? 0) })}</p>
      )}
    </div>
  );
}
