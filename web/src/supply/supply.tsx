// The supply view: the network, the limits, and projected stock.
import type { JSX } from "preact";
import { ApiError, withQuery } from "../api";
import * as format from "../format";
import { go, useAddress, useBookFetch, useSession } from "../hooks";
import type { Network } from "../types";
import { AXIS_OF_PERIODS, colour, Plot } from "../ui/chart";
import { Await, Card, Empty, Table } from "../ui/common";
import { NameField } from "../ui/name_field";
import { t } from "../words";
import { Limits } from "./limits";
import { NetworkDiagram } from "./network";

interface Level {
  period: number;
  stock: number;
  free: number;
  arriving: number;
  leaving: number;
}

function StockChart({ levels }: { levels: Level[] }): JSX.Element {
  const { book } = useSession();
  if (levels.every((level) => level.stock === 0 && level.arriving === 0 && level.leaving === 0))
    return <Empty>{t("None of this item is at this site, or planned to pass through it.")}</Empty>;
  const line = {
    type: "line" as const,
    stepped: "middle" as const,
    pointRadius: 0,
    borderWidth: 2,
    backgroundColor: colour("card"),
  };
  return (
    <>
      <Plot
        label={t("Projected stock")}
        height={260}
        config={{
          type: "bar",
          data: {
            labels: levels.map((level) => format.period(book, level.period, "short")),
            datasets: [
              { ...line, label: t("Stock"), data: levels.map((level) => level.stock), borderColor: colour("text") },
              {
                ...line,
                label: t("Free"),
                data: levels.map((level) => level.free),
                borderColor: colour("stock"),
                borderDash: [5, 4],
              },
              {
                label: t("Arriving (up)"),
                data: levels.map((level) => level.arriving),
                backgroundColor: colour("ship"),
                grouped: false,
                maxBarThickness: 20,
              },
              {
                label: t("Leaving (down)"),
                data: levels.map((level) => -level.leaving),
                backgroundColor: colour("make"),
                grouped: false,
                maxBarThickness: 20,
              },
            ],
          },
          options: {
            interaction: { mode: "index", intersect: false },
            scales: { x: AXIS_OF_PERIODS, y: { ticks: { maxTicksLimit: 7 } } },
          },
        }}
      />
      <details>
        <summary>{t("The figures")}</summary>
        <Table
          label={t("Projected stock")}
          titles={[
            t("Date"),
            ...[t("Arriving (up)"), t("Leaving (down)"), t("Stock"), t("Free")].map((title) => `>${title}`),
          ]}
          rows={levels.map((level) => [
            format.period(book, level.period),
            ...[level.arriving, level.leaving, level.stock, level.free].map((value) => format.number(value)),
          ])}
        />
      </details>
    </>
  );
}

export function Supply(): JSX.Element {
  const address = useAddress();
  const [site, item] = [address.get("site"), address.get("item")];
  const network = useBookFetch<Network>("/v1/network");
  const stock = useBookFetch<{ periods: Level[] }>(site && item ? withQuery("/v1/stock", { site, item }) : null, {
    delay: 120,
  });
  const choose =
    (name: string) =>
    (value: string): void =>
      go(address.with({ [name]: value }), true);
  const isUnknown = stock.error instanceof ApiError && stock.error.status < 500 && stock.error.status > 0;
  return (
    <>
      <Card title={t("Network")} tools={<span class="muted">{t("Choose a site to see its lead times.")}</span>}>
        <Await loaded={network}>
          {(data) => <NetworkDiagram network={data} chosen={site} onChoose={choose("site")} />}
        </Await>
      </Card>
      <Limits />
      <Card title={t("Projected stock")}>
        <div class="row filters">
          <NameField kind="site" label={t("Site")} value={site} onChange={choose("site")} />
          <NameField kind="item" label={t("Item")} value={item} onChange={choose("item")} />
        </div>
        {site && item && !isUnknown ? (
          <Await loaded={stock}>{(data) => <StockChart levels={data.periods} />}</Await>
        ) : (
          <Empty>{t("Choose a site and an item.")}</Empty>
        )}
      </Card>
    </>
  );
}
