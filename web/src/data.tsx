// New tables: what is wrong with them, who would slip, and then applying them.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { ApiError, call, download, withQuery } from "./api";
import * as format from "./format";
import { useAction, useSession } from "./hooks";
import type { Finding, Redating, Update } from "./types";
import { Badge, Card, Link, Pager, Table, Tick, Trouble } from "./ui/common";
import { t } from "./words";

const PAGE = 50;

function Paged<T>({ all, children }: { all: T[]; children: (page: T[]) => JSX.Element }): JSX.Element {
  const [offset, setOffset] = useState(0);
  return (
    <>
      {children(all.slice(offset, offset + PAGE))}
      <Pager offset={offset} size={PAGE} total={all.length} onMove={setOffset} />
    </>
  );
}

function Problems({ problems }: { problems: Finding[] }): JSX.Element {
  const errorsFirst = [...problems].sort((a, b) => a.severity.localeCompare(b.severity));
  return (
    <Card title={t("Problems: {n}", { n: format.number(problems.length) })}>
      <Paged all={errorsFirst}>
        {(page) => (
          <Table
            label={t("Problem")}
            titles={[t("Kind"), t("Sheet"), `>${t("Row")}`, t("Column"), t("Problem"), t("How to mend it")]}
            rows={page.map((problem) => [
              <Badge word={problem.severity} />,
              problem.file,
              problem.row,
              problem.column,
              <p>{problem.message}</p>,
              <p>{problem.mend}</p>,
            ])}
          />
        )}
      </Paged>
    </Card>
  );
}

function Changes({ update }: { update: Update }): JSX.Element {
  const { book } = useSession();
  const slipsFirst = [...update.changes].sort(
    (a, b) => Number(b.change === "slipped") - Number(a.change === "slipped"),
  );
  const after = ({ order }: Redating): string =>
    [
      format.lines(book, order.lines),
      order.unplanned > 0 && t("{quantity} without a date", { quantity: format.number(order.unplanned) }),
    ]
      .filter(Boolean)
      .join(", ");
  return (
    <Card title={t(update.applied ? "What changed" : "What would change")}>
      <Paged all={slipsFirst}>
        {(page) => (
          <Table
            label={t("What would change")}
            titles={[t("Kind"), t("Order"), t("Customer"), t("Item"), t("Before"), t("After"), t("Why")]}
            rows={page.map((change) => [
              <Badge word={change.change} />,
              update.applied || change.change !== "added" ? (
                <Link href={withQuery("/orders", { order: change.order.order })}>{change.order.order}</Link>
              ) : (
                change.order.order
              ),
              change.order.site,
              change.order.item,
              <p>{format.lines(book, change.before)}</p>,
              <p>{after(change)}</p>,
              <p>{change.reasons[0]}</p>,
            ])}
          />
        )}
      </Paged>
    </Card>
  );
}

export function Data(): JSX.Element {
  const { book, refresh } = useSession();
  const [file, setFile] = useState<File>();
  const [merge, setMerge] = useState(false);
  const [update, setUpdate] = useState<Update>();
  const [isOver, setOver] = useState(false);
  const action = useAction();
  const saving = useAction();
  const canSend = book.access === "write" && !action.isBusy;
  const send = (chosen: File | undefined, merges: boolean, isTrial: boolean): void => {
    if (!canSend) return;
    setMerge(merges);
    if (!chosen) return;
    setUpdate(undefined);
    action.run(async () => {
      // A copy, so that what is applied is what was shown, whatever is saved over the file meanwhile.
      const copy = new File([await chosen.arrayBuffer()], chosen.name);
      setFile(copy);
      setUpdate(
        await call<Update>("POST", withQuery("/v1/update", { name: copy.name, merge: merges, dry_run: isTrial }), copy),
      );
      if (!isTrial) refresh();
    });
  };
  const refused =
    action.error instanceof ApiError && action.error.problems.some((problem) => problem.file)
      ? action.error.problems
      : undefined;
  const problems = refused ?? update?.problems ?? [];
  const counts = update && {
    name: file?.name ?? "",
    kept: format.number(update.kept),
    slipped: format.number(update.changes.filter((change) => change.change === "slipped").length),
  };
  const save = (
    <button disabled={saving.isBusy} onClick={() => saving.run(() => download("/v1/tables.xlsx", "tables.xlsx"))}>
      {t("Download the present tables")}
    </button>
  );
  return (
    <>
      <Card title={t("New tables")} tools={save}>
        <label
          class={isOver ? "drop over" : "drop"}
          onDragOver={(event) => {
            event.preventDefault();
            setOver(true);
          }}
          onDragLeave={() => setOver(false)}
          onDrop={(event) => {
            event.preventDefault();
            setOver(false);
            send(event.dataTransfer?.files[0], merge, true);
          }}
        >
          <strong>{t("Drop a workbook here, or choose a file")}</strong>
          <span class="muted">
            {t("An xlsx or ods workbook, or one table as CSV. Its tables replace the book's, once you apply it.")}
          </span>
          <input
            class="unseen"
            type="file"
            disabled={book.access !== "write"}
            onChange={(event) => {
              send(event.currentTarget.files?.[0], merge, true);
              event.currentTarget.value = ""; // so that the same file, once mended, can be chosen again
            }}
          />
        </label>
        <Tick
          label={t("Replace only the rows that it has, not whole tables")}
          value={merge}
          onChange={(next) => send(update?.applied ? undefined : file, next, true)}
        />
        <Trouble
          error={
            saving.error ??
            (refused
              ? new Error(t("{name} has errors, listed below. Nothing has changed.", { name: file?.name ?? "" }))
              : action.error)
          }
        />
        <div role="status">
          {action.isBusy && <p class="empty loading">{t("Checking…")}</p>}
          {update && (
            <p class={`notice ${counts?.slipped === "0" ? "good" : "warn"}`}>
              {t(
                update.applied
                  ? "{name} is applied. Promises kept: {kept}. Slipped: {slipped}."
                  : "{name} is sound. Promises kept: {kept}. Would slip: {slipped}.",
                counts,
              )}{" "}
              {!update.applied && (
                <button class="primary" onClick={() => send(file, merge, false)}>
                  {t("Apply")}
                </button>
              )}
            </p>
          )}
        </div>
      </Card>
      {update && update.changes.length > 0 && <Changes update={update} />}
      {problems.length > 0 && <Problems problems={problems} />}
    </>
  );
}
