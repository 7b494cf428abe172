// How each sheet and column of an upload was understood, with menus to correct it. A choice is a setting, such as
// table.demand or column.stock.on_hand, which the book keeps.
import type { JSX } from "preact";
import { useEffect, useId, useRef } from "preact/hooks";
import * as format from "../format";
import { useFetch } from "../hooks";
import { told } from "../messages";
import type { ColumnSchema, Finding, Schemas } from "../types";
import { Card } from "../ui/common";
import { Table } from "../ui/table";
import { t, tableName } from "../words";

export type Settings = Record<string, string>;

interface Column {
  title: string;
  column: string | null;
  is_period: boolean;
  examples: string[];
}

export interface Sheet {
  file: string;
  sheet: string;
  source: string;
  table: string | null;
  guessed: boolean;
  rows: number;
  columns: Column[];
}

export interface Mapping {
  sheets: Sheet[];
  settings: Settings;
}

const NOT_READ = "none";

/** The settings that give `value` to the name chosen, and take it from the one that had it. */
const reassign = (prefix: string, before: string | null, chosen: string, value: string): Settings => ({
  ...(before && { [`${prefix}.${before}`]: NOT_READ }),
  ...(chosen && { [`${prefix}.${chosen}`]: value }),
});

function Columns({
  sheet,
  schema,
  onSet,
}: {
  sheet: Sheet;
  schema: ColumnSchema[];
  onSet: (settings: Settings) => void;
}): JSX.Element {
  const menu = ({ title, column }: Column): JSX.Element => (
    <select
      aria-label={t("{name} is read as", { name: title })}
      class={column ? undefined : "unread"}
      value={column ?? ""}
      onChange={(event) => onSet(reassign(`column.${sheet.table}`, column, event.currentTarget.value, title))}
    >
      <option value="">{t("Not read")}</option>
      {schema.map((own) => (
        <option value={own.column}>
          {own.column}: {told(own.meaning)}
        </option>
      ))}
    </select>
  );
  return (
    <Table
      label={t("Columns of {name}", { name: sheet.source })}
      titles={[t("Your column"), t("Examples"), t("Read as")]}
      rows={sheet.columns.map((column) => [
        <strong>{column.title}</strong>,
        <p class="muted">{column.examples.map((cell) => cell.slice(0, 40)).join(" · ")}</p>,
        column.is_period ? t("{column} for that period", { column: column.column ?? "" }) : menu(column),
      ])}
    />
  );
}

interface SheetProps {
  sheet: Sheet;
  schemas: Schemas;
  isGuess: boolean;
  hasErrors: boolean;
  onSet: (settings: Settings) => void;
}

function SheetMapping({ sheet, schemas, isGuess, hasErrors, onSet }: SheetProps): JSX.Element {
  const id = useId();
  const details = useRef<HTMLDetailsElement>(null);
  // It opens for an error, and stays open once that is mended.
  useEffect(() => void (hasErrors && details.current?.setAttribute("open", "")), [hasErrors, sheet.table]);
  const schema = schemas.tables.find(({ table }) => table === sheet.table)?.columns;
  const read = sheet.columns.filter(({ column }) => column);
  return (
    <li>
      <div class="sheet">
        <label for={id}>
          <strong>{sheet.sheet || sheet.file}</strong> <small>{t("Rows: {n}", { n: format.number(sheet.rows) })}</small>{" "}
          {isGuess && <span class="badge warn">{t("A guess: check it")}</span>}
        </label>
        <select
          id={id}
          class={sheet.table ? undefined : "unread"}
          value={sheet.table ?? ""}
          onChange={(event) => onSet(reassign("table", sheet.table, event.currentTarget.value, sheet.source))}
        >
          <option value="">{t("Not read")}</option>
          {schemas.tables.map(({ table }) => (
            <option value={table}>
              {tableName(table)} ({table})
            </option>
          ))}
        </select>
      </div>
      {schema && (
        <details ref={details}>
          <summary>
            {t("{read} of {total} columns are read:", { read: read.length, total: sheet.columns.length })}{" "}
            {read
              .filter((column) => !column.is_period)
              .map(({ title, column }) => (title === column ? title : `${title} → ${column}`))
              .join(", ")}
          </summary>
          <Columns sheet={sheet} schema={schema} onSet={onSet} />
        </details>
      )}
    </li>
  );
}

/** A sheet that is passed over may be the one with the orders. */
export function Unread({ sheets }: { sheets: Sheet[] }): JSX.Element | null {
  const names = sheets.filter(({ table, rows }) => !table && rows > 0).map(({ sheet, file }) => sheet || file);
  if (names.length === 0) return null;
  return (
    <p class="notice warn">
      {t("Not read: {names}. If that is wrong, choose its table below. Each table comes from one sheet or file.", {
        names: names.join(", "),
      })}
    </p>
  );
}

interface Props {
  sheets: Sheet[];
  /** The sources whose table was guessed. */
  guessed: string[];
  problems: Finding[];
  onSet: (settings: Settings) => void;
}

export function MappingCard({ sheets, guessed, problems, onSet }: Props): JSX.Element | null {
  const schemas = useFetch<Schemas>("/v1/tables").data;
  if (!schemas || sheets.length === 0) return null;
  const hasErrors = ({ file, sheet }: Sheet): boolean =>
    problems.some((own) => own.severity === "error" && own.file?.startsWith(file) && own.file.endsWith(sheet));
  return (
    <Card
      title={t("How your files are understood")}
      tools={<span class="muted">{t("Your choices are kept for the next upload.")}</span>}
    >
      <ul class="sheets">
        {sheets.map((sheet) => (
          <SheetMapping
            key={sheet.source}
            sheet={sheet}
            schemas={schemas}
            isGuess={guessed.includes(sheet.source)}
            hasErrors={hasErrors(sheet)}
            onSet={onSet}
          />
        ))}
      </ul>
    </Card>
  );
}
