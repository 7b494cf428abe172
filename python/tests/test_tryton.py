"""The connector against a real Tryton: a short form of the play, and what the play leaves out."""

import datetime

import pytest

from demo.company import FIRST_DAY, new_company
from demo.founding import CONNECTOR_USER, enter_offer, named
from demo.play import Play
from demo.tryton_server import PASSWORD
from troth.connect import sync
from troth_tryton.erp import Tryton
from troth_tryton.session import signed_in

pytestmark = pytest.mark.filterwarnings("ignore::troth.TableWarning")


def day(number):
    return FIRST_DAY + datetime.timedelta(number)


@pytest.fixture
def company(tmp_path):
    with new_company(tmp_path) as founded:
        yield founded


def one_pass(company, kind=Tryton):
    with signed_in(company.tryton.url, CONNECTOR_USER, PASSWORD) as session:
        return sync(kind(session), company.book)


def headlines(company, sale):
    return [note.splitlines()[0].removeprefix("Troth: ") for note in company.staff.notes(sale)]


def free(company, item):
    return company.book.available("WH", item)[0]["available"]


def test_a_short_play(company):
    play = Play(company, seed=1, is_calm=False, say=print)
    play.run(days=10)
    assert play.auditor.faults == []
    wanted = ["sales shipped", "sales cancelled", "receipts in part", "receipts late", "productions finished"]
    assert [event for event in [*wanted, "passes killed"] if not play.events[event]] == []
    assert any(len(dates) > 1 for dates in play.auditor.dates.values()), "no promise has slipped"


def test_sales_as_they_come(company):
    staff, book = company.staff, company.book

    # One has been shipped in part before the book is made. Another has lines with different lead times.
    earlier = staff.sell("Harbour Cafe", [("TABLE", 3)], None)
    staff.ship(staff.open_shipments()[0]["id"], most=1)
    one_pass(company)
    mixed = staff.sell("Town Library", [("STOOL", 1, "Pair"), ("TABLE", 3)], day(0))
    varnish = staff.sell("Hotel Aurora", [("VARNISH", 1.3)], day(1))
    assert one_pass(company).shipments == []
    assert headlines(company, earlier) == [f"promised for {day(0)}."]
    assert headlines(company, mixed) == [f"promised for {day(2)}."], "two tables must be made, from the tops in stock"
    assert {order["promised_date"] for order in book.orders(group=mixed)} == {str(day(2))}

    # The backorder leaves in two parts, and so does the varnish, ahead of its day.
    def ship(sale, most=None):
        assert staff.ship(next(own["id"] for own in staff.open_shipments() if own["origins"] == sale), most)
        return [row["quantity"] for row in one_pass(company).shipments]

    assert (ship(earlier, 1), ship(earlier), ship(varnish, 0.5), ship(varnish)) == ([1], [1], [1], [1])
    assert {order["state"] for sale in (earlier, varnish) for order in book.orders(group=sale)} == {"shipped"}

    # The customer asks for a later day, which the planner enters in the book.
    for order in book.orders(group=mixed):
        book.amend(order["order"], due=day(9))
    one_pass(company)
    assert headlines(company, mixed)[1:] == [f"moved as asked from {day(2)} to {day(9)}."]
    assert [own["planned_date"] for own in staff.open_shipments()] == [day(9)]

    # Nothing is promised from a supplier without a lead time, and nothing for beyond the horizon.
    offers = staff.session.call("purchase.product_supplier", "search", [("party.name", "=", "Paint Shop")])
    staff.session.call("purchase.product_supplier", "write", offers, {"lead_time": None})
    short = staff.sell("Hotel Aurora", [("VARNISH", 50), ("STOOL", 1)], day(1))
    far = staff.sell("Hotel Aurora", [("STOOL", 1)], day(400))
    assert any("Paint Shop has no lead time" in warning for warning in one_pass(company).warnings)
    assert headlines(company, short) == headlines(company, far) == ["supply allows no date."]
    enter_offer(staff.session, "VARNISH", "Sawmill", 6, 1, "20")
    one_pass(company)
    assert headlines(company, short)[1:] == [f"promised for {day(6)}."]
    assert {order["promised_date"] for order in book.orders(group=short)} == {str(day(6))}

    # A product's lead time for sales holds, and a second product with its code takes nothing from it.
    (stool,) = staff.session.call("product.template", "search", [("code", "=", "STOOL")])
    staff.session.call("product.template", "write", [stool], {"lead_time": datetime.timedelta(5)})
    handled = staff.sell("Harbour Cafe", [("STOOL", 1)], None)
    staff.session.call("product.template", "copy", [stool], {"code": "stool"})
    one_pass(company)
    assert headlines(company, handled) == [f"promised for {day(5)}."]
    assert [order["item"] for order in book.orders(group=handled)] == ["STOOL"]
    assert book.audit()["passed"]


