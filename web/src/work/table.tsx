// Moves in rows, under their days.
import type { JSX } from "preact";
import { useState } from "preact/hooks";
import * as format from "../format";
import { useSession } from "../hooks";
import { OrderLink } from "../orders/table";
import type { Move } from "../types";
import { Badge } from "../ui/common";
import { t, term } from "../words";

const ORDERS_SHOWN = 3;
const MORE_ORDERS = 50;

export const mayRelease = (move: Move): boolean => move.status === "planned" || move.status === "frozen";

function Served({ orders }: Pick<Move, "orders">): JSX.Element {
  const [shown, setShown] = useState(ORDERS_SHOWN);
  if (orders.length === 0) return <span class="muted">{t("for stock")}</span>;
  return (
    <p class="served">
      {orders.slice(0, shown).map(({ order, quantity }) => (
        <span>
          <OrderLink id={order} /> <small>{format.number(quantity, 2)}</small>
        </span>
      ))}
      {orders.length > shown && (
        <button class="quiet" onClick={() => setShown(shown + MORE_ORDERS)}>
          {t("and {n} more", { n: format.number(orders.length - shown) })}
        </button>
      )}
    </p>
  );
}

interface Props {
  moves: Move[];
  /** Without these, the list is only to be read. */
  editing?: {
    chosen: Map<string, number>;
    onChoose: (moves: Move[], isChosen: boolean) => void;
    onUnrelease: (move: Move) => void;
  };
}

export function WorkTable({ moves, editing }: Props): JSX.Element {
  const { book } = useSession();
  const days = new Map<number, Move[]>();
  for (const move of moves) {
    const day = format.dayOf(move.start_minute);
    if (!days.has(day)) days.set(day, []);
    days.get(day)?.push(move);
  }
  const titles = [
    t("Starts"),
    t("Work"),
    t("Quantity"),
    t("Item"),
    t("Where"),
    t("Ready"),
    t("For orders"),
    t("State"),
  ];
  const tick = (some: Move[], label: string): JSX.Element | false => {
    const open = some.filter(mayRelease);
    return (
      open.length > 0 && (
        <input
          type="checkbox"
          aria-label={label}
          checked={open.every((move) => editing?.chosen.has(move.id))}
          onChange={(event) => editing?.onChoose(open, event.currentTarget.checked)}
        />
      )
    );
  };
  const row = (move: Move, day: number): JSX.Element => {
    const start = format.clockTime(move.start_minute - day * format.DAY);
    const item = format.withRecipeOrMode(move.item, move.recipe === "buy" ? {} : move);
    const where = format.route(move.site, move.to);
    const cells = [
      start,
      <span class={`work ${move.work}`}>{term(move.work)}</span>,
      format.number(move.quantity),
      item,
      <span>
        {where} <small class="below">{move.resources.join(", ")}</small>
      </span>,
      format.moment(book, move.finish_minute),
      <Served orders={move.orders} />,
      <span>
        <Badge word={move.status} /> {move.reference}
        {editing && (move.status === "released" || move.status === "blocked") && (
          <button class="quiet" onClick={() => editing.onUnrelease(move)}>
            {t("Undo")}…
          </button>
        )}
        <small class="below on-paper">{move.id}</small>
      </span>,
    ];
    return (
      <tr key={move.id}>
        {editing && <td class="no-print choose">{tick([move], `${start} ${term(move.work)} ${item}, ${where}`)}</td>}
        {cells.map((cell, column) => (
          <td data-title={titles[column]} class={column === 2 ? "number" : column === 6 ? "wide" : undefined}>
            {cell}
          </td>
        ))}
      </tr>
    );
  };
  return (
    <div class="scroll whole">
      <table class="moves cards" aria-label={t("Work list")}>
        <thead>
          <tr>
            {editing && <td class="no-print" />}
            {titles.map((title, column) => (
              <th scope="col" class={column === 2 ? "number" : undefined}>
                {title}
              </th>
            ))}
          </tr>
        </thead>
        {[...days].map(([day, own]) => (
          <tbody key={day}>
            <tr class="day">
              {editing && <td class="no-print choose">{tick(own, format.dayName(book, day))}</td>}
              <th scope="rowgroup" colSpan={titles.length}>
                {format.dayName(book, day)}
              </th>
            </tr>
            {own.map((move) => row(move, day))}
          </tbody>
        ))}
      </table>
    </div>
  );
}
