// How full each limit is in each period, and the orders behind one cell.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { withQuery } from "../api";
import * as format from "../format";
import { go, useAddress, useBookFetch, useSession } from "../hooks";
import { PromisedDate } from "../orders/table";
import type { LimitUse, Order } from "../types";
import { Await, Card, Empty, Field, Link, Pager, Table } from "../ui/common";
import { t, term } from "../words";

const ROWS = 15;
const COLUMNS = 28;
const ARROWS = new Map([
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
]);

const nameOf = (limit: LimitUse): string =>
  `${term(limit.activity)}: ${format.route(limit.site, limit.to)}${limit.item ? `, ${limit.item}` : ""}`;

function Behind({ limit, period }: { limit: LimitUse; period: number }): JSX.Element {
  const { book } = useSession();
  const loaded = useBookFetch<{ total: number; orders: { load: number; order: Order }[] }>(
    withQuery(`/v1/limits/${limit.id}/orders`, { period }),
  );
  const title = t("Orders behind {limit}, {date}", { limit: nameOf(limit), date: format.period(book, period) });
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => heading.current?.scrollIntoView({ block: "nearest" }), [limit.id, period]);
  return (
    <>
      <h3 ref={heading} aria-live="polite">
        {title}
      </h3>
      <Await loaded={loaded}>
        {({ total, orders }) =>
          total === 0 ? (
            <Empty>{t("No order uses it then.")}</Empty>
          ) : (
            <>
              <Table
                label={title}
                titles={[
                  t("Order"),
                  t("Customer"),
                  t("Item"),
                  `>${t("Takes of the limit")}`,
                  t("Requested"),
                  t("Promised for"),
                ]}
                rows={orders.map(({ load, order }) => [
                  <Link href={withQuery("/orders", { order: order.order })}>{order.order}</Link>,
                  order.site,
                  order.item,
                  format.number(load, 2),
                  format.period(book, order.due),
                  <PromisedDate order={order} />,
                ])}
              />
              {total > orders.length && (
                <p class="muted">
                  {t("The largest {n} of {total}.", { n: orders.length, total: format.number(total) })}
                </p>
              )}
            </>
          )
        }
      </Await>
    </>
  );
}

function HeatMap({ limits, periods }: { limits: LimitUse[]; periods: number[] }): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  // The map is one tab stop; the arrow keys move inside it.
  const [[atRow, atColumn], setAt] = useState([0, 0]);
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLTableSectionElement }): void => {
    const [down, right] = ARROWS.get(event.key) ?? [];
    if (down === undefined || right === undefined) return;
    event.preventDefault();
    event.currentTarget.rows[(atRow ?? 0) + down]?.querySelectorAll("button")[(atColumn ?? 0) + right]?.focus();
  };
  const cell = (limit: LimitUse, row: number, period: number, column: number): JSX.Element => {
    const { limit: most, used } = limit.periods[period - 1] ?? { limit: null, used: 0 };
    const share = most ? Math.floor((100 * used) / most + 1e-6) : 0;
    const use =
      most === null
        ? t("no limit")
        : most === 0
          ? t("closed")
          : t("{used} of {limit}", { used: format.number(used, 2), limit: format.number(most) });
    const label = `${nameOf(limit)}, ${format.period(book, period)}: ${use}`;
    const sign = most === 0 ? "×" : most === null ? "∞" : used > 0 ? String(Math.max(1, share)) : "";
    const isStop =
      row === Math.min(atRow ?? 0, limits.length - 1) && column === Math.min(atColumn ?? 0, periods.length - 1);
    return (
      <td>
        <button
          class={most === 0 ? "closed" : `heat-${share >= 98 ? 4 : Math.ceil(share / 33)}`}
          tabIndex={isStop ? 0 : -1}
          title={label}
          aria-label={`${sign}${most && sign ? "%" : ""} ${label}`}
          aria-pressed={address.get("limit") === String(limit.id) && address.get("period") === String(period)}
          onFocus={() => setAt([row, column])}
          onClick={() => go(address.with({ limit: limit.id, period }), true)}
        >
          {sign}
        </button>
      </td>
    );
  };
  return (
    <div class="scroll whole">
      <table class="heat">
        <thead>
          <tr>
            <th scope="col">{t("% used")}</th>
            {periods.map((period) => (
              <th scope="col">{format.period(book, period, "short")}</th>
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={onKeyDown}>
          {limits.map((limit, row) => (
            <tr>
              <th scope="row">{nameOf(limit)}</th>
              {periods.map((period, column) => cell(limit, row, period, column))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Limits(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const [search, offset] = [address.get("search"), Number(address.get("offset"))];
  const from = Number(address.get("from") || Math.max(0, Math.min(book.clock.period - 1, book.periods - COLUMNS)));
  const loaded = useBookFetch<{ total: number; limits: LimitUse[] }>(
    withQuery("/v1/limits", { search, offset, limit: ROWS }),
    { delay: search ? 120 : 0 },
  );
  const chosen = loaded.data?.limits.find((limit) => String(limit.id) === address.get("limit"));
  const move = (to: number): void =>
    go(address.with({ from: Math.max(0, Math.min(to, book.periods - COLUMNS)) }), true);
  const tools = (
    <div class="actions">
      <Field
        label={t("Find a limit")}
        type="search"
        placeholder={t("Site or item")}
        value={search}
        onChange={(next) => go(address.with({ search: next, offset: undefined }), true)}
      />
      {book.periods > COLUMNS && (
        <button disabled={from === 0} onClick={() => move(from - COLUMNS)}>
          ← {t("Sooner")}
        </button>
      )}
      {book.periods > COLUMNS && (
        <button disabled={from + COLUMNS >= book.periods} onClick={() => move(from + COLUMNS)}>
          {t("Later")} →
        </button>
      )}
    </div>
  );
  return (
    <Card title={t("Use of each limit")} tools={tools}>
      <Await loaded={loaded}>
        {({ total, limits }) =>
          total === 0 ? (
            <Empty>{t(search ? "Nothing matches." : "The tables set no limits.")}</Empty>
          ) : (
            <>
              <HeatMap limits={limits} periods={format.periods(book).slice(from, from + COLUMNS)} />
              <p class="muted">
                {t("The fullest come first; × is closed. Choose a cell to see the orders behind it.")}
              </p>
              <Pager
                offset={offset}
                size={ROWS}
                total={total}
                onMove={(next) => go(address.with({ offset: next || undefined }), true)}
              />
            </>
          )
        }
      </Await>
      {chosen && <Behind limit={chosen} period={Number(address.get("period"))} />}
    </Card>
  );
}
