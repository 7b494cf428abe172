// Projected stock of many items at once.
import type { JSX } from "preact";
import { withQuery } from "../api";
import * as format from "../format";
import { go, useAddress, useBookFetch, useSession } from "../hooks";
import { Await, Card, Empty } from "../ui/common";
import { Field } from "../ui/fields";
import { HeatMap, Slider, type HeatCell } from "../ui/heat_map";
import { Pager } from "../ui/table";
import { t } from "../words";

const ROWS = 12;
const COLUMNS = 21;

interface StockRow {
  site: string;
  item: string;
  safety_stock: number;
  stock: number[];
}

export function StockMap(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const [search, offset] = [address.get("stock"), Number(address.get("items"))];
  const from = Number(address.get("from") || Math.min(book.clock.period, book.periods) - 1);
  const loaded = useBookFetch<{ total: number; first_period: number; rows: StockRow[] }>(
    withQuery("/v1/stocks", { search, offset, limit: ROWS, from: from + 1, periods: COLUMNS }),
    { delay: search ? 120 : 0 },
  );
  const cell = ({ site, item, safety_stock: safety }: StockRow, level: number, date = ""): HeatCell => ({
    text: format.number(level, 1),
    look: level < safety ? "heat-4" : level > 0 ? "heat-1" : "closed",
    label: level < safety ? t("{date}: under its safety stock of {n}", { date, n: format.number(safety) }) : date,
    onChoose: () => go(`${withQuery("/supply", { site, item })}#stock`),
  });
  const tools = (
    <div class="actions">
      <Field
        label={t("Find stock")}
        type="search"
        placeholder={t("Site or item")}
        value={search}
        onChange={(stock) => address.change({ stock, items: undefined })}
      />
      <Slider from={from} size={COLUMNS} count={book.periods} onMove={(next) => address.change({ from: next })} />
    </div>
  );
  return (
    <Card id="stock" title={t("Projected stock")} tools={tools}>
      <Await loaded={loaded}>
        {({ total, first_period: first, rows }) => {
          if (!rows[0]) return <Empty>{t("Nothing matches.")}</Empty>;
          const dates = rows[0].stock.map((_, n) => format.period(book, first + n, "short"));
          return (
            <>
              <HeatMap
                corner={t("Stock")}
                columns={dates}
                rows={rows.map((row) => ({
                  name: `${row.item}, ${row.site}`,
                  cells: row.stock.map((level, n) => cell(row, level, dates[n])),
                }))}
              />
              <p class="muted">
                {t("At each period's end. What falls under its safety stock is marked, and comes first.")}
              </p>
              <Pager
                offset={offset}
                size={ROWS}
                total={total}
                onMove={(next) => address.change({ items: next || undefined })}
              />
            </>
          );
        }}
      </Await>
    </Card>
  );
}
