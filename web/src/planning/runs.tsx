// Planning runs side by side: how they converge, and what their plans cost.
import type { JSX } from "preact";
import * as format from "../format";
import { told } from "../messages";
import { COST_PARTS, type Job } from "../types";
import { colour, Plot } from "../ui/chart";
import { Badge, Card, Empty } from "../ui/common";
import { Table } from "../ui/table";
import { t, term } from "../words";

export interface Run {
  name: string;
  job: Pick<Job, "state" | "seconds" | "progress" | "status" | "bound" | "cost" | "reasons" | "error">;
}

const COLOURS = ["ship", "make", "stock", "other"];
const SHAPES = ["circle", "triangle", "rect", "rectRot"] as const;

/** The best cost and bound known at each point; a method may report a worse one as it searches. */
function course({ progress, seconds }: Run["job"], key: "best" | "bound"): { x: number; y: number }[] {
  const points: { x: number; y: number }[] = [];
  for (const point of progress) {
    const [y, last] = [point[key], points.at(-1)?.y];
    if (y !== null && (last === undefined || (key === "best" ? y < last : y > last)))
      points.push({ x: point.seconds, y });
  }
  return [...points, ...points.slice(-1).map(({ y }) => ({ x: seconds, y }))];
}

export function Convergence({ runs }: { runs: Run[] }): JSX.Element {
  const datasets = runs
    .flatMap(({ name, job }, index) =>
      (["best", "bound"] as const).map((key) => ({
        label: `${runs.length > 1 ? `${name}: ` : ""}${t(key === "best" ? "Best cost" : "Lower bound")}`,
        data: course(job, key),
        stepped: true,
        borderWidth: 2,
        borderDash: key === "best" ? [] : [5, 4],
        borderColor: colour(COLOURS[index] ?? "text"),
        backgroundColor: colour(key === "best" ? (COLOURS[index] ?? "text") : "card"),
        pointStyle: SHAPES[index],
      })),
    )
    .filter((dataset) => dataset.data.length > 0);
  // The first plans and bounds can be far out, and would flatten the part that matters.
  const ends = datasets.map((dataset) => dataset.data.at(-1)?.y ?? 0);
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const room = Math.max(2 * (high - low), 0.1 * high);
  const all = datasets.flatMap((dataset) => dataset.data.map((point) => point.y));
  const y = {
    min: all.some((value) => value < low - room) && low > room ? low - room : undefined,
    max: all.some((value) => value > high + room) ? high + room : undefined,
  };
  return (
    <Card title={t("Cost and bound over time")}>
      {datasets.length === 0 ? (
        <Empty>{t("No plan or bound yet.")}</Empty>
      ) : (
        <Plot
          label={t("Cost and bound over time")}
          height={runs.length > 2 ? 320 : 420}
          config={{
            type: "line",
            data: { datasets },
            options: {
              scales: {
                x: {
                  type: "linear",
                  min: 0,
                  title: { display: true, text: t("Seconds") },
                  ticks: { maxTicksLimit: 8 },
                },
                y: { ...y, grace: "5%", ticks: { includeBounds: false, maxTicksLimit: 7 } },
              },
              plugins: { legend: { labels: { usePointStyle: true } } },
            },
          }}
        />
      )}
    </Card>
  );
}

export function Results({ runs }: { runs: Run[] }): JSX.Element {
  const figures = runs.map(({ job }) => ({
    best: job.cost?.total ?? course(job, "best").at(-1)?.y,
    bound: job.bound ?? course(job, "bound").at(-1)?.y,
  }));
  const money = (value: number | undefined): string => (value === undefined ? "–" : format.money(value));
  const parts = COST_PARTS.filter((part) => runs.some(({ job }) => (job.cost?.[part] ?? 0) >= 0.005));
  return (
    <Card title={t("Result")}>
      <Table
        label={t("Result")}
        isWide
        titles={[t("Run"), ...runs.map((run) => `>${run.name}`)]}
        rows={[
          [
            t("State"),
            ...runs.map(({ job }) => (
              <span role="status">
                <Badge word={job.status ?? job.state} />
              </span>
            )),
          ],
          [<strong>{t("Total cost")}</strong>, ...figures.map(({ best }) => <strong>{money(best)}</strong>)],
          ...parts.map((part) => [
            <span class="part">{term(part)}</span>,
            ...runs.map(({ job }) => money(job.cost?.[part])),
          ]),
          [t("Lower bound"), ...figures.map(({ bound }) => money(bound))],
          [
            t("Gap"),
            ...figures.map(({ best, bound }) =>
              best && bound !== undefined ? format.percent(Math.max(0, 1 - bound / best), 2) : "–",
            ),
          ],
          [t("Seconds"), ...runs.map(({ job }) => format.number(job.seconds, 1))],
        ]}
      />
      {runs.flatMap(({ name, job }) =>
        (job.error ? [job.error] : (job.reasons ?? [])).map((reason) => (
          <p class="notice warn">
            <strong>{name}:</strong> {told(reason)}
          </p>
        )),
      )}
    </Card>
  );
}
