"""Turns the book's released moves into draft purchases and productions."""

import datetime
import xmlrpc.client
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial

from troth.replies import Move
from troth_tryton.catalogue import Catalogue
from troth_tryton.references import FIELDS, bearers
from troth_tryton.session import Session, fault_text
from troth_tryton.sources import Bill, Offer, Sources


class Drafts:
    def __init__(self, session: Session, catalogue: Catalogue, sources: Sources, warnings: list[str]) -> None:
        self._session = session
        self._warnings = warnings
        self._today = session.today()
        self._warehouses = {name: key for key, name in catalogue.warehouses.items()}
        self._offers = {(offer.product.name, offer.recipe): offer for offer in sources.offers.values()}
        self._bills = {(bill.product.name, bill.recipe): bill for bill in sources.bills.values()}

    def create(self, moves: Sequence[Move]) -> list[str]:
        references = [move["reference"] or "" for move in moves]
        existing = {reference for model in FIELDS for reference in bearers(self._session, model, references)}
        purchases: dict[tuple[int, str, datetime.date], list[tuple[Move, Offer]]] = defaultdict(list)
        made: list[str] = []
        for move in moves:
            key = (move["item"], move.get("recipe", ""))
            if move["reference"] in existing:
                continue
            if move["site"] in self._warehouses and key in self._offers:
                offer = self._offers[key]
                purchases[offer.party, move["site"], self._dates_of(move)[0]].append((move, offer))
            elif move["site"] in self._warehouses and key in self._bills:
                made += self._attempt(partial(self._create_production, move, self._bills[key]), move)
            else:
                self._warnings.append(
                    f"move {move['id']} ({_goods_of(move)}) is neither a purchase nor a production that Tryton knows. "
                    "Enter it there by hand, and then undo its release, or it counts twice."
                )
        for lines in purchases.values():
            made += self._attempt(partial(self._create_purchase, lines), lines[0][0])
        return made

    def _attempt(self, create: Callable[[], str], move: Move) -> list[str]:
        """A document that Tryton refuses does not hold up the others."""
        try:
            return [create()]
        except xmlrpc.client.Fault as fault:
            self._warnings.append(f"Tryton refuses a draft for {_goods_of(move)}: {fault_text(fault)}")
            return []

    def _dates_of(self, move: Move) -> tuple[datetime.date, datetime.date]:
        """Its start and its end. A move that was released for a day that has passed starts today."""
        start, end = (datetime.date.fromisoformat(text) for text in (move["start_date"], move["finish_date"]))
        delay = max(self._today - start, datetime.timedelta())
        return start + delay, end + delay

    def _create_purchase(self, lines: list[tuple[Move, Offer]]) -> str:
        form = self._session.form
        first, first_offer = lines[0]
        purchase = form("purchase.purchase")()
        purchase.party = form("party.party")(first_offer.party)
        purchase.warehouse = form("stock.location")(self._warehouses[first["site"]])
        purchase.purchase_date = self._dates_of(first)[0]
        for move, offer in lines:
            unit = offer.product.purchase_unit or offer.product.unit
            line = purchase.lines.new()
            line.product = form("product.product")(offer.product.id)
            line.product_supplier = form("purchase.product_supplier")(offer.product_supplier)
            line.quantity = unit.round_up(offer.product.unit.convert(move["quantity"], unit))
            start, end = self._dates_of(move)
            if end != start + offer.lead_time:  # The book knows of closed days.
                line.delivery_date_edit = True
                line.delivery_date_store = end
            line.note = move["reference"]
        party, day = purchase.party.name, purchase.purchase_date
        purchase.save()
        return f"Draft purchase from {party}, to order on {day}: {', '.join(_goods_of(move) for move, _ in lines)}."

    def _create_production(self, move: Move, bill: Bill) -> str:
        form = self._session.form
        start, end = self._dates_of(move)
        production = form("production")()
        production.warehouse = form("stock.location")(self._warehouses[move["site"]])
        production.reference = move["reference"]
        production.product = form("product.product")(bill.product.id)
        production.bom = form("production.bom")(bill.bom)
        production.quantity = bill.product.unit.round_up(move["quantity"])
        production.planned_date = end
        production.planned_start_date = start
        production.save()
        return f"Draft production, to start on {start}: {_goods_of(move)}."


def _goods_of(move: Move) -> str:
    return f"{move['quantity']:.12g} {move['item']}"
