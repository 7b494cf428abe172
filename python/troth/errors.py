"""What goes wrong, as exceptions that carry the server's findings."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Finding:
    """One error or warning: where it is, and how to mend it."""

    message: str
    mend: str = ""
    file: str | None = None
    row: int | None = None
    column: str | None = None
    severity: str = "error"

    @classmethod
    def from_json(cls, members: Mapping[str, Any]) -> "Finding":
        return cls(**{name: value for name, value in members.items() if name in cls.__dataclass_fields__})

    def __str__(self) -> str:
        parts = (self.file, self.row and f"row {self.row}", self.column and f"column {self.column}")
        place = ", ".join(part for part in parts if part)
        return f"{place}{': ' if place else ''}{self.message.rstrip('.')}. {self.mend}".rstrip()


class TrothError(Exception):
    """The base of them all. `status` is the HTTP status, where there was a reply."""

    may_have_applied = False
    """True if all or part of a change may have been made. The change feed shows whether it was."""

    def __init__(self, message: str, findings: Iterable[Finding] = (), status: int | None = None) -> None:
        self.findings = list(findings)
        self.status = status
        super().__init__("\n".join(map(str, self.findings)) or message)


class InputError(TrothError):
    """An order or a table is wrong, or too large."""


class AccessError(TrothError):
    """The token is missing or wrong, or may only read."""


class NotFoundError(TrothError):
    """The book has no such order, move or table."""


class ConflictError(TrothError):
    """The book is not in a state for this: the id is taken, say, or the order is closed."""


class NoPlanError(TrothError):
    """The tables allow no plan. Nothing has changed."""


class UnavailableError(TrothError):
    """The server could not be reached, or could not use its storage."""


class TableWarning(UserWarning):
    """A row that was set aside or read on the safe side, or tables that may not mean what they say."""


def error_for(status: int, message: str, findings: Iterable[Finding]) -> TrothError:
    kinds: dict[int, type[TrothError]] = {
        400: InputError,
        401: AccessError,
        403: AccessError,
        404: NotFoundError,
        409: ConflictError,
        413: InputError,
        422: NoPlanError,
        **dict.fromkeys((408, 429, 502, 503, 504), UnavailableError),
    }
    return kinds.get(status, TrothError)(message, findings, status)
