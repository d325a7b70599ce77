"""Whose turn it is on a connection that several threads or tasks share."""

import inspect
import sys
import threading
import time
from contextvars import ContextVar
from dataclasses import dataclass
from types import FrameType

from pybid.errors import DatabaseBusy

_INSIDE: ContextVar[tuple["Owner", ...]] = ContextVar("pybid_blocks", default=())


class Owner:
    """Who opened a caller's `with` block.

    Not a thread: a server's workers each serve many requests, and one request uses several.
    """

    def __init__(self, keepers: set[FrameType]) -> None:
        """`keepers` are the generators that the Database itself belongs to."""
        self._task = _current_task()
        self._thread = threading.get_ident()
        self._generators = running_generators()
        self._lenders = self._generators & keepers
        self._has_left = False
        _INSIDE.set((*(owner for owner in _INSIDE.get() if not owner._has_left), self))

    def leave(self) -> None:
        # The block may end in another context, so it cannot take itself out of the first.
        self._has_left, self._task = True, None
        self._generators = self._lenders = set()

    def admits_caller(self) -> bool:
        """Whether the running code is inside the block."""
        if self in _INSIDE.get():
            # A child task inherits the context too, but may run whether the block waits or not.
            return self._task is None or _current_task() in (None, self._task)
        # A generator that yields its own Database in mid-block hands the block over with it.
        return _any_paused(self._lenders)

    def needs_caller(self) -> bool:
        """Whether the block might be unable to end while the running code waits for it."""
        if _any_paused(self._generators):
            return _current_task() is not None
        return self._thread == threading.get_ident()


@dataclass(eq=False)
class Level:
    """An open transaction, savepoint or snapshot."""

    writes: bool
    owner: Owner | None
    """None for pybid's own, which keep the turn until they end."""


class Turns:
    """`with turns:` waits until no other call is running, and no stranger's block is open."""

    def __init__(self, timeout: float) -> None:
        self.lock = threading.RLock()
        self.levels: list[Level] = []
        self._ended = threading.Condition(self.lock)
        self._timeout = timeout

    def __enter__(self) -> None:
        self.wait_for_lock()
        try:
            self.wait_for_strangers()
        except BaseException:
            self.lock.release()
            raise

    def __exit__(self, kind: object, error: object, traceback: object) -> None:
        self.lock.release()

    def end(self, level: Level) -> None:
        """Forget a level, and wake those who wait for it. The caller holds the lock."""
        self.levels.remove(level)
        if level.owner:
            level.owner.leave()
            self._ended.notify_all()

    def wait_for_lock(self) -> None:
        if not self.lock.acquire(timeout=self._timeout):
            raise DatabaseBusy(
                "Another thread is using this Database. Nothing was written.",
                hint="Try again, or give each thread its own: call pybid.connect() in it.",
            )

    def wait_for_strangers(self) -> None:
        """The caller holds the lock."""
        deadline = time.monotonic() + self._timeout
        while self.levels and (owner := self.levels[-1].owner) and not owner.admits_caller():
            if owner.needs_caller() or not self._ended.wait(deadline - time.monotonic()):
                raise DatabaseBusy(
                    "Another task or thread has a transaction or a snapshot open on this Database."
                    " Nothing was written.",
                    hint="Give each its own: call pybid.connect() in it. A generator that yields"
                    " inside db.transaction() must open that Database itself.",
                )


def running_generators() -> set[FrameType]:
    """The generators that the running code was called from."""
    found, frame = set(), inspect.currentframe()
    while frame:
        if frame.f_code.co_flags & inspect.CO_GENERATOR:
            found.add(frame)
        frame = frame.f_back
    return found


def _any_paused(generators: set[FrameType]) -> bool:
    return any(frame.f_back is None for frame in generators)  # at a yield, it has no caller


def _current_task() -> object:
    """The asyncio task, or the loop for a bare callback, or None off the loop."""
    try:
        asyncio = sys.modules["asyncio"]  # slow to import, and no loop can run without it
        return asyncio.current_task() or asyncio.get_running_loop()
    except (KeyError, AttributeError, RuntimeError):
        return None
