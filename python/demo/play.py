"""The company's days: sales come in, suppliers let it down, and the connector runs twice each morning."""

import datetime
import random
from collections import Counter
from collections.abc import Callable

from demo.auditor import Auditor
from demo.company import Company
from demo.founding import CUSTOMERS
from demo.staff import Line
from troth_tryton.session import Record

# What the suppliers do with their purchase lines, in turn. Only an announced delay is known before its day.
_FATES = ("in part", "late unannounced", "on time", "late announced", "on time", "on time", "on time")
_CANCELLATION_DAY = 3
_KILL_EVERY = 7  # days
_ONE_DAY = datetime.timedelta(1)


class Play:
    def __init__(self, company: Company, seed: int, is_calm: bool, say: Callable[[str], None]) -> None:
        """In a calm play the suppliers keep their dates, and so no promise may slip."""
        self._company = company
        self._staff = company.staff
        self._random = random.Random(seed)
        self._is_calm = is_calm
        self._say = say
        self.auditor = Auditor(company)
        self.events: Counter[str] = Counter()
        self._fates: dict[str, str] = {}  # by purchase line
        self._arrivals: dict[str, datetime.date] = {}  # of those that will miss their dates
        self._cancelled: str | None = None
        self._has_bad_news = False

    def run(self, days: int) -> None:
        for day in range(days):
            self._company.set_day(day)
            self._say(f"{self._company.today:%a %Y-%m-%d}")
            if self._company.today.weekday() < 5:
                self._take_orders(day)
            self._plan(day)
            if self._company.today.weekday() < 5:
                self._work()
        self._company.set_day(days)
        self._sync()
        self._check()
        self.auditor.check_end(self._cancelled)

    def _happens(self, event: str, detail: str) -> None:
        self.events[event] += 1
        self._say(f"  {detail}")

    def _take_orders(self, day: int) -> None:
        for _ in range(3 if day == 0 else self._random.randint(1, 2)):
            lines: list[Line] = [("TABLE", self._random.randint(2, 8)), ("STOOL", self._random.randint(1, 5), "Pair")]
            lines = [*self._random.sample(lines, self._random.randint(1, 2)), ("DELIVERY", 1)]
            wanted_on = self._company.today + datetime.timedelta(self._random.randint(0, 8))
            number = self._staff.sell(self._random.choice(CUSTOMERS), lines, wanted_on)
            goods = " and ".join(" ".join(map(str, (line[1], *line[2:], line[0]))) for line in lines[:-1])
            self._happens("sales", f"Sale {number}: {goods}, wanted on {wanted_on}.")
        if day == _CANCELLATION_DAY:
            promised = [own["origins"] for own in self._staff.open_shipments() if own["origins"] in self.auditor.dates]
            self._cancelled = promised[-1]
            self._staff.cancel_sale(promised[-1])
            self._happens("sales cancelled", f"Sale {promised[-1]} is cancelled.")

    def _plan(self, day: int) -> None:
        """The first pass promises. The planner releases the day's work, and the second pass drafts it."""
        if day == 0:
            self._open_book()
        with_kills = day % _KILL_EVERY == 1
        self._sync(with_kills)
        self._check()
        self._has_bad_news = bool(self._arrivals)
        for move in self._company.book.moves(status="planned", to=self._company.today):
            self._company.book.release(move["id"])
            self.events["moves released"] += 1
        self._sync(with_kills)
        self._check()
        if with_kills:
            before = self.auditor.documents()
            self._company.sync()
            self.auditor.require(self.auditor.documents() == before, "a pass that was run again has changed something")

    def _open_book(self) -> None:
        """Before the first sale is promised, the planner adds what Tryton does not know."""
        self._company.book.create(
            {
                "calendars": [{"calendar": "weekdays", "day": "Mon-Fri", "hours": "08:00-17:00"}],
                "sites": [{"site": "WH", "calendar": "weekdays"}],
                "items": [{"item": "TABLE"}, {"item": "SCREW"}],
                "stock": [{"site": "WH", "item": "SCREW", "safety_stock": 100}],
                "production": [{"site": "WH", "item": "TABLE", "recipe": "Table"}],
                "limits": [{"activity": "make", "site": "WH", "item": "TABLE", "limit": 6}],
            },
            settings={"start": self._company.today, "periods": 90},
        )

    def _sync(self, with_kills: bool = False) -> None:
        if with_kills:
            kills = self._company.sync_with_kills()
            self.events["passes killed"] += len(kills)
            self._say(f"  The connector is killed after each of its {len(kills)} changes, and started again.")
            return
        for line in self._company.sync().splitlines():
            if line != "Nothing has changed.":
                self._say(f"  troth-tryton: {line}")

    def _check(self) -> None:
        self.auditor.check_promises(may_slip=self._has_bad_news)
        self.auditor.check_stock()
        self.auditor.check_drafts(self.events["moves released"])

    def _work(self) -> None:
        today = self._company.today
        self._staff.confirm_purchases(today)
        surprises = [self._deal_with(move) for move in self._staff.awaited()]
        self.events["productions finished"] += self._staff.produce(today)
        for shipment in self._staff.open_shipments():
            sale = shipment["origins"]
            if shipment["planned_date"] > today:
                continue
            if self._staff.ship(shipment["id"]):
                self.auditor.shipped[sale] = today
                self._happens("sales shipped", f"Sale {sale} is shipped.")
            else:
                self.auditor.require(any(surprises), f"sale {sale} lacks its goods, though all came that was expected")
                self._happens("days missed", f"Sale {sale} lacks its goods.")
        if not any(surprises):
            self.auditor.check_forecast()

    def _deal_with(self, move: Record) -> bool:
        """Plays the supplier and the buyer. Returns whether today goes otherwise than Tryton had it this morning."""
        today, line, goods = self._company.today, move["origin"], f"{move['quantity']:g} {move['product.']['code']}"
        if line not in self._fates:
            self._fates[line] = "on time" if self._is_calm else _FATES[len(self._fates) % len(_FATES)]
        fate, planned = self._fates[line], move["planned_date"]
        if line in self._arrivals and planned != self._arrivals[line]:  # The buyer has rung them.
            self._staff.note_arrival_date(move, self._arrivals[line])
        if fate == "late announced":
            self._let_down(line, planned, "receipts late", f"{goods} will be late")
            self._staff.note_arrival_date(move, self._arrivals[line])
            return bool(planned <= today)
        if self._arrivals.get(line, planned) > today:
            return planned is not None and planned <= today
        if fate == "late unannounced":
            self._let_down(line, today, "receipts late", f"{goods} have not come")
        elif fate == "in part":
            self._staff.receive(move, move["quantity"] // 2)
            self._let_down(line, today, "receipts in part", f"Only half of {goods} have come")
        else:
            self._staff.receive(move, move["quantity"])
            self._arrivals.pop(line, None)
            self._happens("receipts", f"{goods} are received.")
        return fate != "on time" or planned != today

    def _let_down(self, line: str, after: datetime.date, event: str, detail: str) -> None:
        arrival = after + self._random.randint(2, 3) * _ONE_DAY
        while arrival.weekday() >= 5:
            arrival += _ONE_DAY
        self._arrivals[line], self._fates[line] = arrival, "on time"
        self._has_bad_news = True
        self._happens(event, f"{detail}; they come on {arrival}.")

    def summary(self) -> str:
        dates, shipped = self.auditor.dates, self.auditor.shipped
        slipped = {sale for sale, own in dates.items() if len(own) > 1}
        return "\n".join(
            [
                *(f"{event.capitalize()}: {count}" for event, count in self.events.items()),
                f"Shipped on the date first promised: {len(shipped.keys() - slipped)}",
                f"Shipped on a later date that had been told: {len(shipped.keys() & slipped)}",
                f"Still open: {len(dates) - len(shipped) - (self._cancelled is not None)}",
                f"Stock figures compared with Tryton's: {self.auditor.stock_checks}",
                f"Planned day's-end figures compared with Tryton's: {self.auditor.forecast_checks}",
                f"Faults: {len(self.auditor.faults)}",
                *self.auditor.faults,
            ]
        )
