// Orders in trouble, each with its reason and any earlier date that it could have now.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, withQuery } from "../api";
import * as format from "../format";
import { useAction, useAddress, useBookFetch, useSession } from "../hooks";
import { told } from "../messages";
import { OrderLink, PromisedDate } from "../orders/table";
import type { Order, Orders, Update } from "../types";
import { Outcome, Question } from "../ui/actions";
import { Await, Card, Empty, Trouble } from "../ui/common";
import { Tabs } from "../ui/fields";
import { Pager, Table } from "../ui/table";
import { t, type Phrase } from "../words";

const PAGE = 10;

export const CONCERNS = {
  late: "Late orders",
  slipped: "Slipped since promised",
  overdue: "Overdue to ship",
} satisfies Record<string, Phrase>;

export function TroubledOrders(): JSX.Element {
  const { book, refresh } = useSession();
  const address = useAddress();
  const concern = address.get("concern") || "late";
  const offset = Number(address.get("offset"));
  const loaded = useBookFetch<Orders>(withQuery("/v1/orders", { concern, sort: "due", offset, limit: PAGE }));
  const ids = loaded.data?.orders.map(({ order }) => order) ?? [];
  const isWritable = book.access === "write";
  const offered = useBookFetch<Update>(ids.length > 0 ? "/v1/improve" : null, {
    body: { orders: ids, dry_run: true },
  });
  // In a large plan, the look at a whole page is hasty. One order can be given the full search.
  const [searched, setSearched] = useState("");
  const full = useBookFetch<Update>(searched ? withQuery("/v1/improve", { order: searched }) : null);
  const [taken, setTaken] = useState<number>();
  const [isAsking, setAsking] = useState(false);
  const action = useAction();
  const take = (orders?: string[]): void =>
    action.run(async (control) => {
      setTaken(undefined);
      setAsking(false);
      setTaken((await call<Update>("POST", "/v1/improve", { orders }, control)).changes.length);
      refresh();
    });
  const offer = ({ order: id }: Order): JSX.Element => {
    const search = id === searched ? full : offered;
    if (!search.isCurrent || !search.data) return <span class="muted">{search.error ? "–" : "…"}</span>;
    const own = search.data.changes.find(({ order }) => order.order === id);
    if (!own && search.data.offers_complete === false && id !== searched) {
      return (
        <button class="quiet" aria-label={`${t("Look further")}: ${id}`} onClick={() => setSearched(id)}>
          {t("Look further")}
        </button>
      );
    }
    if (!own) return <span class="muted">{t("none found")}</span>;
    return (
      <p>
        {format.promise(book, own.order)}{" "}
        <button class="quiet" disabled={!isWritable} aria-label={`${t("Take it")}: ${id}`} onClick={() => take([id])}>
          {t("Take it")}
        </button>
      </p>
    );
  };
  const promised = (order: Order): JSX.Element => (
    <span>
      <PromisedDate order={order} />
      {order.unplanned > 0 && order.lines.length > 0 && (
        <small class="below">{t("{quantity} without a date", { quantity: format.number(order.unplanned) })}</small>
      )}
      {order.first_promised !== null && order.first_promised !== order.promised && (
        <small class="below">{t("was {value}", { value: format.period(book, order.first_promised) })}</small>
      )}
    </span>
  );
  const why = (order: Order): string =>
    concern === "overdue"
      ? t("Its day has passed, and no shipment is on record.")
      : order.reasons
          .filter(({ kind }, n, all) => all.findIndex((other) => other.kind === kind) === n)
          .slice(0, 2)
          .map((reason) => told(reason.message))
          .join(" ");
  const tabs = (
    <Tabs
      label={t("Which orders")}
      value={concern}
      onChange={(next) => address.change({ concern: next, offset: undefined })}
      options={Object.entries(CONCERNS).map(([name, title]) => [name, t(title)])}
    />
  );
  return (
    <Card id="orders" title={t("Orders")} tools={tabs}>
      <Await loaded={loaded}>
        {({ total, orders }) =>
          total === 0 ? (
            <Empty>{t("There are none.")}</Empty>
          ) : (
            <>
              <Table
                label={t("Orders")}
                titles={[
                  t("Order"),
                  t("Customer"),
                  t("Item"),
                  t("Requested"),
                  t("Promised for"),
                  t("Why"),
                  t("Earlier date"),
                ]}
                rows={orders.map((order) => [
                  <OrderLink id={order.order} />,
                  order.customer ?? order.site,
                  `${format.number(order.quantity - order.shipped)} × ${order.item}`,
                  format.period(book, order.due),
                  promised(order),
                  <p>{why(order)}</p>,
                  offer(order),
                ])}
              />
              <div class="actions spread">
                {isWritable && concern !== "overdue" && (
                  <button disabled={action.isBusy} onClick={() => setAsking(true)}>
                    {t("Give every late order its earliest date")}…
                  </button>
                )}
                <Pager
                  offset={offset}
                  size={PAGE}
                  total={total}
                  onMove={(next) => address.change({ offset: next || undefined })}
                />
              </div>
            </>
          )
        }
      </Await>
      {isAsking && (
        <Question
          text={t("Bring forward every late order that can be?")}
          yes={t("Yes, bring them forward")}
          onYes={() => take()}
          onNo={() => setAsking(false)}
        >
          <p>{t("The earlier dates become the promises. No order comes later for it.")}</p>
        </Question>
      )}
      <Trouble error={offered.error ?? full.error} retry={offered.retry} />
      <Outcome action={action} />
      <div role="status">
        {taken !== undefined && (
          <p class="notice good">{t("Orders brought forward: {n}", { n: format.number(taken) })}</p>
        )}
      </div>
    </Card>
  );
}
