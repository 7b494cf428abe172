// The two pictures beside an answer: what could be had when, and where the units come from.
import type { JSX } from "preact";
import { withQuery } from "../api";
import * as format from "../format";
import { useBookFetch, useSession } from "../hooks";
import type { SupplyStep } from "../types";
import { AXIS_OF_PERIODS, colour, Plot } from "../ui/chart";
import { Await, Empty } from "../ui/common";
import { Gantt, type GanttRow } from "../ui/gantt";
import { Table } from "../ui/table";
import { t, term } from "../words";

const PERIODS_AROUND = 14;

export function Availability({
  site,
  item,
  quantity,
  due,
  complete,
}: {
  site: string;
  item: string;
  quantity: number;
  due: number;
  complete: number;
}): JSX.Element {
  const { book } = useSession();
  const loaded = useBookFetch<{ periods: { period: number; available: number | null }[] }>(
    withQuery("/v1/atp", { site, item }),
  );
  return (
    <Await loaded={loaded}>
      {(data) => {
        const shown = data.periods.slice(
          Math.max(book.clock.period - 1, due - PERIODS_AROUND),
          Math.max(complete + 1, due + PERIODS_AROUND / 2),
        );
        const top = Math.max(quantity * 1.25, ...shown.map((entry) => entry.available ?? 0));
        const text = (index: number): string => {
          const available = shown[index]?.available;
          return available == null ? t("no limit") : format.number(available);
        };
        const label = shown
          .map((entry, index) => `${format.period(book, entry.period, "short")}: ${text(index)}`)
          .join(", ");
        return (
          <>
            <Plot
              label={`${t("Available to promise")}. ${label}`}
              height={190}
              config={{
                type: "bar",
                data: {
                  labels: shown.map((entry) => format.period(book, entry.period, "short")),
                  datasets: [
                    {
                      type: "line",
                      label: t("Asked for"),
                      data: shown.map((entry) => (entry.period >= due ? quantity : null)),
                      borderColor: colour("text"),
                      backgroundColor: colour("card"),
                      borderWidth: 2,
                      borderDash: [5, 4],
                      pointRadius: shown.map((entry) => (entry.period === due ? 4 : 0)),
                      pointBackgroundColor: colour("text"),
                    },
                    {
                      label: t("Available"),
                      data: shown.map((entry) => entry.available ?? top),
                      backgroundColor: colour("ship"),
                      borderRadius: 3,
                      maxBarThickness: 36,
                    },
                  ],
                },
                options: {
                  interaction: { mode: "index", intersect: false },
                  scales: {
                    x: AXIS_OF_PERIODS,
                    y: { beginAtZero: true, suggestedMax: top, ticks: { maxTicksLimit: 6 } },
                  },
                  plugins: {
                    tooltip: {
                      filter: (point) => point.datasetIndex === 1,
                      callbacks: { label: (point) => text(point.dataIndex) },
                    },
                  },
                },
              }}
            />
            {shown.some((entry) => entry.available === null) && (
              <p class="muted">{t("A bar of full height has no limit.")}</p>
            )}
          </>
        );
      }}
    </Await>
  );
}

export function Timeline({ supply }: { supply: SupplyStep[] }): JSX.Element {
  const { book } = useSession();
  if (supply.length === 0) return <Empty>{t("Nothing is reserved for a refused order.")}</Empty>;
  const moves = supply.filter((step) => step.activity !== "stock");
  // Stock has been there all along; it is drawn where the first step begins.
  const first = moves.length ? Math.min(...moves.map((step) => step.start_minute)) : book.clock.minute;
  const rows = new Map<string, { steps: SupplyStep[]; total: number }>();
  for (const step of supply) {
    const key = JSON.stringify([step.activity, step.site, step.to, step.item, step.recipe ?? step.mode]);
    const row = rows.get(key) ?? { steps: [], total: 0 };
    rows.set(key, { steps: [...row.steps, step], total: row.total + step.quantity });
  }
  const gantt = [...rows.values()].flatMap(({ steps, total }): GanttRow[] =>
    steps.slice(0, 1).map(({ activity, site, to, item, ...way }) => ({
      activity,
      label: `${term(activity)}: ${format.number(total)} × ${format.withRecipeOrMode(item, way)}, ${format.route(site, to)}`,
      bars: steps.map((step) => ({
        ...(activity === "stock" ? { start_minute: first, finish_minute: first } : step),
        text: format.number(step.quantity),
      })),
    })),
  );
  return (
    <>
      <Gantt label={t("Where the units come from")} calendar={book} rows={gantt} />
      <details>
        <summary>{t("Each step")}</summary>
        <Table
          label={t("Each step")}
          titles={[t("Step"), `>${t("Quantity")}`, t("Item"), t("Where"), t("Starts")]}
          rows={supply.map((step) => [
            term(step.activity),
            format.number(step.quantity),
            format.withRecipeOrMode(step.item, step),
            format.route(step.site, step.to),
            step.activity === "stock" ? t("on hand") : format.startMoment(book, step.start_minute),
          ])}
        />
      </details>
    </>
  );
}
