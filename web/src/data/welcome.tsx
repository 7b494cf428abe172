// The first screen of a server that has no book yet.
import type { JSX } from "preact";
import { call } from "../api";
import { forgetDrafts, useAction } from "../hooks";
import { Download, Outcome } from "../ui/actions";
import { Card } from "../ui/common";
import { t } from "../words";
import { NewBook } from "./new_book";
import { DropZone, formOf, useUpload } from "./upload";

export function Welcome({ onMade }: { onMade: () => void }): JSX.Element {
  const uploading = useUpload();
  const trying = useAction();
  const files = Object.entries(EXAMPLE_FILES).map(([name, text]) => new File([text], name));
  const tryExample = (): void =>
    trying.run((control) =>
      call("POST", "/v1/book?throwaway", formOf({ files, settings: {} }), control)
        .then(forgetDrafts)
        .then(onMade),
    );
  return (
    <>
      <Card title={t("Welcome to Troth")}>
        <p>
          {t(
            "Troth tells you the earliest date that you can promise, and keeps that promise. A list of your stock is enough to begin.",
          )}
        </p>
        <DropZone uploading={uploading} />
        <Outcome action={uploading.reading} />
      </Card>
      {uploading.mapping ? (
        <NewBook uploading={uploading} onMade={onMade} />
      ) : (
        <div class="columns">
          <Card title={t("Look around first")}>
            <p>
              {t(
                "A made-up bicycle maker, with shifts, suppliers and open orders. Nothing is saved, and you can bring your own tables afterwards.",
              )}
            </p>
            <button onClick={tryExample}>{t("Try the example")}</button>
            <Outcome action={trying} />
          </Card>
          <Card title={t("Describe your own")}>
            <p>
              {t(
                "A workbook with a small factory to overwrite, and a note on every column. Fill it in, and drop it above.",
              )}
            </p>
            <Download path="/v1/template.xlsx" name="template.xlsx">
              {t("Download the template")}
            </Download>
          </Card>
        </div>
      )}
    </>
  );
}
