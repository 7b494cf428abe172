"""A connector's command line: one pass, or a loop of them."""

import argparse
import contextlib
import fcntl
import hashlib
import os
import sys
import tempfile
import time
import traceback
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import TextIO

from troth.client import Client
from troth.connect.erp import Erp
from troth.connect.routine import Report, sync
from troth.errors import InputError, NoPlanError, TrothError
from troth.server import Server

Connect = Callable[[], contextlib.AbstractContextManager[Erp]]
"""Signs in to the ERP for one pass."""


def argument_parser(description: str) -> argparse.ArgumentParser:
    """With the arguments that `run` reads. Add those that name the ERP."""
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument(
        "book",
        metavar="BOOK",
        help="a Troth server's address, with its token in TROTH_TOKEN; or a .book file. The first pass makes the book",
    )
    parser.add_argument("--every", type=_seconds, metavar="SECONDS", help="go on, and wait this long between passes")
    parser.add_argument(
        "--set",
        type=_setting,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="a setting of the book, such as periods=90; may be repeated",
    )
    return parser


def run(arguments: argparse.Namespace, erp_name: str, connect: Connect) -> int:
    """The exit status: 0, or as for `troth` 1 for no plan, 2 for bad input and 3 for any other failure."""
    try:
        with _sole_connector_of(erp_name):
            while True:
                status = _run_pass(arguments, connect)
                if arguments.every is None:
                    return status
                time.sleep(arguments.every)
    except TrothError as error:
        return _failed(error)
    except KeyboardInterrupt:
        return 130


def _run_pass(arguments: argparse.Namespace, connect: Connect) -> int:
    try:
        with _client_for(arguments.book) as troth, connect() as erp:
            _print_report(sync(erp, troth, dict(arguments.set)))
    except TrothError as error:
        return _failed(error)
    except Exception:  # Whatever the ERP held this time, the loop must outlive it.
        traceback.print_exc()
        return 3
    return 0


def _client_for(book: str) -> Client:
    if book.startswith(("http://", "https://")):
        try:
            return Client(book, os.environ.get("TROTH_TOKEN"))
        except ValueError as error:
            raise InputError(str(error)) from error
    if not book.endswith(".book") and not book.startswith("postgres"):
        raise InputError(f"{book} is no book. Give a server's address, or a file whose name ends in .book.")
    return Server(book)


@contextlib.contextmanager
def _sole_connector_of(erp_name: str) -> Iterator[None]:
    """Two passes at once could both find a draft missing, and both make it."""
    path = Path(tempfile.gettempdir(), f"troth-connector-{hashlib.sha256(erp_name.encode()).hexdigest()[:16]}.lock")
    try:
        lock = os.open(path, os.O_RDONLY | os.O_CREAT | os.O_NOFOLLOW, 0o644)
    except OSError as error:
        raise TrothError(f"can't open {path}: {error.strerror}. Run every pass as the same user.") from error
    try:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise TrothError(f"another connector is at work on {erp_name}, so this one does nothing.") from None
        yield
    finally:
        os.close(lock)


def _print_report(report: Report) -> None:
    for warning in report.warnings:
        _print(f"warning: {warning}", sys.stderr)
    shipped = (f"{row['order']}: {row['quantity']:g} shipped as {row['shipment']}." for row in report.shipments)
    withdrawn = (f"{own['order']['order']}: cancelled." for own in report.changes if own["change"] == "withdrawn")
    for line in [*report.drafts, *shipped, *withdrawn, *report.written] or ["Nothing has changed."]:
        _print(line, sys.stdout)


def _failed(error: TrothError) -> int:
    for line in str(error).splitlines():
        _print(f"error: {line.removeprefix('error: ')}", sys.stderr)
    return 1 if isinstance(error, NoPlanError) else 2 if isinstance(error, InputError) else 3


def _print(line: str, file: TextIO) -> None:
    """Names from the ERP must not start a line of the log, or steer a terminal."""
    print("".join(own if own.isprintable() else " " for own in line), file=file, flush=True)


def _seconds(text: str) -> float:
    if not 0 < float(text) < 1e7:
        raise argparse.ArgumentTypeError("give a number of seconds above 0, such as 300")
    return float(text)


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError("write it like periods=90")
    return name, value
