// The order that is being typed, and its fields.
import type { JSX } from "preact";
import * as format from "../format";
import { useSession } from "../hooks";
import type { Book } from "../types";
import { Field, PeriodField, QuantityField, Tick } from "../ui/fields";
import { NameField } from "../ui/name_field";
import { t } from "../words";

export interface DraftLine {
  item: string;
  quantity: string;
  due: string;
}

export interface Draft {
  /** The site, or where the book has only one, a label. */
  customer: string;
  ownId: string;
  madeId: string;
  lines: DraftLine[];
  isWhole: boolean;
  usesSafetyStock: boolean;
  maxLate: string;
  priority: string;
}

export const usualDue = (book: Book): string => format.periodValue(book, Math.min(book.periods, book.clock.period + 4));
export const filledLines = (draft: Draft): DraftLine[] => draft.lines.filter((line) => line.item || line.quantity);

/** Its lines as the API takes them; none while something is missing. */
export function linesToSend(draft: Draft, onlySite: string | undefined): Record<string, string | number>[] {
  const lines = filledLines(draft);
  const site = onlySite ?? draft.customer;
  if (!site || !lines.every((line) => line.item && line.quantity && line.due)) return [];
  const id = draft.ownId.trim() || draft.madeId;
  return lines.map((line, index) => ({
    ...line,
    site,
    partial: draft.isWhole ? "no" : "yes",
    ...(onlySite !== undefined && draft.customer && { customer: draft.customer }),
    ...(draft.usesSafetyStock && { use_safety_stock: "yes" }),
    ...(draft.maxLate && { max_late: Number(draft.maxLate) }),
    ...(draft.priority && { priority: Number(draft.priority) }),
    ...(lines.length > 1 ? { order: `${id}-${index + 1}`, group: id } : { order: id }),
  }));
}

interface Props {
  draft: Draft;
  hasOneSite: boolean;
  change: (next: (before: Draft) => Draft) => void;
  onLine: (index: number) => void;
}

export function OrderFields({ draft, hasOneSite, change, onLine }: Props): JSX.Element {
  const { book } = useSession();
  const bind = <Key extends keyof Draft>(key: Key): { value: Draft[Key]; onChange: (value: Draft[Key]) => void } => ({
    value: draft[key],
    onChange: (value) => change((before) => ({ ...before, [key]: value })),
  });
  const setLines = (next: (lines: DraftLine[]) => DraftLine[]): void =>
    change((before) => ({ ...before, lines: next(before.lines) }));
  const bindLine = (index: number, key: keyof DraftLine): { value: string; onChange: (value: string) => void } => ({
    value: draft.lines[index]?.[key] ?? "",
    onChange: (value) => setLines((all) => all.map((line, at) => (at === index ? { ...line, [key]: value } : line))),
  });
  const addLine = (): void =>
    setLines((all) => [...all, { item: "", quantity: "", due: all.at(-1)?.due ?? usualDue(book) }]);
  return (
    <>
      <div class="row">
        {hasOneSite ? (
          <Field label={t("Customer")} {...bind("customer")} />
        ) : (
          <NameField kind="site" label={t("Customer")} {...bind("customer")} />
        )}
        <Field label={t("Order number")} placeholder={draft.madeId} {...bind("ownId")} />
      </div>
      {draft.lines.map((_, index) => (
        <div class="row line" role="group" aria-label={t("Line {n}", { n: index + 1 })} onFocusIn={() => onLine(index)}>
          <NameField kind="item" label={t("Item")} {...bindLine(index, "item")} />
          <QuantityField book={book} label={t("Quantity")} {...bindLine(index, "quantity")} />
          <PeriodField book={book} label={t("Wanted by")} {...bindLine(index, "due")} />
          {draft.lines.length > 1 && (
            <button
              type="button"
              class="quiet"
              aria-label={t("Remove line {n}", { n: index + 1 })}
              onClick={() => setLines((all) => all.filter((_, at) => at !== index))}
            >
              ✕
            </button>
          )}
        </div>
      ))}
      <div class="actions">
        <button type="button" class="quiet" onClick={addLine}>
          + {t("Add a line")}
        </button>
        <Tick label={t("Deliver all at once")} {...bind("isWhole")} />
        {book.has_safety_stock && <Tick label={t("Use safety stock")} {...bind("usesSafetyStock")} />}
      </div>
      <details open={draft.maxLate || draft.priority ? true : undefined}>
        <summary>{t("More terms")}</summary>
        <div class="row">
          <Field
            label={t(book.period_minutes === format.DAY ? "Days late at most" : "Periods late at most")}
            type="number"
            min={0}
            {...bind("maxLate")}
          />
          <Field label={t("Priority (the lower keeps its date)")} type="number" placeholder="0" {...bind("priority")} />
        </div>
      </details>
    </>
  );
}
