"""What Tryton has and expects: the tables `stock`, `receipts` and `released`."""

import datetime

from troth.tables import Row
from troth_tryton.catalogue import Catalogue
from troth_tryton.references import references_of
from troth_tryton.session import Record, Session
from troth_tryton.sources import Sources

OPEN_MOVE_STATES = ("staging", "draft", "assigned")


class Supply:
    """Each kind of document is read in one call, so one that changes its state meanwhile still counts once."""

    def __init__(self, session: Session, catalogue: Catalogue, sources: Sources, today: datetime.date) -> None:
        self._session = session
        self._catalogue = catalogue
        self._sources = sources
        self._today = today
        self.unplanned_productions: list[int] = []
        """Those that the book has no recipe for. Their components are owed all the same."""
        self._stock: list[Row] = []
        self._receipts: list[Row] = []
        self._released: list[Row] = []
        self.warnings: list[str] = []
        self._read_stock()
        self._read_purchases()
        self._read_productions()
        self._read_transfers()

    def tables(self) -> dict[str, list[Row]]:
        return {"stock": self._stock, "receipts": self._receipts, "released": self._released}

    def _read_stock(self) -> None:
        """With the input and output zones: goods there have been received, or have not left."""
        domain = [("id", "in", list(self._catalogue.products))]
        for warehouse, site in self._catalogue.warehouses.items():
            rows = self._session.read(
                "product.product", domain, "quantity", locations=[warehouse], stock_date_end=self._today
            )
            self._stock += [
                {"site": site, "item": self._catalogue.products[row["id"]].name, "on_hand": round(row["quantity"], 6)}
                for row in rows
                if row["quantity"]
            ]

    def _add_receipts(self, name: str, moves: list[Record], not_before: datetime.date | None = None) -> None:
        count = 0
        for move in moves:
            product, site = self._catalogue.products.get(move["product"]), self._catalogue.site_of(move["to_location"])
            if (
                product is None
                or site is None
                or move["state"] not in OPEN_MOVE_STATES
                or move["internal_quantity"] <= 0
            ):
                continue
            count += 1
            date = move["planned_date"]
            self._receipts.append(
                {
                    "id": name if count == 1 else f"{name}/{count}",
                    "site": site,
                    "item": product.name,
                    "quantity": move["internal_quantity"],
                    "period": max(date or not_before, not_before) if not_before else date,
                }
            )

    def _read_purchases(self) -> None:
        lines = self._session.read(
            "purchase.line",
            [
                ("purchase.company", "=", self._session.company),
                ("purchase.state", "in", ["draft", "quotation", "confirmed", "processing"]),
                ("purchase.shipment_state", "!=", "received"),
                ("quantity", ">", 0),
            ],
            "purchase.number purchase.state purchase.party purchase.purchase_date product quantity unit to_location "
            "delivery_date delivery_date_store moves_ignored moves_recreated moves.product moves.state "
            "moves.quantity moves.uom moves.internal_quantity moves.planned_date moves.to_location",
        )
        references = references_of(self._session, "purchase.line", [line["id"] for line in lines])
        for line in lines:
            if line["product"] not in self._catalogue.products:
                continue
            if line["purchase."]["state"] in ("confirmed", "processing"):
                self._add_purchase(references.get(line["id"]), line)
            elif line["id"] in references:  # Any other draft is only somebody's thought.
                self._add_draft_purchase(references[line["id"]], line)

    def _add_purchase(self, reference: str | None, line: Record) -> None:
        purchase, moves = line["purchase."], [*line["moves."], self._rest_of(line)]
        offer = self._sources.offers.get((line["product"], purchase["party"]))
        if reference and offer and line["delivery_date_store"]:
            # The draft's delivery date stays as it was when the buyer puts the purchase off.
            for move in moves:
                if move["planned_date"] == line["delivery_date_store"]:
                    move["planned_date"] = max(move["planned_date"], purchase["purchase_date"] + offer.lead_time)
        handled = {*line["moves_ignored"], *line["moves_recreated"]}
        if any(move["state"] == "cancelled" and move["id"] not in handled for move in line["moves."]):
            self.warnings.append(
                f"purchase {purchase['number']} has a cancelled delivery, which does not count. Handle its exception."
            )
        self._add_receipts(reference or f"purchase {purchase['number']} line {line['id']}", moves)

    def _rest_of(self, line: Record) -> Record:
        """As a move: what Tryton has yet to make one for, just after a confirmation or a part delivery."""
        unit = self._catalogue.units[line["unit"]]
        moves = [move for move in line["moves."] if move["id"] not in line["moves_recreated"]]
        rest = line["quantity"] - sum(self._catalogue.units[own["uom"]].convert(own["quantity"], unit) for own in moves)
        return {
            "product": line["product"],
            "to_location": line["to_location"],
            "state": "draft",
            "internal_quantity": unit.convert(unit.round(rest), self._catalogue.products[line["product"]].unit),
            "planned_date": moves[-1]["planned_date"] if moves else line["delivery_date"],
        }

    def _add_draft_purchase(self, reference: str, line: Record) -> None:
        product, site = self._catalogue.products[line["product"]], self._catalogue.site_of(line["to_location"])
        offer = self._sources.offers.get((product.id, line["purchase."]["party"]))
        if offer is None or site is None:
            self.warnings.append(
                f"the draft purchase {reference} of {product.name} names no warehouse, or a supplier without a lead "
                "time for it. It counts once it is confirmed."
            )
            return
        self._released.append(
            {
                "id": reference,
                "activity": "buy",
                "site": site,
                "item": product.name,
                "recipe": offer.recipe,
                "quantity": self._catalogue.in_own_unit(product, line["quantity"], line["unit"]),
                "start": line["purchase."]["purchase_date"] or self._today,
            }
        )

    def _read_productions(self) -> None:
        productions = self._session.read(
            "production",
            [("company", "=", self._session.company), ("state", "in", ["draft", "waiting", "assigned", "running"])],
            "number state warehouse product bom quantity uom planned_start_date planned_date "
            "effective_start_date outputs.product outputs.state outputs.internal_quantity outputs.planned_date "
            "outputs.to_location",
        )
        references = references_of(self._session, "production", [own["id"] for own in productions])
        for production in productions:
            reference = references.get(production["id"])
            name = reference or f"production {production['number']}"
            bill = self._sources.bills.get((production["product"], production["bom"]))
            if production["state"] == "running":
                # Tryton leaves the planned end as it is when the work starts late.
                started = production["effective_start_date"]
                end = started + bill.lead_time if bill and started else None
                self._add_receipts(name, production["outputs."], not_before=end)
            elif bill is None:
                self.unplanned_productions.append(production["id"])
                self.warnings.append(f"{name} has none of its product's bills. Its output counts once it runs.")
            elif production["quantity"]:
                start = production["planned_start_date"] or self._today
                if reference is None and production["planned_date"]:  # Somebody may have given it longer.
                    start = max(start, production["planned_date"] - bill.lead_time)
                self._released.append(
                    {
                        "id": name,
                        "activity": "make",
                        "site": self._catalogue.warehouses[production["warehouse"]],
                        "item": bill.product.name,
                        "recipe": bill.recipe,
                        "quantity": self._catalogue.in_own_unit(
                            bill.product, production["quantity"], production["uom"]
                        ),
                        "start": start,
                    }
                )

    def _read_transfers(self) -> None:
        """Only those on the road: the other warehouse may never find the goods for one that has not left."""
        shipments = self._session.read(
            "stock.shipment.internal",
            [("company", "=", self._session.company), ("state", "=", "shipped")],
            "number incoming_moves.product incoming_moves.state incoming_moves.internal_quantity "
            "incoming_moves.planned_date incoming_moves.to_location",
        )
        for shipment in shipments:
            self._add_receipts(f"transfer {shipment['number']}", shipment["incoming_moves."])
