// The load of each resource by shift, and the bottleneck.
import type { JSX } from "preact";
import { withQuery } from "../api";
import * as format from "../format";
import { go, useAddress, useBookFetch, useSession } from "../hooks";
import { limitName } from "../supply/limits";
import type { Book, LimitUse, Resource } from "../types";
import { Await, Card, Link, Tile } from "../ui/common";
import { fullness, HEAT_COLUMNS, HeatMap, Slider, type HeatCell } from "../ui/heat_map";
import { Pager } from "../ui/table";
import { t } from "../words";

const ROWS = 12;
const DAYS_AHEAD = 7;

type Resources = { total: number; resources: Resource[] };
const nameOf = ({ resource, site }: Resource): string => `${resource}, ${site}`;

/** What share of the coming days' capacity the plan takes. */
function shareAhead(book: Book, spans: { end: number; used: number; given: number }[]): number {
  const until = book.clock.minute + Math.max(DAYS_AHEAD * format.DAY, book.period_minutes);
  const ahead = spans.filter(({ end }) => end > book.clock.minute && end <= until);
  const given = ahead.reduce((sum, span) => sum + span.given, 0);
  return given > 0 ? ahead.reduce((sum, span) => sum + span.used, 0) / given : 0;
}

/** Of the resources and limits that are busiest over the horizon, the fullest in the coming days. */
export function Bottleneck(): JSX.Element {
  const { book } = useSession();
  const resources = useBookFetch<Resources>(`/v1/resources?limit=${ROWS}`).data?.resources;
  const limits = useBookFetch<{ limits: LimitUse[] }>(`/v1/limits?limit=${ROWS}`).data?.limits;
  const [top] = [
    ...(resources ?? []).map((own) => ({
      link: <a href="#load">{nameOf(own)}</a>,
      share: shareAhead(
        book,
        own.shifts.map((shift) => ({ end: shift.closes_minute, used: shift.used, given: shift.minutes })),
      ),
    })),
    ...(limits ?? []).map((own) => ({
      link: <Link href="/supply">{limitName(own)}</Link>,
      share: shareAhead(
        book,
        own.periods.flatMap(({ limit, used }, n) =>
          limit === null ? [] : [{ end: (n + 1) * book.period_minutes, used, given: limit }],
        ),
      ),
    })),
  ].sort((a, b) => b.share - a.share);
  return (
    <Tile
      label={t("Bottleneck, next 7 days")}
      value={top?.share ? format.percent(top.share) : "–"}
      tone={top && top.share >= 0.85 ? "warn" : "plain"}
    >
      {top?.share ? top.link : undefined}
    </Tile>
  );
}

export function ResourceLoad(): JSX.Element | null {
  const { book } = useSession();
  const address = useAddress();
  const [offset, from] = [Number(address.get("resources")), Number(address.get("shifts"))];
  const loaded = useBookFetch<Resources>(withQuery("/v1/resources", { offset, limit: ROWS }));
  if (!loaded.error && !loaded.data?.total) return null;
  const coming = (loaded.data?.resources ?? []).flatMap(({ shifts }) =>
    shifts.filter((own) => own.closes_minute > book.clock.minute),
  );
  const all = [...new Set(coming.map((shift) => shift.opens_minute))].sort((a, b) => a - b);
  const openings = all.slice(from, from + HEAT_COLUMNS);
  const cell = (resource: Resource, opens: number): HeatCell => {
    const shift = resource.shifts.find((own) => own.opens_minute === opens);
    const use = shift?.minutes
      ? t("{used} of {limit}", {
          used: format.duration(Math.round(shift.used)),
          limit: format.duration(Math.round(shift.minutes)),
        })
      : t("closed");
    return {
      ...fullness(shift?.used ?? 0, shift?.minutes ?? 0),
      label: `${shift ? format.shift(book, shift) : format.startMoment(book, opens)}: ${use}`,
      onChoose: () => go(withQuery("/work", { site: resource.site, resource: resource.resource, shift: opens })),
    };
  };
  const tools = (
    <div class="actions">
      <Slider
        from={from}
        size={HEAT_COLUMNS}
        count={all.length}
        onMove={(next) => address.change({ shifts: next || undefined })}
      />
    </div>
  );
  return (
    <Card id="load" title={t("Resource load by shift")} tools={tools}>
      <Await loaded={loaded}>
        {({ total, resources }) => (
          <>
            <HeatMap
              corner={t("% used")}
              columns={openings.map((opens) => format.startMoment(book, opens))}
              rows={resources.map((own) => ({ name: nameOf(own), cells: openings.map((opens) => cell(own, opens)) }))}
            />
            <p class="muted">{t("The busiest come first; × is closed. Choose a cell to see that shift's work.")}</p>
            <Pager
              offset={offset}
              size={ROWS}
              total={total}
              onMove={(next) => address.change({ resources: next || undefined })}
            />
          </>
        )}
      </Await>
    </Card>
  );
}
