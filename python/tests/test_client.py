"""The client against the real server. Every figure is worked out by hand, or is what the command prints."""

import datetime
import json
import os
import select
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal

import numpy
import pandas
import pytest
from conftest import DEPOT, ROOT, anvils, lines

import troth


def test_a_quote_is_the_one_that_the_command_gives():
    data = ROOT / "examples" / "cycle-works"
    flags = ["--site", "Lyon", "--item", "Tourer", "--quantity", "100", "--due", "2027-03-05", "--json"]
    printed = json.loads(subprocess.check_output([os.environ["TROTH_PROGRAM"], "quote", data, *flags]))
    with troth.open(data) as book:
        answer = book.quote(site="Lyon", item="Tourer", quantity=100, due=datetime.date(2027, 3, 5))
    assert (answer["lines"], answer["reasons"]) == (printed["lines"], printed["reasons"])


@pytest.mark.parametrize("order", ["SO-1", "A/B?c=d#e %2F +주문", "..", 1001])
def test_an_orders_life(book, order):
    assert lines(book.promise(order, **anvils(15, hold_minutes=60))) == [(10, "2027-03-02"), (5, "2027-03-05")]
    assert book.confirm(order)["state"] == "promised"
    assert lines(book.amend(order, quantity=Decimal(8))) == [(8, "2027-03-02")]
    assert book.ship(order, 3, shipment="DN-1")["shipped"] == 3
    assert book.void(order, "DN-1")["shipped"] == 0
    assert book.cancel(order)["state"] == "cancelled"
    assert len(book.history(order)) == 6
    assert [day["available"] for day in book.available("DC", "Anvil")][3:5] == [10, 20]
    assert book.audit()["passed"]


def test_errors_carry_their_findings(book):
    with pytest.raises(troth.InputError) as error:
        book.update({"stock": [{"site": "DC", "item": "Anvil", "on_hand": 1}, {"item": "Anvil", "on_hand": "many"}]})
    finding = error.value.findings[-1]
    assert (finding.row, finding.column) == (2, "on_hand")
    assert finding.mend
    assert str(finding) in str(error.value)
    book.promise("SO-1", **anvils(1))
    with pytest.raises(troth.ConflictError):
        book.promise("SO-1", **anvils(2))
    with pytest.raises(troth.NotFoundError):
        book.order("SO-2")
    with pytest.raises(troth.NoPlanError):
        book.update({"limits": [{"activity": "store", "site": "DC", "limit": 10}]})
    with pytest.raises(troth.InputError, match="body is over"):
        book.quote(**anvils(1, customer="x" * 20_000_000))
    with troth.Client(book.url) as stranger, pytest.raises(troth.AccessError):
        stranger.orders()
    with pytest.raises(ValueError, match="not a number"):
        book.ship("SO-1", float("nan"))


def test_frames_go_in_and_come_out():
    tables = {
        "settings": {"start": pandas.Timestamp("2027-03-01"), "periods": numpy.int64(10)},
        "stock": pandas.DataFrame({"site": "DC", "item": [4711, 4712], "on_hand": [2, None]}).set_index("item"),
        "production": pandas.DataFrame({"site": ["DC"], "item": [4712], "lead_time": [pandas.Timedelta("36h")]}),
    }
    orders = pandas.DataFrame(
        {
            "order": [1.0, 2.0, 3.0],
            "site": "DC",
            "item": pandas.array([4711, 4712, None], dtype="Int64"),
            "quantity": numpy.array([2, 5, 1], dtype="float32"),
            "due": pandas.to_datetime(["2027-03-01", None, "2027-03-01"]),
            "partial": [True, False, True],
        }
    )
    with troth.open(tables) as book:
        answers = book.promise_many(orders).to_frame()
        moves = book.moves(from_=numpy.datetime64("2027-03-01", "ns")).to_frame()
        assert book.orders(state="shipped").to_frame().empty
    assert answers[["order", "outcome"]].to_numpy().tolist() == [["1", "on_time"], ["2", "late"], ["3", "error"]]
    assert moves[["item", "quantity"]].to_numpy().tolist() == [["4712", 5]]
    assert (moves["finish_date"] - moves["start_date"]).tolist() == [pandas.Timedelta("1d")]


def test_what_could_be_misread_is_refused(book):
    with pytest.raises(ValueError, match="time zone"):
        book.quote(**anvils(1, datetime.datetime(2027, 3, 2, tzinfo=datetime.timezone.utc)))
    with pytest.raises(ValueError, match="two columns"):
        book.quote_many(pandas.DataFrame([[1, 2]], columns=["quantity", "quantity"]))
    with pytest.raises(TypeError, match="dictionary for each row"):
        book.update({"stock": {"item": ["Anvil"], "on_hand": [1]}})


