// Bars on a time axis. A row's label says what kind it is; the colour only repeats that.
import type { JSX } from "preact";
import * as format from "../format";
import type { Calendar } from "../types";
import { colour, Plot } from "./chart";

export interface GanttRow {
  label: string;
  activity: string;
  bars: { start_minute: number; finish_minute: number; text: string }[];
}

const LONGEST_LABEL = 52;

export function Gantt({ label, calendar, rows }: { label: string; calendar: Calendar; rows: GanttRow[] }): JSX.Element {
  const length = calendar.period_minutes;
  const bars = rows.flatMap((row, index) =>
    row.bars.map((bar) => ({ ...bar, row: String(index), activity: row.activity })),
  );
  // The axis counts periods, with period n drawn around n, so that its date stands under its middle.
  const x = (minute: number): number => minute / length + 0.5;
  const first = Math.max(1, Math.ceil(Math.min(...bars.map((bar) => bar.start_minute)) / length));
  const last = Math.max(first, Math.ceil(Math.max(...bars.map((bar) => bar.finish_minute)) / length));
  const step = Math.ceil((last - first + 1) / 10);
  const ticks = Array.from({ length: Math.floor((last - first) / step) + 1 }, (_, index) => ({
    value: first + index * step,
  }));
  const shorten = (text: string): string =>
    text.length > LONGEST_LABEL ? `${text.slice(0, LONGEST_LABEL - 1)}…` : text;
  const colours = new Map(
    ["make", "ship", "stock", "receipt"].map((activity) => [
      activity,
      colour(activity === "receipt" ? "stock" : activity),
    ]),
  );
  return (
    <Plot
      label={label}
      height={rows.length * 26 + 44}
      config={{
        type: "bar",
        data: {
          labels: rows.map((_, index) => String(index)),
          datasets: [
            {
              data: bars.map((bar) => ({ y: bar.row, x: [x(bar.start_minute), x(bar.finish_minute)] })),
              backgroundColor: bars.map((bar) => colours.get(bar.activity)),
              borderColor: colour("card"),
              borderWidth: 0.5,
              borderRadius: 3,
              borderSkipped: false,
              minBarLength: 6,
              barThickness: 14,
            },
          ],
        },
        options: {
          indexAxis: "y",
          scales: {
            x: {
              min: first - 0.55,
              max: last + 0.55,
              grid: { offset: step === 1 },
              afterBuildTicks: (axis) => void (axis.ticks = ticks),
              ticks: { maxRotation: 0, callback: (value) => format.period(calendar, Number(value), "short") },
            },
            y: {
              grid: { display: false },
              title: { text: rows.map((row) => row.label) },
              ticks: { autoSkip: false, callback: (_, index) => shorten(rows[index]?.label ?? "") },
            },
          },
          plugins: {
            legend: { display: false },
            tooltip: {
              displayColors: false,
              callbacks: {
                title: ([point]) => rows[Number(bars[point?.dataIndex ?? 0]?.row)]?.label,
                label: ({ dataIndex }) => {
                  const bar = bars[dataIndex];
                  return (
                    bar &&
                    `${bar.text}: ${format.startMoment(calendar, bar.start_minute)} – ${format.moment(calendar, bar.finish_minute)}`
                  );
                },
              },
            },
          },
        },
      }}
    />
  );
}
