// Updates the book from an upload: who would slip, which rows would go, and then applying it.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, withQuery } from "../api";
import { useAction, useSession } from "../hooks";
import type { Update } from "../types";
import { Outcome } from "../ui/actions";
import { Tick } from "../ui/fields";
import { t, tableName } from "../words";
import { hasOffers, Impact } from "./impact";
import { MappingCard } from "./mapping";
import { Problems } from "./problems";
import { findingsOf, formOf, type Uploading } from "./upload";

export type Mode = "rows" | "tables" | "whole" | "new";

/** Rows come and go from these every day. From any other table, a missing row is more likely a mistake. */
const DAILY_TABLES = ["demand", "receipts", "released", "stock", "settings"];

interface Props {
  uploading: Uploading;
  mode: Mode;
  isRecount: boolean;
  onMode: (mode: Mode) => void;
  onApplied: (update: Update) => void;
}

export function NewTables({ uploading, mode, isRecount, onMode, onApplied }: Props): JSX.Element {
  const { book, refresh } = useSession();
  const { upload, mapping } = uploading;
  const [preview, setPreview] = useState<Update>();
  const [mayRemove, setMayRemove] = useState(false);
  const [improves, setImproves] = useState(true);
  const checking = useAction();
  const applying = useAction();
  const path = (more: Record<string, boolean>): string =>
    withQuery("/v1/update", { merge: mode === "rows", whole: mode === "whole", recount: isRecount, ...more });
  useEffect(() => {
    setPreview(undefined);
    setMayRemove(false);
    checking.rerun(async (control) =>
      setPreview(await call<Update>("POST", path({ dry_run: true, offers: true }), formOf(upload), control)),
    );
  }, [upload, mode, isRecount]);
  const apply = (update: Update): void =>
    applying.run(async (control) => {
      onApplied(await call<Update>("POST", path({ improve: improves && hasOffers(update) }), formOf(upload), control));
      uploading.clear();
      refresh();
    });

  const errors = findingsOf(checking.error);
  // Errors in the tables that the book would keep mean that the upload is about something else altogether.
  const isForeign =
    mode !== "whole" &&
    mapping?.sheets.some((sheet) => sheet.table === "settings") &&
    errors?.some(
      (error) => error.severity === "error" && !upload.files.some(({ name }) => error.file?.startsWith(name)),
    );
  const problems = isForeign ? [] : (errors ?? preview?.problems ?? []);
  const losing = Object.keys(preview?.removed_rows ?? {}).filter((table) => !DAILY_TABLES.includes(table));
  return (
    <>
      {errors && (
        <p class={`notice ${isForeign ? "info" : "bad"}`} role="alert">
          {t(
            isForeign
              ? "These tables do not fit those that the book would keep."
              : "The files have errors, listed below. Nothing has changed.",
          )}
          {isForeign && (
            <button class="primary" onClick={() => onMode(book.throwaway ? "new" : "whole")}>
              {t(book.throwaway ? "Start a new book" : "Replace all tables")}
            </button>
          )}
        </p>
      )}
      <Outcome action={checking} hidesError={errors !== undefined} />
      {preview && (
        <Impact update={preview}>
          {losing.length > 0 && (
            <div class="notice warn">
              <p>
                {t("The book has rows that your files lack, and they would be removed from: {tables}.", {
                  tables: losing.map(tableName).join(", "),
                })}
                <button onClick={() => onMode("rows")}>{t("Change only these rows")}</button>
              </p>
              <Tick label={t("Remove them")} value={mayRemove} onChange={setMayRemove} />
            </div>
          )}
          <div class="actions">
            <button
              class="primary"
              disabled={applying.isBusy || (losing.length > 0 && !mayRemove)}
              onClick={() => apply(preview)}
            >
              {t("Apply")}
            </button>
            {hasOffers(preview) && (
              <Tick label={t("Give those orders their earlier dates")} value={improves} onChange={setImproves} />
            )}
          </div>
          <Outcome action={applying} />
        </Impact>
      )}
      <MappingCard sheets={mapping?.sheets ?? []} guessed={upload.guessed} problems={problems} onSet={uploading.set} />
      <Problems problems={problems} />
    </>
  );
}
