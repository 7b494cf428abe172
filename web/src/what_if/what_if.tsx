// What if: edit the book's tables, see what that would do, and apply it or throw it away.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, call, withQuery } from "../api";
import { Apply, previewOf, type Preview, type Send } from "../data/apply";
import { Impact } from "../data/impact";
import { Problems } from "../data/problems";
import { findingsOf } from "../data/upload";
import * as format from "../format";
import { useAction, useAddress, useDraft, useFetch, useSession } from "../hooks";
import type { Schemas, Update } from "../types";
import { Outcome, Question } from "../ui/actions";
import { Await, Card } from "../ui/common";
import { Choice, Tabs } from "../ui/fields";
import { t, tableName } from "../words";
import { TableEditor } from "./editor";
import { countOf, requestOf, type Edits } from "./edits";

const USUAL_TABLES = ["receipts", "limits", "calendars", "resources", "stock"];
/** Orders are changed at the desk, and released work on the work list. */
const NOT_EDITED = ["demand", "released"];

export function WhatIf(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const schemas = useFetch<Schemas>("/v1/tables");
  const [edits, changeEdits] = useDraft<Edits>("edits", () => ({}));
  const [result, setResult] = useState<Preview & { request: string }>();
  const [tried, setTried] = useState("");
  const [isDiscarding, setDiscarding] = useState(false);
  const action = useAction();
  const table = address.get("table") || "receipts";
  const count = Object.values(edits).reduce((sum, own) => sum + countOf(own), 0);
  const request = JSON.stringify(requestOf(edits));
  // A preview is of just these edits; what was applied stays in view until the next are made.
  const update =
    result && (result.update.applied ? count === 0 : result.request === request) ? result.update : undefined;
  useEffect(() => document.getElementById("impact")?.scrollIntoView({ block: "nearest" }), [update]);

  const send: Send = (query, control) =>
    call<Update>("PATCH", withQuery("/v1/tables", query), JSON.parse(request), control);
  const show = (next: Preview): void => {
    setResult({ ...next, request });
    if (next.update.applied) changeEdits(() => ({}));
  };
  const preview = (): void => {
    if (count === 0) return;
    action.run(async (control) => (setTried(request), setResult(undefined), show(await previewOf(send, control))));
  };
  const discard = (): void => (changeEdits(() => ({})), setResult(undefined), setDiscarding(false));
  const errors = tried === request ? findingsOf(action.error) : undefined;
  const hasConflict = errors !== undefined && action.error instanceof ApiError && action.error.status === 409;
  const name = (own: string): string =>
    countOf(edits[own]) ? `${tableName(own)} (${countOf(edits[own])})` : tableName(own);
  const choose = (next: string): void => address.change({ table: next, search: undefined, offset: undefined });
  const others = (schemas.data?.tables ?? [])
    .map((own) => own.table)
    .filter((own) => ![...USUAL_TABLES, ...NOT_EDITED].includes(own));
  return (
    <>
      <Card
        title={t("What if")}
        tools={<span class="muted">{t("The book does not change until you apply your edits.")}</span>}
      >
        <div class="row filters wide">
          <Tabs
            label={t("Table")}
            value={table}
            onChange={choose}
            options={USUAL_TABLES.map((own) => [own, name(own)])}
          />
          <Choice
            label={t("Other tables")}
            value={others.includes(table) ? table : ""}
            onChange={choose}
            options={[["", "–"], ...others.map((own): [string, string] => [own, name(own)])]}
          />
        </div>
        <div onKeyDown={(event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && preview()}>
          <Await loaded={schemas}>
            {({ tables }) => (
              <TableEditor
                key={table}
                table={table}
                schema={tables.find((own) => own.table === table)?.columns ?? []}
                edits={edits[table] ?? []}
                errors={errors ?? []}
                hasConflict={hasConflict}
                onChange={(change) => changeEdits((all) => ({ ...all, [table]: change(all[table] ?? []) }))}
              />
            )}
          </Await>
        </div>
        {book.access === "write" && (
          <div class="actions commit">
            <button class={update ? undefined : "primary"} disabled={count === 0} onClick={preview}>
              {t("Preview")} <kbd>Ctrl+Enter</kbd>
            </button>
            <button
              disabled={count === 0 || action.isBusy}
              onClick={() => (count > 1 ? setDiscarding(true) : discard())}
            >
              {t("Throw it away")}
            </button>
            <span class="muted">{t("Rows edited: {n}", { n: format.number(count) })}</span>
          </div>
        )}
        {hasConflict && (
          <p class="notice warn">
            {t("Somebody has changed a row that you edited. Undo that edit, and make it again.")}
          </p>
        )}
        {isDiscarding && (
          <Question
            text={t("Throw away all your edits?")}
            yes={t("Yes, throw them away")}
            isDangerous
            onYes={discard}
            onNo={() => setDiscarding(false)}
          />
        )}
        {tried === request && !update && <Outcome action={action} hidesError={errors !== undefined} />}
      </Card>
      {update && (
        <Impact update={update}>
          {result && !update.applied && <Apply preview={result} send={send} action={action} onResult={show} />}
          <Outcome action={action} />
        </Impact>
      )}
      <Problems problems={errors ?? update?.problems ?? []} />
    </>
  );
}
