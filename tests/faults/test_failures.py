"""A full disk, a read-only file and a lost connection: a typed error, and no partial write."""

import os
import time

import pytest

import pybid
from pybid.db.url import parse_url
from tests.support.engines import on_servers, on_sqlite
from tests.support.spy import before_each_statement
from tests.support.years import WHY, crowd, make_year


@on_sqlite
def test_a_full_disk_leaves_nothing_and_the_retry_succeeds(db, raw_sql):
    year = make_year(db, rows=crowd(2000)).advance("BootstrapComplete")
    before, pragma = raw_sql.dump(), db._session.engine.execute
    pages = pragma("PRAGMA page_count")[0][0]
    for room in (0, 60, 120):  # in the snapshot, and among the canonical rows
        pragma(f"PRAGMA max_page_count = {pages + room}")
        with pytest.raises(pybid.DatabaseUnavailable, match="disk is full"):
            pybid.canonicalize_bid_year(db, year.id)
        assert raw_sql.dump() == before
    pragma("PRAGMA max_page_count = 1000000")
    assert pybid.canonicalize_bid_year(db, year.id).user_count == 2000


@on_sqlite
def test_a_read_only_file_can_be_read_but_not_written(url, year):
    year.db.close()
    path = parse_url(url).path
    path.chmod(0o444)
    if os.geteuid() == 0:  # root ignores the mode, but not the header's own write version
        with path.open("r+b") as file:
            file.seek(18)
            file.write(b"\x03")
    with pybid.connect(url) as db:
        with pytest.raises(pybid.DatabaseUnavailable, match="read-only"):
            pybid.create_area(db, year.id, "EAST")
        assert len(pybid.list_areas(db, year.id)) == 3


@on_servers
def test_a_session_that_has_turned_read_only_is_replaced(db, year):
    db._session.engine.execute("SET SESSION TRANSACTION READ ONLY")
    with pytest.raises(pybid.DatabaseUnavailable, match="takes writes"), db.transaction():
        pybid.create_area(db, year.id, "EAST")
    assert pybid.create_area(db, year.id, "EAST").code == "EAST"


def kill_connection(db, raw_sql):
    thread = db._session.engine.connection.thread_id()
    raw_sql.execute(f"KILL {thread}")
    while any(row[0] == thread for row in raw_sql.execute("SHOW PROCESSLIST")):
        time.sleep(0.01)


@on_servers
def test_a_connection_killed_mid_action_leaves_nothing(db, year, raw_sql):
    year.advance("BootstrapComplete")
    before = raw_sql.dump()

    def kill(sql, values):
        if "INTO canonical_crew" in sql:
            kill_connection(db, raw_sql)

    with before_each_statement(db, kill), pytest.raises(pybid.DatabaseUnavailable, match="lost"):
        pybid.canonicalize_bid_year(db, year.id)
    assert raw_sql.dump() == before
    assert pybid.canonicalize_bid_year(db, year.id).outcome == "canonicalized"


@on_servers
def test_a_connection_lost_at_commit_has_an_unknown_outcome(db, locked_year, raw_sql):
    def send():
        pybid.override_crew(db, locked_year.id, locked_year["AB"], 2, reason=WHY, request_id="r")

    with pytest.raises(pybid.CommitOutcomeUnknown, match="same request id"), db.transaction():  # noqa: PT012
        send()
        kill_connection(db, raw_sql)
    send()
    assert len(locked_year.events(event_type="UserCrewOverridden")) == 1


@on_servers
def test_an_idle_connection_that_was_dropped_is_reopened(db, year, raw_sql):
    kill_connection(db, raw_sql)
    assert pybid.create_area(db, year.id, "EAST").code == "EAST"
    kill_connection(db, raw_sql)
    assert pybid.get_effective_crew(db, year.id, year["AB"]).crew == 1
    kill_connection(db, raw_sql)
    assert len(pybid.get_roster(db, year.id)) == 6


@on_servers
def test_a_connection_is_never_reopened_inside_a_transaction(db, year, raw_sql):
    before = raw_sql.dump()
    with pytest.raises(pybid.DatabaseUnavailable, match="lost"), db.transaction():  # noqa: PT012
        pybid.create_area(db, year.id, "EAST")
        kill_connection(db, raw_sql)
        with pytest.raises(pybid.DatabaseUnavailable):
            pybid.create_area(db, year.id, "WEST")
    assert raw_sql.dump() == before
