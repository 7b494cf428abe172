// The work list: what to make, buy and ship. Rows are released, exported and printed here.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call, withQuery, type Query } from "../api";
import { Redatings } from "../data/impact";
import * as format from "../format";
import { useAction, useAddress, useBookFetch, useSession } from "../hooks";
import type { Move, Redating, Update } from "../types";
import { Download, Outcome, Question } from "../ui/actions";
import { Await, Card, Empty } from "../ui/common";
import { Pager } from "../ui/table";
import { t } from "../words";
import { useWorkTitle, WorkFilters, workQuery } from "./filters";
import { WorkTable } from "./table";

const PAGE = 50;
const MOST_PRINTED = 1000;

interface WorkList {
  total: number;
  moves: Move[];
}

interface Proposal {
  text: string;
  detail: string;
  yes: string;
  act: () => Promise<void>;
}

export function Work(): JSX.Element {
  const { book, refresh } = useSession();
  const address = useAddress();
  const title = useWorkTitle();
  const query = workQuery(book, address);
  const offset = Number(address.get("offset"));
  const path = (route: string, more: Query = {}): string => withQuery(`/v1/moves${route}`, { ...query, ...more });
  const loaded = useBookFetch<WorkList>(path("", { offset, limit: PAGE }), { delay: query.item ? 120 : 0 });
  const [chosen, setChosen] = useState(new Map<string, number>());
  const [proposal, setProposal] = useState<Proposal>();
  const [done, setDone] = useState<{ text: string; slips?: Redating[] }>();
  const [printed, setPrinted] = useState<Move[]>();
  const action = useAction();
  useEffect(
    () => (setChosen(new Map()), setProposal(undefined), setDone(undefined), setPrinted(undefined)),
    [path("")],
  );
  useEffect(() => {
    if (!printed) return;
    addEventListener("afterprint", () => setPrinted(undefined), { once: true });
    print();
  }, [printed]);

  const countUnreleased = async (): Promise<number> =>
    (await call<WorkList>("GET", path("", { status: "planned,frozen", limit: 1 }))).total;
  const askToRelease = (count: number, body?: object): void =>
    setProposal({
      text: t("Release {n} rows?", { n: format.number(count) }),
      detail: t("Released work is firm: no order or re-planning changes it, until you undo that."),
      yes: t("Yes, release"),
      act: async () => {
        if (!body && (await countUnreleased()) !== count)
          throw new Error(t("The list has changed, so nothing is released. Look at it again."));
        const { released } = await call<{ released: number }>("POST", path("/release"), body).finally(() =>
          setChosen(new Map()),
        );
        setDone({ text: t("Rows released: {n}", { n: format.number(released) }) });
      },
    });
  const releaseAll = (): void =>
    action.run(async () => {
      const count = await countUnreleased();
      if (count > 0) askToRelease(count);
      else setDone({ text: t("Nothing here is left to release.") });
    });
  const askToUnrelease = (move: Move): void =>
    setProposal({
      text: t("Undo the release of {quantity} × {item}?", { quantity: format.number(move.quantity), item: move.item }),
      detail: t("The plan may then change it or drop it."),
      yes: t("Yes, undo it"),
      act: async () => {
        const { changes } = await call<Update>("DELETE", `/v1/moves/${encodeURIComponent(move.id)}/release`);
        setDone({ text: t("The release is undone."), slips: changes });
      },
    });
  const agree = ({ act }: Proposal): void => action.run(() => (setProposal(undefined), act().finally(refresh)));
  const choose = (moves: Move[], isChosen: boolean): void => {
    const next = new Map(chosen);
    for (const move of moves) void (isChosen ? next.set(move.id, move.quantity) : next.delete(move.id));
    setChosen(next);
    setProposal(undefined);
  };
  const total = loaded.data?.total ?? 0;
  const printAll = (): void =>
    action.run(async (control) => {
      if (total > MOST_PRINTED)
        throw new Error(
          t("That is over {n} rows. Choose a day, a site or a shift, or export them.", {
            n: format.number(MOST_PRINTED),
          }),
        );
      setPrinted((await call<WorkList>("GET", path("", { limit: MOST_PRINTED }), undefined, control)).moves);
    });
  const isWritable = book.access === "write";
  const mayReleaseAll = total > 0 && (!query.status || query.status === "planned,frozen");
  const tools = (
    <div class="actions no-print">
      {isWritable && chosen.size > 0 && (
        <button
          class="primary"
          onClick={() => askToRelease(chosen.size, { moves: [...chosen].map(([id, quantity]) => ({ id, quantity })) })}
        >
          {t("Release the {n} chosen", { n: format.number(chosen.size) })}…
        </button>
      )}
      {isWritable && chosen.size === 0 && (
        <button class="primary" disabled={!mayReleaseAll} onClick={releaseAll}>
          {t("Release all")}…
        </button>
      )}
      <Download path={path(".xlsx")} name="work.xlsx" isDisabled={total === 0}>
        {t("Export")}
      </Download>
      <button disabled={total === 0} onClick={printAll}>
        {t("Print")}
      </button>
    </div>
  );
  return (
    <Card title={title} tools={tools}>
      <WorkFilters />
      <div class="no-print">
        {proposal && (
          <Question {...proposal} onYes={() => agree(proposal)} onNo={() => setProposal(undefined)}>
            <p>{proposal.detail}</p>
          </Question>
        )}
        <Outcome action={action} />
        <div role="status">{done && !proposal && <p class="notice good">{done.text}</p>}</div>
        {!!done?.slips?.length && <Redatings label={t("Orders that slip")} changes={done.slips} />}
      </div>
      <Await loaded={loaded}>
        {({ moves }) =>
          printed ? (
            <WorkTable moves={printed} />
          ) : total === 0 ? (
            <Empty>{t("No work is planned for this.")}</Empty>
          ) : (
            <>
              <WorkTable
                moves={moves}
                editing={isWritable ? { chosen, onChoose: choose, onUnrelease: askToUnrelease } : undefined}
              />
              <Pager
                offset={offset}
                size={PAGE}
                total={total}
                onMove={(next) => address.change({ offset: next || undefined })}
              />
            </>
          )
        }
      </Await>
    </Card>
  );
}
