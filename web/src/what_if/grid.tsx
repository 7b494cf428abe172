// Rows to edit in place. Up, Down and Enter move along a column, and a block pasted from a spreadsheet fills the cells.
import type { JSX } from "preact";
import { told } from "../messages";
import type { ColumnSchema, Row } from "../types";
import { t } from "../words";
import type { Edit } from "./edits";

const STEPS = new Map([
  ["ArrowUp", -1],
  ["ArrowDown", 1],
  ["Enter", 1],
]);

interface Props {
  label: string;
  columns: ColumnSchema[];
  rows: Edit[];
  isReadOnly: boolean;
  /** What is wrong with a cell, if anything. */
  problemAt: (row: Edit, column: string) => string | undefined;
  onEdit: (edit: Edit) => void;
  onCopy: (row: Row) => void;
}

export function Grid({ label, columns, rows, isReadOnly, problemAt, onEdit, onCopy }: Props): JSX.Element {
  const onKeyDown = (event: KeyboardEvent & { currentTarget: HTMLInputElement }, row: number, column: number): void => {
    const step = STEPS.get(event.key);
    if (!step || event.isComposing || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    event.currentTarget.closest("tbody")?.rows[row + step]?.querySelectorAll("input")[column]?.select();
  };
  const onPaste = (event: ClipboardEvent, row: number, column: number): void => {
    const text = event.clipboardData?.getData("text/plain").replace(/\r?\n$/, "") ?? "";
    if (isReadOnly || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    text.split(/\r?\n/).forEach((line, down) => {
      const cells = line.split("\t");
      const pasted = Object.fromEntries(
        columns.slice(column, column + cells.length).map((own, n) => [own.column, cells[n] ?? ""]),
      );
      const edit = rows[row + down];
      // A block that begins in a new row is all new rows: it must not run on over the book's own.
      if (edit && (rows[row]?.before || !edit.before))
        onEdit({ ...edit, after: { ...(edit.after ?? edit.before), ...pasted } });
      else onCopy(pasted);
    });
  };
  const cell = (edit: Edit, row: number, { column, numeric }: ColumnSchema, at: number): JSX.Element => {
    const value = (edit.after ?? edit.before)?.[column] ?? "";
    const was = edit.before && value !== (edit.before[column] ?? "") ? (edit.before[column] ?? "") : undefined;
    const problem = problemAt(edit, column);
    return (
      <td key={column} data-title={column} class={numeric ? "number" : undefined}>
        <input
          aria-label={t("{column}, row {n}", { column, n: row + 1 })}
          aria-invalid={problem !== undefined}
          class={was === undefined ? undefined : "edited"}
          size={Math.max(numeric ? 6 : 10, value.length + 1)}
          autocomplete="off"
          spellcheck={false}
          readOnly={isReadOnly || !edit.after}
          value={value}
          onInput={(event) => onEdit({ ...edit, after: { ...edit.after, [column]: event.currentTarget.value } })}
          onKeyDown={(event) => onKeyDown(event, row, at)}
          onPaste={(event) => onPaste(event, row, at)}
        />
        {was !== undefined && <small>{t("was {value}", { value: was || "–" })}</small>}
        {problem && <p class="wrong">{problem}</p>}
      </td>
    );
  };
  const buttons = (edit: Edit, n: number): JSX.Element => (
    <>
      {edit.before && edit.after !== edit.before && (
        <button
          class="quiet"
          aria-label={t("Undo row {n}", { n })}
          onClick={() => onEdit({ ...edit, after: edit.before })}
        >
          {t("Undo")}
        </button>
      )}
      {edit.after && (
        <>
          <button class="quiet" aria-label={t("Copy row {n}", { n })} onClick={() => onCopy(edit.after ?? {})}>
            {t("Copy")}
          </button>
          <button
            class="quiet"
            aria-label={t("Remove row {n}", { n })}
            onClick={() => onEdit({ ...edit, after: undefined })}
          >
            {t("Remove")}
          </button>
        </>
      )}
    </>
  );
  return (
    <div class="scroll whole">
      <table class="grid cards" aria-label={label}>
        <thead>
          <tr>
            {columns.map(({ column, meaning, numeric }) => (
              <th scope="col" class={numeric ? "number" : undefined}>
                {column} <small>{told(meaning)}</small>
              </th>
            ))}
            {!isReadOnly && <td />}
          </tr>
        </thead>
        <tbody>
          {rows.map((edit, row) => (
            <tr key={edit.key} class={!edit.before ? "added" : !edit.after ? "removed" : undefined}>
              {columns.map((column, at) => cell(edit, row, column, at))}
              {!isReadOnly && <td class="row-buttons">{buttons(edit, row + 1)}</td>}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