def test_many_orders_go_in_several_requests_with_their_groups_whole():
    rows = [anvils(1, order=f"O{n}", max_late=0) for n in range(2100)]
    rows[0] |= {"group": "G"}
    rows[-1] |= {"group": "G", "quantity": 9000}
    with troth.open({**DEPOT, "stock": [{"site": "DC", "item": "Anvil", "on_hand": 5000}]}) as book:
        answers = book.promise_many(rows)
        assert [answer["order"] for answer in answers] == [row["order"] for row in rows]
        assert [answer["outcome"] for answer in answers] == ["refused", *["on_time"] * 2098, "refused"]
        assert len({order["order"] for order in book.orders(state="promised")}) == 2098
        assert len(list(book.changes())) == 2098


def test_no_order_is_missed_when_the_list_shifts_between_two_pages(monkeypatch):
    with troth.open({**DEPOT, "stock": [{"site": "DC", "item": "Anvil", "on_hand": 5000}]}) as book:
        book.promise_many([anvils(1, order=f"O{n}") for n in range(1005)])
        get = book.get

        def with_a_change_after_the_first_page(path, **parameters):
            page = get(path, **parameters)
            book.cancel("O0")
            book.promise("new", **anvils(1))
            return page

        monkeypatch.setattr(book, "get", with_a_change_after_the_first_page)
        assert [order["order"] for order in book.orders(state="promised")] == [f"O{n}" for n in range(1, 1005)] + [
            "new"
        ]


def test_threads_share_a_client(book):
    with ThreadPoolExecutor(4) as pool:
        answers = list(pool.map(lambda n: book.promise(f"O{n}", **anvils(1)), range(30)))
    assert sum(answer["outcome"] != "refused" for answer in answers) == 20


def test_the_feeds_cursor_never_passes_an_unread_change(book):
    book.promise_many([anvils(5, "2027-03-05", order=name) for name in ("A", "B", "C", "D")])
    feed = book.changes()
    assert [change["change"] for change in feed] == ["added"] * 4
    before = feed.cursor
    book.update({"receipts": [{**DEPOT["receipts"][0], "period": "2027-03-08"}]})
    assert next(feed)["order"]["order"] == "C"
    assert feed.cursor == before, "D has slipped in the same decision"
    assert [change["order"]["order"] for change in book.changes(feed.cursor)] == ["C", "D"]
    assert next(feed)["order"]["order"] == "D"
    assert list(book.changes(feed.cursor)) == []

    threading.Timer(0.1, book.cancel, ["A"]).start()
    assert next(book.changes(feed.cursor, follow=True))["change"] == "cancelled"
    assert [change["order"]["order"] for change in book.improve()["changes"]] == ["C"]


def test_a_book_is_made_from_files_and_lasts(tmp_path):
    with troth.open(tmp_path / "shop.book") as book:
        book.create(ROOT / "examples" / "bicycles", settings={"periods": 40})
        book.promise("SO-1", site="Lyon", item="Tourer", quantity=150, due="2027-03-12")
        move = book.release(book.moves(activity="make")[-1]["id"], "WO-1")
        with pytest.raises(troth.TrothError, match="in use"):
            troth.open(tmp_path / "shop.book")
    with troth.open(tmp_path / "shop.book") as book:
        assert book.book()["periods"] == 40
        assert [own["id"] for own in book.moves(status=["released"])] == [move["id"]]
        assert book.unrelease("WO-1")["changes"] == []
        assert book.set_clock(datetime.datetime(2027, 3, 2, 8))["minute"] == 32 * 60
        assert sum(row["quantity"] for row in book.plan()["deliveries"]) == 150


def test_open_says_what_is_wrong_with_the_tables():
    with pytest.raises(troth.InputError) as error:
        troth.open({**DEPOT, "stock": [{"site": "DC", "item": "Anvil", "on_hand": "many"}]})
    assert [(finding.row, finding.column) for finding in error.value.findings] == [(1, "on_hand")]
    with pytest.warns(troth.TableWarning, match="after the horizon"):
        troth.open(DEPOT, settings={"periods": 2}).close()
    with pytest.raises(troth.TrothError, match="TROTH_PROGRAM"):
        troth.open(DEPOT, program="no-such-troth")


def test_the_private_server_ends_with_a_python_that_is_killed():
    script = f"import os, troth; book = troth.open({DEPOT!r}); print(book.pid, flush=True); input()"
    command = [sys.executable, "-c", script]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=ROOT / "python") as python:
        server = os.pidfd_open(int(python.stdout.readline()))
        python.send_signal(signal.SIGKILL)
    assert select.select([server], [], [], 120)[0] == [server]
    os.close(server)
