// The book's clock: moving it on, or leaving that to the wall clock.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api";
import * as format from "../format";
import { useAction, useSession } from "../hooks";
import { told } from "../messages";
import { Outcome, Question } from "../ui/actions";
import { Card } from "../ui/common";
import { Field } from "../ui/fields";
import { t } from "../words";

export function Clock(): JSX.Element | null {
  const { book, refresh } = useSession();
  const [moment, setMoment] = useState("");
  const [asked, setAsked] = useState<{ text: string; change: object }>();
  const action = useAction();
  if (!book.start || book.access !== "write") return null;
  const { follow, doubt, minute, now } = book.clock;
  const zone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const send = (change: object): void =>
    action.run(() => (setAsked(undefined), call("POST", "/v1/clock", change).then(refresh)));
  const askToMove = (event: Event): void => {
    event.preventDefault();
    setAsked({ text: t("Move the clock to {time}?", { time: moment.replace("T", " ") }), change: { to: moment } });
  };
  return (
    <Card title={t("The book's clock")}>
      <p>
        {t(follow ? "It is {time}, and follows the time in {zone}." : "It stands at {time} until you move it.", {
          time: format.moment(book, minute),
          zone: follow ?? "",
        })}
      </p>
      {doubt && (
        <p class="notice warn">
          {told(doubt)}
          <button onClick={() => setAsked({ text: t("Is that the right time?"), change: { confirm: true } })}>
            {t("Believe it")}…
          </button>
        </p>
      )}
      {follow ? (
        <button onClick={() => send({ follow: "off" })}>{t("Stop following")}</button>
      ) : (
        <form class="row filters" onSubmit={askToMove}>
          <Field label={t("New time")} type="datetime-local" min={now} required value={moment} onChange={setMoment} />
          <button>{t("Move the clock")}…</button>
          <button
            type="button"
            onClick={() => setAsked({ text: t("Follow the time in {zone}?", { zone }), change: { follow: zone } })}
          >
            {t("Follow the real time")}…
          </button>
        </form>
      )}
      {asked && (
        <Question
          text={asked.text}
          yes={t("Yes, move it")}
          onYes={() => send(asked.change)}
          onNo={() => setAsked(undefined)}
        >
          <p>{t("Work that starts before then counts as begun, and holds lapse. The clock never goes back.")}</p>
        </Question>
      )}
      <Outcome action={action} />
    </Card>
  );
}
