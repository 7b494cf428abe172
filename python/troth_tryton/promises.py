"""Writes the book's dates into Tryton: each shipment's planned date, and a note on the sale when its date changes."""

import datetime
import re
from collections import defaultdict
from collections.abc import Sequence

from troth.replies import Order
from troth_tryton.demand import SaleLine
from troth_tryton.session import Session

_PREFIX = "Troth: "
_NO_DATE = "no date"
# A note's first line ends with the date that it tells.
_TOLD = re.compile(rf"{_PREFIX}.*(\d{{4}}-\d\d-\d\d|{_NO_DATE})\.$", re.MULTILINE)


def write_promises(session: Session, lines: Sequence[SaleLine], orders: Sequence[Order]) -> list[str]:
    by_id = {order["order"]: order for order in orders}
    of_sales: dict[tuple[int, str], list[Order]] = defaultdict(list)
    of_shipments: dict[int, list[Order]] = defaultdict(list)
    for line in lines:
        if (order := by_id.get(line.line.id)) is not None:
            of_sales[line.sale, line.number].append(order)
            for shipment in line.open_shipments:
                of_shipments[shipment].append(order)
    # Notes come first, so that no date changes without one.
    told = _write_notes(session, of_sales)
    _write_dates(session, of_shipments)
    return told


def _date_of(orders: Sequence[Order]) -> str:
    """By which all of them are complete."""
    if any(order["unplanned"] > 0 or not order["lines"] for order in orders):
        return _NO_DATE
    return max(order["lines"][-1]["date"] for order in orders)


def _write_notes(session: Session, of_sales: dict[tuple[int, str], list[Order]]) -> list[str]:
    resources = [f"sale.sale,{sale}" for sale, _ in of_sales]
    notes = session.read(
        "ir.note", [("resource", "in", resources), ("message", "like", f"{_PREFIX}%")], "resource message"
    )
    last_told = {
        note["resource"]: found[1]
        for note in sorted(notes, key=lambda note: int(note["id"]))
        if (found := _TOLD.match(note["message"]))
    }
    new_notes, told = [], []
    for resource, ((_, number), orders) in zip(resources, of_sales.items(), strict=True):
        before, date = last_told.get(resource), _date_of(orders)
        if date == before:
            continue
        headline = _headline(before, date, is_as_asked=all(order["outcome"] == "on_time" for order in orders))
        reasons = dict.fromkeys(reason["message"] for order in orders for reason in order["reasons"])
        new_notes.append({"resource": resource, "message": "\n".join([_PREFIX + headline, *reasons])})
        told.append(f"Sale {number}: {headline}")
    if new_notes:
        session.call("ir.note", "create", new_notes)
    return told


def _headline(before: str | None, date: str, is_as_asked: bool) -> str:
    if before is None or before == _NO_DATE:
        return f"supply allows {_NO_DATE}." if date == _NO_DATE else f"promised for {date}."
    if date != _NO_DATE and date < before:
        return f"brought forward from {before} to {date}."
    return f"{'moved as asked' if is_as_asked and date != _NO_DATE else 'slipped'} from {before} to {date}."


def _write_dates(session: Session, of_shipments: dict[int, list[Order]]) -> None:
    shipments = session.read(
        "stock.shipment.out",
        [("id", "in", list(of_shipments)), ("state", "not in", ["done", "cancelled"])],
        "planned_date",
    )
    by_date = defaultdict(list)
    for shipment in shipments:
        text = _date_of(of_shipments[shipment["id"]])
        date = None if text == _NO_DATE else datetime.date.fromisoformat(text)
        if date != shipment["planned_date"]:
            by_date[date].append(shipment["id"])
    for date, ids in by_date.items():
        session.call("stock.shipment.out", "write", ids, {"planned_date": date})
