"""python -m demo.mortal N ARGUMENTS: runs the connector, and kills it as the reply to its Nth change arrives.

The change has then been made, in Tryton or in the book, and the connector has not heard of it.
"""

import http.client
import os
import re
import signal
import sys
from typing import Any

from troth_tryton.command import main

_CHANGE = re.compile(rb"^POST /v1/\S+|model\.[a-z.]+\.(create|write)<")


def die_at_change(changes_left: int) -> None:
    send, receive = http.client.HTTPConnection.send, http.client.HTTPConnection.getresponse
    change = b""

    def watch(connection: http.client.HTTPConnection, data: Any) -> None:
        nonlocal change
        if found := _CHANGE.search(data[:300]):
            change = found[0].rstrip(b"<")
        send(connection, data)

    def count(connection: http.client.HTTPConnection) -> http.client.HTTPResponse:
        nonlocal change, changes_left
        response = receive(connection)
        changes_left -= bool(change)
        if changes_left == 0:
            print(change.decode(), flush=True)
            os.kill(os.getpid(), signal.SIGKILL)
        change = b""
        return response

    for name, method in (("send", watch), ("getresponse", count)):
        setattr(http.client.HTTPConnection, name, method)


if __name__ == "__main__":
    die_at_change(int(sys.argv.pop(1)))
    sys.exit(main())
