// One plan in pictures. The page and the stand-alone report both show it.
import type { JSX } from "preact";
import * as format from "../format";
import { COST_PARTS, type Picture } from "../types";
import { colour, Plot } from "../ui/chart";
import { Card, Empty } from "../ui/common";
import { Table } from "../ui/table";
import { Gantt } from "../ui/gantt";
import { t, term } from "../words";

function CostByPart({ cost }: Picture): JSX.Element {
  const parts = COST_PARTS.filter((part) => cost[part] >= 0.005).sort((a, b) => cost[b] - cost[a]);
  if (parts.length === 0) return <Empty>{t("The plan costs nothing.")}</Empty>;
  const labels = parts.map((part) => `${term(part)} ${format.percent(cost[part] / cost.total, 1)}`);
  return (
    <Plot
      label={`${t("Cost by part")}. ${labels.join(", ")}`}
      height={parts.length * 28 + 40}
      config={{
        type: "bar",
        data: {
          labels,
          datasets: [
            {
              data: parts.map((part) => cost[part]),
              backgroundColor: colour("ship"),
              borderRadius: 3,
              barThickness: 16,
            },
          ],
        },
        options: {
          indexAxis: "y",
          scales: { x: { ticks: { maxTicksLimit: 5 } }, y: { grid: { display: false } } },
          plugins: { legend: { display: false } },
        },
      }}
    />
  );
}

function Containers({ containers }: Picture): JSX.Element {
  if (containers.length === 0) return <Empty>{t("The plan uses no containers.")}</Empty>;
  const fill = (lane: Picture["containers"][number]): JSX.Element => (
    <span class="fill">
      <progress value={lane.size / lane.room} aria-label={format.route(lane.from, lane.to)} />{" "}
      {format.percent(lane.size / lane.room)}
    </span>
  );
  return (
    <Table
      label={t("Container fill")}
      titles={[t("Lane"), `>${t("Containers")}`, t("Mean fill")]}
      rows={containers.map((lane) => [
        format.withRecipeOrMode(format.route(lane.from, lane.to), lane),
        format.number(lane.containers),
        fill(lane),
      ])}
    />
  );
}

function Sites({ sites }: Picture): JSX.Element {
  if (sites.length === 0) return <Empty>{t("The plan uses no site.")}</Empty>;
  return (
    <ul class="sites">
      {sites.map((site) => (
        <li class={site.open ? "open" : "shut"}>
          <strong>{site.site}</strong>
          <small>
            {[
              site.open ? `● ${t("Open")}` : `○ ${t("Closed")}`,
              term(site.kind),
              site.fixed_cost > 0 && format.number(site.fixed_cost, 2),
            ]
              .filter(Boolean)
              .join(" · ")}
          </small>
        </li>
      ))}
    </ul>
  );
}

export function PlanPicture({ picture }: { picture: Picture }): JSX.Element {
  const rows = picture.rows.map(({ activity, site, to, bars }) => ({
    activity,
    label: `${term(activity)}: ${format.route(site, to)}`,
    bars: bars.map((bar) => ({
      ...bar,
      text: `${format.number(bar.quantity)} ${bar.item === null ? t("of several items") : `× ${bar.item}`}`,
    })),
  }));
  return (
    <>
      <div class="columns">
        <Card title={t("Cost by part")}>
          <CostByPart {...picture} />
        </Card>
        <Card title={t("Container fill")}>
          <Containers {...picture} />
        </Card>
      </div>
      <Card title={t("Moves")}>
        {rows.length ? (
          <Gantt label={t("Moves")} calendar={picture} rows={rows} />
        ) : (
          <Empty>{t("The plan makes and ships nothing.")}</Empty>
        )}
        {picture.row_count > rows.length && (
          <p class="muted">
            {t("The largest {n} of {total}.", { n: rows.length, total: format.number(picture.row_count) })}
          </p>
        )}
      </Card>
      <Card title={t("Open sites")}>
        <Sites {...picture} />
      </Card>
    </>
  );
}
