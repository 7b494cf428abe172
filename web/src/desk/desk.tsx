// The first screen: an order is answered as it is typed, and one key promises or holds it.
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef, useState } from "preact/hooks";
import { ApiError, call, newId, orderPath, withQuery } from "../api";
import * as format from "../format";
import { useAction, useAddress, useBookFetch, useDraft, useFetch, useSession } from "../hooks";
import { OrderLink, OrderTable } from "../orders/table";
import type { Answer, Order, Orders } from "../types";
import { Outcome } from "../ui/actions";
import { Await, Badge, Card, Empty, Link } from "../ui/common";
import { t } from "../words";
import { summary, Verdict, WholeVerdict } from "./answer";
import { filledLines, linesToSend, OrderFields, usualDue, type Draft, type DraftLine } from "./form";
import { Availability, Timeline } from "./pictures";

const HOLD_MINUTES = 1440;

interface Receipt {
  name: string;
  answers: Answer[];
  isHeld: boolean;
  /** Other orders came between the quote and the promise. */
  hasMoved: boolean;
}

function Placed({ name, answers, isHeld, hasMoved }: Receipt): JSX.Element {
  const { book } = useSession();
  const [first] = answers;
  const date = format.period(book, Math.max(...answers.map((answer) => answer.lines.at(-1)?.period ?? 0)));
  const lines =
    answers.length > 1
      ? t("{n} lines, complete by {date}", { n: answers.length, date })
      : format.lines(book, first?.lines ?? []);
  return (
    <div class={`notice ${hasMoved ? "warn" : "good"}`}>
      <p>
        <OrderLink id={first?.order ?? ""} text={name} />{" "}
        {t(isHeld ? "is held for a day: {lines}." : "is promised: {lines}.", { lines })}{" "}
        <Badge word={answers.find((answer) => answer.outcome !== "on_time")?.outcome ?? "on_time"} />
      </p>
      {hasMoved && <p>{t("The book changed meanwhile, so these are not the dates that were shown.")}</p>}
    </div>
  );
}

function useOrderDraft(): ReturnType<typeof useDraft<Draft>> {
  const { book } = useSession();
  const address = useAddress();
  const fresh = (): Draft => ({
    customer: address.get("site"),
    ownId: "",
    madeId: newId("W"),
    lines: [
      { item: address.get("item"), quantity: address.get("quantity"), due: address.get("due") || usualDue(book) },
    ],
    isWhole: false,
    usesSafetyStock: false,
    maxLate: "",
    priority: "",
  });
  const [draft, change] = useDraft("order", fresh);
  // An order in the address takes the draft's place, once.
  useLayoutEffect(() => {
    if (!address.get("site") && !address.get("item")) return;
    change(fresh);
    address.change({ site: undefined, item: undefined, quantity: undefined, due: undefined });
  }, []);
  return [draft, change];
}

/** Whether an order or a group has this number, even a closed one; undefined until that is known. */
function useIsTaken(id: string): boolean | undefined {
  const order = useBookFetch<Order>(id ? orderPath(id) : null, { delay: 120 });
  const lines = useBookFetch<Orders>(id ? withQuery("/v1/orders", { part_of: id, limit: 1 }) : null, { delay: 120 });
  if (!id) return false;
  return order.isCurrent && lines.isCurrent ? order.data !== undefined || !!lines.data?.total : undefined;
}

function Latest(): JSX.Element {
  const latest = useBookFetch<Orders>("/v1/orders?sort=-taken&groups=whole&limit=8");
  return (
    <Card title={t("Latest orders")} tools={<Link href="/orders">{t("All orders")}</Link>}>
      <Await loaded={latest}>
        {(page) =>
          page.total ? <OrderTable orders={page.orders} /> : <Empty>{t("The book has no orders yet.")}</Empty>
        }
      </Await>
    </Card>
  );
}

