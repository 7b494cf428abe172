// Which work the list shows. It is all in the address.
import type { JSX } from "preact";
import { withQuery, type Query } from "../api";
import * as format from "../format";
import { useAddress, useBookFetch, useSession, type Address } from "../hooks";
import type { Book, Network, Shift } from "../types";
import { Choice, Tabs } from "../ui/fields";
import { NameField } from "../ui/name_field";
import { t, term } from "../words";
import { lastDay, periodsOf, thisWeek, WEEK } from "./days";

function weekOf(book: Book, address: Address): number {
  const present = thisWeek(book);
  const asked = address.get("shift")
    ? Math.floor(Number(address.get("shift")) / format.DAY)
    : Number(address.get("week") || present);
  return present + WEEK * Math.floor((asked - present) / WEEK);
}

/** As /v1/moves takes it. A shift's list also has the jobs that began before it. */
export function workQuery(book: Book, address: Address): Query {
  const day = address.get("day");
  const time = address.get("shift")
    ? { shift: address.get("shift") }
    : day
      ? periodsOf(book, Number(day), 1)
      : periodsOf(book, weekOf(book, address), WEEK);
  return {
    ...time,
    ...Object.fromEntries(["work", "site", "resource", "item", "status"].map((name) => [name, address.get(name)])),
  };
}

const useWorkplace = (site: string): { resources: string[]; shifts: Shift[] } | undefined =>
  useBookFetch<{ resources: string[]; shifts: Shift[] }>(site ? withQuery("/v1/workplace", { site }) : null).data;

/** The time and the place in words, to head the list. */
export function useWorkTitle(): string {
  const { book } = useSession();
  const address = useAddress();
  const shifts = useWorkplace(address.get("shift") && address.get("site"))?.shifts;
  const shift = shifts?.find((own) => String(own.opens_minute) === address.get("shift"));
  const week = weekOf(book, address);
  const days = address.get("day")
    ? [Number(address.get("day"))]
    : [Math.max(week, 0), Math.min(week + WEEK - 1, lastDay(book))];
  const time = shift ? format.shift(book, shift) : days.map((day) => format.dayName(book, day)).join(" – ");
  return [time, address.get("site"), address.get("resource"), term(address.get("work")), address.get("item")]
    .filter(Boolean)
    .join(" · ");
}

export function WorkFilters(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const sites = useBookFetch<Network>("/v1/network").data?.sites ?? [];
  const workplace = useWorkplace(address.get("site"));
  const week = weekOf(book, address);
  const change = (query: Query): void => address.change({ offset: undefined, ...query });
  const bind = (name: string): { value: string; onChange: (value: string) => void } => ({
    value: address.get(name),
    onChange: (value) => change({ [name]: value }),
  });
  const any = (options: [string, string][]): [string, string][] => [["", t("Any")], ...options];
  const words = (...all: string[]): [string, string][] => all.map((word) => [word, term(word)]);
  const days = Array.from({ length: book.period_minutes > format.DAY ? 0 : WEEK }, (_, n) => week + n).filter(
    (day) => day >= 0 && day <= lastDay(book),
  );
  const shifts = (workplace?.shifts ?? []).filter((own) => days.includes(Math.floor(own.opens_minute / format.DAY)));
  const toWeek = (first: number): void =>
    change({ week: first === thisWeek(book) ? undefined : first, day: undefined, shift: undefined });
  return (
    <div class="no-print">
      <div class="actions">
        <button aria-label={t("The week before")} disabled={week <= 0} onClick={() => toWeek(week - WEEK)}>
          ←
        </button>
        <Tabs
          label={t("Day")}
          value={address.get("shift") ? "a shift" : address.get("day")}
          onChange={(day) => change({ week, day, shift: undefined })}
          options={[
            ["", t("Whole week")],
            ...days.map((day): [string, string] => [String(day), format.dayName(book, day)]),
          ]}
        />
        <button
          aria-label={t("The week after")}
          disabled={week + WEEK > lastDay(book)}
          onClick={() => toWeek(week + WEEK)}
        >
          →
        </button>
        {week !== thisWeek(book) && (
          <button class="quiet" onClick={() => toWeek(thisWeek(book))}>
            {t("This week")}
          </button>
        )}
      </div>
      <div class="row filters wide">
        <Choice label={t("Work")} options={any(words("make", "buy", "ship"))} {...bind("work")} />
        <Choice
          label={t("Site")}
          value={address.get("site")}
          onChange={(site) => change({ site, week, resource: undefined, shift: undefined })}
          options={any(sites.filter(({ kind }) => kind !== "customer").map(({ site }) => [site, site]))}
        />
        {!!workplace?.resources.length && (
          <Choice
            label={t("Resource")}
            options={any(workplace.resources.map((name) => [name, name]))}
            {...bind("resource")}
          />
        )}
        {shifts.length > 0 && (
          <Choice
            label={t("Shift")}
            value={address.get("shift")}
            onChange={(shift) => change({ shift, week, day: undefined })}
            options={any(shifts.map((own) => [String(own.opens_minute), format.shift(book, own)]))}
          />
        )}
        <NameField kind="item" label={t("Item")} {...bind("item")} />
        <Choice
          label={t("State")}
          options={any([["planned,frozen", t("Not released")], ...words("released", "started", "blocked")])}
          {...bind("status")}
        />
      </div>
    </div>
  );
}
