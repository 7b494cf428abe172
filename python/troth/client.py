"""The HTTP API, a method for each operation."""

import datetime
import json
import os
import urllib.parse
import uuid
import warnings
from collections.abc import Iterator, Mapping, Sequence
from decimal import Decimal
from pathlib import Path
from typing import Any, TypeVar, cast

from troth.errors import ConflictError, Finding, TableWarning, TrothError
from troth.feed import Feed
from troth.replies import Answer, Move, Order, Shipped, Update
from troth.tables import Records, Row, Table, Tables, document_of, json_of, rows_of, text_of
from troth.transport import FormPart, Request, Transport, form_of

Data = Tables | str | os.PathLike[str]
"""Tables in memory, or the path of a workbook, a JSON document, a table's file or a folder of such files."""
When = datetime.date | str | int
"""A date, a date and time, or a period's number."""
Quantity = float | Decimal

ClientT = TypeVar("ClientT", bound="Client")

_PAGE = 1000  # the most rows that the server gives, or takes, at once
_LONGEST_WAIT = 60


class Client:
    """A running server. Keyword arguments that are not named here are the route's own columns and parameters.

    A request that fails on its way, or gets a 503, is sent again for up to `retry_for` seconds. `create`, `update`,
    `improve` and `unrelease` are sent only once, as a second reply would not tell what the first had changed.
    `timeout` is how long to wait for each reply.
    """

    def __init__(self, url: str, token: str | None = None, *, timeout: float = 600, retry_for: float = 30) -> None:
        self.url = url
        self._transport = Transport(url, token, timeout, retry_for)

    def close(self) -> None:
        self._transport.close()

    def __enter__(self: ClientT) -> ClientT:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    # Asking and promising

    def quote(self, **columns: object) -> Answer:
        """Answers an order, reserving nothing."""
        return cast(Answer, self._send(Request("POST", "/v1/quotes", json_of(columns))))

    def promise(self, order: str, **columns: object) -> Answer:
        """Answers an order and reserves its supply. A refusal is an answer, not an exception."""
        return cast(Answer, self._change("POST", "/v1/orders", {"order": order, **columns}))

    def quote_many(self, orders: Table, **options: object) -> Records[Answer]:
        """Answers each row as if it were the only one. A bad row gets the outcome `error`."""
        return self._answer_rows("/v1/quotes/batch", orders, options, is_change=False)

    def promise_many(self, orders: Table, **options: object) -> Records[Answer]:
        """Promises the rows in turn, or with `batch=True` as a whole. A bad row gets the outcome `error`."""
        return self._answer_rows("/v1/orders/batch", orders, options, is_change=True)

    def available(self, site: str, item: str, **options: object) -> Records[dict[str, Any]]:
        """Available-to-promise, period by period."""
        return Records(self.get("/v1/atp", site=site, item=item, **options)["periods"])

    # An order's life

    def order(self, order: str) -> Order:
        return cast(Order, self.get(_path("orders", order)))

    def orders(self, **filters: object) -> Records[Order]:
        return self._pages("/v1/orders", "orders", filters)

    def history(self, order: str) -> Records[dict[str, Any]]:
        return Records(self.get(_path("orders", order, "history"))["events"])

    def shipments(self, order: str) -> Records[dict[str, Any]]:
        return Records(self.get(_path("orders", order, "shipments"))["shipments"])

    def confirm(self, order: str) -> Order:
        """Turns a hold into a promise."""
        return cast(Order, self._change("POST", _path("orders", order, "confirm")))

    def amend(self, order: str, **columns: object) -> Answer:
        """Changes the columns given; None clears one. If the answer is a refusal, the order stays as it was."""
        return cast(Answer, self._change("PATCH", _path("orders", order), columns))

    def cancel(self, order: str) -> Order:
        return cast(Order, self._change("DELETE", _path("orders", order)))

    def ship(
        self, order: str, quantity: Quantity | None = None, *, shipment: str | None = None, **options: object
    ) -> Shipped:
        """Records a shipment; without a quantity, of all that is left.

        Give the delivery note's number as `shipment`, so that running your program twice records it once.
        """
        members: dict[str, object] = {"shipment": shipment or uuid.uuid4().hex, **options}
        if quantity is not None:
            if not text_of(quantity):  # A blank would ship everything.
                raise ValueError("the quantity to ship is not a number")
            members["quantity"] = quantity
        return cast(Shipped, self._change("POST", _path("orders", order, "ship"), members))

    def void(self, order: str, shipment: str) -> Shipped:
        """Takes a shipment back."""
        return cast(Shipped, self._change("POST", _path("orders", order, "void"), {"shipment": shipment}))

    def changes(self, after: int | None = None, *, follow: bool = False) -> Feed:
        """The changes to promises after that decision. With `follow`, it waits for more and never ends."""
        wait = _LONGEST_WAIT if follow else 0

        def read_page(cursor: int | None) -> Any:
            return self._send(Request("GET", _target("/v1/changes", {"after": cursor, "wait": wait}), wait=wait))

        return Feed(read_page, after, follow)

    # The work

    def moves(self, **filters: object) -> Records[Move]:
        """The work list. Write the filter `from` as `from_`."""
        return self._pages("/v1/moves", "moves", filters)

    def release(self, move: str, reference: str | None = None) -> Move:
        """Makes a move firm."""
        members = {"reference": reference} if reference else {}
        return cast(Move, self._change("POST", _path("moves", move, "release"), members))

    def unrelease(self, move: str) -> Update:
        return cast(Update, self.request("DELETE", _path("moves", move, "release")))

    def stock(self, site: str, item: str) -> Records[dict[str, Any]]:
        """Projected stock, period by period."""
        return Records(self.get("/v1/stock", site=site, item=item)["periods"])

    # Tables

    def create(self, data: Data, *, settings: Row | None = None, **flags: object) -> dict[str, Any]:
        """Makes the book, on a server that has none yet, or a throwaway one."""
        return cast(dict[str, Any], self._upload("/v1/book", _parts_of(data, settings), flags))

    def update(
        self, data: Data | None = None, *, settings: Row | None = None, shipments: Table | None = None, **flags: object
    ) -> Update:
        """Takes new tables, and says who slips. `flags` are those of `troth update`, such as `merge=True`.

        `settings` changes only the settings that it names. `shipments` lists what left before a new stock count.
        """
        parts = _parts_of(data, settings)
        if shipments is not None and (rows := rows_of(shipments)):
            parts.append(FormPart("shipments", json_of(rows), "shipments.json"))
        return cast(Update, self._upload("/v1/update", parts, flags))

    def table(self, name: str) -> Records[dict[str, str]]:
        """The rows of one of the book's tables, as text, without their blank cells."""
        return self._pages(_path("tables", name), "rows", {})

    def improve(self, orders: Sequence[str] | None = None, *, accept: bool = False, **options: object) -> Update:
        """Earlier dates for late orders, as `changes`. With `accept`, they become promises."""
        members: dict[str, object] = {"dry_run": not accept, **options}
        if orders is not None:
            members["orders"] = [orders] if isinstance(orders, str) else list(orders)
        request = Request("POST", "/v1/improve", json_of(members), is_repeatable=not accept, is_change=accept)
        return cast(Update, self._send(request))

    # The book

    def book(self) -> dict[str, Any]:
        """Its calendar, clock and counts."""
        return cast(dict[str, Any], self.get("/v1/book"))

    def set_clock(self, to: When) -> dict[str, Any]:
        return cast(dict[str, Any], self._change("POST", "/v1/clock", {"to": text_of(to)}))

    def plan(self) -> dict[str, Any]:
        """The plan that keeps every promise."""
        plan = self.get("/v1/plan")
        return {**plan, "moves": Records(plan["moves"]), "deliveries": Records(plan["deliveries"])}

    def audit(self) -> dict[str, Any]:
        return cast(dict[str, Any], self.get("/v1/audit"))

    # Any other route

    def get(self, path: str, **parameters: object) -> Any:
        """The reply's JSON."""
        return json.loads(self.download(path, **parameters))

    def download(self, path: str, **parameters: object) -> bytes:
        """A file, such as `/v1/moves.xlsx` or `/v1/backup`."""
        return self._transport.send(Request("GET", _target(path, parameters)))

    def request(self, method: str, path: str, body: object = None, **parameters: object) -> Any:
        """Sends a change, once."""
        content = None if body is None else json_of(body)
        return self._send(Request(method, _target(path, parameters), content, is_repeatable=False, is_change=True))

    def _send(self, request: Request) -> Any:
        return json.loads(self._transport.send(request))

    def _change(self, method: str, path: str, members: Row | None = None) -> Any:
        """For a change that is safe to repeat."""
        return self._send(Request(method, path, None if members is None else json_of(members), is_change=True))

    def _upload(self, path: str, parts: list[FormPart], flags: Row) -> Any:
        is_dry = flags.get("dry_run") is True
        reply = self._send(
            Request("POST", _target(path, flags), *form_of(parts), is_repeatable=is_dry, is_change=not is_dry)
        )
        for problem in reply["problems"]:
            warnings.warn(str(Finding.from_json(problem)), TableWarning, stacklevel=3)
        return reply

    def _answer_rows(self, path: str, orders: Table, options: Row, is_change: bool) -> Records[Answer]:
        rows = rows_of(orders)
        answers: dict[int, Answer] = {}
        for places in _batches(rows, len(rows) if options.get("batch") else _PAGE):
            body = json_of({"orders": [rows[place] for place in places], **options})
            try:
                reply = self._send(Request("POST", path, body, is_change=is_change))
            except TrothError as error:
                error.may_have_applied |= is_change and bool(answers)
                raise
            answers.update(zip(places, reply["answers"], strict=True))
        return Records(answers[place] for place in range(len(rows)))

    def _pages(self, path: str, member: str, filters: Row) -> Records[Any]:
        if "limit" in filters or "offset" in filters:
            return Records(self.get(path, **filters)[member])
        # Pages go by offset, so a row that comes or goes between two could hide another. Each page therefore starts
        # with the last row of the one before, and if it does not, the reading starts again.
        for _ in range(10):
            page = self.get(path, limit=_PAGE, **filters)
            rows = Records(page[member])
            while len(rows) < page["total"]:
                page = self.get(path, limit=_PAGE, offset=len(rows) - 1, **filters)
                if page[member][:1] != rows[-1:]:
                    break
                rows += page[member][1:]
            else:
                return rows
        raise ConflictError(f"the {member} keep changing while they are read; narrow the filters, or give limit")


