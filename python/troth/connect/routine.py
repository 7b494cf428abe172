"""One pass between an ERP and a book.

It keeps no state of its own. Each step compares the two as they are, and makes up the difference, so a pass that is
repeated or cut short doubles nothing.
"""

import math
import secrets
import warnings
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from troth.client import Client
from troth.connect.erp import REFERENCE, Erp, ErpError, Extract, OrderLine
from troth.connect.planners_data import with_planners_data
from troth.errors import ConflictError, Finding, NotFoundError, TableWarning
from troth.replies import Move, Order, Redating
from troth.tables import Row

FIRST_SETTINGS: Row = {"periods": 180, "quantities": "whole"}


@dataclass
class Report:
    drafts: list[str] = field(default_factory=list)
    shipments: list[Row] = field(default_factory=list)
    changes: list[Redating] = field(default_factory=list)
    written: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def sync(erp: Erp, troth: Client, settings: Row | None = None) -> Report:
    """Sends released moves to the ERP, brings the book up to date, and writes the promises back.

    The first pass makes the book, if the server has none. `settings` are the book's, such as `periods`.
    """
    report = Report()
    book = _book_of(troth)
    # Drafts come first: a new count forgets a released move whose start has passed, unless the ERP lists it.
    if book is not None:
        report.drafts = erp.create_drafts(_moves_to_draft(troth, report.warnings))
    orders = {} if book is None else {order["order"]: order for order in troth.orders(state="promised")}
    extract = erp.read(orders.keys())
    if not extract.tables.get("items", True):
        raise ErpError("the ERP gives no items, as if the wrong company were read. The book is unchanged.")

    settings = {**(settings or {}), "start": extract.today}
    tables = dict(extract.tables) if book is None else with_planners_data(troth, extract.tables)
    tables["demand"] = [_demand_row(line) for line in extract.lines if line.open > 0]
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TableWarning)  # They go into the report.
        if book is None:
            problems = troth.create(tables, settings={**FIRST_SETTINGS, **settings})["problems"]
        else:
            # One decision takes the count, the shipments and the orders. Sent apart, the first to arrive would
            # contradict what the book still knew of the others, and promises would slip for nothing.
            report.shipments = list(_new_shipments(troth, extract, orders, is_whole=book["quantities"] == "whole"))
            update = troth.update(tables, settings=settings, shipments=report.shipments, recount=True)
            report.changes, problems = update["changes"], update["problems"]

    report.written = erp.write_promises(troth.orders(state="promised"))
    report.warnings += [*erp.warnings, *(_warning_text(Finding.from_json(problem), tables) for problem in problems)]
    return report


def _warning_text(finding: Finding, tables: Mapping[str, Sequence[Row]]) -> str:
    """Nobody sees the tables that a pass sends, so a row goes by its name, not its number."""
    table = (finding.file or "").rpartition(" list ")[2]
    if table not in tables or not finding.row or finding.row > len(tables[table]):
        return str(finding)
    row = tables[table][finding.row - 1]
    names = (str(row[column]) for column in ("order", "id", "item", "site") if row.get(column))
    return str(Finding(finding.message, finding.mend, file=f"{table} ({', '.join(names)})"))


def _book_of(troth: Client) -> dict[str, Any] | None:
    try:
        return troth.book()
    except ConflictError:
        return None


def _moves_to_draft(troth: Client, warnings: list[str]) -> list[Move]:
    """The released moves that the ERP has never listed, each with a reference.

    A move's id would not do as its mark, since a later move of the same item and minute gets the same one.
    """
    moves = []
    for move in troth.moves(status=["released", "started"]):
        if not move["released"] or move["listed"]:
            continue
        try:
            marked = move if move["reference"] else troth.release(move["id"], f"troth-{secrets.token_hex(6)}")
        except (ConflictError, NotFoundError):  # The planner has just changed it.
            continue
        if REFERENCE.fullmatch(marked["reference"] or ""):
            moves.append(marked)
        else:
            warnings.append(
                f"move {move['id']} is released as {marked['reference']}, so it gets no draft. Once the ERP has an "
                "order for it, undo its release, or it counts twice."
            )
    return moves


def _demand_row(line: OrderLine) -> Row:
    return {
        "order": line.id,
        "site": line.site,
        "item": line.item,
        "quantity": line.open,
        "due": line.due,
        "customer": line.customer,
        "group": line.ships_with,
        "partial": line.ships_with is None,
    }


def _new_shipments(troth: Client, extract: Extract, orders: Mapping[str, Order], is_whole: bool) -> Iterator[Row]:
    for line in extract.lines:
        order = orders.get(line.id)
        if order is None or not line.shipments:
            continue
        # The book took the line with what was open then. Shipments from before that are not for it to record.
        unexplained = round(order["quantity"] - order["shipped"] - (math.ceil(line.open) if is_whole else line.open), 6)
        if unexplained > 0:
            recorded = {shipment["shipment"] for shipment in troth.shipments(line.id) if not shipment["void"]}
            yield from _latest_shipments(line, recorded, unexplained, is_whole)


def _latest_shipments(line: OrderLine, recorded: set[str], most: float, is_whole: bool) -> Sequence[Row]:
    rows: list[Row] = []
    for shipment in reversed(line.shipments):
        quantity = min(most, math.ceil(shipment.quantity) if is_whole else shipment.quantity)
        if quantity > 0 and shipment.reference not in recorded:
            rows.insert(0, {"order": line.id, "shipment": shipment.reference, "quantity": quantity})
            most = round(most - quantity, 6)
    return rows
