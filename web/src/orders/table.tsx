// Orders in rows, with the requested date beside the promised one. The lines of one order are one row.
import type { JSX } from "preact";
import * as format from "../format";
import { useAddress, useSession } from "../hooks";
import type { Order } from "../types";
import { Badge, Link } from "../ui/common";
import { t, type Phrase } from "../words";

const COLUMNS: [title: Phrase, sort?: string][] = [
  ["Order", "order"],
  ["Customer", "site"],
  ["Item", "item"],
  ["Quantity", "quantity"],
  ["Requested", "due"],
  ["Promised for", "promised"],
  ["State"],
];

export const isOpen = (order: Order): boolean => order.state === "held" || order.state === "promised";

/** Several lines as one order, which is complete when the last of them is. Lines that are closed count only if all are. */
export function asWhole(lines: Order[]): Order {
  const first = lines[0] as Order;
  if (lines.length === 1) return first;
  const standing = [lines.filter(isOpen), lines.filter(({ state }) => state === "shipped"), lines].find(
    (some) => some.length > 0,
  ) as Order[];
  const sum = (value: (line: Order) => number): number => standing.reduce((total, line) => total + value(line), 0);
  const isDated = standing.every((line) => line.promised !== null);
  return {
    ...(standing[0] as Order),
    item: t("{n} lines: {items}", { n: lines.length, items: lines.map((line) => line.item).join(", ") }),
    quantity: sum((line) => line.quantity),
    unplanned: sum((line) => line.unplanned),
    due: Math.max(...standing.map((line) => line.due)),
    promised: isDated ? Math.max(...standing.map((line) => line.promised ?? 0)) : null,
    outcome: standing.find((line) => line.outcome !== "on_time")?.outcome ?? "on_time",
  };
}

/** Opens the order over the present view. */
export function OrderLink({ id, text = id }: { id: string; text?: string }): JSX.Element {
  return <Link href={useAddress().with({ order: id })}>{text}</Link>;
}

export function PromisedDate({ order }: { order: Order }): JSX.Element {
  const { book } = useSession();
  if (order.promised === null || (!isOpen(order) && order.state !== "shipped"))
    return <span class="muted">{isOpen(order) ? t("no date yet") : "–"}</span>;
  return (
    <span>
      {format.period(book, order.promised)}{" "}
      {order.promised > order.due && (
        <small class="behind">+{format.duration((order.promised - order.due) * book.period_minutes)}</small>
      )}
    </span>
  );
}

/** Only an order that is still to come is on time or late. */
export function OrderState({ order }: { order: Order }): JSX.Element {
  const { book } = useSession();
  const isDue = isOpen(order) && order.due <= book.periods;
  return (
    <span>
      {order.state !== "promised" && <Badge word={order.state} />}{" "}
      {isOpen(order) && <Badge word={isDue ? order.outcome : "beyond"} />}
    </span>
  );
}

interface Props {
  orders: Order[];
  sort?: string;
  onSort?: (sort: string) => void;
}

export function OrderTable({ orders, sort, onSort }: Props): JSX.Element {
  const { book } = useSession();
  const wholes = new Map<string, Order[]>();
  for (const order of orders) {
    const key = order.part_of === null ? `order ${order.order}` : `whole ${order.part_of}`;
    wholes.set(key, [...(wholes.get(key) ?? []), order]);
  }
  const heading = ([title, key]: (typeof COLUMNS)[number]): JSX.Element => {
    const direction = !key ? undefined : sort === key ? "ascending" : sort === `-${key}` ? "descending" : undefined;
    return (
      <th scope="col" class={key === "quantity" ? "number" : undefined} aria-sort={direction}>
        {key && onSort ? (
          <button class="sort" onClick={() => onSort(sort === key ? `-${key}` : key)}>
            {t(title)} {direction && <span aria-hidden="true">{direction === "ascending" ? "↑" : "↓"}</span>}
          </button>
        ) : (
          t(title)
        )}
      </th>
    );
  };
  return (
    <div class="scroll whole">
      <table class={onSort ? "orders cards sorted" : "orders cards"}>
        <thead>
          <tr>{COLUMNS.map(heading)}</tr>
        </thead>
        <tbody>
          {[...wholes.values()].map(asWhole).map((order) => (
            <tr key={order.order}>
              <td data-title={t("Order")}>
                <OrderLink id={order.order} text={order.part_of ?? order.order} />
              </td>
              <td data-title={t("Customer")} class="name">
                {order.customer ?? order.site}
              </td>
              <td data-title={t("Item")} class="name">
                {order.item}
              </td>
              <td data-title={t("Quantity")} class="number">
                {format.number(order.quantity)}
              </td>
              <td data-title={t("Requested")}>{format.period(book, order.due)}</td>
              <td data-title={t("Promised for")}>
                <PromisedDate order={order} />
              </td>
              <td>
                <OrderState order={order} />
              </td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
