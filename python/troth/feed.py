"""The change feed, as an iterator."""

from collections import deque
from collections.abc import Callable, Iterator
from typing import Any

from troth.replies import Change


class Feed(Iterator[Change]):
    """Each change to a promise, in order. An iterator that has ended, or has raised, can be read again.

    Store `cursor` once you have dealt with a change, and pass it as `after` the next time. It moves on with the last
    change of a decision, so a reader that stops halfway through one sees that decision again, and misses nothing.
    """

    def __init__(self, read_page: Callable[[int | None], Any], after: int | None, follow: bool) -> None:
        self.cursor = after
        self._read_page = read_page
        self._follow = follow
        self._unread: deque[Change] = deque()
        self._page_end = after

    def __next__(self) -> Change:
        while not self._unread:
            page = self._read_page(self._page_end)
            self._unread.extend(page["changes"])
            self._page_end = page["next"]
            if not self._unread:
                self.cursor = self._page_end
                if not (page["more"] or self._follow):
                    raise StopIteration
        change = self._unread.popleft()
        if not self._unread or self._unread[0]["sequence"] != change["sequence"]:
            self.cursor = change["sequence"]
        return change
