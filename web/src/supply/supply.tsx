// The supply view: the network, the limits, and projected stock.
import type { JSX } from "preact";
import { useEffect } from "preact/hooks";
import { ApiError, withQuery } from "../api";
import { useAddress, useBookFetch } from "../hooks";
import type { Network } from "../types";
import { Await, Card, Empty } from "../ui/common";
import { NameField } from "../ui/name_field";
import { t } from "../words";
import { Limits } from "./limits";
import { NetworkDiagram } from "./network";
import { StockChart, type Level } from "./stock_chart";

export function Supply(): JSX.Element {
  const address = useAddress();
  const [site, item] = [address.get("site"), address.get("item")];
  const network = useBookFetch<Network>("/v1/network");
  const stock = useBookFetch<{ periods: Level[] }>(site && item ? withQuery("/v1/stock", { site, item }) : null, {
    delay: 120,
  });
  useEffect(
    () => void (location.hash && document.getElementById("stock")?.scrollIntoView()),
    [network.data, stock.data],
  );
  const choose =
    (name: string) =>
    (value: string): void =>
      address.change({ [name]: value });
  const isUnknown = stock.error instanceof ApiError && stock.error.status < 500 && stock.error.status > 0;
  return (
    <>
      <Card title={t("Network")} tools={<span class="muted">{t("Choose a site to see its lead times.")}</span>}>
        <Await loaded={network}>
          {(data) => (
            <div class="scroll whole">
              <NetworkDiagram network={data} chosen={site} onChoose={choose("site")} />
            </div>
          )}
        </Await>
      </Card>
      <Limits />
      <Card id="stock" title={t("Projected stock")}>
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
