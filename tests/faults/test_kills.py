"""`kill -9`, spread over the whole of the work."""

from collections import Counter
from contextlib import suppress
from itertools import count

import pytest

import pybid
from tests.support.catalogs import read_schema
from tests.support.processes import (
    ROUNDS,
    Child,
    kill_partway,
    started,
    time_of,
    wait_for_the_killed,
)
from tests.support.years import WHY, Year, crowd, make_year

SIZE = 200


@pytest.fixture(scope="module")
def migration_times():
    """How long a whole migration takes on each engine, once that has been measured."""
    return {}


@pytest.mark.parametrize("attempt", range(ROUNDS))
def test_the_next_run_finishes_a_killed_migration(url, engine, new_url, attempt, migration_times):
    if engine not in migration_times:
        migration_times[engine] = time_of(started(pybid.migrate, new_url(engine)))
    while True:  # a run that ends before its kill proves nothing
        victim = new_url(engine)
        if kill_partway(started(pybid.migrate, victim), attempt, migration_times[engine])[1]:
            break
        migration_times[engine] *= 0.9
    pybid.migrate(victim)
    assert read_schema(victim) == read_schema(url)
    with pybid.connect(victim) as db:
        make_year(db).schedule()
        assert pybid.verify(db) == []


def test_a_killed_copy_is_never_taken_for_a_whole_one(url, engine, new_url):
    with pybid.connect(url) as db:
        year = make_year(db, rows=crowd(SIZE)).schedule()
        roster = pybid.get_roster(db, year.id)
    duration = time_of(started(pybid.copy_database, url, new_url(engine)))
    for attempt in range(1, ROUNDS, 5):
        target = new_url(engine)
        kill_partway(started(pybid.copy_database, url, target), attempt, duration)
        try:
            pybid.connect(target).close()
        except pybid.PybidError:
            with suppress(pybid.OperationNotAllowed):  # the server ran its last statement since
                pybid.copy_database(url, target)
        with pybid.connect(target) as db:
            assert (pybid.get_roster(db, year.id), pybid.verify(db)) == (roster, [])


def a_years_work(url, year_id, path):
    """Import, lock and override, saying the type of each event once it is acknowledged.

    It can be run again from any point, as an operator would.
    """

    def work(say):
        with pybid.connect(url) as db:
            say("started")
            pybid.import_roster(db, year_id, path)
            say("RosterImported")
            Year(db, year_id, {}).advance("Canonicalized")
            say("BidYearTransitionedToCanonicalized")
            pybid.compute_bid_order(db, year_id)
            say("BidOrderComputed")
            for n in range(4):
                last = pybid.find_user(db, year_id, f"U{SIZE - 1 - n}")
                pybid.override_bid_order(db, year_id, last.id, 1, reason=WHY, request_id=str(n))
                say("UserBidOrderOverridden")

    return work


def test_a_killed_action_is_whole_or_absent(url, tmp_path):
    path = tmp_path / "roster.csv"
    lines = (f"U{n},Invented Person,A{n % 2},{n}\n" for n in range(SIZE))
    path.write_text("".join(["initials,name,area,lottery\n", *lines]))
    numbers = count(1900)

    def new_work():
        with pybid.connect(url) as db:
            year_id = pybid.create_bid_year(db, next(numbers)).id
        return year_id, a_years_work(url, year_id, path)

    def outcome(year_id):
        with pybid.connect(url) as db:
            wait_for_the_killed(db, year_id)
            assert pybid.verify(db, year_id) == []
            types = [event.event_type for event in pybid.list_audit_events(db, year_id)]
            users = db.queries.count_users(bid_year_id=year_id)
            rows = db.queries.count_canonical_rows(bid_year_id=year_id)
            assert users == SIZE * types.count("RosterImported")
            assert rows == 5 * SIZE * types.count("BidYearTransitionedToCanonicalized")
            assert rows == 5 * SIZE * types.count("BidYearCanonicalized")
            return types, [entry.initials for entry in pybid.get_roster(db, year_id)]

    year_id, work = new_work()
    duration, unharmed = time_of(work), outcome(year_id)
    attempt = 0
    while attempt < ROUNDS:
        year_id, work = new_work()
        acknowledged, was_killed = kill_partway(work, attempt, duration)
        assert Counter(acknowledged) <= Counter(outcome(year_id)[0])
        Child(work).finish()
        assert outcome(year_id) == unharmed
        attempt, duration = (attempt + 1, duration) if was_killed else (attempt, duration * 0.9)
