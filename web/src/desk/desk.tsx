// The first screen: an order is answered as it is typed, and one key promises or holds it.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { call, withQuery } from "../api";
import * as format from "../format";
import { useAction, useAddress, useBookFetch, useSession } from "../hooks";
import { OrderTable } from "../orders/table";
import type { Answer, Orders } from "../types";
import { Await, Badge, Card, Empty, Field, Link, PeriodField, QuantityField, Tick, Trouble } from "../ui/common";
import { NameField } from "../ui/name_field";
import { t } from "../words";
import { Verdict } from "./answer";
import { Availability, Timeline } from "./pictures";

const HOLD_MINUTES = 1440;

interface Draft {
  item: string;
  quantity: string;
  due: string;
}

/** Made before the order is sent, so that sending it again after a lost reply can't double it. */
const newId = (): string =>
  `W-${[...crypto.getRandomValues(new Uint8Array(7))].map((byte) => "0123456789ABCDEFGHJKMNPQRSTVWXYZ"[byte % 32]).join("")}`;

function Placed({ answers, isHeld }: { answers: Answer[]; isHeld: boolean }): JSX.Element {
  const { book } = useSession();
  return (
    <div class="notice good">
      {answers.map((answer) => (
        <p>
          <Link href={withQuery("/orders", { order: answer.order })}>{answer.order}</Link>{" "}
          {t(isHeld ? "is held for a day: {lines}." : "is promised: {lines}.", {
            lines: format.lines(book, answer.lines),
          })}{" "}
          <Badge word={answer.outcome} />
        </p>
      ))}
    </div>
  );
}

