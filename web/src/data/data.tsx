// The data view: files in, workbooks out, and the clock.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { useSession } from "../hooks";
import type { Update } from "../types";
import { Download, Outcome } from "../ui/actions";
import { Card } from "../ui/common";
import { Tabs } from "../ui/fields";
import { t, type Phrase } from "../words";
import { Clock } from "./clock";
import { Impact } from "./impact";
import { NewBook } from "./new_book";
import { NewTables, type Mode } from "./new_tables";
import { Problems } from "./problems";
import { DropZone, Horizon, useUpload } from "./upload";

const MODES: Record<Mode, [name: Phrase, meaning: Phrase]> = {
  rows: ["Change only these rows", "Each row takes the place of the book's row for the same thing. The others stay."],
  tables: ["Replace these tables", "Each table takes the place of the book's, so rows that it lacks are removed."],
  whole: ["Replace all tables", "The book keeps no table that these files lack. Its promises stay."],
  new: ["Start a new book", "The throwaway book goes, with its orders."],
};

export function Data(): JSX.Element {
  const { book, refresh } = useSession();
  const uploading = useUpload();
  const [mode, setMode] = useState<Mode>(book.new_book ? "new" : "tables");
  const [counted, setCounted] = useState("");
  const [applied, setApplied] = useState<Update>();
  const { mapping, upload } = uploading;
  useEffect(() => void (upload.files.length > 0 && setApplied(undefined)), [upload]);
  const modes = (Object.keys(MODES) as Mode[]).filter((own) => own !== "new" || book.throwaway);
  const mayRecount = mode !== "rows" && (mapping?.sheets.some((sheet) => sheet.table === "stock") ?? false);
  // Either guess could promise goods that are not there, so the user must say.
  const start = upload.settings.start ?? mapping?.settings.start ?? book.start;
  const asksForCount = mode !== "new" && mayRecount && book.clock.minute > 0 && start === book.start;
  const finish = (update: Update): void => (setApplied(update), uploading.clear(), setMode("tables"), setCounted(""));
  return (
    <>
      <Card title={t("New tables")}>
        <DropZone uploading={uploading} isDisabled={book.access !== "write"} />
        <Outcome action={uploading.reading} />
        {mapping && (
          <>
            <Tabs
              label={t("What to do with them")}
              value={mode}
              onChange={(next) => setMode(next as Mode)}
              options={modes.map((own) => [own, t(MODES[own][0])])}
            />
            <p class="muted">{t(MODES[mode][1])}</p>
          </>
        )}
        {mode !== "new" && mayRecount && book.start && (
          <Horizon uploading={uploading} usual={{ start: book.start, periods: String(book.periods) }} />
        )}
        {asksForCount && (
          <>
            <p>{t("The clock has moved since the start. When was this stock counted?")}</p>
            <Tabs
              label={t("Stock")}
              value={counted}
              onChange={setCounted}
              options={[
                ["now", t("Just now")],
                ["before", t("It corrects the last count")],
              ]}
            />
          </>
        )}
      </Card>
      {mapping && mode === "new" && <NewBook uploading={uploading} onMade={refresh} />}
      {mapping && mode !== "new" && (counted || !asksForCount) && (
        <NewTables
          uploading={uploading}
          mode={mode}
          isRecount={asksForCount && counted === "now"}
          onMode={setMode}
          onApplied={finish}
        />
      )}
      {applied && <Impact update={applied} />}
      {applied && <Problems problems={applied.problems} />}
      {!mapping && (
        <div class="columns">
          <Card title={t("Workbooks")}>
            <div class="actions">
              <Download path="/v1/tables.xlsx" name="tables.xlsx">
                {t("Download the present tables")}
              </Download>
              <Download path="/v1/plan.xlsx" name="plan.xlsx">
                {t("Download the plan")}
              </Download>
              <Download path="/v1/template.xlsx" name="template.xlsx">
                {t("Download the template")}
              </Download>
            </div>
          </Card>
          <Clock />
        </div>
      )}
    </>
  );
}
