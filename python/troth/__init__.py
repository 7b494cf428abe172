"""A client for Troth, the order-promising engine.

`open` starts a private server on tables or a book, and `Client` talks to a server that is running.
"""

from troth.client import Client
from troth.errors import (
    AccessError,
    ConflictError,
    Finding,
    InputError,
    NoPlanError,
    NotFoundError,
    TableWarning,
    TrothError,
    UnavailableError,
)
from troth.feed import Feed
from troth.server import Server
from troth.server import open as open  # not in __all__, where `import *` would hide the built-in
from troth.tables import Records

__all__ = [
    "AccessError",
    "Client",
    "ConflictError",
    "Feed",
    "Finding",
    "InputError",
    "NoPlanError",
    "NotFoundError",
    "Records",
    "Server",
    "TableWarning",
    "TrothError",
    "UnavailableError",
]