export function Desk(): JSX.Element {
  const { book, refresh } = useSession();
  const [draft, change] = useOrderDraft();
  const sites = useFetch<{ total: number; names: { name: string }[] }>("/v1/names?kind=site&limit=1");
  const onlySite = sites.data?.total === 1 ? sites.data.names[0]?.name : undefined;
  const [focused, setFocused] = useState(0);
  const [placed, setPlaced] = useState<Receipt>();
  const form = useRef<HTMLFormElement>(null);
  const action = useAction();
  const focus = (selector: string): void =>
    [...(form.current?.querySelectorAll<HTMLElement>(selector) ?? [])].at(-1)?.focus();
  useEffect(() => form.current?.querySelector("input")?.focus(), [onlySite]);
  useEffect(() => void (draft.lines.length > 1 && focus(".line [role=combobox]")), [draft.lines.length]);

  const filled = filledLines(draft);
  const isTaken = useIsTaken(draft.ownId.trim());
  const orders = isTaken ? [] : linesToSend(draft, onlySite);
  const quoted = useBookFetch<{ answers: Answer[] }>(orders.length ? "/v1/quotes/batch" : null, {
    body: { orders },
    delay: 120,
  });
  const answers = quoted.data?.answers.slice(0, filled.length) ?? [];
  // Only an answer that is on the screen, and is to what the form says now, can be taken.
  const canPlace =
    book.access === "write" &&
    quoted.isCurrent &&
    isTaken === false &&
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
      change((before) => ({ ...before, madeId: newId("W") }));
      const problems = reply.answers.find((answer) => answer.problems)?.problems;
      if (problems) throw new ApiError(400, "", problems);
      if (reply.answers.some((answer) => answer.lines.length === 0))
        throw new Error(t("Another order has just taken that supply."));
      const dates = (all: Answer[]): string => JSON.stringify(all.map((answer) => answer.lines));
      const name = draft.ownId.trim() || draft.madeId;
      setPlaced({ name, answers: reply.answers, isHeld, hasMoved: dates(reply.answers) !== dates(answers) });
      const lines = [{ item: "", quantity: "", due: draft.lines[0]?.due ?? usualDue(book) }];
      change((before) => ({ ...before, lines, ownId: "", usesSafetyStock: false, maxLate: "", priority: "" }));
      focus(".row:first-child + .line [role=combobox]");
    });
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const isEnter = event.key === "Enter" && event.target instanceof HTMLInputElement && !event.isComposing;
    if (event.defaultPrevented || (!isEnter && event.key !== "F2")) return;
    event.preventDefault();
    place(!isEnter || event.shiftKey);
  };
  const shown = Math.max(0, filled.indexOf(draft.lines[focused] as DraftLine));
  const [answer, line] = [answers[shown], filled[shown]];
  const isLong = answers.length > 1 || (answer?.reasons?.length ?? 0) > 3;
  const availability = useRef<JSX.Element>();
  if (!answer || !line || answer.outcome === "error") availability.current = undefined;
  else if (quoted.isCurrent) {
    const due = format.periodOfValue(book, line.due);
    availability.current = (
      <Availability
        site={onlySite ?? draft.customer}
        item={line.item}
        quantity={Number(line.quantity)}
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
            <OrderFields draft={draft} hasOneSite={onlySite !== undefined} change={change} onLine={setFocused} />
            <div class="actions commit">
              {answers.length > 0 && (
                <strong
                  class="on-phone"
                  aria-hidden="true"
                  aria-busy={!quoted.isCurrent}
                  data-text={summary(book, answers)}
                />
              )}
              <button type="button" class="primary" disabled={!canPlace || action.isBusy} onClick={() => place(false)}>
                {t("Promise")} <kbd>Enter</kbd>
              </button>
              <button type="button" disabled={!canPlace || action.isBusy} onClick={() => place(true)}>
                {t("Hold for a day")} <kbd>F2</kbd>
              </button>
            </div>
          </form>
          {!action.isBusy && <Outcome action={action} />}
        </Card>
        <Card title={t("Answer")}>
          <div aria-live="polite">
            {orders.length > 0 ? (
              <Await loaded={quoted}>
                {() =>
                  answers.length > 1 ? (
                    <WholeVerdict calendar={book} answers={answers} items={filled.map(({ item }) => item)} />
                  ) : (
                    answers[0] && <Verdict calendar={book} answer={answers[0]} />
                  )
                }
              </Await>
            ) : isTaken ? (
              <p class="notice warn">
                {t("The book has an order {id} already. Give this one another number.", { id: draft.ownId.trim() })}
              </p>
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
      <Latest />
    </>
  );
}
