"""Holds the book and the connector to what Tryton itself shows."""

import datetime
from collections import Counter

from demo.company import Company
from demo.founding import OPENING_STOCK
from troth.connect import REFERENCE


class Auditor:
    def __init__(self, company: Company) -> None:
        self._company = company
        self._staff = company.staff
        self.faults: list[str] = []
        self.dates: dict[str, list[datetime.date | None]] = {}
        """For each sale, every date that its shipment has been given."""
        self.shipped: dict[str, datetime.date] = {}
        self.stock_checks = 0
        self.forecast_checks = 0

    def require(self, holds: bool, fault: str) -> None:
        if not holds:
            self.faults.append(f"{self._company.today}: {fault}")

    def check_promises(self, may_slip: bool) -> None:
        """Each open shipment has a date that has not passed, and the sale's notes tell each change of it."""
        in_book = {order["group"]: order for order in self._company.book.orders(state="promised")}
        shipments = self._staff.open_shipments()
        self.require(in_book.keys() == {own["origins"] for own in shipments}, "the book and Tryton owe different sales")
        for shipment in shipments:
            sale, date = shipment["origins"], shipment["planned_date"]
            dates, notes = self.dates.setdefault(sale, []), self._staff.notes(sale)
            self.require(date is not None and date >= self._company.today, f"sale {sale} is planned for {date}")
            if dates[-1:] != [date]:
                headline = f"slipped from {dates[-1]} to {date}" if dates else f"promised for {date}"
                self.require(bool(notes) and headline in notes[-1], f"no note says that sale {sale} is {headline}")
                self.require(may_slip or not dates, f"sale {sale} has {headline}, without any bad news")
                self.require(not dates or "\n" in notes[-1], f"sale {sale} has slipped without a reason")
                dates.append(date)
            self.require(len(notes) == len(dates), f"sale {sale} has {len(notes)} notes for {len(dates)} dates")

    def check_stock(self) -> None:
        """The book's stock before the day's first move is what Tryton's moves add up to."""
        actual = self._staff.stock()
        for item in OPENING_STOCK:
            day = self._company.book.stock("WH", item)[0]
            opening = round(day["stock"] - day["arriving"] + day["leaving"], 6)
            self.require(opening == actual[item], f"the book has {opening} {item}, and Tryton {actual[item]}")
            self.stock_checks += 1

    def check_forecast(self) -> None:
        """A day without surprises ends with the stock that the book, not yet told of it, has planned for."""
        actual = self._staff.stock()
        for item in OPENING_STOCK:
            planned = self._company.book.stock("WH", item)[0]["stock"]
            self.require(planned == actual[item], f"the plan ends the day with {planned} {item}, not {actual[item]}")
            self.forecast_checks += 1

    def check_drafts(self, released: int) -> None:
        """Tryton has one document for each move that was ever released."""
        session = self._staff.session
        marks = [row["note"] for row in session.read("purchase.line", [], "note")]
        marks += [row["reference"] for row in session.read("production", [], "reference")]
        counts = Counter(mark for mark in marks if REFERENCE.fullmatch(mark or ""))
        self.require(len(counts) == len(marks) == released, f"{released} moves have become {len(marks)} documents")

    def documents(self) -> list[object]:
        """All that the connector may write, to compare before and after a pass."""
        models = ("purchase.purchase", "purchase.line", "production", "stock.shipment.out", "stock.move", "ir.note")
        in_tryton = [self._staff.session.read(model, [], "create_date write_date") for model in models]
        return [*in_tryton, self._company.book.orders(), self._company.book.moves()]

    def check_end(self, cancelled: str | None) -> None:
        audit = self._company.book.audit()
        self.require(audit["passed"], f"the book fails its audit: {audit['violations']}")
        for sale, day in self.shipped.items():
            self.require(day == self.dates[sale][-1], f"sale {sale} left on {day}, promised for {self.dates[sale][-1]}")
        for order in self._company.book.orders():
            sale = order["group"] or ""
            state = "cancelled" if sale == cancelled else "shipped" if sale in self.shipped else "promised"
            self.require(order["state"] == state, f"order {order['order']} is {order['state']}, not {state}")
