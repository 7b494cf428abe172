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
        own = filter(None, map(_stock_policy, troth.table(name))) if name == "stock" else troth.table(name)
        in_book: dict[tuple[str, ...], Row] = {_key(name, row): row for row in own}
        rows: list[Row] = [{**in_book.pop(_key(name, row), {}), **row} for row in tables[name]]
        # Names that the ERP lacks stay, as the planner's tables may use them. So does safety stock that has run out.
        if name != "production":
            rows += in_book.values()
        merged[name] = rows
    return merged


def _key(table: str, row: Row) -> tuple[str, ...]:
    return tuple(str(row.get(column) or "") for column in _KEYS[table])


def _stock_policy(row: Row) -> Row:
    """A row of the book's stock, without the goods."""
    policy = {column: row[column] for column in _PLANNERS_STOCK_COLUMNS if column in row}
    return {"site": row.get("site"), "item": row["item"], "on_hand": 0, **policy} if policy else {}
