"""A Tryton of one's own, on SQLite, with a calendar that moves when told."""

import contextlib
import datetime
import hashlib
import importlib.metadata
import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path

PASSWORD = "only-for-the-demo"
_DATABASE = "company"
_MODULES = ("sale", "purchase", "production")


@dataclass(frozen=True)
class TrytonServer:
    url: str
    date_file: Path

    def set_date(self, date: datetime.date) -> None:
        self.date_file.write_text(date.isoformat())


@contextlib.contextmanager
def running_tryton(folder: Path, database: Path, date: datetime.date) -> Iterator[TrytonServer]:
    """On a copy of the database, in the folder."""
    shutil.copy(database, folder / f"{_DATABASE}.sqlite")
    date_file = folder / "today"
    date_file.write_text(date.isoformat())
    script = Path(__file__).with_name("serve_tryton.py")
    command = [sys.executable, str(script), _configure(folder), _DATABASE, str(date_file)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as process:
        assert process.stdout is not None
        yield TrytonServer(f"http://127.0.0.1:{int(process.stdout.readline())}/{_DATABASE}", date_file)


def _configure(folder: Path) -> str:
    path = folder / "trytond.conf"
    path.write_text(f"[database]\nuri = sqlite://\npath = {folder}\n[password]\nentropy = 0\n")
    return str(path)


def empty_database() -> Path:
    """With the modules activated."""
    return kept_database(_activate_modules, _MODULES)


def kept_database(make: Callable[[Path], None], *depends_on: object) -> Path:
    """The one that `make` leaves in a folder. That takes a while, so it is kept until Tryton or `depends_on` change."""
    versions = sorted(
        f"{own.name} {own.version}" for own in importlib.metadata.distributions() if "trytond" in own.name
    )
    key = hashlib.sha256(repr((versions, *depends_on, PASSWORD)).encode()).hexdigest()[:16]
    kept = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "troth-tryton", f"{key}.sqlite")
    if not kept.exists():
        kept.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=kept.parent) as folder:
            make(Path(folder))
            Path(folder, f"{_DATABASE}.sqlite").replace(kept)
    return kept


def _activate_modules(folder: Path) -> None:
    (folder / f"{_DATABASE}.sqlite").touch()
    (folder / "password").write_text(PASSWORD)
    command = ["trytond-admin", "-c", _configure(folder), "-d", _DATABASE, "--email", "", "--activate-dependencies"]
    environment = {**os.environ, "TRYTONPASSFILE": str(folder / "password"), "PYTHONWARNINGS": "ignore"}
    subprocess.run([*command, "-u", *_MODULES], env=environment, check=True)
