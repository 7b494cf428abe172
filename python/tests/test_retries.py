"""Through a proxy that loses replies, after the server has done the work."""

import http.client
import http.server
import socket
import threading

import pytest
from conftest import DEPOT, anvils

import troth


class LossyProxy(http.server.BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"

    def relay(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        upstream = http.client.HTTPConnection(self.server.upstream)
        upstream.request(self.command, self.path, body, {**self.headers, "Host": self.server.upstream})
        response = upstream.getresponse()
        content = response.read()
        upstream.close()
        self.server.relayed += 1
        fault = self.server.faults.pop(0) if self.server.faults else None
        self.close_connection = fault in ("drop", "cut", "close afterwards")
        if fault == "drop":
            return
        self.send_response(502 if fault == "502" else response.status)
        content = b"<html>Bad Gateway</html>" if fault == "502" else content
        self.send_header("Content-Length", str(len(content)))
        self.end_headers()
        self.wfile.write(content[:5] if fault == "cut" else content)

    do_GET = do_POST = do_PATCH = do_DELETE = relay

    def log_message(self, *arguments):
        pass


@pytest.fixture
def proxy(book):
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), LossyProxy) as server:
        server.upstream, server.faults, server.relayed = book.url.removeprefix("http://"), [], 0
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        with troth.Client(f"http://127.0.0.1:{server.server_port}", book.token) as server.client:
            yield server
        server.shutdown()


@pytest.mark.parametrize("fault", ["drop", "cut", "502"])
def test_a_change_whose_reply_is_lost_is_made_once(book, proxy, fault):
    steps = [
        lambda client: client.promise("A", **anvils(8, hold_minutes=5))["outcome"] == "on_time",
        lambda client: client.confirm("A")["state"] == "promised",
        lambda client: client.promise_many([anvils(2, order="B")])[0]["outcome"] == "on_time",
        lambda client: client.ship("A", 3)["shipped"] == 3,
        lambda client: client.amend("A", quantity=6)["lines"][0]["quantity"] == 3,
        lambda client: client.ship("A")["shipped"] == 6,
        lambda client: client.cancel("B")["state"] == "cancelled",
        lambda client: client.set_clock("2027-03-01T09:00")["minute"] == 540,
    ]
    for step in steps:
        proxy.faults += [fault, fault]
        assert step(proxy.client)
    assert proxy.relayed == 3 * len(steps)
    assert [own["quantity"] for own in book.shipments("A")] == [3, 3]
    assert book.available("DC", "Anvil")[0]["available"] == 4


def test_an_update_is_not_sent_again_and_the_feed_has_its_slips(book, proxy):
    book.promise("A", **anvils(20, "2027-03-05"))
    cursor = book.book()["sequence"]
    proxy.faults.append("drop")
    with pytest.raises(troth.UnavailableError) as error:
        proxy.client.update({"receipts": [{**DEPOT["receipts"][0], "period": "2027-03-08"}]})
    assert error.value.may_have_applied
    assert proxy.relayed == 1
    assert [change["change"] for change in proxy.client.changes(cursor)] == ["slipped"]


def test_a_connection_that_was_closed_while_idle_fails_nothing(proxy):
    proxy.faults += ["close afterwards"] * 3
    proxy.client.book()
    assert proxy.client.update(settings={"periods": 12})["applied"]
    assert proxy.client.book()["periods"] == 12


def test_a_request_that_never_left_has_changed_nothing():
    with socket.socket() as not_listening:
        not_listening.bind(("127.0.0.1", 0))
        client = troth.Client(f"http://127.0.0.1:{not_listening.getsockname()[1]}", retry_for=0.2)
        with pytest.raises(troth.UnavailableError, match="can't reach") as error:
            client.promise("A", **anvils(1))
    assert not error.value.may_have_applied
