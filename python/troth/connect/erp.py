"""What the routine asks of an ERP."""

import datetime
import re
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from troth.errors import TrothError
from troth.replies import Move, Order
from troth.tables import Row

REFERENCE = re.compile(r"troth-[0-9a-f]{12}")
"""The mark by which a draft in the ERP and its move in the book know each other."""


class ErpError(TrothError):
    """The ERP can't be reached, or has refused. The next pass goes on from where this one stopped."""


@dataclass(frozen=True)
class Shipment:
    reference: str
    quantity: float


@dataclass(frozen=True)
class OrderLine:
    """Goods that are owed, in the item's own unit."""

    id: str
    site: str
    item: str
    open: float
    """What is still to ship: 0 once the line is shipped or cancelled."""
    due: datetime.date | None
    customer: str = ""
    ships_with: str | None = None
    """Lines with the same name here are promised whole, for one day. Without one, a line may come in parts."""
    shipments: Sequence[Shipment] = ()
    """All that it has had, the earliest first."""


@dataclass(frozen=True)
class Extract:
    """The ERP at one moment: each unit is in the stock, under way or shipped, and in only one of them."""

    today: datetime.date
    tables: Mapping[str, Sequence[Row]]
    """`stock`, `receipts` and `released`, and the master data. The book keeps the columns that a row leaves out."""
    lines: Sequence[OrderLine]


class Erp(Protocol):
    """A pass calls the three methods in this order, and may be killed at any point."""

    warnings: list[str]
    """For rows that it has left out, and drafts that it could not make."""

    def create_drafts(self, moves: Sequence[Move]) -> list[str]:
        """Makes a draft for each move whose `reference` no document bears yet, and says what it has made.

        A document must get its reference in the transaction that makes it.
        """

    def read(self, open_orders: Collection[str]) -> Extract:
        """Its lines are all that are open, and those of the book's `open_orders` that have closed since.

        A draft with a reference is a row of `released` with that id; once ordered or begun, a row of `receipts`.
        """

    def write_promises(self, orders: Sequence[Order]) -> list[str]:
        """Gives the open orders these dates where they have others, and says what it has changed."""
