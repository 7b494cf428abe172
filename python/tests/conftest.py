import http.client
import json
import os
from pathlib import Path

import pytest

import troth

ROOT = Path(__file__).parents[2]
os.environ.setdefault("TROTH_PROGRAM", str(ROOT / "build" / "troth"))

# Ten anvils now, and ten more on Friday.
DEPOT = {
    "settings": {"start": "2027-03-01", "periods": 10},
    "stock": [{"site": "DC", "item": "Anvil", "on_hand": 10}],
    "receipts": [{"id": "PO-1", "site": "DC", "item": "Anvil", "period": "2027-03-05", "quantity": 10}],
}


def anvils(quantity, due="2027-03-02", **more):
    return {"site": "DC", "item": "Anvil", "quantity": quantity, "due": due, **more}


def lines(answer):
    return [(line["quantity"], line["date"]) for line in answer["lines"]]


@pytest.fixture
def book():
    with troth.open(DEPOT) as server:
        yield server


@pytest.fixture(autouse=True)
def record_replies(monkeypatch):
    """For the check against /openapi.json that ends scripts/test."""
    folder = os.environ.get("TROTH_TEST_REPLIES")
    if not folder:
        return
    request, getresponse = http.client.HTTPConnection.request, http.client.HTTPConnection.getresponse

    def noting(connection, method, target, *rest):
        connection.sent = {"method": method, "target": target}
        request(connection, method, target, *rest)

    def recording(connection):
        response = getresponse(connection)
        headers = {name.lower(): value for name, value in response.getheaders()}
        if hasattr(connection, "sent") and headers.get("content-type", "").endswith("json"):
            body = response.read()
            response.read = lambda: body
            reply = {**connection.sent, "status": response.status, "headers": headers, "body": body.decode()}
            with Path(folder, f"python-{os.getpid()}.jsonl").open("a") as file:
                file.write(json.dumps(reply) + "\n")
        return response

    monkeypatch.setattr(http.client.HTTPConnection, "request", noting)
    monkeypatch.setattr(http.client.HTTPConnection, "getresponse", recording)
