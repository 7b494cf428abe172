"""The ways to get each product: from a supplier, or by a bill of materials. Each is a recipe in the book."""

import datetime
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from troth.tables import Row
from troth_tryton.catalogue import Catalogue, Product, distinct_names
from troth_tryton.session import Record, Session


@dataclass(frozen=True)
class Offer:
    """A supplier's terms, in the product's own unit."""

    product: Product
    recipe: str
    party: int
    product_supplier: int
    lead_time: datetime.timedelta
    price: float
    least: float
    pack: float


@dataclass(frozen=True)
class Bill:
    product: Product
    recipe: str
    bom: int
    lead_time: datetime.timedelta
    batch: float
    components: list[tuple[Product, float]]


class Sources:
    def __init__(self, session: Session, catalogue: Catalogue, warnings: list[str]) -> None:
        self._session = session
        self._catalogue = catalogue
        self._warnings = warnings
        self.offers: dict[tuple[int, int], Offer] = {}
        """By product and party."""
        for offer in self._read_offers():
            self.offers.setdefault((offer.product.id, offer.party), offer)
        self.bills = {(bill.product.id, bill.bom): bill for bill in self._read_bills()}
        """By product and BOM."""
        self._plants = [name for key, name in catalogue.warehouses.items() if self._is_plant(key)]

    def tables(self) -> dict[str, list[Row]]:
        production: list[Row] = [
            {"site": site, "item": bill.product.name, "recipe": bill.recipe, "lead_time": bill.lead_time}
            for bill in self.bills.values()
            for site in self._plants
        ]
        production += [
            {
                "site": site,
                "item": offer.product.name,
                "recipe": offer.recipe,
                "lead_time": offer.lead_time,
                "unit_cost": offer.price,
                **({"min_lot": offer.least} if offer.least else {}),
                **({"lot_multiple": offer.pack} if offer.pack > 1 else {}),
            }
            for offer in self.offers.values()
            for site in self._catalogue.warehouses.values()
        ]
        bom: list[Row] = [
            {"item": bill.product.name, "recipe": bill.recipe, "component": part.name, "quantity": n, "per": bill.batch}
            for bill in self.bills.values()
            for part, n in bill.components
        ]
        return {"production": production, "bom": bom}

    def _is_plant(self, warehouse: int) -> bool:
        """Tryton gives every warehouse a production location, so of several, only one that has produced counts."""
        domain = [("warehouse", "=", warehouse), ("company", "=", self._session.company), ("state", "!=", "cancelled")]
        return len(self._catalogue.warehouses) == 1 or bool(self._session.call("production", "search_count", domain))

    def _read_offers(self) -> Iterator[Offer]:
        rows = self._session.read(
            "purchase.product_supplier",
            [("company", "=", self._session.company), ("active", "=", True), ("party.active", "=", True)],
            "template product lead_time currency party.name party.supplier_lead_time prices.quantity prices.unit_price",
        )
        currency = self._session.read("company.company", [("id", "=", self._session.company)], "currency")[0][
            "currency"
        ]
        parties = distinct_names({row["party."]["id"]: row["party."]["name"] or "supplier" for row in rows})
        variants = defaultdict(list)
        for product in self._catalogue.products.values():
            variants[product.template].append(product)
        # As in Tryton, a variant's own terms come before its template's.
        for row in sorted(rows, key=lambda row: row["product"] is None):
            for product in variants[row["template"]]:
                if product.is_bought and row["product"] in (None, product.id):
                    yield from self._offer(row, product, parties[row["party."]["id"]], currency)

    def _offer(self, row: Record, product: Product, party: str, currency: int) -> Iterator[Offer]:
        lead_time = row["party."]["supplier_lead_time"] if row["lead_time"] is None else row["lead_time"]
        if lead_time is None:
            self._warnings.append(f"{party} has no lead time for {product.name}, so is not counted on. Give it one.")
            return
        unit = product.purchase_unit or product.unit
        size = unit.convert(1, product.unit)
        # Tryton has no minimum order but the lowest quantity for which the supplier names a price.
        first = min(row["prices."], key=lambda price: float(price["quantity"]), default=None)
        yield Offer(
            product=product,
            recipe=f"buy from {party}",
            party=row["party."]["id"],
            product_supplier=row["id"],
            lead_time=lead_time,
            price=float(first["unit_price"]) / size if first and row["currency"] == currency else product.cost,
            least=unit.convert(first["quantity"], product.unit) if first else 0,
            pack=unit.convert(unit.rounding, product.unit),
        )

    def _read_bills(self) -> Iterator[Bill]:
        lines = " ".join(f"{side}.{name}" for side in ("inputs", "outputs") for name in ("product", "quantity", "uom"))
        boms = {
            row["id"]: row for row in self._session.read("production.bom", [("active", "=", True)], f"name {lines}")
        }
        # The book would take a recipe whose name starts with "buy" for a purchase.
        names = distinct_names(
            {key: ("bill " if row["name"].lower().startswith("buy") else "") + row["name"] for key, row in boms.items()}
        )
        lead_times = defaultdict(list)
        for row in self._session.read("production.lead_time", [], "product bom lead_time"):
            lead_times[row["product"]].append(row)
        for link in self._session.read("product.product-production.bom", [], "product bom"):
            product, bom = self._catalogue.products.get(link["product"]), boms.get(link["bom"])
            if product is None or not product.is_made or bom is None:
                continue
            components = self._quantities(bom["inputs."])
            batch = next((quantity for output, quantity in self._quantities(bom["outputs."]) if output == product), 0)
            if not components or not batch or product in dict(components):
                self._warnings.append(
                    f"the bill {names[bom['id']]} is not counted on. It must yield {product.name}, and take other "
                    "products that are stocked, but not that one."
                )
                continue
            times = (row["lead_time"] for row in lead_times[product.id] if row["bom"] in (None, bom["id"]))
            lead_time = next(times, None) or datetime.timedelta()
            yield Bill(product, names[bom["id"]], bom["id"], lead_time, batch, components)

    def _quantities(self, lines: list[Record]) -> list[tuple[Product, float]]:
        return [
            (product, self._catalogue.in_own_unit(product, line["quantity"], line["uom"]))
            for line in lines
            if (product := self._catalogue.products.get(line["product"])) and line["quantity"] > 0
        ]
