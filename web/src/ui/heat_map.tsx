// Figures by period or shift, each a button. The map is one tab stop, and the arrow keys move inside it.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { t } from "../words";

export const HEAT_COLUMNS = 28;
const ARROWS = new Map<string, [down: number, right: number]>([
  ["ArrowLeft", [0, -1]],
  ["ArrowRight", [0, 1]],
  ["ArrowUp", [-1, 0]],
  ["ArrowDown", [1, 0]],
]);

export interface HeatCell {
  text: string;
  /** All that it says, in words. */
  label: string;
  look: string;
  isChosen?: boolean;
  onChoose: () => void;
}

/** The text and colour for a share of a capacity. `most` is null where there is no limit. */
export function fullness(used: number, most: number | null): Pick<HeatCell, "text" | "look"> {
  if (most === 0) return { text: "×", look: "closed" };
  if (most === null) return { text: "∞", look: "heat-0" };
  const share = Math.floor((100 * used) / most + 1e-6);
  return { text: used > 0 ? String(Math.max(1, share)) : "", look: `heat-${share >= 95 ? 4 : Math.ceil(share / 32)}` };
}

interface Props {
  corner: string;
  columns: string[];
  rows: { name: string; cells: HeatCell[] }[];
}

export function HeatMap({ corner, columns, rows }: Props): JSX.Element {
  const [[atRow, atColumn], setAt] = useState<[number, number]>([0, 0]);
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLTableSectionElement }): void => {
    const step = ARROWS.get(event.key);
    if (!step) return;
    event.preventDefault();
    event.currentTarget.rows[atRow + step[0]]?.querySelectorAll("button")[atColumn + step[1]]?.focus();
  };
  const isStop = (row: number, column: number): boolean =>
    row === Math.min(atRow, rows.length - 1) && column === Math.min(atColumn, columns.length - 1);
  return (
    <div class="scroll whole">
      <table class="heat">
        <thead>
          <tr>
            {[corner, ...columns].map((title) => (
              <th scope="col">{title}</th>
            ))}
          </tr>
        </thead>
        <tbody onKeyDown={onKeyDown}>
          {rows.map(({ name, cells }, row) => (
            <tr>
              <th scope="row">{name}</th>
              {cells.map((cell, column) => (
                <td>
                  <button
                    class={cell.look}
                    tabIndex={isStop(row, column) ? 0 : -1}
                    title={cell.label}
                    aria-label={`${cell.text} · ${name}, ${cell.label}`}
                    aria-pressed={cell.isChosen}
                    onFocus={() => setAt([row, column])}
                    onClick={cell.onChoose}
                  >
                    {cell.text}
                  </button>
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

/** Moves a window of `size` columns, which begins at `from`, along all `count`. */
export function Slider({
  from,
  size,
  count,
  onMove,
}: {
  from: number;
  size: number;
  count: number;
  onMove: (from: number) => void;
}): JSX.Element | null {
  if (count <= size && from === 0) return null;
  return (
    <>
      <button disabled={from === 0} onClick={() => onMove(Math.max(0, from - size))}>
        ← {t("Sooner")}
      </button>
      <button disabled={from + size >= count} onClick={() => onMove(from + size)}>
        {t("Later")} →
      </button>
    </>
  );
}
