// What can be done with an open order. Each shows what would happen, and asks first.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { call, newId, orderPath, type Control } from "../api";
import { Verdict } from "../desk/answer";
import * as format from "../format";
import { useAction, useBookFetch, useSession } from "../hooks";
import type { Answer, Order, Redating } from "../types";
import { Outcome, Question } from "../ui/actions";
import { PeriodField, QuantityField } from "../ui/fields";
import { Paged } from "../ui/table";
import { t } from "../words";
import { isOpen } from "./table";

type Shipped = Order & { changes: Redating[] };

interface Shipment {
  shipment: string;
  quantity: number;
  minute: number;
  void: boolean;
}

interface Proposal {
  text: string;
  detail?: ComponentChildren;
  yes?: string;
  isDangerous?: boolean;
  /** Returns what to say afterwards. */
  act: () => Promise<string>;
}

type Propose = (make: (control: Control) => Promise<Proposal>) => void;

/** `withdraw` takes back a question that no longer fits what the form says. */
interface Props {
  order: Order;
  propose: Propose;
  withdraw: () => void;
}

const submitting =
  (work: () => void) =>
  (event: Event): void => {
    event.preventDefault();
    work();
  };

function Slips({ changes }: { changes: Redating[] }): JSX.Element {
  const { book } = useSession();
  if (changes.length === 0) return <p>{t("No other promise changes.")}</p>;
  return (
    <>
      <p class="notice warn">{t("Other promises that would slip: {n}", { n: format.number(changes.length) })}</p>
      <Paged all={changes} size={5}>
        {(page) => (
          <ul>
            {page.map(({ order, before }) => (
              <li>
                <strong>{order.order}</strong> ({order.customer ?? order.site}, {order.item}):{" "}
                {format.lines(book, before)} → {format.promise(book, order)}
              </li>
            ))}
          </ul>
        )}
      </Paged>
    </>
  );
}

function Amend({ order, propose, withdraw }: Props): JSX.Element {
  const { book } = useSession();
  const [quantity, setQuantity] = useState(String(order.quantity));
  const [due, setDue] = useState(format.periodValue(book, order.due));
  const changes = {
    quantity: Number(quantity) === order.quantity ? undefined : quantity,
    due: due === format.periodValue(book, order.due) ? undefined : due,
  };
  const path = orderPath(order.order);
  const preview = async (control: Control): Promise<Proposal> => {
    const answer = await call<Answer>("PATCH", `${path}?dry_run`, changes, control);
    const isRefused = answer.outcome === "refused";
    return {
      text: t(isRefused ? "That change can't be promised. The order keeps its promise." : "Amend the order to this?"),
      detail: <Verdict calendar={book} answer={answer} />,
      yes: isRefused ? undefined : t("Yes, amend it"),
      act: async () => {
        const made = await call<Answer>("PATCH", path, changes);
        if (made.outcome === "refused") throw new Error(t("Another order has just taken that supply."));
        const isAsShown = JSON.stringify(made.lines) === JSON.stringify(answer.lines);
        return t(
          isAsShown
            ? "The order is amended."
            : "The book changed meanwhile, so these are not the dates that were shown.",
        );
      },
    };
  };
  return (
    <form
      class="row"
      aria-label={t("Amend")}
      noValidate
      onInput={withdraw}
      onSubmit={submitting(() => propose(preview))}
    >
      <QuantityField book={book} label={t("New quantity")} value={quantity} onChange={setQuantity} />
      <PeriodField book={book} label={t("New date")} value={due} onChange={setDue} />
      <button disabled={!changes.quantity && !changes.due}>{t("Amend")}…</button>
    </form>
  );
}

function Ship({ order, propose, withdraw }: Props): JSX.Element {
  const { book } = useSession();
  const [typed, setTyped] = useState("");
  const left = Number((order.quantity - order.shipped).toFixed(6));
  const preview =
    (quantity: string) =>
    async (control: Control): Promise<Proposal> => {
      // One reference a question, so that agreeing twice, or again after a lost reply, records it once.
      const shipment = { quantity, shipment: newId("S") };
      const path = `${orderPath(order.order)}/ship`;
      const after = await call<Shipped>("POST", `${path}?dry_run`, shipment, control);
      const values = { quantity: format.number(Number(quantity)), left: format.number(after.quantity - after.shipped) };
      return {
        text: t("Record {quantity} as shipped? That leaves {left} to come.", values),
        detail: <Slips changes={after.changes} />,
        yes: t("Yes, ship {quantity}", values),
        act: async () => {
          await call("POST", path, shipment);
          setTyped("");
          return t("{quantity} recorded as shipped.", values);
        },
      };
    };
  return (
    <form
      class="row"
      aria-label={t("Record a shipment")}
      onInput={withdraw}
      onSubmit={submitting(() => typed && propose(preview(typed)))}
    >
      <QuantityField book={book} label={t("Quantity shipped")} value={typed} onChange={setTyped} />
      <button disabled={!typed}>{t("Record a shipment")}…</button>
      <button type="button" onClick={() => propose(preview(String(left)))}>
        {t("Ship all {quantity}", { quantity: format.number(left) })}…
      </button>
    </form>
  );
}

