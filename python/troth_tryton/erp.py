"""Tryton, as the routine in `troth.connect` sees an ERP."""

from collections.abc import Collection, Sequence

from troth.connect import ErpError, Extract
from troth.replies import Move, Order
from troth_tryton.catalogue import Catalogue
from troth_tryton.demand import SaleLine, read_other_issues, read_sale_lines
from troth_tryton.drafts import Drafts
from troth_tryton.promises import write_promises
from troth_tryton.session import Session
from troth_tryton.sources import Sources
from troth_tryton.supply import Supply

_MOST_READINGS = 5


class Tryton:
    """For one pass: it reads the master data as it is made."""

    def __init__(self, session: Session) -> None:
        self.warnings: list[str] = []
        self._session = session
        self._catalogue = Catalogue(session)
        self._sources = Sources(session, self._catalogue, self.warnings)
        self._sale_lines: list[SaleLine] = []

    def create_drafts(self, moves: Sequence[Move]) -> list[str]:
        return Drafts(self._session, self._catalogue, self._sources, self.warnings).create(moves)

    def read(self, open_orders: Collection[str]) -> Extract:
        # Tryton has no transaction across calls. Goods that moved between two of them would count twice or not at all.
        for _ in range(_MOST_READINGS):
            done, today = self._count_done_moves(), self._session.today()
            supply = Supply(self._session, self._catalogue, self._sources, today)
            self._sale_lines = list(read_sale_lines(self._session, self._catalogue, open_orders))
            others = list(read_other_issues(self._session, self._catalogue, open_orders, supply.unplanned_productions))
            if self._count_done_moves() == done:
                self.warnings += supply.warnings
                tables = self._catalogue.tables() | self._sources.tables() | supply.tables()
                return Extract(today, tables, [*(own.line for own in self._sale_lines), *others])
        raise ErpError(
            "goods kept moving in Tryton while it was read, so the book is unchanged. Try at a quieter time."
        )

    def write_promises(self, orders: Sequence[Order]) -> list[str]:
        return write_promises(self._session, self._sale_lines, orders)

    def _count_done_moves(self) -> int:
        return int(self._session.call("stock.move", "search_count", [("state", "=", "done")]))