def test_drafts_that_people_change(company):
    staff, book, session = company.staff, company.book, company.staff.session
    sale = staff.sell("Harbour Cafe", [("VARNISH", 4)], day(0))
    one_pass(company)

    def release_and_draft():
        (move,) = book.moves(status="planned")
        book.release(move["id"])
        return one_pass(company).drafts

    assert release_and_draft() == [f"Draft purchase from Paint Shop, to order on {day(0)}: 5 VARNISH."]
    session.call("purchase.purchase", "delete", session.call("purchase.purchase", "search", []))
    assert one_pass(company).drafts == [], "a draft that the buyer has deleted stays deleted"
    assert len(release_and_draft()) == 1

    # The buyer orders more, and makes a copy that bears the same reference.
    (line,) = session.call("purchase.line", "search", [])
    session.call("purchase.line", "write", [line], {"quantity": 7})
    session.call("purchase.purchase", "copy", session.call("purchase.purchase", "search", []), {})
    one_pass(company)
    assert [(move["quantity"], move["status"]) for move in book.moves()] == [(7, "released")]

    # It is ordered a day late.
    company.set_day(1)
    one_pass(company)
    assert headlines(company, sale) == [f"promised for {day(3)}.", f"slipped from {day(3)} to {day(4)}."]
    staff.confirm_purchases(day(1))
    one_pass(company)
    assert [row["quantity"] for row in book.table("receipts")] == ["7"]
    assert book.moves() == []

    # It comes, and the buyer duplicates it to order the same again. That is no released move.
    staff.receive(staff.awaited()[0], 7)
    session.call(
        "purchase.purchase", "copy", [session.call("purchase.line", "read", [line], ["purchase"])[0]["purchase"]], {}
    )
    one_pass(company)
    assert (book.moves(), book.table("receipts")) == ([], [])

    # A move with the planner's own reference gets no draft.
    staff.sell("Harbour Cafe", [("VARNISH", 20)], None)
    one_pass(company)
    book.release(book.moves()[0]["id"], "by phone")
    report = one_pass(company)
    assert report.drafts == []
    assert "released as by phone" in report.warnings[0]


def test_documents_that_people_make(company):
    staff, book, session = company.staff, company.book, company.staff.session
    form = session.form
    zones = {
        f"{zone}_location": form("stock.location")(name=zone, type="storage") for zone in ("input", "output", "storage")
    }
    for zone in zones.values():
        zone.save()
    works = named(session, "stock.location", "WH", "code")
    form("stock.location")(name="Shop", type="warehouse", production_location=works.production_location, **zones).save()

    production = form("production")(warehouse=works)
    production.product = named(session, "product.product", "STOOL", "code")
    production.bom = named(session, "production.bom", "Stool")
    production.quantity = 4
    production.planned_date = day(1)
    production.save()
    transfer = form("stock.shipment.internal")(
        from_location=works.storage_location, to_location=zones["storage_location"]
    )
    transfer.planned_date = day(2)
    transfer.planned_start_date = day(0)
    move = transfer.moves.new(product=named(session, "product.product", "TABLE", "code"), quantity=3)
    move.from_location, move.to_location = works.storage_location, zones["storage_location"]
    transfer.click("wait")
    one_pass(company)
    assert (free(company, "LEG"), free(company, "TABLE")) == (40 - 12, 4 - 3)
    assert {row["site"] for row in book.table("production") if row["item"] == "TABLE"} == {"WH"}

    transfer.click("draft")
    one_pass(company)
    assert free(company, "TABLE") == 4
    transfer.click("wait")
    one_pass(company)
    transfer.click("assign_try")
    transfer.click("ship")
    staff.produce(day(0))
    assert [row["quantity"] for row in one_pass(company).shipments] == [3]
    assert (free(company, "LEG"), free(company, "TABLE")) == (40 - 12, 4 - 3)
    assert [own["available"] for own in book.available("Shop", "TABLE")[:3]] == [0, 0, 3]

    # Goods that leave between the reading of the stock and that of the sales are not free for a second sale.
    staff.sell("Harbour Cafe", [("STOOL", 6)], day(0))
    one_pass(company)

    class Busy(Tryton):
        def __init__(self, session):
            read = session.read

            def ship_first(model, *rest, **context):
                for shipment in staff.open_shipments() if model == "sale.line" else []:
                    staff.ship(shipment["id"])
                return read(model, *rest, **context)

            session.read = ship_first
            super().__init__(session)

    assert [row["quantity"] for row in one_pass(company, Busy).shipments] == [6]
    assert free(company, "STOOL") == 0

    # The command: a loop outlives a failure, and keeps a second connector out.
    loop = company.start_connector("troth_tryton", "--every", "0.1")
    try:
        assert loop.stdout.readline() == "Nothing has changed.\n"
        with pytest.raises(RuntimeError, match="another connector"):
            company.sync()
        company.set_day(-1)
        next(line for line in loop.stdout if line.startswith("error: settings"))
        company.set_day(0)
        next(line for line in loop.stdout if line == "Nothing has changed.\n")
    finally:
        loop.kill()
        loop.communicate()
