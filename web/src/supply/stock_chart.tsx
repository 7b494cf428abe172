// Projected stock of one item at one site.
import type { JSX } from "preact";
import * as format from "../format";
import { useSession } from "../hooks";
import { AXIS_OF_PERIODS, colour, Plot } from "../ui/chart";
import { Empty } from "../ui/common";
import { Table } from "../ui/table";
import { t } from "../words";

export interface Level {
  period: number;
  stock: number;
  free: number;
  arriving: number;
  leaving: number;
}

export function StockChart({ levels }: { levels: Level[] }): JSX.Element {
  const { book } = useSession();
  if (levels.every((level) => level.stock === 0 && level.arriving === 0 && level.leaving === 0))
    return <Empty>{t("None of this item is at this site, or planned to pass through it.")}</Empty>;
  const line = {
    type: "line" as const,
    stepped: "middle" as const,
    pointRadius: 0,
    borderWidth: 2,
    backgroundColor: colour("card"),
  };
  return (
    <>
      <Plot
        label={t("Projected stock")}
        height={260}
        config={{
          type: "bar",
          data: {
            labels: levels.map((level) => format.period(book, level.period, "short")),
            datasets: [
              { ...line, label: t("Stock"), data: levels.map((level) => level.stock), borderColor: colour("text") },
              {
                ...line,
                label: t("Free"),
                data: levels.map((level) => level.free),
                borderColor: colour("stock"),
                borderDash: [5, 4],
              },
              {
                label: t("Arriving (up)"),
                data: levels.map((level) => level.arriving),
                backgroundColor: colour("ship"),
                grouped: false,
                maxBarThickness: 20,
              },
              {
                label: t("Leaving (down)"),
                data: levels.map((level) => -level.leaving),
                backgroundColor: colour("make"),
                grouped: false,
                maxBarThickness: 20,
              },
            ],
          },
          options: {
            interaction: { mode: "index", intersect: false },
            scales: { x: AXIS_OF_PERIODS, y: { ticks: { maxTicksLimit: 7 } } },
          },
        }}
      />
      <details>
        <summary>{t("The figures")}</summary>
        <Table
          label={t("Projected stock")}
          isWide
          titles={[
            t("Date"),
            ...[t("Arriving (up)"), t("Leaving (down)"), t("Stock"), t("Free")].map((title) => `>${title}`),
          ]}
          rows={levels.map((level) => [
            format.period(book, level.period),
            ...[level.arriving, level.leaving, level.stock, level.free].map((value) => format.number(value)),
          ])}
        />
      </details>
    </>
  );
}
