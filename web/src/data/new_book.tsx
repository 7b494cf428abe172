// Makes a book from an upload, once it has been read without errors.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../api";
import * as format from "../format";
import { forgetDrafts, go, useAction } from "../hooks";
import type { Finding } from "../types";
import { Outcome } from "../ui/actions";
import { Card, Tile } from "../ui/common";
import { t } from "../words";
import { MappingCard, Unread } from "./mapping";
import { Problems } from "./problems";
import { findingsOf, formOf, Horizon, missingSettings, type Uploading } from "./upload";

interface Read {
  sites: number;
  items: number;
  orders: number;
  problems: Finding[];
}

export function NewBook({ uploading, onMade }: { uploading: Uploading; onMade: () => void }): JSX.Element {
  const { upload, mapping } = uploading;
  const [read, setRead] = useState<Read>();
  const checking = useAction();
  const making = useAction();
  const usual = missingSettings(uploading);
  const form = (): FormData => formOf({ files: upload.files, settings: { ...usual, ...upload.settings } });
  useEffect(() => {
    setRead(undefined);
    checking.rerun(async (control) => setRead(await call<Read>("POST", "/v1/book?dry_run", form(), control)));
  }, [upload, mapping]);
  const make = (): void =>
    making.run(async (control) => {
      await call("POST", "/v1/book", form(), control);
      forgetDrafts();
      uploading.clear();
      onMade();
      go("/");
    });
  const errors = findingsOf(checking.error);
  const problems = errors ?? read?.problems ?? [];
  return (
    <>
      <Card title={t("The new book")}>
        <Horizon uploading={uploading} usual={usual} />
        {read && (
          <ul class="tiles">
            <Tile label={t("Sites")} value={format.number(read.sites)} />
            <Tile label={t("Items")} value={format.number(read.items)} />
            <Tile label={t("Open orders")} value={format.number(read.orders)} />
          </ul>
        )}
        <Unread sheets={mapping?.sheets ?? []} />
        {errors && (
          <p class="notice bad" role="alert">
            {t("The files have errors, listed below. Nothing has changed.")}
          </p>
        )}
        <Outcome action={checking} hidesError={errors !== undefined} />
        <div class="actions">
          <button class="primary" disabled={!read || making.isBusy} onClick={make}>
            {t("Make the book")}
          </button>
        </div>
        <Outcome action={making} />
      </Card>
      <MappingCard sheets={mapping?.sheets ?? []} guessed={upload.guessed} problems={problems} onSet={uploading.set} />
      <Problems problems={problems} />
    </>
  );
}
