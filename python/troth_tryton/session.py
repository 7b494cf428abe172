"""Calls to a Tryton server, as one user."""

import base64
import contextlib
import datetime
import http.client
import urllib.parse
import xmlrpc.client
from collections.abc import Iterator, Sequence
from typing import Any
from xml.parsers.expat import ExpatError

import proteus
import proteus.config

from troth.connect import ErpError

Record = dict[str, Any]
"""As Tryton gives it. A related record, or a list of them, is under its field's name with a dot: `sale.`."""

_SERIES = "6.0"
_UNAUTHORIZED = 401


class Session:
    def __init__(self, config: Any) -> None:
        self.config = config
        self.company: int = config.context.get("company")
        if self.company is None:
            raise ErpError("the Tryton user has no current company. Choose one in the user's preferences.")

    def call(self, model: str, method: str, *arguments: object, **context: object) -> Any:
        """One transaction in Tryton."""
        return getattr(self.config.get_proxy(model), method)(*arguments, {**self.config.context, **context})

    def read(self, model: str, domain: Sequence[object], fields: str, **context: object) -> list[Record]:
        """In the model's own order, inactive records too. `fields` has spaces between their names."""
        context = {"active_test": False, **context}
        return list(self.call(model, "search_read", domain, 0, None, None, fields.split(), **context))

    def today(self) -> datetime.date:
        today: datetime.date = self.call("ir.date", "today")
        return today

    def form(self, model: str) -> Any:
        """The model's class in proteus. Its records fill in their defaults and dependent fields as the forms do."""
        return proteus.Model.get(model, self.config)


@contextlib.contextmanager
def signed_in(url: str, user: str, password: str) -> Iterator[Session]:
    """Any failure of a call within it becomes an ErpError."""
    url = url.rstrip("/") + "/"
    try:
        with xmlrpc.client.ServerProxy(urllib.parse.urljoin(url, "../")) as server:
            version = str(server.common.server.version())
        if not version.startswith(f"{_SERIES}."):
            raise ErpError(f"this is Tryton {version}, and the connector is written for the series {_SERIES}.")
        with xmlrpc.client.ServerProxy(url) as server:
            reply: Any = server.common.db.login(user, {"password": password})
        key = base64.b64encode(f"{user}:{reply[0]}:{reply[1]}".encode()).decode()
        config = proteus.config.XmlrpcConfig(url, headers=[("Authorization", f"Session {key}")])
        with config.server:
            try:
                yield Session(config)
            finally:
                with contextlib.suppress(OSError, http.client.HTTPException, xmlrpc.client.Error):
                    config.server.common.db.logout()
    except xmlrpc.client.Fault as fault:
        raise ErpError(f"Tryton has refused: {fault_text(fault)}") from fault
    except xmlrpc.client.ProtocolError as error:
        mend = "Check the user and TRYTON_PASSWORD" if error.errcode == _UNAUTHORIZED else "Check the database's name"
        raise ErpError(f"Tryton at {url} answers {error.errcode} {error.errmsg}. {mend}.") from error
    except (OSError, http.client.HTTPException, xmlrpc.client.Error, ExpatError) as error:
        raise ErpError(f"no reply from Tryton at {url}: {error}") from error


def fault_text(fault: xmlrpc.client.Fault) -> str:
    return fault.faultString.strip(" -\n")
