// Makes a finished run's plan the book's, after showing what that would change.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { call } from "../api";
import { CostTile } from "../data/impact";
import * as format from "../format";
import { useAction, useSession } from "../hooks";
import { told } from "../messages";
import type { Cost } from "../types";
import { Outcome } from "../ui/actions";
import { Card, Link, Tile } from "../ui/common";
import { t } from "../words";

interface Adoption {
  applied: boolean;
  saved: number;
  before: Cost;
  after: Cost;
  moves_added: number;
  moves_changed: number;
  moves_dropped: number;
  reasons: string[];
}

/** `path` is the job's. */
export function Adopt({ path }: { path: string }): JSX.Element {
  const { refresh } = useSession();
  const [adoption, setAdoption] = useState<Adoption>();
  const action = useAction();
  const send = (isTrial: boolean): void =>
    action.run(async (control) => {
      setAdoption(await call<Adoption>("POST", `${path}/adopt`, { dry_run: isTrial }, control));
      if (!isTrial) refresh();
    });
  return (
    <Card title={t(adoption?.applied ? "What changed" : "Adopt this plan")}>
      <p class="muted">{t("Every promise and all released work stay as they are.")}</p>
      {adoption && (
        <ul class="tiles" aria-live="polite">
          <CostTile {...adoption} />
          <Tile label={t("Moves added")} value={format.number(adoption.moves_added)} />
          <Tile label={t("Moves changed")} value={format.number(adoption.moves_changed)} />
          <Tile label={t("Moves dropped")} value={format.number(adoption.moves_dropped)} />
        </ul>
      )}
      {adoption?.reasons.map((reason) => (
        <p class="notice info">{told(reason)}</p>
      ))}
      {adoption?.reasons.length === 0 && adoption.saved <= 0 && (
        <p class="notice info">{t("It would save nothing, so the book's plan stays.")}</p>
      )}
      <div class="actions">
        {!adoption && (
          <button class="primary" onClick={() => send(true)}>
            {t("Preview")}
          </button>
        )}
        {adoption && !adoption.applied && adoption.saved > 0 && (
          <>
            <button class="primary" onClick={(event) => event.detail < 2 && send(false)}>
              {t("Apply")}
            </button>
            <button onClick={() => setAdoption(undefined)}>{t("Throw it away")}</button>
          </>
        )}
        {adoption?.applied && <Link href="/work">{t("See the new work list")}</Link>}
      </div>
      <Outcome action={action} />
    </Card>
  );
}
