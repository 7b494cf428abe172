// Updates the book from an upload: who would slip, which rows would go, and then applying it.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, withQuery } from "../api";
import { useAction, useSession } from "../hooks";
import type { Update } from "../types";
import { Outcome } from "../ui/actions";
import { Tick } from "../ui/fields";
import { t, tableName } from "../words";
import { Apply, previewOf, type Preview, type Send } from "./apply";
import { Impact } from "./impact";
import { MappingCard, Unread } from "./mapping";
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
  const { book } = useSession();
  const { upload, mapping } = uploading;
  const [preview, setPreview] = useState<Preview>();
  const [mayRemove, setMayRemove] = useState(false);
  const checking = useAction();
  const applying = useAction();
  // Merging takes no count, and has no field for a new start.
  const settings = mode === "rows" ? { ...upload.settings, start: "", periods: "" } : upload.settings;
  const send: Send = (query, control) => {
    const path = withQuery("/v1/update", {
      merge: mode === "rows",
      whole: mode === "whole",
      recount: isRecount,
      ...query,
    });
    return call<Update>("POST", path, formOf({ ...upload, settings }), control);
  };
  const show = (next?: Preview): void => (setPreview(next), setMayRemove(false));
  useEffect(() => {
    show(undefined);
    checking.rerun(async (control) => show(await previewOf(send, control)));
  }, [upload, mode, isRecount]);

  const errors = findingsOf(checking.error);
  // Errors in the tables that the book would keep mean that the upload is about something else altogether.
  const isForeign =
    mode !== "whole" &&
    mapping?.sheets.some((sheet) => sheet.table === "settings") &&
    errors?.some(
      (error) => error.severity === "error" && !upload.files.some(({ name }) => error.file?.startsWith(name)),
    );
  const problems = isForeign ? [] : (errors ?? preview?.update.problems ?? []);
  const withdraws = preview?.update.changes.some(({ change }) => change === "withdrawn");
  const losing = [
    ...Object.keys(preview?.update.removed_rows ?? {}).filter((table) => !DAILY_TABLES.includes(table)),
    ...(withdraws ? ["demand"] : []),
  ];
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
        <Impact update={preview.update}>
          <Unread sheets={mapping?.sheets ?? []} />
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
          <Apply
            preview={preview}
            send={send}
            action={applying}
            isDisabled={losing.length > 0 && !mayRemove}
            onResult={(result) => (result.update.applied ? onApplied(result.update) : show(result))}
          />
          <Outcome action={applying} />
        </Impact>
      )}
      <MappingCard sheets={mapping?.sheets ?? []} guessed={upload.guessed} problems={problems} onSet={uploading.set} />
      <Problems problems={problems} />
    </>
  );
}
