// One table of the book, a page at a time, with the user's edits laid over it.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { newId, withQuery } from "../api";
import { useAddress, useBookFetch, useSession } from "../hooks";
import { toldProblem } from "../messages";
import type { ColumnSchema, Finding, Row } from "../types";
import { Await, Empty } from "../ui/common";
import { Field, Tick } from "../ui/fields";
import { Pager } from "../ui/table";
import { t, tableName } from "../words";
import { rowsAdded, rowsToShow, withEdit, type Edit } from "./edits";
import { Grid } from "./grid";

const PAGE = 15;

interface Props {
  table: string;
  schema: ColumnSchema[];
  edits: Edit[];
  errors: Finding[];
  /** An edited row is no longer in the book, so it would not be in view. */
  hasConflict: boolean;
  onChange: (change: (edits: Edit[]) => Edit[]) => void;
}

export function TableEditor({ table, schema, edits, errors, hasConflict, onChange }: Props): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const [search, offset] = [address.get("search"), Number(address.get("offset"))];
  const [showsAll, setShowsAll] = useState(false);
  const [showsEdited, setShowsEdited] = useState(false);
  const loaded = useBookFetch<{ total: number; filled: string[]; rows: Row[] }>(
    withQuery(`/v1/tables/${table}`, { search, offset, limit: PAGE }),
    { delay: search ? 120 : 0 },
  );
  useEffect(() => void (hasConflict && setShowsEdited(true)), [hasConflict]);
  useEffect(() => void (edits.length === 0 && setShowsEdited(false)), [edits.length]);
  const box = useRef<HTMLDivElement>(null);
  const [added, setAdded] = useState("");
  useEffect(
    () => [...(box.current?.querySelectorAll<HTMLElement>(".added td:first-child input") ?? [])].at(-1)?.focus(),
    [added, loaded.data !== undefined],
  );
  const add = (row: Row): void => {
    const key = newId("R");
    onChange((all) => [...all, { key, after: row }]);
    setAdded(key);
  };
  const sent = rowsAdded(edits);
  const problemAt = (edit: Edit, column: string): string | undefined => {
    const row = sent.indexOf(edit) + 1;
    const error = errors.find((own) => own.file === `${table} (edited)` && own.row === row && own.column === column);
    return error && toldProblem(error);
  };
  const isOnlyEdited = showsEdited && edits.length > 0;
  return (
    <div ref={box}>
      <div class="row filters wide">
        <Field
          label={t("Find rows")}
          type="search"
          value={search}
          onChange={(next) => address.change({ search: next, offset: undefined })}
        />
        <Tick label={t("Every column")} value={showsAll} onChange={setShowsAll} />
        {edits.length > 0 && <Tick label={t("Only my changes")} value={showsEdited} onChange={setShowsEdited} />}
        {book.access === "write" && <button onClick={() => add({})}>+ {t("Add a row")}</button>}
      </div>
      <Await loaded={loaded}>
        {({ total, filled, rows }) => {
          const isUsed = ({ column, required }: ColumnSchema): boolean =>
            required || filled.length === 0 || filled.includes(column) || edits.some((edit) => edit.after?.[column]);
          const shown = isOnlyEdited ? edits : rowsToShow(rows, edits);
          if (shown.length === 0) return <Empty>{t(search ? "Nothing matches." : "This table has no rows.")}</Empty>;
          return (
            <>
              <Grid
                label={tableName(table)}
                columns={schema.filter((column) => column.stored && (showsAll || isUsed(column)))}
                rows={shown}
                isReadOnly={book.access !== "write"}
                problemAt={problemAt}
                onEdit={(edit) => onChange((all) => withEdit(all, edit))}
                onCopy={add}
              />
              {!isOnlyEdited && (
                <Pager
                  offset={offset}
                  size={PAGE}
                  total={total}
                  onMove={(next) => address.change({ offset: next || undefined })}
                />
              )}
            </>
          );
        }}
      </Await>
    </div>
  );
}
