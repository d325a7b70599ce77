"""Real processes to kill and to race. They are forked, so that they start at once."""

import multiprocessing
import os
import random
import signal
import threading
import time
from contextlib import contextmanager
from functools import partial
from itertools import count

import pybid
from tests.support.raw import RawSql
from tests.support.spy import before_each_statement

ROUNDS = int(os.environ.get("PYBID_TEST_ROUNDS", "3"))
"""How often each kill and race is repeated. `make test-faults` asks for 100."""

_FORK = multiprocessing.get_context("fork")


class Child:
    """Runs `work(say)` in a process of its own. What it says is kept, even if it is killed."""

    def __init__(self, work):
        self._reader, writer = _FORK.Pipe(duplex=False)
        self._process = _FORK.Process(target=work, args=(writer.send,))
        self._process.start()
        writer.close()

    def hear(self):
        assert self._reader.poll(120), "the child is stuck"
        return self._reader.recv()

    def finish(self, kill_after=None):
        """Wait for the end, or `kill -9` after some seconds. Returns all that is left unheard."""
        if kill_after is not None:
            time.sleep(kill_after)
            self._process.kill()
        said = []
        try:
            while True:
                said.append(self.hear())
        except EOFError:
            self._process.join()
        self.was_killed = self._process.exitcode == -signal.SIGKILL
        assert self.was_killed or self._process.exitcode == 0
        return said


def kill_partway(work, attempt, duration):
    """Kill `work` within its own slice of `duration`. Returns what it said, and if it died."""
    child = Child(work)
    assert child.hear() == "started"
    said = child.finish(kill_after=duration * (attempt + random.Random(attempt).random()) / ROUNDS)
    return said, child.was_killed


def time_of(work):
    child = Child(work)
    child.hear()
    started = time.monotonic()
    child.finish()
    return time.monotonic() - started


def started(function, *arguments):
    def work(say):
        say("started")
        function(*arguments)

    return work


def kill_at_statement(url, act, number, *, delay=0, counting=""):
    """Run `act(db)` in a process that dies before statement `number`, or `delay` seconds after.

    Only statements with `counting` in them count. If there are fewer, it dies once `act` is done.
    """

    def die():
        os.kill(os.getpid(), signal.SIGKILL)

    def work(say):
        numbers = count()

        def watch(sql, values):
            if counting in sql and next(numbers) == number:
                threading.Timer(delay, die).start() if delay else die()

        with pybid.connect(url) as db, before_each_statement(db, watch):
            act(db)
            die()

    child = Child(work)
    child.finish()
    assert child.was_killed


def wait_for_the_killed(db, year_id):
    """A server may still be at work for a client that is gone."""
    with db.transaction():
        db._session.run("lock_bid_year", bid_year_id=year_id)


def refusal(error):
    """The name of the error that pybid raised, or that begins a guard's message."""
    if isinstance(error, pybid.PybidError):
        return type(error).__name__
    return str(error.args[-1]).partition(":")[0]


@contextmanager
def rivals(*pairs):
    """Give each `(prepare, act)` a process, and yield a function that races them, again and again.

    It takes a tuple of arguments for each, starts them at one instant, and returns the outcomes:
    what `act(prepared, *arguments)` returned, or the name of the error that refused it.
    """
    barrier, inboxes = _FORK.Barrier(len(pairs)), [_FORK.SimpleQueue() for _ in pairs]

    def run(prepare, act, inbox, say):
        ready = prepare()
        for arguments in iter(inbox.get, None):
            barrier.wait(60)
            try:
                say(act(ready, *arguments))
            except (pybid.PybidError, *RawSql.Error) as error:
                say(refusal(error))

    def start(*arguments):
        for inbox, own in zip(inboxes, arguments, strict=True):
            inbox.put(own)
        return [child.hear() for child in children]

    children = [
        Child(partial(run, *pair, inbox)) for pair, inbox in zip(pairs, inboxes, strict=True)
    ]
    try:
        yield start
    finally:
        for inbox in inboxes:
            inbox.put(None)
        for child in children:
            child.finish()


def race(*pairs):
    """One race of rivals that take no arguments."""
    with rivals(*pairs) as start:
        return start(*[()] * len(pairs))
