"""Make a forked child let go of its parent's connections, before either of them goes on."""

import os
import select
import threading
from contextlib import AbstractContextManager, ExitStack
from typing import Protocol
from weakref import WeakSet

_CHILD_TIMEOUT_MS = 10_000


class Inheritable(Protocol):
    def paused(self) -> AbstractContextManager[object]:
        """Wait for the call that is running, and hold up the next."""

    def disinherit(self) -> None:
        """In the child, let go of whatever is the parent's."""


_watched: WeakSet[Inheritable] = WeakSet()
_lock = threading.RLock()
_held = ExitStack()
_pipe: list[int] = []


def watch(session: Inheritable) -> None:
    with _lock:
        _watched.add(session)


def _before() -> None:
    _lock.acquire()
    for session in list(_watched):
        _held.enter_context(session.paused())
    if _watched:
        _pipe.extend(os.pipe())


def _in_parent() -> None:
    # Closing a SQLite connection is harmless only while the parent's locks stay as they are.
    try:
        if _pipe:
            os.close(_pipe.pop())
            child = select.poll()
            child.register(_pipe[0])
            child.poll(_CHILD_TIMEOUT_MS)  # until the child has closed its end
    finally:
        _resume()


def _in_child() -> None:
    try:
        for session in list(_watched):
            session.disinherit()
    finally:
        _resume()


def _resume() -> None:
    while _pipe:
        os.close(_pipe.pop())
    _held.close()
    _lock.release()


if hasattr(os, "register_at_fork"):  # Windows has no fork
    os.register_at_fork(before=_before, after_in_parent=_in_parent, after_in_child=_in_child)
