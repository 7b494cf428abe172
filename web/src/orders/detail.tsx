// One order: its promise, its history, and what can be done with it.
import type { JSX } from "preact";
import { useEffect, useId, useRef, useState } from "preact/hooks";
import { call, orderPath } from "../api";
import { Verdict } from "../desk/answer";
import * as format from "../format";
import { useAction, useBookFetch, useSession } from "../hooks";
import type { Answer, Order, OrderEvent } from "../types";
import { Await, Badge, PeriodField, QuantityField, Trouble } from "../ui/common";
import { t, term } from "../words";
import { PromisedDate } from "./table";

function Facts({ order }: { order: Order }): JSX.Element {
  const { book } = useSession();
  const facts: [string, JSX.Element | string | false][] = [
    [t("Customer"), order.site],
    [t("Item"), order.item],
    [t("Quantity"), format.number(order.quantity)],
    [t("Requested"), format.period(book, order.due)],
    [t("Promised for"), <PromisedDate order={order} />],
    [
      t("First promised"),
      order.first_promised !== null &&
        order.first_promised !== order.promised &&
        format.period(book, order.first_promised),
    ],
    [t("Still to come"), format.lines(book, order.lines)],
    [t("Shipped"), order.shipped > 0 && format.number(order.shipped)],
    [t("Without a date"), order.unplanned > 0 && format.number(order.unplanned)],
    [t("Hold ends"), order.expires_minute !== undefined && format.moment(book, order.expires_minute)],
    [t("Safety stock"), order.use_safety_stock && t("May be used")],
    [t("Group"), order.group ?? false],
  ];
  return (
    <dl>
      {facts.map(
        ([name, value]) =>
          value && (
            <>
              <dt>{name}</dt>
              <dd>{value}</dd>
            </>
          ),
      )}
    </dl>
  );
}

function Actions({ order }: { order: Order }): JSX.Element | null {
  const { book, refresh } = useSession();
  const [quantity, setQuantity] = useState(String(order.quantity));
  const [due, setDue] = useState(format.periodValue(book, order.due));
  const [shipping, setShipping] = useState("");
  const [isAsking, setAsking] = useState(false);
  const [amended, setAmended] = useState<Answer>();
  // One reference a shipment, so that trying again after a lost reply records it once.
  const shipment = useRef(crypto.getRandomValues(new Uint32Array(2)).join("-"));
  const action = useAction();
  if (book.access !== "write" || (order.state !== "held" && order.state !== "promised")) return null;
  const act =
    (work: () => Promise<unknown>) =>
    (event: Event): void => {
      event.preventDefault();
      action.run(() => work().then(refresh));
    };
  const path = orderPath(order.order);
  const changes = {
    quantity: Number(quantity) === order.quantity ? undefined : quantity,
    due: due === format.periodValue(book, order.due) ? undefined : due,
  };
  const ship = async (): Promise<void> => {
    await call("POST", `${path}/ship`, { quantity: shipping || undefined, shipment: shipment.current });
    shipment.current += "+";
    setShipping("");
  };
  return (
    <>
      <form
        class="row"
        aria-label={t("Amend")}
        noValidate
        onSubmit={act(async () => setAmended(await call<Answer>("PATCH", path, changes)))}
      >
        <QuantityField book={book} label={t("New quantity")} value={quantity} onChange={setQuantity} />
        <PeriodField book={book} label={t("New date")} value={due} onChange={setDue} />
        <button disabled={!changes.quantity && !changes.due}>{t("Amend")}</button>
      </form>
      <div aria-live="polite">
        {amended && <Verdict calendar={book} answer={amended} />}
        {amended?.outcome === "refused" && <p>{t("The order keeps its promise.")}</p>}
      </div>
      {order.state === "promised" && (
        <form class="row" aria-label={t("Record a shipment")} onSubmit={act(ship)}>
          <QuantityField
            book={book}
            label={t("Quantity shipped")}
            placeholder={t("all that is left")}
            value={shipping}
            onChange={setShipping}
          />
          <button>{t("Record a shipment")}</button>
        </form>
      )}
      <div class="actions">
        {order.state === "held" && (
          <button class="primary" onClick={act(() => call("POST", `${path}/confirm`))}>
            {t("Confirm the hold")}
          </button>
        )}
        <button class={isAsking ? undefined : "danger"} onClick={() => setAsking(!isAsking)}>
          {t(isAsking ? "No, keep it" : "Cancel the order")}
        </button>
        {isAsking && (
          <button class="danger" onClick={act(() => call("DELETE", path))}>
            {t("Yes, cancel it")}
          </button>
        )}
      </div>
      <Trouble error={action.error} />
    </>
  );
}

export function OrderDetail({ id, onClose }: { id: string; onClose: () => void }): JSX.Element {
  const { book } = useSession();
  const dialog = useRef<HTMLDialogElement>(null);
  const title = useId();
  const loaded = useBookFetch<Order>(orderPath(id));
  const history = useBookFetch<{ events: OrderEvent[] }>(`${orderPath(id)}/history`);
  useEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog
      ref={dialog}
      aria-labelledby={title}
      onClose={onClose}
      onMouseDown={(event) => event.target === dialog.current && dialog.current?.close()}
    >
      <div>
        <div class="card-head">
          <h2 id={title}>{id}</h2>
          <button onClick={() => dialog.current?.close()}>{t("Close")}</button>
        </div>
        <Await loaded={loaded}>
          {(order) => (
            <>
              <p role="status">
                <Badge word={order.outcome} /> {order.state !== "refused" && <Badge word={order.state} />}
              </p>
              <Facts order={order} />
              <Actions order={order} />
              <h3>{t("History")}</h3>
              <Await loaded={history}>
                {({ events }) => (
                  <ol class="history">
                    {events.map((event) => (
                      <li>
                        <strong>{term(event.kind === "ship" ? "shipped" : event.kind)}</strong>{" "}
                        <small>{format.wallTime(event.time)}</small>
                        <p>{event.note || format.lines(book, event.order.lines)}</p>
                      </li>
                    ))}
                  </ol>
                )}
              </Await>
            </>
          )}
        </Await>
      </div>
    </dialog>
  );
}
