// Tables, and their pages.
import type { ComponentChildren, JSX } from "preact";
import { useState } from "preact/hooks";
import { number } from "../format";
import { t } from "../words";

/** A title that starts with ">" is that of a column of numbers. On a phone, each row becomes a small card. */
export function Table({
  label,
  titles,
  rows,
  isWide = false,
}: {
  label: string;
  titles: string[];
  rows: ComponentChildren[][];
  /** Its columns are to be compared, so it scrolls instead. */
  isWide?: boolean;
}): JSX.Element {
  const align = (column: number): string | undefined => (titles[column]?.startsWith(">") ? "number" : undefined);
  return (
    <div class="scroll whole" tabIndex={0} role="group" aria-label={label}>
      <table class={titles.length > 2 && !isWide ? "cards" : undefined}>
        <thead>
          <tr>
            {titles.map((title, column) => (
              <th scope="col" class={align(column)}>
                {title.replace(/^>/, "")}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr>
              {row.map((cell, column) => (
                <td class={align(column)} data-title={titles[column]?.replace(/^>/, "")}>
                  {cell}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

export function Pager({
  offset,
  size,
  total,
  onMove,
}: {
  offset: number;
  size: number;
  total: number;
  onMove: (offset: number) => void;
}): JSX.Element | null {
  if (total <= size && offset === 0) return null;
  return (
    <div class="pager">
      <span role="status">
        {t("{first}–{last} of {total}", {
          first: number(Math.min(total, offset + 1)),
          last: number(Math.min(total, offset + size)),
          total: number(total),
        })}
      </span>
      <button disabled={offset === 0} onClick={() => onMove(Math.max(0, offset - size))}>
        {t("Previous")}
      </button>
      <button disabled={offset + size >= total} onClick={() => onMove(offset + size)}>
        {t("Next")}
      </button>
    </div>
  );
}

/** For a list that has come whole. */
export function Paged<T>({
  all,
  size = 20,
  children,
}: {
  all: T[];
  size?: number;
  children: (page: T[]) => JSX.Element;
}): JSX.Element {
  const [asked, setOffset] = useState(0);
  const offset = asked < all.length ? asked : 0;
  return (
    <>
      {children(all.slice(offset, offset + size))}
      <Pager offset={offset} size={size} total={all.length} onMove={setOffset} />
    </>
  );
}
