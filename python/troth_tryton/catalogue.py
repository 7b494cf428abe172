"""Tryton's products, units and warehouses, and the names that they have in the book."""

import math
from collections.abc import Mapping
from dataclasses import dataclass

from troth.tables import Row
from troth_tryton.session import Record, Session


@dataclass(frozen=True)
class Unit:
    id: int
    symbol: str
    factor: float
    rounding: float

    def convert(self, quantity: float, to: "Unit") -> float:
        return round(quantity * self.factor / to.factor, 9)

    def round(self, quantity: float) -> float:
        return round(round(quantity / self.rounding) * self.rounding, 9)

    def round_up(self, quantity: float) -> float:
        return round(math.ceil(round(quantity / self.rounding, 6)) * self.rounding, 9)


@dataclass(frozen=True)
class Product:
    id: int
    name: str
    template: int
    unit: Unit
    purchase_unit: Unit | None
    is_bought: bool
    is_made: bool
    cost: float


def distinct_names(names: Mapping[int, str]) -> dict[int, str]:
    """Tryton lets records share a name. The oldest keeps it, and the others get their ids too."""
    distinct, taken = {}, set()
    for record, text in sorted(names.items()):
        name = " ".join(text.split())
        distinct[record] = f"{name} ({record})" if name.casefold() in taken else name
        taken.add(name.casefold())
    return distinct


class Catalogue:
    """It leaves out services and consumables, whose stock Tryton does not keep."""

    def __init__(self, session: Session) -> None:
        self.units = {
            row["id"]: Unit(row["id"], row["symbol"], row["factor"], row["rounding"])
            for row in session.read("product.uom", [], "symbol factor rounding")
        }
        rows = session.read(
            "product.product",
            [("type", "in", ["goods", "assets"]), ("consumable", "=", False)],
            "code name template default_uom purchase_uom purchasable producible active cost_price",
        )
        names = distinct_names({row["id"]: row["code"] or row["name"] for row in rows})
        self.products = {row["id"]: self._product(row, names[row["id"]]) for row in rows}

        locations = {row["id"]: row for row in session.read("stock.location", [], "code name type parent")}
        self.warehouses = distinct_names(
            {key: row["code"] or row["name"] for key, row in locations.items() if row["type"] == "warehouse"}
        )
        self._parents = {key: row["parent"] for key, row in locations.items()}

    def _product(self, row: Record, name: str) -> Product:
        return Product(
            id=row["id"],
            name=name,
            template=row["template"],
            unit=self.units[row["default_uom"]],
            purchase_unit=self.units.get(row["purchase_uom"]),
            is_bought=row["active"] and row["purchasable"],
            is_made=row["active"] and row["producible"],
            cost=float(row["cost_price"] or 0),
        )

    def site_of(self, location: int | None) -> str | None:
        """The warehouse that a location is in; None for a supplier's, a customer's or one in transit."""
        while location is not None and location not in self.warehouses:
            location = self._parents.get(location)
        return None if location is None else self.warehouses[location]

    def in_own_unit(self, product: Product, quantity: float, unit: int) -> float:
        return self.units[unit].convert(quantity, product.unit)

    def tables(self) -> dict[str, list[Row]]:
        return {
            "sites": [{"site": name} for name in self.warehouses.values()],
            "items": [{"item": product.name, "unit": product.unit.symbol} for product in self.products.values()],
        }
