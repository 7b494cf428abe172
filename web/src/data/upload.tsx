// Files on their way to the server: choosing them, and the settings that go with them.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { ApiError, call, type Control } from "../api";
import { useAction, type Action } from "../hooks";
import type { Finding } from "../types";
import { Field } from "../ui/fields";
import { t } from "../words";
import type { Mapping, Settings } from "./mapping";

const USUAL_PERIODS = "90";

export interface Upload {
  files: File[];
  settings: Settings;
  /** The sources whose table was guessed. */
  guessed: string[];
}

const NOTHING: Upload = { files: [], settings: {}, guessed: [] };
// Files can't be stored as a draft is, but they do outlive their view.
let chosen = NOTHING;

export function formOf({ files, settings }: Pick<Upload, "files" | "settings">): FormData {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  for (const [name, value] of Object.entries(settings)) if (value !== "") form.append(name, value);
  return form;
}

/** The findings behind an error, where they are about tables. */
export const findingsOf = (error?: Error): Finding[] | undefined =>
  error instanceof ApiError && error.problems.some((problem) => problem.file) ? error.problems : undefined;

export interface Uploading {
  upload: Upload;
  mapping?: Mapping;
  reading: Action;
  choose: (files: File[], adds: boolean) => void;
  set: (settings: Settings) => void;
  clear: () => void;
}

export function useUpload(): Uploading {
  const [upload, setUpload] = useState(chosen);
  const [mapping, setMapping] = useState<Mapping>();
  const reading = useAction();
  const keep = (next: Upload): void => setUpload((chosen = next));
  const map = (own: Upload, query: string, control: Control): Promise<Mapping> =>
    call<Mapping>("POST", `/v1/mapping${query}`, formOf(own), control);
  const remap = (own: Upload): void => reading.rerun(async (control) => setMapping(await map(own, "", control)));
  useEffect(() => void (upload.files.length > 0 && remap(upload)), []);
  return {
    upload,
    mapping,
    reading,
    choose: (files, adds) =>
      reading.rerun(async (control) => {
        const before = adds ? chosen : NOTHING;
        // Copies, so that what is applied is what was shown, whatever is saved over a file meanwhile.
        const copies = await Promise.all(files.map(async (file) => new File([await file.arrayBuffer()], file.name)));
        const others = before.files.filter(({ name }) => !copies.some((copy) => copy.name === name));
        const next = { ...before, files: [...others, ...copies] };
        const found = await map(next, "?guess", control);
        const guesses = found.sheets.filter((sheet) => sheet.guessed && copies.some(({ name }) => name === sheet.file));
        const settings = Object.fromEntries(guesses.map((sheet) => [`table.${sheet.table}`, sheet.source]));
        keep({
          files: next.files,
          settings: { ...next.settings, ...settings },
          guessed: [...next.guessed, ...guesses.map((sheet) => sheet.source)],
        });
        setMapping(
          guesses.length === found.sheets.filter((sheet) => sheet.guessed).length
            ? found
            : await map(chosen, "", control),
        );
      }),
    set: (settings) => {
      keep({ ...chosen, settings: { ...chosen.settings, ...settings } });
      if (Object.keys(settings).some((name) => name.includes("."))) remap(chosen);
    },
    clear: () => (keep(NOTHING), setMapping(undefined)),
  };
}

/** What a new book needs, where its files do not say: it starts today. */
export function missingSettings({ upload, mapping }: Uploading): Settings {
  if (!mapping || mapping.sheets.some((sheet) => sheet.table === "settings")) return {};
  const today = new Date(Date.now() - new Date().getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
  return { start: today, periods: USUAL_PERIODS, ...upload.settings };
}

export function Horizon({ uploading, usual }: { uploading: Uploading; usual: Settings }): JSX.Element {
  const values = { ...usual, ...uploading.mapping?.settings, ...uploading.upload.settings };
  const bind = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: values[name] ?? "",
    onChange: (value) => uploading.set({ [name]: value }),
  });
  const isDaily = ["day", "days"].includes(values.period ?? "day");
  return (
    <div class="row filters">
      <Field label={t("Start: the morning of the stock count")} type="date" {...bind("start")} />
      <Field label={t(isDaily ? "Days to plan" : "Periods to plan")} type="number" min={1} {...bind("periods")} />
    </div>
  );
}

export function DropZone({ uploading, isDisabled }: { uploading: Uploading; isDisabled?: boolean }): JSX.Element {
  const [isOver, setOver] = useState(false);
  const { files } = uploading.upload;
  const take = (list: FileList | null | undefined, adds: boolean): void =>
    void (list?.length && !isDisabled && uploading.choose([...list], adds));
  const input = (adds: boolean): JSX.Element => (
    <input
      class="unseen"
      type="file"
      multiple
      disabled={isDisabled}
      onChange={(event) => {
        take(event.currentTarget.files, adds);
        event.currentTarget.value = ""; // so that the same file, once mended, can be chosen again
      }}
    />
  );
  return (
    <>
      <label
        class={`drop${isOver ? " over" : ""}${files.length ? " filled" : ""}`}
        onDragOver={(event) => (event.preventDefault(), setOver(true))}
        onDragLeave={() => setOver(false)}
        onDrop={(event) => (event.preventDefault(), setOver(false), take(event.dataTransfer?.files, false))}
      >
        <strong>
          {files.length
            ? files.map((file) => file.name).join(", ")
            : t("Drop a workbook or ERP exports here, or choose files")}
        </strong>
        <span class="muted">
          {t(
            files.length
              ? "Drop or choose other files to take their place."
              : "Excel, ODS, CSV or JSON. Nothing changes until you have seen how they are understood.",
          )}
        </span>
        {input(false)}
      </label>
      {files.length > 0 && (
        <div class="actions">
          <label class="button">
            {t("Add more files")} {input(true)}
          </label>
          <button onClick={uploading.clear}>{t("Throw it away")}</button>
        </div>
      )}
    </>
  );
}
