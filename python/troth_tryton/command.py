"""The command `troth-tryton`."""

import contextlib
import importlib.util
import os
import socket
import urllib.parse
from collections.abc import Iterator

from troth.connect import Erp, argument_parser, run

_LONGEST_CALL = 600  # seconds


def main() -> int:
    parser = argument_parser("Promises Tryton's sales from a Troth book, and drafts the work that the book releases.")
    parser.prog = "troth-tryton"
    parser.add_argument("--tryton", required=True, metavar="URL", help="like http://127.0.0.1:8000/DATABASE")
    parser.add_argument("--user", required=True, help="whose current company is read; the password is TRYTON_PASSWORD")
    arguments = parser.parse_args()
    address = urllib.parse.urlsplit(arguments.tryton)
    if address.scheme not in ("http", "https") or address.username or not address.path.strip("/"):
        parser.error("--tryton must be like http://127.0.0.1:8000/DATABASE, without a user or password")
    password = os.environ.get("TRYTON_PASSWORD", "")
    if not password:
        parser.error("set TRYTON_PASSWORD to the user's password")
    if importlib.util.find_spec("proteus") is None:
        parser.error("Tryton's client library is missing: install Debian's tryton-proteus, or proteus 6.0 with pip")

    from troth_tryton.erp import Tryton
    from troth_tryton.session import signed_in

    @contextlib.contextmanager
    def connect() -> Iterator[Erp]:
        with signed_in(arguments.tryton, arguments.user, password) as session:
            yield Tryton(session)

    socket.setdefaulttimeout(_LONGEST_CALL)  # The XML-RPC client has no deadline of its own.
    return run(arguments, f"{arguments.tryton.rstrip('/')} as {arguments.user}", connect)