def _path(collection: str, name: str, *more: str) -> str:
    if not text_of(name):
        raise ValueError("the id is blank")
    return "/".join(("/v1", collection, urllib.parse.quote(text_of(name), safe=""), *more))


def _target(path: str, parameters: Row) -> str:
    given = {name.rstrip("_"): text_of(value) for name, value in parameters.items() if value is not None}
    return f"{path}?{urllib.parse.urlencode(given, quote_via=urllib.parse.quote)}" if given else path


def _parts_of(data: Data | None, settings: Row | None) -> list[FormPart]:
    parts = [FormPart(name, text_of(value).encode()) for name, value in (settings or {}).items()]
    if isinstance(data, Mapping):
        parts.append(FormPart("file", document_of(data), "tables.json"))
    elif data is not None:
        path = Path(data)
        files = sorted(own for own in path.iterdir() if own.is_file()) if path.is_dir() else [path]
        parts += [FormPart("file", own.read_bytes(), own.name) for own in files if not own.name.startswith((".", "~$"))]
    return parts


def _batches(rows: Sequence[Row], most: int) -> Iterator[list[int]]:
    """The rows' places, in requests of at most so many. A group is never split."""
    groups: dict[str | int, list[int]] = {}
    for place, row in enumerate(rows):
        groups.setdefault(text_of(row.get("group")).strip() or place, []).append(place)
    batch: list[int] = []
    for places in groups.values():
        if batch and len(batch) + len(places) > most:
            yield batch
            batch = []
        batch += places
    if batch:
        yield batch
