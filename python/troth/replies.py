"""The shapes of the server's replies, which are plain dictionaries. Dates are ISO text.

The members of a class that ends in `Extras` are not always there: dates, for one, need the setting `start`.
"""

from typing import Any, TypedDict


class _LineExtras(TypedDict, total=False):
    date: str


class Line(_LineExtras):
    """Part of a promise."""

    period: int
    quantity: float


class Reason(TypedDict):
    kind: str
    message: str


class _AnswerExtras(TypedDict, total=False):
    added_cost: float
    available_by_due: float
    reasons: list[Reason]
    supply: list[dict[str, Any]]
    state: str
    expires: str
    error: str
    problems: list[dict[str, Any]]


class Answer(_AnswerExtras):
    order: str
    outcome: str  # on_time, split, late or refused; or error, for a bad row of a table
    proven: bool
    lines: list[Line]


class _OrderExtras(TypedDict, total=False):
    due_date: str
    promised_date: str | None
    first_promised_date: str | None
    expires: str


class Order(_OrderExtras):
    order: str
    state: str
    outcome: str
    site: str
    item: str
    quantity: float
    due: int
    promised: int | None
    first_promised: int | None
    lines: list[Line]
    shipped: float
    unplanned: float
    stranded: float
    past_max_late: bool
    partial: bool
    priority: int
    group: str | None
    part_of: str | None
    customer: str | None
    reasons: list[Reason]


class Redating(TypedDict):
    """A promise that new tables, a shipment or an offer changes."""

    change: str
    periods_moved: int | None
    before: list[Line]
    reasons: list[str]
    order: Order


class Shipped(Order):
    changes: list[Redating]


class _UpdateExtras(TypedDict, total=False):
    offers: list[Redating]
    offers_complete: bool


class Update(_UpdateExtras):
    applied: bool
    kept: int
    start: str | None
    changes: list[Redating]
    cost: dict[str, dict[str, float]]
    removed_rows: dict[str, int]
    safety_stock_short: list[dict[str, Any]]
    problems: list[dict[str, Any]]


class _MoveExtras(TypedDict, total=False):
    recipe: str
    mode: str
    start: str
    finish: str
    start_date: str
    finish_date: str


class Move(_MoveExtras):
    """A row of the work list."""

    id: str
    reference: str | None
    status: str
    firm: bool
    released: bool
    listed: bool
    work: str  # make, buy or ship
    site: str
    to: str
    item: str
    quantity: float
    start_minute: int
    finish_minute: int
    resources: list[str]
    orders: list[dict[str, Any]]


class Change(TypedDict):
    """An entry of the change feed."""

    sequence: int
    time: str
    kind: str
    change: str
    reason: str
    before: list[Line]
    order: Order
