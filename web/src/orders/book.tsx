// The order book. The server searches, sorts and pages, so its size does not matter here.
import type { JSX } from "preact";
import { withQuery, type Query } from "../api";
import * as format from "../format";
import { useAddress, useBookFetch } from "../hooks";
import { OUTCOMES, STATES, type Orders } from "../types";
import { Download } from "../ui/actions";
import { Await, Card, Empty } from "../ui/common";
import { Choice, Field } from "../ui/fields";
import { Pager } from "../ui/table";
import { t, term } from "../words";
import { OrderTable } from "./table";

const PAGE = 25;

export function OrderBook(): JSX.Element {
  const address = useAddress();
  const filter = {
    search: address.get("search"),
    state: address.get("state"),
    outcome: address.get("outcome"),
    groups: "whole",
    sort: address.get("sort") || "-taken",
  };
  const offset = Number(address.get("offset"));
  const loaded = useBookFetch<Orders>(withQuery("/v1/orders", { ...filter, offset, limit: PAGE }), {
    delay: filter.search ? 120 : 0,
  });
  const change = (query: Query): void => address.change({ offset: undefined, ...query });
  const choices = (words: readonly string[]): [string, string][] => [
    ["", t("Any")],
    ...words.map((word): [string, string] => [word, term(word)]),
  ];
  const save = (
    <Download path={withQuery("/v1/orders.xlsx", filter)} name="orders.xlsx" isDisabled={!loaded.data?.total}>
      {t("Download as a workbook")}
    </Download>
  );
  return (
    <Card
      title={loaded.data ? t("Orders: {n}", { n: format.number(loaded.data.total) }) : t("Order book")}
      tools={save}
    >
      <div class="row filters" role="search">
        <Field
          label={t("Search")}
          type="search"
          placeholder={t("Order, customer or item")}
          value={filter.search}
          onChange={(search) => change({ search })}
        />
        <Choice
          label={t("Outcome")}
          value={filter.outcome}
          options={choices(OUTCOMES)}
          onChange={(outcome) => change({ outcome })}
        />
        <Choice
          label={t("State")}
          value={filter.state}
          options={choices(STATES)}
          onChange={(state) => change({ state })}
        />
      </div>
      <Await loaded={loaded}>
        {(page) =>
          page.total === 0 ? (
            <Empty>
              {t(filter.search || filter.state || filter.outcome ? "Nothing matches." : "The book has no orders yet.")}
            </Empty>
          ) : (
            <>
              <OrderTable orders={page.orders} sort={filter.sort} onSort={(sort) => change({ sort })} />
              <Pager
                offset={offset}
                size={PAGE}
                total={page.total}
                onMove={(next) => change({ offset: next || undefined })}
              />
            </>
          )
        }
      </Await>
    </Card>
  );
}
