// Previewing a change to the tables, and applying it only as it was shown.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call, type Control, type Query } from "../api";
import { useSession, type Action } from "../hooks";
import type { Book, Update } from "../types";
import { Tick } from "../ui/fields";
import { t } from "../words";

/** Sends the change, with these parameters. */
export type Send = (query: Query, control: Control) => Promise<Update>;

export interface Preview {
  update: Update;
  /** The book's last decision before it was made. */
  sequence: number;
  /** It takes the place of one that the book has outrun. */
  isRenewed?: boolean;
}

const lastDecision = async (): Promise<number> => (await call<Book>("GET", "/v1/book")).sequence;

export async function previewOf(send: Send, control: Control): Promise<Preview> {
  const sequence = await lastDecision();
  return { sequence, update: await send({ dry_run: true, offers: true }, control) };
}

const harmOf = ({ changes, removed_rows: removed }: Update): string =>
  JSON.stringify([removed, changes.map(({ change, order }) => [change, order.order, order.lines])]);

interface Props {
  preview: Preview;
  send: Send;
  action: Action;
  isDisabled?: boolean;
  /** Gets what has been applied, or else a new preview. */
  onResult: (result: Preview) => void;
}

export function Apply({ preview, send, action, isDisabled, onResult }: Props): JSX.Element {
  const { refresh } = useSession();
  const [improves, setImproves] = useState(true);
  const hasOffers = (preview.update.offers?.length ?? 0) > 0;
  const apply = (): void =>
    action.run(async (control) => {
      if ((await lastDecision()) !== preview.sequence) {
        const again = await previewOf(send, control);
        if (harmOf(again.update) !== harmOf(preview.update)) return onResult({ ...again, isRenewed: true });
      }
      onResult({ sequence: preview.sequence, update: await send({ improve: improves && hasOffers }, control) });
      refresh();
    });
  return (
    <>
      {preview.isRenewed && (
        <p class="notice warn" role="alert">
          {t("The book has changed since your preview, so nothing was applied. This is what would happen now.")}
        </p>
      )}
      <div class="actions">
        <button class="primary" disabled={isDisabled || action.isBusy} onClick={(event) => event.detail < 2 && apply()}>
          {t("Apply")}
        </button>
        {hasOffers && (
          <Tick label={t("Give those orders their earlier dates")} value={improves} onChange={setImproves} />
        )}
      </div>
    </>
  );
}
