"""What Tryton owes: the lines of confirmed sales, and other goods that are about to leave a warehouse."""

import datetime
import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from troth.connect import OrderLine, Shipment
from troth_tryton.catalogue import Catalogue
from troth_tryton.session import Record, Session
from troth_tryton.supply import OPEN_MOVE_STATES

_CUSTOMER_SHIPMENT = "stock.shipment.out"
_MOVE_ID = re.compile(r"move (\d+)")
_LINE_ID = re.compile(r".+/(\d+)")


@dataclass(frozen=True)
class SaleLine:
    line: OrderLine
    sale: int
    number: str
    open_shipments: list[int]


def read_sale_lines(session: Session, catalogue: Catalogue, open_orders: Collection[str]) -> Iterator[SaleLine]:
    """Each has the id NUMBER/LINE: its sale's number, and its own id in Tryton."""
    is_open = [("sale.state", "in", ["confirmed", "processing"]), ("sale.shipment_state", "!=", "sent")]
    rows = session.read(
        "sale.line",
        [
            ("sale.company", "=", session.company),
            ("sale.shipment_method", "!=", "manual"),
            ("quantity", ">", 0),
            ["OR", is_open, ("id", "in", _ids_in(open_orders, _LINE_ID))],
        ],
        "sale.number sale.state sale.party.name sale.sale_date sale.shipping_date warehouse product quantity unit "
        "product.lead_time moves_ignored moves.state moves.quantity moves.uom moves.internal_quantity "
        "moves.shipment moves.shipment.number",
    )
    usual_lead_time = session.call("product.configuration", "read", [1], ["default_lead_time"])[0]["default_lead_time"]
    for row in sorted(rows, key=lambda row: (row["sale."]["id"], row["id"])):
        product, sale = catalogue.products.get(row["product"]), row["sale."]
        if product is None or row["warehouse"] is None:
            continue
        unit = catalogue.units[row["unit"]]
        moves = sorted(row["moves."], key=lambda move: int(move["id"]))
        done = [move for move in moves if move["state"] == "done"]
        # A cancelled move is still owed until someone has Tryton ignore it, as they may recreate it instead.
        settled = done + [move for move in moves if move["id"] in row["moves_ignored"]]
        left = row["quantity"] - sum(catalogue.units[move["uom"]].convert(move["quantity"], unit) for move in settled)
        is_owed = sale["state"] in ("confirmed", "processing")
        line = OrderLine(
            id=f"{sale['number']}/{row['id']}",
            site=catalogue.warehouses[row["warehouse"]],
            item=product.name,
            open=max(0, unit.convert(unit.round(left), product.unit)) if is_owed else 0,
            due=_due_date(sale, row["product."]["lead_time"], usual_lead_time),
            customer=sale["party."]["name"] or "",
            ships_with=sale["number"],  # Tryton makes one shipment, with one date, of a sale's lines.
            shipments=[_shipment_of(move) for move in done],
        )
        shipments = (_customer_shipment_of(move) for move in moves if move["state"] in OPEN_MOVE_STATES)
        yield SaleLine(line, sale["id"], sale["number"], [own for own in shipments if own is not None])


def read_other_issues(
    session: Session, catalogue: Catalogue, open_orders: Collection[str], productions: list[int]
) -> Iterator[OrderLine]:
    """Transfers, returns to suppliers, shipments without a sale, and the components of those productions."""
    states = ["waiting", "assigned", "picked", "packed"]
    is_wanted: list[object] = ["OR", ("production_input", "in", productions)]
    is_wanted += [
        ("shipment.state", "in", states, model)
        for model in ("stock.shipment.internal", "stock.shipment.in.return", _CUSTOMER_SHIPMENT)
    ]
    rows = session.read(
        "stock.move",
        [
            ("company", "=", session.company),
            ["OR", ("origin", "=", None), ("origin", "not like", "sale.line,%")],
            ["OR", [("state", "in", OPEN_MOVE_STATES), is_wanted], ("id", "in", _ids_in(open_orders, _MOVE_ID))],
        ],
        "product state internal_quantity planned_date from_location to_location.name production_input "
        "shipment.number shipment.state",
    )
    for move in rows:
        product, site = catalogue.products.get(move["product"]), catalogue.site_of(move["from_location"])
        if product is None or site is None or site == catalogue.site_of(move["to_location."]["id"]):
            continue
        is_wanted_still = (move["shipment."] or {}).get("state") in states or move["production_input"] in productions
        yield OrderLine(
            id=f"move {move['id']}",
            site=site,
            item=product.name,
            open=move["internal_quantity"] if is_wanted_still and move["state"] in OPEN_MOVE_STATES else 0,
            due=move["planned_date"],
            customer=move["to_location."]["name"],
            shipments=[_shipment_of(move)] if move["state"] == "done" else [],
        )


def _due_date(
    sale: Record, lead_time: datetime.timedelta | None, usual_lead_time: datetime.timedelta | None
) -> datetime.date | None:
    """As Tryton has it: not before the sale's shipping date, nor before the product's lead time for sales is over."""
    wait = (usual_lead_time if lead_time is None else lead_time) or datetime.timedelta()
    return max(filter(None, (sale["shipping_date"], sale["sale_date"] and sale["sale_date"] + wait)), default=None)


def _ids_in(orders: Collection[str], pattern: re.Pattern[str]) -> list[int]:
    """The book may have other orders too, and XML-RPC's integers have 32 bits."""
    return [int(found[1]) for order in orders if (found := pattern.fullmatch(order)) and int(found[1]) < 2**31]


def _shipment_of(move: Record) -> Shipment:
    number = (move["shipment."] or {}).get("number") or "move"
    return Shipment(f"{number}/{move['id']}", move["internal_quantity"])


def _customer_shipment_of(move: Record) -> int | None:
    model, _, shipment = (move["shipment"] or "").partition(",")
    return int(shipment) if model == _CUSTOMER_SHIPMENT else None