function Shipments({ order, propose }: Omit<Props, "withdraw">): JSX.Element | null {
  const { book } = useSession();
  const shipments = useBookFetch<{ shipments: Shipment[] }>(`${orderPath(order.order)}/shipments`).data?.shipments;
  if (!shipments?.length) return null;
  const preview =
    ({ shipment, quantity }: Shipment) =>
    async (control: Control): Promise<Proposal> => {
      const path = `${orderPath(order.order)}/void`;
      const after = await call<Shipped>("POST", `${path}?dry_run`, { shipment }, control);
      return {
        text: t("Void the shipment of {quantity}?", { quantity: format.number(quantity) }),
        detail: (
          <>
            {isOpen(after) && <p>{t("The order is then owed {lines}.", { lines: format.promise(book, after) })}</p>}
            <Slips changes={after.changes} />
          </>
        ),
        yes: t("Yes, void it"),
        isDangerous: true,
        act: () => call("POST", path, { shipment }).then(() => t("The shipment is void.")),
      };
    };
  return (
    <ul class="shipments" aria-label={t("Shipments")}>
      {shipments.map((own) => (
        <li>
          <span>
            {t("{quantity} shipped, {time}", {
              quantity: format.number(own.quantity),
              time: format.moment(book, own.minute),
            })}{" "}
            <small>{own.shipment}</small>
          </span>
          {own.void && <span class="badge plain">{t("Voided")}</span>}
          {!own.void && own.shipment && book.access === "write" && (
            <button class="quiet" onClick={() => propose(preview(own))}>
              {t("Void")}…
            </button>
          )}
        </li>
      ))}
    </ul>
  );
}

/** `lines` are all those of its group, or the order alone. */
export function OrderChanges({ order, lines }: { order: Order; lines: Order[] }): JSX.Element {
  const { book, refresh } = useSession();
  const [proposal, setProposal] = useState<Proposal>();
  const [done, setDone] = useState("");
  const action = useAction();
  const withdraw = (): void => setProposal(undefined);
  const propose: Propose = (make) =>
    action.run(async (control) => (setDone(""), withdraw(), setProposal(await make(control))));
  const agree = (act: Proposal["act"]): void => action.run(async () => (setDone(await act()), withdraw(), refresh()));
  const cancel = (path: string, text: string): void =>
    propose(async () => ({
      text,
      detail: <p>{t("What has not been shipped goes back to other orders. This can't be undone.")}</p>,
      yes: t("Yes, cancel it"),
      isDangerous: true,
      act: () => call("DELETE", path).then(() => ""),
    }));
  const mayChange = book.access === "write" && isOpen(order);
  const open = book.access === "write" ? lines.filter(isOpen).length : 0;
  const isGroup = lines.length > 1;
  return (
    <>
      {mayChange && (
        <Amend key={`${order.quantity} ${order.due}`} order={order} propose={propose} withdraw={withdraw} />
      )}
      {mayChange && order.state === "promised" && <Ship order={order} propose={propose} withdraw={withdraw} />}
      <Shipments order={order} propose={propose} />
      <div class="actions">
        {mayChange && order.state === "held" && (
          <button
            class="primary"
            onClick={() => agree(() => call("POST", `${orderPath(order.order)}/confirm`).then(() => ""))}
          >
            {t("Confirm the hold")}
          </button>
        )}
        {open > 0 && (
          <button
            class="danger"
            onClick={() =>
              isGroup
                ? cancel(
                    `/v1/groups/${encodeURIComponent(order.part_of ?? "")}`,
                    t("Cancel all {n} open lines?", { n: open }),
                  )
                : cancel(orderPath(order.order), t("Cancel this order?"))
            }
          >
            {t("Cancel the order")}…
          </button>
        )}
        {mayChange && open > 1 && (
          <button onClick={() => cancel(orderPath(order.order), t("Cancel this line, and keep the others?"))}>
            {t("Cancel this line")}…
          </button>
        )}
      </div>
      {proposal && (
        <Question {...proposal} onYes={() => agree(proposal.act)} onNo={withdraw}>
          {proposal.detail}
        </Question>
      )}
      <div role="status">{done && <p class="notice info">{done}</p>}</div>
      <Outcome action={action} />
    </>
  );
}
