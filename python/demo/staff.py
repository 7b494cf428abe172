"""What the company's people do in Tryton, each through its own buttons and wizards. They know nothing of the book."""

import datetime
from collections import Counter
from collections.abc import Sequence
from typing import Any

import proteus

from demo.founding import named
from troth_tryton.session import Record, Session

Line = tuple[str, float] | tuple[str, float, str]
"""A product's code, a quantity and perhaps its unit."""


class Staff:
    def __init__(self, session: Session) -> None:
        self.session = session
        self._form = session.form

    def sell(self, customer: str, lines: Sequence[Line], wanted_on: datetime.date | None) -> str:
        """The confirmed sale's number."""
        sale = self._form("sale.sale")()
        sale.party = named(self.session, "party.party", customer)
        sale.warehouse = named(self.session, "stock.location", "WH", "code")
        sale.shipping_date = wanted_on
        for code, quantity, *unit in lines:
            line = sale.lines.new()
            line.product = self._product(code)
            if unit:
                line.unit = named(self.session, "product.uom", str(unit[0]))
            line.quantity = quantity
        sale.click("quote")
        sale.click("confirm")
        return str(sale.number)

    def cancel_sale(self, number: str) -> None:
        """A sale that is being processed can't be cancelled. Its shipments can, and are then not made again."""
        sale = named(self.session, "sale.sale", number, "number")
        for shipment in sale.shipments:
            if shipment.state != "done":
                shipment.click("cancel")
        wizard = proteus.Wizard("sale.handle.shipment.exception", [sale], config=self.session.config)
        while wizard.form.recreate_moves:
            wizard.form.recreate_moves.pop()
        wizard.execute("handle")

    def confirm_purchases(self, today: datetime.date) -> None:
        ids = self.session.call(
            "purchase.purchase", "search", [("state", "=", "draft"), ("purchase_date", "<=", today)]
        )
        for button in ("quote", "confirm"):
            self.session.call("purchase.purchase", button, ids)

    def awaited(self) -> list[Record]:
        """The suppliers' moves that have not come."""
        domain = [("origin", "like", "purchase.line,%"), ("state", "=", "draft")]
        moves = self.session.read("stock.move", domain, "origin planned_date quantity product.code supplier")
        return sorted(moves, key=lambda move: int(move["id"]))

    def note_arrival_date(self, move: Record, date: datetime.date) -> None:
        self.session.call("stock.move", "write", [move["id"]], {"planned_date": date})

    def receive(self, move: Record, quantity: float) -> None:
        """Tryton makes a new move for any rest."""
        shipment = self._form("stock.shipment.in")()
        shipment.supplier = self._form("party.party")(move["supplier"])
        shipment.warehouse = named(self.session, "stock.location", "WH", "code")
        incoming = self._form("stock.move")(move["id"])
        incoming.quantity = quantity
        shipment.incoming_moves.append(incoming)
        shipment.click("receive")
        shipment.click("done")

    def produce(self, today: datetime.date) -> int:
        """Finishes what has had its time, and starts what is due and has its components. Returns how many finished."""
        running = self.session.read(
            "production", [("state", "=", "running")], "planned_date planned_start_date effective_start_date"
        )
        ready = [
            own["id"]
            for own in running
            if own["planned_date"] + max(own["effective_start_date"] - own["planned_start_date"], datetime.timedelta())
            <= today
        ]
        self.session.call("production", "done", ready)
        due = [("state", "in", ["draft", "waiting"]), ("planned_start_date", "<=", today)]
        for production in self.session.call("production", "search", due):
            if self._assign("production", production):
                self.session.call("production", "run", [production])
        return len(ready)

    def open_shipments(self) -> list[Record]:
        domain = [("state", "not in", ["done", "cancelled"])]
        shipments = self.session.read("stock.shipment.out", domain, "planned_date origins")
        return sorted(shipments, key=lambda own: int(own["id"]))

    def ship(self, shipment: int, most: float | None = None) -> bool:
        """False if its goods are not all there. Beyond `most` of a product, Tryton makes a backorder."""
        if most is not None:
            for move in self._form("stock.shipment.out")(shipment).inventory_moves:
                move.quantity = min(move.quantity, most)
                move.save()
        elif not self._assign("stock.shipment.out", shipment):
            return False
        for button in ("assign_try", "pick", "pack", "done")[most is None :]:
            self.session.call("stock.shipment.out", button, [shipment])
        return True

    def stock(self) -> dict[str, float]:
        """Added up from the moves that are done, and not as the connector asks for it."""
        stock: Counter[str] = Counter()
        fields = "product.code internal_quantity from_location.type to_location.type"
        for move in self.session.read(
            "stock.move", [("state", "=", "done"), ("product.consumable", "=", False)], fields
        ):
            sign = (move["to_location."]["type"] == "storage") - (move["from_location."]["type"] == "storage")
            stock[move["product."]["code"]] += sign * move["internal_quantity"]
        return {code: round(quantity, 6) for code, quantity in stock.items()}

    def notes(self, number: str) -> list[str]:
        (sale,) = self.session.call("sale.sale", "search", [("number", "=", number)])
        notes = self.session.read("ir.note", [("resource", "=", f"sale.sale,{sale}")], "message")
        return [note["message"] for note in sorted(notes, key=lambda note: int(note["id"]))]

    def _assign(self, model: str, record: int) -> bool:
        """All of its goods, or none."""
        self.session.call(model, "wait", [record])
        self.session.call(model, "assign_try", [record])
        if self.session.call(model, "read", [record], ["state"])[0]["state"] == "assigned":
            return True
        self.session.call(model, "wait", [record])
        return False

    def _product(self, code: str) -> Any:
        return named(self.session, "product.product", code, "code")
