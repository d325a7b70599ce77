"""A forked child opens its own connection, and leaves its parent's alone."""

import multiprocessing
import subprocess
import sys
import threading
from contextlib import contextmanager
from functools import partial

import pytest

import pybid
from tests.support.engines import on_servers, on_sqlite

FORK = multiprocessing.get_context("fork")
pytestmark = pytest.mark.filterwarnings("ignore:.*use of fork:DeprecationWarning")
add = pybid.create_bid_year


def years(db):
    return sorted(year.year for year in pybid.list_bid_years(db))


@contextmanager
def forked(*steps):
    """Fork now. Each call of what this gives runs the next step in the child, for its result."""
    here, there = FORK.Pipe()

    def serve():
        for step in steps:
            there.recv()
            try:
                there.send(step())
            except pybid.PybidError as error:
                there.send(error)

    def advance():
        here.send(None)
        assert here.poll(60)
        return here.recv()

    process = FORK.Process(target=serve)
    process.start()
    try:
        yield advance
    finally:
        process.kill()
        process.join()


@on_servers
def test_the_child_has_another_connection_and_the_parent_keeps_its_own(db):
    connection_id = partial(db.execute, "SELECT connection_id()")
    before = connection_id()
    with forked(connection_id, db.close) as child:
        assert child() not in (before, None)
        child()
    assert connection_id() == before


def test_what_the_child_writes_is_kept_though_the_parent_closes_meanwhile(url):
    db = pybid.connect(url)
    add(db, 2026)
    with forked(partial(add, db, 2027), partial(add, db, 2028)) as child:
        child()
        db.close()  # SQLite deletes its log here, unless the child holds a lock of its own
        child()
        with pybid.connect(url) as again:
            assert years(again) == [2026, 2027, 2028]


def test_a_child_forked_in_a_transaction_is_outside_it(db):
    db_years = partial(years, db)
    request = db.transaction()
    request.__enter__()
    add(db, 2027)
    with forked(db_years, partial(add, db, 2029), db_years) as child:
        assert child() == []
        add(db, 2028)
        request.__exit__(None, None, None)
        child()
        assert child() == [2027, 2028, 2029]
    assert years(db) == [2027, 2028, 2029]


@on_sqlite
def test_a_fork_does_not_damage_a_transaction_that_is_larger_than_the_cache(db):
    db.execute("CREATE TABLE large (body BLOB)")
    db._session.engine.execute("PRAGMA cache_size = 10")
    with db.transaction():
        db.execute("INSERT INTO large VALUES (:body)", [{"body": bytes(4000)}] * 200)
        with forked(db.close) as child:
            child()
        assert db.execute("SELECT sum(length(body)) FROM large") == [(800_000,)]
    assert db.execute("SELECT * FROM pragma_integrity_check") == [("ok",)]


@on_sqlite
def test_without_wal_a_child_forked_in_a_transaction_is_refused(db, url):
    engine = db._session.engine
    engine._has_wal = engine.execute("PRAGMA journal_mode = DELETE") == [("wal",)]
    with db.transaction():
        add(db, 2027)
        with forked(partial(years, db), partial(pybid.connect, url), db.close) as child:
            assert child().hint == child().hint == "Fork outside the transaction."
            child()
    assert years(db) == [2027]


@on_sqlite
def test_the_child_does_not_wait_for_a_thread_that_it_lacks(db):
    inside, done = threading.Event(), threading.Event()

    def hold():
        with db.snapshot():
            inside.set()
            done.wait()

    thread = threading.Thread(target=hold)
    thread.start()
    inside.wait()
    try:
        with forked(partial(add, db, 2027)) as child:
            assert child().year == 2027
    finally:
        done.set()
        thread.join()


def test_a_child_has_its_own_copy_of_a_database_in_memory():
    with pybid.connect(":memory:") as db:
        add(db, 2026)
        with db.transaction():
            add(db, 2027)
            with forked(partial(add, db, 2028), partial(years, db)) as child:
                child()
                assert child() == [2026, 2028]
        assert years(db) == [2026, 2027]


ENDINGS = """
import gc, os, sys, pybid

def main(ending, number):
    db = pybid.connect(sys.argv[1])
    with db.transaction():
        pybid.create_bid_year(db, number)
        if pid := os.fork():
            assert os.waitpid(pid, 0)[1] == 0
            pybid.create_bid_year(db, number + 1)
            with pybid.connect(sys.argv[1]) as other:
                assert pybid.find_bid_year(other, number) is None
        elif ending == "close":
            db.close()
        elif ending == "exit":
            sys.exit()
    return pid

for number, ending in ((2020, "close"), (2030, "exit"), (2040, "leave the block")):
    if not main(ending, number):
        gc.collect()
        break
"""


def test_a_child_that_closes_exits_or_is_collected_leaves_the_transaction_open(db, url):
    ran = subprocess.run([sys.executable, "-c", ENDINGS, url], capture_output=True, text=True)
    assert (ran.returncode, ran.stderr) == (0, "")
    assert years(db) == [2020, 2021, 2030, 2031, 2040, 2041]
