// The small parts that every view is made of.
import type { ComponentChildren, JSX } from "preact";
import { useId } from "preact/hooks";
import { number, periodValue } from "../format";
import { go, type Loaded } from "../hooks";
import type { Book } from "../types";
import { t, term } from "../words";

export interface Children {
  children?: ComponentChildren;
}

export function Link({
  href,
  children,
  ...rest
}: { href: string; class?: string; "aria-current"?: "page" } & Children): JSX.Element {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(href);
  };
  return (
    <a href={href} onClick={follow} {...rest}>
      {children}
    </a>
  );
}

export function Card({ title, tools, children }: { title: string; tools?: ComponentChildren } & Children): JSX.Element {
  return (
    <section class="card">
      <div class="card-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

export const Empty = ({ children }: Children): JSX.Element => <p class="empty">{children}</p>;

export function Trouble({ error, retry }: { error?: Error; retry?: () => void }): JSX.Element | null {
  if (!error) return null;
  return (
    <p class="notice bad" role="alert">
      <span aria-hidden="true">✕ </span>
      {error.message} {retry && <button onClick={retry}>{t("Try again")}</button>}
    </p>
  );
}

/** Shows what has been fetched; else that it is on its way, or why it is not. */
export function Await<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children: (data: T) => ComponentChildren;
}): JSX.Element {
  if (loaded.error) return <Trouble error={loaded.error} retry={loaded.retry} />;
  if (loaded.data === undefined) {
    return (
      <p class="empty loading" role="status">
        {t("Loading…")}
      </p>
    );
  }
  return <div aria-busy={!loaded.isCurrent}>{children(loaded.data)}</div>;
}

// Each has a sign and a word beside its colour.
const LOOKS = new Map<string, [tone: string, sign: string]>([
  ["on_time", ["good", "✓"]],
  ["earlier", ["good", "↑"]],
  ["optimal", ["good", "✓"]],
  ["shipped", ["good", "→"]],
  ["split", ["warn", "◐"]],
  ["late", ["warn", "!"]],
  ["slipped", ["warn", "↓"]],
  ["warning", ["warn", "!"]],
  ["refused", ["bad", "✕"]],
  ["error", ["bad", "✕"]],
  ["infeasible", ["bad", "✕"]],
  ["unknown", ["bad", "?"]],
  ["failed", ["bad", "✕"]],
  ["held", ["info", "‖"]],
  ["running", ["info", "…"]],
  ["feasible", ["info", "✓"]],
]);
export const toneOf = (word: string): string => LOOKS.get(word)?.[0] ?? "plain";

export function Badge({ word }: { word: string }): JSX.Element {
  return (
    <span class={`badge ${toneOf(word)}`}>
      {LOOKS.has(word) && <span aria-hidden="true">{LOOKS.get(word)?.[1]} </span>}
      {term(word)}
    </span>
  );
}

/** A title that starts with ">" is that of a column of numbers. */
export function Table({
  label,
  titles,
  rows,
}: {
  label: string;
  titles: string[];
  rows: ComponentChildren[][];
}): JSX.Element {
  const align = (column: number): string | undefined => (titles[column]?.startsWith(">") ? "number" : undefined);
  return (
    <div class="scroll" tabIndex={0} role="group" aria-label={label}>
      <table>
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
                <td class={align(column)}>{cell}</td>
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

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function Field({
  label,
  value,
  onChange,
  ...rest
}: FieldProps & Omit<JSX.InputHTMLAttributes, "onChange" | "value">): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
        autocomplete="off"
        {...(rest as object)}
      />
    </label>
  );
}

export function QuantityField({ book, ...field }: FieldProps & { book: Book; placeholder?: string }): JSX.Element {
  return <Field {...field} type="number" min={0} step={book.quantities === "whole" ? 1 : "any"} />;
}

export function PeriodField({ book, ...field }: FieldProps & { book: Book }): JSX.Element {
  const type = !book.start ? "number" : book.period_minutes < 1440 ? "datetime-local" : "date";
  return (
    <Field
      {...field}
      type={type}
      min={book.start && type === "date" ? book.start : periodValue(book, 1)}
      max={periodValue(book, book.periods)}
    />
  );
}

export function Choice({
  label,
  value,
  onChange,
  options,
}: FieldProps & { options: [value: string, text: string][] }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </div>
  );
}

export function Tick({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange: (value: boolean) => void;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}
    </label>
  );
}