export function Desk(): JSX.Element {
  const { book, refresh } = useSession();
  const address = useAddress();
  const usualDue = format.periodValue(book, Math.min(book.periods, book.clock.period + 4));
  const [site, setSite] = useState(address.get("site"));
  const [drafts, setDrafts] = useState<Draft[]>([
    { item: address.get("item"), quantity: address.get("quantity"), due: address.get("due") || usualDue },
  ]);
  const [focused, setFocused] = useState(0);
  const [isWhole, setWhole] = useState(false);
  const [usesSafetyStock, setUsesSafetyStock] = useState(false);
  const [ownId, setOwnId] = useState("");
  const [madeId, setMadeId] = useState(newId);
  const [placed, setPlaced] = useState<{ answers: Answer[]; isHeld: boolean }>();
  const form = useRef<HTMLFormElement>(null);
  const action = useAction();
  const focusField = (index: number): void =>
    form.current?.querySelectorAll<HTMLElement>("[role=combobox]")[index]?.focus();
  useEffect(() => focusField(0), []);
  useEffect(() => void (drafts.length > 1 && focusField(drafts.length)), [drafts.length]);

  const id = ownId.trim() || madeId;
  const filled = drafts.filter((draft) => draft.item || draft.quantity);
  const isComplete =
    site !== "" && filled.length > 0 && filled.every((draft) => draft.item && draft.quantity && draft.due);
  const orders = filled.map((draft, index) => ({
    ...draft,
    site,
    partial: isWhole ? "no" : "yes",
    ...(usesSafetyStock && { use_safety_stock: "yes" }),
    ...(filled.length > 1 ? { order: `${id}-${index + 1}`, group: id } : { order: id }),
  }));
  const quoted = useBookFetch<{ answers: Answer[] }>(isComplete ? "/v1/quotes/batch" : null, {
    body: { orders },
    delay: 120,
  });
  const latest = useBookFetch<Orders>("/v1/orders?sort=-taken&limit=8");
  const answers = quoted.data?.answers.slice(0, filled.length) ?? [];
  // Only an answer that is on the screen, and is to what the form says now, can be taken.
  const canPlace =
    book.access === "write" &&
    isComplete &&
    quoted.isCurrent &&
    answers.length > 0 &&
    answers.every((answer) => answer.lines.length > 0);

  const place = (isHeld: boolean): void => {
    if (!canPlace) return;
    action.run(async () => {
      const reply = await call<{ answers: Answer[] }>("POST", "/v1/orders/batch", {
        orders,
        hold_minutes: isHeld ? HOLD_MINUTES : undefined,
      });
      refresh();
      const problem = reply.answers.find((answer) => answer.problems)?.problems?.[0];
      setMadeId(newId());
      if (problem) throw new Error(`${problem.message}. ${problem.mend}`);
      if (reply.answers.some((answer) => answer.lines.length === 0))
        throw new Error(t("Another order has just taken that supply."));
      setPlaced({ answers: reply.answers, isHeld });
      setDrafts([{ item: "", quantity: "", due: drafts[0]?.due ?? usualDue }]);
      setOwnId("");
      setUsesSafetyStock(false);
      focusField(1);
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isEnter = event.key === "Enter" && event.target instanceof HTMLInputElement && !event.isComposing;
    if (event.defaultPrevented || (!isEnter && event.key !== "F2")) return;
    event.preventDefault();
    place(!isEnter || event.shiftKey);
  };
  const edit = (index: number, change: Partial<Draft>): void =>
    setDrafts((all) => all.map((draft, at) => (at === index ? { ...draft, ...change } : draft)));
  const shown = Math.max(0, filled.indexOf(drafts[focused] as Draft));
  const [answer, draft] = [answers[shown], filled[shown]];
  const isLong = answers.length > 1 || (answer?.reasons?.length ?? 0) > 3;
  const availability = useRef<JSX.Element>();
  if (!answer || !draft || answer.outcome === "error") availability.current = undefined;
  else if (quoted.isCurrent) {
    const due = format.periodOfValue(book, draft.due);
    availability.current = (
      <Availability
        site={site}
        item={draft.item}
        quantity={Number(draft.quantity)}
        due={due}
        complete={answer.lines.at(-1)?.period ?? due}
      />
    );
  }

  return (
    <>
      <div class={isLong ? "columns long-answer" : "columns short-answer"}>
        <Card title={t("New order")}>
          <form ref={form} onKeyDown={onKeyDown} onSubmit={(event) => event.preventDefault()}>
            <div class="row">
              <NameField kind="site" label={t("Customer")} value={site} onChange={setSite} />
              <Field label={t("Order number")} value={ownId} onChange={setOwnId} placeholder={madeId} />
            </div>
            {drafts.map((line, index) => (
              <div
                class="row line"
                role="group"
                aria-label={t("Line {n}", { n: index + 1 })}
                onFocusIn={() => setFocused(index)}
              >
                <NameField kind="item" label={t("Item")} value={line.item} onChange={(item) => edit(index, { item })} />
                <QuantityField
                  book={book}
                  label={t("Quantity")}
                  value={line.quantity}
                  onChange={(quantity) => edit(index, { quantity })}
                />
                <PeriodField
                  book={book}
                  label={t("Wanted by")}
                  value={line.due}
                  onChange={(due) => edit(index, { due })}
                />
                {drafts.length > 1 && (
                  <button
                    type="button"
                    class="quiet"
                    aria-label={t("Remove line {n}", { n: index + 1 })}
                    onClick={() => setDrafts(drafts.filter((other) => other !== line))}
                  >
                    ✕
                  </button>
                )}
              </div>
            ))}
            <div class="actions">
              <button
                type="button"
                class="quiet"
                onClick={() => setDrafts([...drafts, { item: "", quantity: "", due: drafts.at(-1)?.due ?? usualDue }])}
              >
                + {t("Add a line")}
              </button>
              <Tick label={t("Deliver all at once")} value={isWhole} onChange={setWhole} />
              {book.has_safety_stock && (
                <Tick label={t("Use safety stock")} value={usesSafetyStock} onChange={setUsesSafetyStock} />
              )}
            </div>
            <div class="actions">
              <button type="button" class="primary" disabled={!canPlace || action.isBusy} onClick={() => place(false)}>
                {t("Promise")} <kbd>Enter</kbd>
              </button>
              <button type="button" disabled={!canPlace || action.isBusy} onClick={() => place(true)}>
                {t("Hold for a day")} <kbd>F2</kbd>
              </button>
            </div>
          </form>
          <Trouble error={action.error} />
        </Card>
        <Card title={t("Answer")}>
          <div aria-live="polite">
            {isComplete ? (
              <Await loaded={quoted}>
                {() =>
                  answers.map((one, index) => (
                    <Verdict
                      calendar={book}
                      answer={one}
                      subject={filled.length > 1 ? filled[index]?.item : undefined}
                    />
                  ))
                }
              </Await>
            ) : placed ? (
              <Placed {...placed} />
            ) : (
              <Empty>{t("Give a customer, an item and a quantity. The date appears here as you type.")}</Empty>
            )}
          </div>
        </Card>
        {availability.current && <Card title={t("Available to promise")}>{availability.current}</Card>}
      </div>
      {availability.current && (
        <Card title={t("Where the units come from")}>
          <Timeline supply={answer?.supply ?? []} />
        </Card>
      )}
      <Card title={t("Latest orders")} tools={<Link href="/orders">{t("All orders")}</Link>}>
        <Await loaded={latest}>
          {(page) =>
            page.total ? (
              <OrderTable orders={page.orders} linkTo={(order) => withQuery("/orders", { order })} />
            ) : (
              <Empty>{t("The book has no orders yet.")}</Empty>
            )
          }
        </Await>
      </Card>
    </>
  );
}
