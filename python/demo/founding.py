"""The company's master data: tables and stools from boards, legs, screws and varnish."""

import datetime
from decimal import Decimal
from typing import Any

import proteus

from demo.tryton_server import PASSWORD
from troth_tryton.session import Session

CONNECTOR_USER = "troth"
CUSTOMERS = ("Harbour Cafe", "Town Library", "Hotel Aurora", "Müller & Söhne")
OPENING_STOCK = {"TABLE": 4, "STOOL": 6, "TOP": 2, "BOARD": 12, "LEG": 40, "SCREW": 300, "VARNISH": 2.5}

# Product, supplier, days, the least quantity in the purchase unit, and its price.
_OFFERS = (
    ("BOARD", "Sawmill", 4, 20, "9"),
    ("BOARD", "Timber Express", 2, 5, "16"),
    ("LEG", "Turnery", 3, 40, "3"),
    ("SCREW", "Fasteners", 2, 2, "4"),
    ("VARNISH", "Paint Shop", 3, 5, "12"),
)
# Product, batch, days, and each component's quantity and unit.
_BILLS = (
    ("TOP", 1, 1, {"BOARD": (2, "Unit"), "GLUE": (1, "Unit")}),
    ("TABLE", 1, 2, {"TOP": (1, "Unit"), "LEG": (4, "Unit"), "SCREW": (16, "Unit"), "VARNISH": (250, "Millilitre")}),
    ("STOOL", 2, 1, {"BOARD": (2, "Unit"), "LEG": (6, "Unit"), "SCREW": (12, "Unit")}),
)


def named(session: Session, model: str, name: str, field: str = "name") -> Any:
    (record,) = session.form(model).find([(field, "=", name)])
    return record


def create_company(url: str) -> None:
    """Through Tryton's own wizard. Nobody can sign in as a company's user before there is one."""
    config = proteus.config.XmlrpcConfig(url.replace("://", f"://admin:{PASSWORD}@") + "/")
    currency = proteus.Model.get("currency.currency", config)(name="Euro", code="EUR", symbol="€")
    currency.save()
    party = proteus.Model.get("party.party", config)(name="Oak & Ash")
    party.save()
    wizard = proteus.Wizard("company.company.config", config=config)
    wizard.execute("company")
    wizard.form.party = party
    wizard.form.currency = currency
    wizard.execute("add")


def enter_master_data(session: Session) -> None:
    _enter_units(session)
    _enter_products(session)
    for name in (*CUSTOMERS, *dict.fromkeys(offer[1] for offer in _OFFERS)):
        session.form("party.party")(name=name).save()
    for offer in _OFFERS:
        enter_offer(session, *offer)
    for bill in _BILLS:
        _enter_bill(session, *bill)
    _count_opening_stock(session)
    for model in ("sale", "purchase"):  # Invoices are beside the point, and would need a chart of accounts.
        session.call(f"{model}.configuration", "write", [1], {f"{model}_invoice_method": "manual"})
    groups = session.form("res.group").find([("name", "in", ["Sales", "Purchase", "Stock", "Production"])])
    user = {
        "name": "Troth",
        "login": CONNECTOR_USER,
        "password": PASSWORD,
        "groups": [("add", [group.id for group in groups])],
        "companies": [("add", [session.company])],
        "company": session.company,
    }
    session.call("res.user", "create", [user])


def _enter_units(session: Session) -> None:
    for name, base, factor in (("Pair", "Unit", 2), ("Box", "Unit", 100), ("Millilitre", "Liter", 0.001)):
        category = named(session, "product.uom", base).category
        unit = session.form("product.uom")(name=name, symbol=name.lower(), category=category, rounding=1, digits=0)
        unit.factor = factor
        unit.save()


def _enter_products(session: Session) -> None:
    category = session.form("product.category")(name="Goods", accounting=True)
    category.save()
    made, bought = {bill[0] for bill in _BILLS}, {offer[0] for offer in _OFFERS}
    for code in (*OPENING_STOCK, "GLUE", "DELIVERY"):
        template = session.form("product.template")(name=code.title(), code=code, list_price=Decimal(100))
        template.type = "service" if code == "DELIVERY" else "goods"
        template.default_uom = named(session, "product.uom", "Liter" if code == "VARNISH" else "Unit")
        template.account_category = category
        template.consumable = code == "GLUE"
        template.producible = code in made
        template.purchasable = code in bought
        template.salable = code in ("TABLE", "STOOL", "VARNISH", "DELIVERY")
        if code == "SCREW":
            template.purchase_uom = named(session, "product.uom", "Box")
        template.save()


def enter_offer(session: Session, code: str, supplier: str, days: int | None, least: int, price: str) -> None:
    offer = session.form("purchase.product_supplier")()
    offer.template = named(session, "product.template", code, "code")
    offer.party = named(session, "party.party", supplier)
    offer.lead_time = None if days is None else datetime.timedelta(days)
    offer.prices.new(quantity=least, unit_price=Decimal(price))
    offer.save()


def _enter_bill(session: Session, code: str, batch: int, days: int, components: dict[str, tuple[int, str]]) -> None:
    product = named(session, "product.product", code, "code")
    bom = session.form("production.bom")(name=product.name)
    for component, (quantity, unit) in components.items():
        line = bom.inputs.new(product=named(session, "product.product", component, "code"))
        line.uom = named(session, "product.uom", unit)
        line.quantity = quantity
    bom.outputs.new(product=product, quantity=batch)
    bom.save()
    product.boms.new(bom=bom)
    product.lead_times.new(bom=bom, lead_time=datetime.timedelta(days))
    product.save()


def _count_opening_stock(session: Session) -> None:
    inventory = session.form("stock.inventory")(empty_quantity="keep")
    inventory.location = named(session, "stock.location", "STO", "code")
    for code, quantity in OPENING_STOCK.items():
        inventory.lines.new(product=named(session, "product.product", code, "code"), quantity=quantity)
    inventory.click("confirm")
