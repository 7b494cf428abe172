// How full each limit is in each period, and the orders behind one cell.
import type { JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { withQuery } from "../api";
import * as format from "../format";
import { useAddress, useBookFetch, useSession } from "../hooks";
import { OrderLink, PromisedDate } from "../orders/table";
import type { LimitUse, Order } from "../types";
import { Await, Card, Empty } from "../ui/common";
import { Field } from "../ui/fields";
import { fullness, HEAT_COLUMNS, HeatMap, Slider, type HeatCell } from "../ui/heat_map";
import { Pager, Table } from "../ui/table";
import { t, term } from "../words";

const ROWS = 15;

export const limitName = (limit: LimitUse): string =>
  `${term(limit.activity)}: ${format.route(limit.site, limit.to)}${limit.item ? `, ${limit.item}` : ""}`;

function Behind({ limit, period }: { limit: LimitUse; period: number }): JSX.Element {
  const { book } = useSession();
  const loaded = useBookFetch<{ total: number; orders: { load: number; order: Order }[] }>(
    withQuery(`/v1/limits/${limit.id}/orders`, { period }),
  );
  const title = t("Orders behind {limit}, {date}", { limit: limitName(limit), date: format.period(book, period) });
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
                  `>${t("Capacity used")}`,
                  t("Requested"),
                  t("Promised for"),
                ]}
                rows={orders.map(({ load, order }) => [
                  <OrderLink id={order.order} />,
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

function LimitMap({ limits, periods }: { limits: LimitUse[]; periods: number[] }): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const chosen = `${address.get("limit")} ${address.get("period")}`;
  const dates = periods.map((period) => format.period(book, period));
  const cell = (limit: LimitUse, period: number, column: number): HeatCell => {
    const { limit: most, used } = limit.periods[period - 1] ?? { limit: null, used: 0 };
    const use =
      most === null
        ? t("no limit")
        : most === 0
          ? t("closed")
          : t("{used} of {limit}", { used: format.number(used, 2), limit: format.number(most) });
    return {
      ...fullness(used, most),
      label: `${dates[column]}: ${use}`,
      isChosen: chosen === `${limit.id} ${period}`,
      onChoose: () => address.change({ limit: limit.id, period }),
    };
  };
  return (
    <HeatMap
      corner={t("% used")}
      columns={periods.map((period) => format.period(book, period, "short"))}
      rows={limits.map((limit) => ({
        name: limitName(limit),
        cells: periods.map((period, column) => cell(limit, period, column)),
      }))}
    />
  );
}

export function Limits(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const [search, offset] = [address.get("search"), Number(address.get("offset"))];
  const from = Number(address.get("from") || Math.max(0, Math.min(book.clock.period - 1, book.periods - HEAT_COLUMNS)));
  const loaded = useBookFetch<{ total: number; limits: LimitUse[] }>(
    withQuery("/v1/limits", { search, offset, limit: ROWS }),
    { delay: search ? 120 : 0 },
  );
  const chosen = loaded.data?.limits.find((limit) => String(limit.id) === address.get("limit"));
  const tools = (
    <div class="actions">
      <Field
        label={t("Find a limit")}
        type="search"
        placeholder={t("Site or item")}
        value={search}
        onChange={(next) => address.change({ search: next, offset: undefined })}
      />
      <Slider from={from} size={HEAT_COLUMNS} count={book.periods} onMove={(next) => address.change({ from: next })} />
    </div>
  );
  return (
    <Card title={t("Use of each limit")} tools={loaded.data?.total || search ? tools : undefined}>
      <Await loaded={loaded}>
        {({ total, limits }) =>
          total === 0 ? (
            <Empty>{t(search ? "Nothing matches." : "The tables set no limits.")}</Empty>
          ) : (
            <>
              <LimitMap limits={limits} periods={format.periods(book).slice(from, from + HEAT_COLUMNS)} />
              <p class="muted">
                {t("The fullest come first; × is closed. Choose a cell to see the orders behind it.")}
              </p>
              <Pager
                offset={offset}
                size={ROWS}
                total={total}
                onMove={(next) => address.change({ offset: next || undefined })}
              />
            </>
          )
        }
      </Await>
      {chosen && <Behind limit={chosen} period={Number(address.get("period"))} />}
    </Card>
  );
}
