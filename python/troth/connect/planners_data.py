"""An ERP seldom knows safety stock, lot sizes or calendars. A planner enters them in the book, and they must last."""

from collections.abc import Mapping, Sequence

from troth.client import Client
from troth.tables import Row

_KEYS = {
    "sites": ("site",),
    "items": ("item",),
    "stock": ("site", "item"),
    "production": ("site", "item", "recipe"),
}
_PLANNERS_STOCK_COLUMNS = ("safety_stock", "holding_cost")


def with_planners_data(troth: Client, tables: Mapping[str, Sequence[Row]]) -> dict[str, Sequence[Row]]:
    """The ERP's tables, with the cells of the book's rows for which the ERP's have no column."""
    merged = dict(tables)
    for name in _KEYS.keys() & tables.keys():
        in_book: dict[tuple[str, ...], Row] = {_key(name, row): row for row in troth.table(name)}
        if name == "stock":
            in_book = _stock_policies(in_book, tables)
        rows: list[Row] = [{**in_book.pop(_key(name, row), {}), **row} for row in tables[name]]
        # A site of the planner's own stays, and so does the safety stock of what has run out.
        if name in ("sites", "stock"):
            rows += in_book.values()
        merged[name] = rows
    return merged


def _key(table: str, row: Row) -> tuple[str, ...]:
    return tuple(str(row.get(column) or "") for column in _KEYS[table])


def _stock_policies(
    rows: Mapping[tuple[str, ...], Row], tables: Mapping[str, Sequence[Row]]
) -> dict[tuple[str, ...], Row]:
    items = {row["item"] for row in tables.get("items", ())}
    policies: dict[tuple[str, ...], Row] = {}
    for (site, item), row in rows.items():
        policy = {column: row[column] for column in _PLANNERS_STOCK_COLUMNS if column in row}
        if policy and (item in items or "items" not in tables):
            policies[site, item] = {"site": site, "item": item, "on_hand": 0, **policy}
    return policies
