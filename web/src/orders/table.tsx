// Orders in rows, with the requested date beside the promised one.
import type { JSX } from "preact";
import * as format from "../format";
import { useSession } from "../hooks";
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
  ["Outcome"],
  ["State"],
];

interface Props {
  orders: Order[];
  linkTo: (order: string) => string;
  sort?: string;
  onSort?: (sort: string) => void;
}

export function PromisedDate({ order }: { order: Order }): JSX.Element {
  const { book } = useSession();
  if (order.promised === null) return <span class="muted">{order.unplanned > 0 ? t("no date yet") : "–"}</span>;
  return (
    <>
      {format.period(book, order.promised)}{" "}
      {order.promised > order.due && (
        <small class="behind">+{format.duration((order.promised - order.due) * book.period_minutes)}</small>
      )}
    </>
  );
}

export function OrderTable({ orders, linkTo, sort, onSort }: Props): JSX.Element {
  const { book } = useSession();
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
      <table class="orders">
        <thead>
          <tr>{COLUMNS.map(heading)}</tr>
        </thead>
        <tbody>
          {orders.map((order) => (
            <tr key={order.order}>
              <td>
                <Link href={linkTo(order.order)}>{order.order}</Link>
              </td>
              <td class="name">{order.site}</td>
              <td class="name">{order.item}</td>
              <td class="number">{format.number(order.quantity)}</td>
              <td>{format.period(book, order.due)}</td>
              <td>
                <PromisedDate order={order} />
              </td>
              <td>
                <Badge word={order.outcome} />
              </td>
              <td>{order.state !== "refused" && <Badge word={order.state} />}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
