// One order: its promise, its history, and what can be done with it.
import type { JSX } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import { orderPath, withQuery } from "../api";
import * as format from "../format";
import { useAddress, useBookFetch, useSession } from "../hooks";
import { told } from "../messages";
import type { Order, OrderEvent, Orders } from "../types";
import { Await } from "../ui/common";
import { t, term } from "../words";
import { OrderChanges } from "./changes";
import { asWhole, isOpen, OrderState, PromisedDate } from "./table";

function Facts({ order }: { order: Order }): JSX.Element {
  const { book } = useSession();
  const facts: [string, JSX.Element | string | false][] = [
    [t("Customer"), order.customer ?? order.site],
    [t("Site"), order.customer !== null && order.customer !== order.site && order.site],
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

function Lines({ lines, chosen }: { lines: Order[]; chosen: string }): JSX.Element {
  const address = useAddress();
  const whole = asWhole(lines);
  return (
    <>
      <p class="whole-order">
        <OrderState order={whole} /> {t("The whole order:")} <PromisedDate order={whole} />
      </p>
      <ul class="lines" aria-label={t("Lines")}>
        {lines.map((line) => (
          <li>
            <button aria-pressed={line.order === chosen} onClick={() => address.change({ order: line.order })}>
              <span>
                {format.number(line.quantity)} × {line.item}
              </span>
              <PromisedDate order={line} />
              <OrderState order={line} />
            </button>
          </li>
        ))}
      </ul>
      <h3>{t("Line {n}", { n: chosen })}</h3>
    </>
  );
}

function History({ id }: { id: string }): JSX.Element {
  const { book } = useSession();
  return (
    <Await loaded={useBookFetch<{ events: OrderEvent[] }>(`${orderPath(id)}/history`)}>
      {({ events }) => (
        <ol class="history">
          {events.map((event) => (
            <li>
              <strong>{term(event.kind === "ship" ? "shipped" : event.kind)}</strong>{" "}
              <small>{format.wallTime(event.time)}</small>
              <p>{event.note ? told(event.note) : format.lines(book, event.order.lines)}</p>
            </li>
          ))}
        </ol>
      )}
    </Await>
  );
}

export function OrderDetail({ id, onClose }: { id: string; onClose: () => void }): JSX.Element {
  const dialog = useRef<HTMLDialogElement>(null);
  const title = useId();
  const loaded = useBookFetch<Order>(orderPath(id));
  const group = loaded.data?.part_of ?? undefined;
  const siblings = useBookFetch<Orders>(group ? withQuery("/v1/orders", { part_of: group, limit: 1000 }) : null);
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
          <h2 id={title}>{group ?? id}</h2>
          <button onClick={() => dialog.current?.close()}>{t("Close")}</button>
        </div>
        <Await loaded={loaded}>
          {(order) => {
            const lines = group ? siblings.data?.orders.filter((line) => line.part_of === group) : [order];
            return (
              <>
                {lines && lines.length > 1 ? (
                  <Lines lines={lines} chosen={order.order} />
                ) : (
                  <p role="status">
                    <OrderState order={order} />
                  </p>
                )}
                <Facts order={order} />
                {(isOpen(order) || order.state === "refused") && order.reasons.length > 0 && (
                  <div class="verdict warn">
                    <p>{t("Why it is not on time:")}</p>
                    <ul>
                      {order.reasons.map((reason) => (
                        <li>{told(reason.message)}</li>
                      ))}
                    </ul>
                  </div>
                )}
                {lines && <OrderChanges key={order.order} order={order} lines={lines} />}
                <h3>{t("History")}</h3>
                <History id={order.order} />
              </>
            );
          }}
        </Await>
      </div>
    </dialog>
  );
}
