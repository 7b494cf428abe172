// An answer in plain words: the date, and what stands in the way of a better one.
import type { JSX } from "preact";
import * as format from "../format";
import type { Answer, Calendar } from "../types";
import { Badge, toneOf } from "../ui/common";
import { t } from "../words";
import { reasonText } from "./reasons";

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
