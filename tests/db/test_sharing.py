"""Threads and tasks that share a Database take turns, and never share a transaction by accident."""

import asyncio
import contextvars
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

import pytest

import pybid
from tests.support.engines import on_sqlite


def add(db, number):
    return pybid.create_bid_year(db, number)


def years(db):
    return sorted(year.year for year in pybid.list_bid_years(db))


def in_new_thread(call, *arguments):
    """As FastAPI runs each step of a request: in some thread, with a copy of the context."""
    with ThreadPoolExecutor(1) as pool:
        return pool.submit(contextvars.copy_context().run, call, *arguments).result()


@pytest.fixture
def impatient(url):
    with pybid.connect(url, lock_timeout=0.05) as db:
        yield db


def test_a_database_is_opened_used_and_closed_in_three_threads(url):
    db = in_new_thread(pybid.connect, url)
    in_new_thread(add, db, 2027)
    assert years(db) == [2027]
    in_new_thread(db.close)
    with pytest.raises(pybid.DatabaseUnavailable, match="is closed"):
        years(db)


def test_threads_at_once_keep_what_they_commit_and_nothing_else(db):
    def work(first):
        for number in range(first, first + 12, 3):
            add(db, number)
            with db.transaction():
                add(db, number + 1)
            with pytest.raises(KeyError), db.transaction():  # noqa: PT012
                add(db, number + 2)
                raise KeyError
            assert all(year % 3 != 2 for year in years(db))
            assert db.execute("SELECT :n", {"n": number}) == [(number,)]

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(work, range(2001, 2049, 12)))
    assert years(db) == [year for year in range(2001, 2049) if year % 3 != 2]


@pytest.mark.parametrize("block", ["transaction", "snapshot"])
def test_another_thread_is_refused_when_it_has_waited_in_vain(impatient, block):
    db = impatient
    calls = [lambda: add(db, 2028), lambda: years(db), lambda: db.execute("SELECT 1")]
    with getattr(db, block)(), ThreadPoolExecutor(1) as pool:
        for call in [*calls, db.transaction().__enter__]:
            with pytest.raises(pybid.DatabaseBusy, match="Another task or thread"):
                pool.submit(call).result()
    assert years(db) == []


@on_sqlite
def test_a_thread_does_not_wait_for_ever_behind_a_call(impatient):
    def rows():
        with ThreadPoolExecutor(1) as pool, pytest.raises(pybid.DatabaseBusy, match="is using"):
            pool.submit(years, impatient).result()
        yield 1

    impatient._session.engine.connection.create_function("slow", 0, lambda: next(rows()))
    assert impatient.execute("SELECT slow()") == [(1,)]


def test_another_task_is_refused_at_once_and_loses_nothing(url):
    async def failing(db, inside, tried):
        with db.transaction():
            add(db, 2027)
            inside.set()
            await tried.wait()
            raise KeyError

    async def main(db):
        inside, tried = asyncio.Event(), asyncio.Event()
        first = asyncio.create_task(failing(db, inside, tried))
        await inside.wait()
        for call in (lambda: add(db, 2028), lambda: years(db)):
            with pytest.raises(pybid.DatabaseBusy, match="Another task"):
                call()
        tried.set()
        with pytest.raises(KeyError):
            await first
        add(db, 2029)

    with pybid.connect(url, lock_timeout=3600) as db:  # to wait would be to hang
        asyncio.run(main(db))
        assert years(db) == [2029]


def test_to_thread_joins_the_transaction_of_its_task(db):
    async def main():
        with pytest.raises(KeyError), db.transaction():  # noqa: PT012
            await asyncio.gather(*(asyncio.to_thread(add, db, year) for year in (2027, 2028, 2029)))
            assert years(db) == [2027, 2028, 2029]
            raise KeyError

    asyncio.run(main())
    assert years(db) == []


@on_sqlite
def test_a_child_task_is_refused_until_the_transaction_has_ended(db):
    async def child(number):
        add(db, number)

    async def main():
        with db.transaction():
            with pytest.raises(pybid.DatabaseBusy):
                await asyncio.create_task(child(2027))
            later = asyncio.create_task(child(2028))
        await later

    asyncio.run(main())
    assert years(db) == [2028]


@on_sqlite
def test_a_loop_that_runs_inside_a_transaction_is_part_of_it(db):
    async def main():
        add(db, 2027)

    with pytest.raises(KeyError), db.transaction():  # noqa: PT012
        asyncio.run(main())
        raise KeyError
    assert years(db) == []


@contextmanager
def opened(url):
    with pybid.connect(url) as db:
        yield db


@contextmanager
def dependency(url):
    db = pybid.connect(url)
    try:
        with db.transaction():
            yield db
    finally:
        db.close()


@contextmanager
def dependency_with_a_helper(url):
    with opened(url) as db, db.transaction():
        yield db


@pytest.mark.parametrize("depend", [dependency, dependency_with_a_helper])
def test_a_generator_hands_over_the_transaction_of_its_own_database(db, url, depend):
    async def endpoint(own, number):
        add(own, number)

    for number, error in ((2027, None), (2037, KeyError())):
        request = depend(url)
        own = in_new_thread(request.__enter__)
        in_new_thread(add, own, number)
        asyncio.run(endpoint(own, number + 1))
        assert number not in years(db)
        in_new_thread(request.__exit__, error and KeyError, error, None)
    assert years(db) == [2027, 2028]


@on_sqlite
def test_a_generator_does_not_hand_a_shared_database_to_another_request(url):
    shared = []

    def get_shared():
        shared.append(pybid.connect(url, lock_timeout=0.05))
        return shared[0]

    @contextmanager
    def depend():
        with get_shared().transaction():
            yield

    request = depend()
    with ThreadPoolExecutor(1) as pool:  # one worker serves both requests
        pool.submit(contextvars.Context().run, request.__enter__).result()
        with pytest.raises(pybid.DatabaseBusy, match="must open that Database itself"):
            pool.submit(contextvars.Context().run, add, shared[0], 2027).result()
    request.__exit__(None, None, None)
    with shared[0] as db:
        assert years(db) == []


@on_sqlite
def test_a_generator_that_is_running_has_handed_nothing_over(url):
    def job():
        with pybid.connect(url, lock_timeout=0.05) as db, db.transaction():
            with ThreadPoolExecutor(1) as pool:
                error = pool.submit(add, db, 2027).exception()
            yield error

    assert [type(error) for error in job()] == [pybid.DatabaseBusy]


def test_a_transaction_that_ends_before_its_thread_keeps_nothing(db):
    inside, ended = threading.Event(), threading.Event()

    def straggler():
        with db.transaction():
            add(db, 2028)
            inside.set()
            ended.wait()
            add(db, 2029)

    with ThreadPoolExecutor(1) as pool:
        try:
            with pytest.raises(pybid.OperationNotAllowed), db.transaction():  # noqa: PT012
                add(db, 2027)
                late = pool.submit(contextvars.copy_context().run, straggler)
                inside.wait()
        finally:
            ended.set()
        assert "another was open inside it" in str(late.exception())
    add(db, 2030)
    assert years(db) == [2030]


def test_pybid_works_without_importing_asyncio():
    program = (
        "import sys, pybid\n"
        "with pybid.connect(':memory:') as db, db.transaction(): pybid.create_bid_year(db, 2027)\n"
        "assert 'asyncio' not in sys.modules"
    )
    subprocess.run([sys.executable, "-c", program], check=True)
