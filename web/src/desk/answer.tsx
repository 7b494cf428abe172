// An answer in plain words: the date, and what stands in the way of a better one.
import type { JSX } from "preact";
import * as format from "../format";
import { told, toldProblem } from "../messages";
import type { Answer, Calendar } from "../types";
import { Badge, toneOf } from "../ui/common";
import { t } from "../words";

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

/** For one line or several, in a sentence. */
export function summary(calendar: Calendar, answers: Answer[]): string {
  if (answers.length === 1 && answers[0]) return headline(calendar, answers[0]);
  if (answers.some((answer) => answer.lines.length === 0)) return t("The order can't be promised as a whole.");
  const date = format.period(calendar, Math.max(...answers.map((answer) => answer.lines.at(-1)?.period ?? 0)), "long");
  const isOnTime = answers.every((answer) => answer.outcome === "on_time");
  return t(isOnTime ? "Yes: the whole order by {date}." : "Not on time: the whole order by {date}.", { date });
}

/** An order of several lines: its one date, and then each line. */
export function WholeVerdict({
  calendar,
  answers,
  items,
}: {
  calendar: Calendar;
  answers: Answer[];
  items: string[];
}): JSX.Element {
  const outcome = answers.some((answer) => answer.lines.length === 0)
    ? "refused"
    : answers.every((answer) => answer.outcome === "on_time")
      ? "on_time"
      : "late";
  return (
    <>
      <div class={`verdict ${toneOf(outcome)}`}>
        <p class="headline">
          <Badge word={outcome} /> <strong>{summary(calendar, answers)}</strong>
        </p>
        {outcome !== "refused" && (
          <p class="muted">{format.costChange(answers.reduce((sum, answer) => sum + (answer.added_cost ?? 0), 0))}</p>
        )}
      </div>
      {answers.map((answer, index) => (
        <Verdict calendar={calendar} answer={answer} subject={items[index]} />
      ))}
    </>
  );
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
  const problems = answer.problems?.map(toldProblem);
  const reasons = answer.reasons?.map((reason) => told(reason.message)) ?? [];
  const onTime = answer.available_by_due ?? 0;
  const obstacle =
    answer.outcome === "split"
      ? t("What holds up the rest:")
      : onTime > 0
        ? t("{quantity} could come on time. What stands in the way:", { quantity: format.number(onTime) })
        : t("None can come on time. What stands in the way:");
  const list = (
    <ul>
      {reasons.map((reason) => (
        <li>{reason}</li>
      ))}
    </ul>
  );
  return (
    <div class={`verdict ${toneOf(answer.outcome)}`}>
      <p class="headline">
        <Badge word={answer.outcome} /> {subject && <span class="subject">{subject}</span>}
        <strong>{problems ? problems.join(" ") : headline(calendar, answer)}</strong>
      </p>
      {answer.lines.length > 1 && <p>{format.lines(calendar, answer.lines)}</p>}
      {reasons.length > 0 &&
        (subject ? (
          <details>
            <summary>{obstacle}</summary>
            {list}
          </details>
        ) : (
          <>
            <p>{obstacle}</p>
            {list}
          </>
        ))}
      {answer.lines.length > 0 && !subject && <p class="muted">{format.costChange(answer.added_cost ?? 0)}</p>}
    </div>
  );
}
