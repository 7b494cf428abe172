// What a change does to the book, before it is applied and after.
import type { ComponentChildren, JSX } from "preact";
import * as format from "../format";
import { useSession } from "../hooks";
import { told } from "../messages";
import { OrderLink } from "../orders/table";
import type { Cost, Redating, Update } from "../types";
import { Badge, Card, Tile } from "../ui/common";
import { Paged, Table } from "../ui/table";
import { t, tableName } from "../words";

export function Redatings({
  label,
  changes,
  start,
}: {
  label: string;
  changes: Redating[];
  start?: string | null;
}): JSX.Element {
  const { book } = useSession();
  const calendar = { ...book, start: start ?? book.start };
  const hasReasons = changes.some((change) => change.reasons.length > 0);
  return (
    <Paged all={changes} size={10}>
      {(page) => (
        <Table
          label={label}
          titles={[
            t("Order"),
            t("Kind"),
            t("Customer"),
            t("Item"),
            t("Before"),
            t("After"),
            ...(hasReasons ? [t("Why")] : []),
          ]}
          rows={page.map(({ change, order, before, reasons }) => [
            change === "added" ? order.order : <OrderLink id={order.order} />,
            <Badge word={change} />,
            order.customer ?? order.site,
            order.item,
            <p>{format.lines(calendar, before) || "–"}</p>,
            <p>{format.promise(calendar, order) || "–"}</p>,
            ...(hasReasons ? [<p>{reasons.slice(0, 2).map(told).join(" ")}</p>] : []),
          ])}
        />
      )}
    </Paged>
  );
}

export function CostTile({ before, after }: { before: Cost; after: Cost }): JSX.Element {
  const change = after.total - before.total;
  const sign = Math.abs(change) < 0.005 ? "" : change > 0 ? "+" : "−";
  return (
    <Tile
      label={t("Change in cost")}
      value={sign + format.money(Math.abs(change))}
      tone={sign === "−" ? "good" : "plain"}
    >
      {format.money(before.total)} → {format.money(after.total)}
    </Tile>
  );
}

/** `children` are the buttons that apply it or throw it away. */
export function Impact({ update, children }: { update: Update; children?: ComponentChildren }): JSX.Element {
  const of = (...kinds: string[]): Redating[] => update.changes.filter(({ change }) => kinds.includes(change));
  const slips = of("slipped");
  // Offers that have been taken stand among the changes.
  const earlier = [...of("earlier"), ...(update.applied ? [] : (update.offers ?? []))];
  const rows = of("added", "changed", "withdrawn");
  const removed = Object.entries(update.removed_rows);
  const lists = [
    [t("Orders that slip"), slips],
    [t(update.applied ? "Orders brought forward" : "Orders that could come earlier"), earlier],
    [t("Orders added, changed or withdrawn"), rows],
  ] as const;
  return (
    <Card id="impact" title={t(update.applied ? "What changed" : "What would change")}>
      <ul class="tiles" aria-live="polite">
        <Tile label={t("Promises kept")} value={format.number(update.kept)} />
        <Tile label={lists[0][0]} value={format.number(slips.length)} tone={slips.length ? "warn" : "plain"} />
        <Tile label={lists[1][0]} value={format.number(earlier.length)} tone={earlier.length ? "good" : "plain"}>
          {update.offers_complete === false && t("There may be more: see Attention afterwards.")}
        </Tile>
        <Tile
          label={t("Rows removed")}
          value={format.number(removed.reduce((sum, [, count]) => sum + count, 0))}
          tone={removed.length ? "warn" : "plain"}
        >
          {removed.map(([table, count]) => `${tableName(table)} ${format.number(count)}`).join(", ")}
        </Tile>
        {update.cost && <CostTile {...update.cost} />}
      </ul>
      {children}
      {lists.map(
        ([title, changes]) =>
          changes.length > 0 && (
            <section key={title}>
              <h3>{title}</h3>
              <Redatings label={title} changes={changes} start={update.start} />
            </section>
          ),
      )}
    </Card>
  );
}
