// The order book. The server searches, sorts and pages, so its size does not matter here.
import type { JSX } from "preact";
import { download, withQuery, type Query } from "../api";
import * as format from "../format";
import { go, useAction, useAddress, useBookFetch } from "../hooks";
import { OUTCOMES, STATES, type Orders } from "../types";
import { Await, Card, Choice, Empty, Field, Pager, Trouble } from "../ui/common";
import { t, term } from "../words";
import { OrderDetail } from "./detail";
import { OrderTable } from "./table";

const PAGE = 25;

export function OrderBook(): JSX.Element {
  const address = useAddress();
  const filter = {
    search: address.get("search"),
    state: address.get("state"),
    outcome: address.get("outcome"),
    sort: address.get("sort") || "-taken",
  };
  const offset = Number(address.get("offset"));
  const loaded = useBookFetch<Orders>(withQuery("/v1/orders", { ...filter, offset, limit: PAGE }), {
    delay: filter.search ? 120 : 0,
  });
  const saving = useAction();
  const change = (query: Query): void => go(address.with({ offset: undefined, ...query }), true);
  const choices = (words: readonly string[]): [string, string][] => [
    ["", t("Any")],
    ...words.map((word): [string, string] => [word, term(word)]),
  ];
  const save = (
    <button
      disabled={saving.isBusy || !loaded.data?.total}
      onClick={() => saving.run(() => download(withQuery("/v1/orders.xlsx", filter), "orders.xlsx"))}
    >
      {t(saving.isBusy ? "Preparing…" : "Download as a workbook")}
    </button>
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
      <Trouble error={saving.error} />
      <Await loaded={loaded}>
        {(page) =>
          page.total === 0 ? (
            <Empty>
              {t(filter.search || filter.state || filter.outcome ? "Nothing matches." : "The book has no orders yet.")}
            </Empty>
          ) : (
            <>
              <OrderTable
                orders={page.orders}
                linkTo={(order) => address.with({ order })}
                sort={filter.sort}
                onSort={(sort) => change({ sort })}
              />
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
      {address.get("order") && (
        <OrderDetail
          key={address.get("order")}
          id={address.get("order")}
          onClose={() => go(address.with({ order: undefined }), true)}
        />
      )}
    </Card>
  );
}
