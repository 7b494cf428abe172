"""A private server, for scripts and notebooks."""

import json
import os
import secrets
import shutil
import subprocess
import tempfile
import warnings
import weakref
from collections.abc import Mapping
from pathlib import Path

from troth.client import Client, Data
from troth.errors import Finding, InputError, NoPlanError, TableWarning, TrothError, UnavailableError
from troth.tables import Row, document_of, text_of


class Server(Client):
    """A `troth serve` on a free port of loopback, with a token of its own, and its client.

    It stops at `close`, or else when Python ends, even if that is killed.
    """

    def __init__(self, source: Data, settings: Row | None = None, program: str | None = None) -> None:
        self.token = secrets.token_urlsafe(24)
        command = [_find_program(program), "serve", "--port=0", "--json", "--stop-with-input"]
        command += [f"--set={name}={text_of(value)}" for name, value in (settings or {}).items()]
        with tempfile.TemporaryDirectory(prefix="troth-") as folder, tempfile.TemporaryFile() as log:
            if isinstance(source, Mapping):
                document = Path(folder, "tables.json")
                document.write_bytes(document_of(source))
                source = document
            process = subprocess.Popen(
                [*command, "--", os.fspath(source)],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=log,
                env={**os.environ, "TROTH_WRITE_TOKEN": self.token},
                start_new_session=True,  # Ctrl-C in a notebook is meant for the cell.
            )
            self.pid = process.pid
            self._stop = weakref.finalize(self, _stop, process, os.getpid())
            try:
                url = _await_start(process, log.fileno())
            except BaseException:
                self._stop()
                raise
        super().__init__(url, self.token, retry_for=2)

    def close(self) -> None:
        super().close()
        self._stop()


def open(source: Data, *, settings: Row | None = None, program: str | None = None) -> Server:
    """Starts a private server, and returns its client.

    `source` is a book, or a `.book` file that `create` is to make. Tables, in files or in memory, give a throwaway
    book, whose `settings` may be overridden. `program` is the path of `troth`: by default TROTH_PROGRAM, or the PATH's.
    """
    return Server(source, settings, program)


def _find_program(program: str | None) -> str:
    name = program or os.environ.get("TROTH_PROGRAM") or "troth"
    found = shutil.which(name)
    if found is None:
        raise TrothError(f"there is no program {name!r}. Install Troth, or set TROTH_PROGRAM to build/troth's path.")
    return found


def _await_start(process: "subprocess.Popen[bytes]", log: int) -> str:
    """The server's address. Its first line of output gives that, or else what is wrong."""
    assert process.stdout is not None
    output = process.stdout.readline()
    logged = os.pread(log, os.fstat(log).st_size, 0).decode(errors="replace")
    if b'"url"' not in output[:10]:
        raise _start_error(output + process.stdout.read(), process.wait(), logged)
    for line in logged.splitlines():
        if line.startswith("{") and (entry := json.loads(line)).get("event") == "tables":
            warnings.warn(entry["message"].removeprefix("warning: "), TableWarning, stacklevel=4)
    return str(json.loads(output)["url"])


def _start_error(output: bytes, status: int, logged: str) -> TrothError:
    try:
        findings = [Finding.from_json(problem) for problem in json.loads(output)["problems"]]
    except (ValueError, KeyError):
        findings = []
    kind = {1: NoPlanError, 2: InputError}.get(status, UnavailableError)
    return kind(logged.strip() or f"troth serve ended with status {status}", findings)


def _stop(process: "subprocess.Popen[bytes]", owner: int) -> None:
    if os.getpid() != owner:  # A forked child leaves its parent's server alone.
        return
    with process:
        process.terminate()
        try:
            process.wait(30)
        except subprocess.TimeoutExpired:
            process.kill()
