// What needs attention, on one screen.
import type { JSX } from "preact";
import { withQuery } from "../api";
import * as format from "../format";
import { useBookFetch, useSession } from "../hooks";
import type { Row } from "../types";
import { Badge, Card, Link, Tile, Trouble } from "../ui/common";
import { Paged, Table } from "../ui/table";
import { t } from "../words";
import { Bottleneck, ResourceLoad } from "./load";
import { CONCERNS, TroubledOrders } from "./orders";
import { StockMap } from "./stock";

const MOST_RECEIPTS = 500;

interface Receipt {
  status: string;
  due_minute: number | null;
  row: Row;
}

type Summary = Record<keyof typeof CONCERNS | "overdue_receipts", number> & { receipts: Receipt[] };

interface Shortfall {
  site: string;
  item: string;
  quantity: number;
  rebuilt: { period: number } | null;
}

function Receipts({ receipts }: { receipts: Receipt[] }): JSX.Element {
  const { book } = useSession();
  const due = (minute: number | null): string =>
    minute === null ? t("no date yet") : format.period(book, Math.ceil(minute / book.period_minutes));
  return (
    <Card id="receipts" title={t("Overdue receipts")}>
      <Paged all={receipts} size={10}>
        {(page) => (
          <Table
            label={t("Overdue receipts")}
            titles={[t("Receipt"), t("Item"), t("Site"), t("Was due"), t("In the plan"), t("What to do")]}
            rows={page.map(({ status, due_minute: minute, row }) => [
              row.id ?? "–",
              `${row.quantity} × ${row.item}`,
              row.site,
              due(minute),
              <Badge word={status} />,
              <Link href={withQuery("/what-if", { table: "receipts", search: row.id ?? row.item })}>
                {t("Give it a new date")}
              </Link>,
            ])}
          />
        )}
      </Paged>
    </Card>
  );
}

function Shortfalls({ shortfalls }: { shortfalls: Shortfall[] }): JSX.Element {
  const { book } = useSession();
  return (
    <Card id="safety" title={t("Under safety stock")}>
      <Paged all={shortfalls} size={10}>
        {(page) => (
          <Table
            label={t("Under safety stock")}
            titles={[t("Item"), t("Site"), `>${t("Short by")}`, t("Rebuilt by")]}
            rows={page.map(({ site, item, quantity, rebuilt }) => [
              <Link href={`${withQuery("/supply", { site, item })}#stock`}>{item}</Link>,
              site,
              format.number(quantity),
              rebuilt ? format.period(book, rebuilt.period) : t("not inside the horizon"),
            ])}
          />
        )}
      </Paged>
    </Card>
  );
}

export function Attention(): JSX.Element {
  const summary = useBookFetch<Summary>(`/v1/attention?limit=${MOST_RECEIPTS}`);
  const shortfalls = useBookFetch<{ safety_stock_short: Shortfall[] }>("/v1/safety-stock").data?.safety_stock_short;
  const count = (label: string, value?: number): JSX.Element => (
    <Tile label={label} value={value === undefined ? "…" : format.number(value)} tone={value ? "warn" : "plain"} />
  );
  return (
    <>
      <ul class="tiles" aria-label={t("What needs attention")} aria-busy={!summary.isCurrent}>
        {Object.entries(CONCERNS).map(([name, title]) =>
          count(t(title), summary.data?.[name as keyof typeof CONCERNS]),
        )}
        {count(t("Overdue receipts"), summary.data?.overdue_receipts)}
        {count(t("Under safety stock"), shortfalls?.length)}
        <Bottleneck />
      </ul>
      <Trouble error={summary.error} retry={summary.retry} />
      <TroubledOrders />
      {!!summary.data?.receipts.length && <Receipts receipts={summary.data.receipts} />}
      {!!shortfalls?.length && <Shortfalls shortfalls={shortfalls} />}
      <ResourceLoad />
      <StockMap />
    </>
  );
}
