"""The company as a whole: its Tryton, its book, and the connector between them."""

import contextlib
import datetime
import os
import signal
import subprocess
import sys
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import troth
from demo import founding
from demo.staff import Staff
from demo.tryton_server import PASSWORD, TrytonServer, empty_database, kept_database, running_tryton
from troth_tryton.session import signed_in

FIRST_DAY = datetime.date(2027, 3, 1)  # a Monday


@dataclass
class Company:
    tryton: TrytonServer
    book: troth.Server
    staff: Staff
    today: datetime.date = FIRST_DAY

    def set_day(self, day: int) -> None:
        """The first is day 0."""
        self.today = FIRST_DAY + datetime.timedelta(day)
        self.tryton.set_date(self.today)

    def start_connector(self, *module_and_arguments: str) -> "subprocess.Popen[str]":
        command = [sys.executable, "-m", *module_and_arguments, self.book.url]
        return subprocess.Popen(
            [*command, "--tryton", self.tryton.url, "--user", founding.CONNECTOR_USER],
            env={**os.environ, "TRYTON_PASSWORD": PASSWORD, "TROTH_TOKEN": self.book.token},
            cwd=Path(__file__).parent.parent,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
        )

    def sync(self) -> str:
        """Runs `troth-tryton` once, and returns what it prints."""
        process = self.start_connector("troth_tryton")
        output = process.communicate()[0]
        if process.returncode != 0:
            raise RuntimeError(f"troth-tryton has failed:\n{output}")
        return output

    def sync_with_kills(self) -> list[str]:
        """Kills a pass after each change that it makes, and starts it again until one ends. Returns those changes."""
        kills: list[str] = []
        while len(kills) < 100:
            # Every pass updates the book, so from then on the next new change is a pass's second.
            process = self.start_connector("demo.mortal", str(1 + any("/v1/update" in own for own in kills)))
            output = process.communicate()[0]
            if process.returncode == 0:
                return kills
            if process.returncode != -signal.SIGKILL:
                raise RuntimeError(f"troth-tryton has failed:\n{output}")
            kills.append(output.strip())
        raise RuntimeError(f"the connector gets no further than {kills[-1]}")


@contextlib.contextmanager
def new_company(folder: Path) -> Iterator[Company]:
    """With its master data and opening stock in Tryton, and no book yet."""
    database = kept_database(_found, Path(founding.__file__).read_text(), FIRST_DAY)
    with (
        running_tryton(folder, database, FIRST_DAY) as tryton,
        signed_in(tryton.url, "admin", PASSWORD) as session,
        troth.open(folder / "company.book") as book,
    ):
        yield Company(tryton, book, Staff(session))


def _found(folder: Path) -> None:
    with running_tryton(folder, empty_database(), FIRST_DAY) as tryton:
        founding.create_company(tryton.url)
        with signed_in(tryton.url, "admin", PASSWORD) as session:
            founding.enter_master_data(session)
