"""HTTP to one server: kept connections, and retries of what is safe to send twice."""

import http.client
import json
import random
import secrets
import time
import urllib.parse
from collections.abc import Iterable
from dataclasses import dataclass

from troth.errors import Finding, TrothError, UnavailableError, error_for


@dataclass(frozen=True)
class Request:
    method: str
    target: str
    body: bytes | None = None
    content_type: str = "application/json"
    is_repeatable: bool = True
    """Sending it twice does no more than sending it once, and gets the same answer."""
    is_change: bool = False
    wait: float = 0
    """Seconds for which it asks the server to hold on."""


@dataclass(frozen=True)
class FormPart:
    name: str
    content: bytes
    file_name: str | None = None


def form_of(parts: Iterable[FormPart]) -> tuple[bytes, str]:
    """A multipart body and its content type."""

    def quoted(name: str) -> str:
        return '"' + name.translate({ord('"'): "%22", ord("\r"): "%0D", ord("\n"): "%0A"}) + '"'

    boundary = secrets.token_hex(16)
    pieces = []
    for part in parts:
        file_name = f"; filename={quoted(part.file_name)}" if part.file_name else ""
        head = f"--{boundary}\r\nContent-Disposition: form-data; name={quoted(part.name)}{file_name}\r\n\r\n"
        pieces += [head.encode(), part.content, b"\r\n"]
    return b"".join([*pieces, f"--{boundary}--\r\n".encode()]), f"multipart/form-data; boundary={boundary}"


class Transport:
    """Several threads may use one."""

    def __init__(self, url: str, token: str | None, timeout: float, retry_for: float) -> None:
        self._url = urllib.parse.urlsplit(url)
        if self._url.scheme not in ("http", "https") or not self._url.hostname or self._url.username:
            raise ValueError("the server's address must be like http://127.0.0.1:8080, without a user or password")
        self._headers = {"Authorization": f"Bearer {token}"} if token else {}
        self._timeout = timeout
        self._retry_for = retry_for
        self._idle: list[http.client.HTTPConnection] = []

    def close(self) -> None:
        while self._idle:
            self._idle.pop().close()

    def send(self, request: Request) -> bytes:
        """The reply's body. Raises a TrothError where there is none, or its status is an error."""
        give_up = time.monotonic() + request.wait + self._retry_for
        pause = 0.05
        was_sent = False
        while True:
            try:
                connection = self._connect(request)
                was_sent = True
                return self._exchange(connection, request)
            except TrothError as error:
                is_refusal = error.status is not None and error.status < 500
                error.may_have_applied = request.is_change and was_sent and not is_refusal
                if not isinstance(error, UnavailableError):
                    raise
                if (was_sent and not request.is_repeatable) or time.monotonic() + pause > give_up:
                    raise
            time.sleep(random.uniform(pause / 2, pause))
            pause = min(2 * pause, 2)

    def _connect(self, request: Request) -> http.client.HTTPConnection:
        # The server may close an idle connection at any moment, so a request that can't be repeated gets a new one.
        while request.is_repeatable and self._retry_for > 0:
            try:
                return self._idle.pop()
            except IndexError:
                break
        is_secure = self._url.scheme == "https"
        kind: type[http.client.HTTPConnection] = (
            http.client.HTTPSConnection if is_secure else http.client.HTTPConnection
        )
        connection = kind(self._url.netloc, timeout=min(self._timeout, 10))
        try:
            connection.connect()
        except OSError as error:
            raise UnavailableError(f"can't reach Troth at {self._url.geturl()}: {error}") from error
        return connection

    def _exchange(self, connection: http.client.HTTPConnection, request: Request) -> bytes:
        is_reusable = False
        try:
            connection.sock.settimeout(self._timeout + request.wait)
            headers = self._headers | ({} if request.body is None else {"Content-Type": request.content_type})
            try:
                connection.request(request.method, self._url.path.rstrip("/") + request.target, request.body, headers)
            except ConnectionError:
                self.close()  # The server refuses a body that is too large before it has read it; its reply says so.
            response = connection.getresponse()
            body = response.read()
            is_reusable = not response.will_close and request.is_repeatable and self._retry_for > 0
        except (OSError, http.client.HTTPException) as error:
            self.close()  # The other idle connections are no younger.
            raise UnavailableError(f"no reply from Troth at {self._url.geturl()}: {error}") from error
        finally:
            # Closing it also makes the server drop the work, as after Ctrl-C.
            if is_reusable:
                self._idle.append(connection)
            else:
                connection.close()
        if response.status >= 300:
            raise _error_in(response, body)
        return body


def _error_in(response: http.client.HTTPResponse, body: bytes) -> TrothError:
    try:
        problem = json.loads(body)
        return error_for(response.status, problem["detail"], map(Finding.from_json, problem["problems"]))
    except (ValueError, KeyError, TypeError):  # A proxy has answered.
        return error_for(response.status, f"HTTP {response.status} {response.reason}", [])
