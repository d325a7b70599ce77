"""The migration that changes the keys of bid_years, which on SQLite makes the table anew."""

import subprocess
import sys
from contextlib import closing

import pytest

import pybid
from pybid.db.admin.review import pending_sql
from pybid.db.resources import MIGRATIONS
from tests.db.format1.test_format1 import reads_of_each_table
from tests.support.catalogs import read_schema
from tests.support.clients import client_command
from tests.support.engines import on_sqlite
from tests.support.processes import ROUNDS, kill_partway, started, time_of
from tests.support.raw import RawSql
from tests.support.years import WHY, make_year

BEFORE, REBUILD = "0019", "0020"


@pytest.fixture
def old_url(format1_url):
    """Makes a full format 1 database, migrated as far as the rebuild."""

    def old_url():
        url = format1_url()
        pybid.migrate(url, to=BEFORE)
        return url

    return old_url


def rows(url, reads):
    with closing(RawSql(url)) as raw:
        return {sql: set(raw.execute(sql)) for sql in reads}


def rebuild(url):
    pybid.migrate(url, to=REBUILD)


def test_a_killed_rebuild_loses_nothing(old_url, url):
    sample = old_url()
    reads = reads_of_each_table(sample)
    before, duration, attempt = rows(sample, reads), time_of(started(rebuild, sample)), 0
    while attempt < ROUNDS:
        victim = old_url()
        was_killed = kill_partway(started(rebuild, victim), attempt, duration)[1]
        assert rows(victim, reads) == before
        pybid.migrate(victim)
        assert (rows(victim, reads), read_schema(victim)) == (before, read_schema(url))
        with pybid.connect(victim) as db:
            assert pybid.verify(db) == []
        attempt, duration = (attempt + 1, duration) if was_killed else (attempt, duration * 0.8)


def by_yoyo(url):
    command = [sys.executable, "-m", "yoyo", "apply", "--batch", "--no-config-file", "--database"]
    return subprocess.run([*command, url, MIGRATIONS / "sqlite"], capture_output=True, text=True)


def by_script(url):
    script = pending_sql(url)
    return subprocess.run(client_command(url), input=script, capture_output=True, text=True)


def by_command(url):
    command = [sys.executable, "-m", "pybid", "migrate", "--db", url]
    return subprocess.run(command, capture_output=True, text=True)


@on_sqlite
@pytest.mark.parametrize("migrate", [by_command, by_yoyo, by_script])
def test_each_way_of_migrating_keeps_the_rows_the_counter_and_a_sites_work(old_url, migrate):
    url = old_url()
    reads = reads_of_each_table(url)
    before = rows(url, reads)
    with closing(RawSql(url)) as raw:
        raw.execute("UPDATE sqlite_sequence SET seq = 500 WHERE name = 'bid_years'")
        raw.execute("CREATE VIEW our_years AS SELECT year FROM bid_years")
        raw.execute("CREATE TABLE our_notes (year_id INTEGER REFERENCES bid_years (id))")
        raw.execute("CREATE INDEX our_labels ON BID_YEARS (label)")
        schema = raw.execute("SELECT sql FROM sqlite_master")
        assert "would lose" in migrate(url).stderr
        assert raw.execute("SELECT sql FROM sqlite_master") == schema
        raw.execute("DROP INDEX our_labels")
        assert migrate(url).returncode == 0
        assert raw.execute("PRAGMA integrity_check") == [("ok",)]
        assert raw.execute("PRAGMA foreign_key_check") == []
        assert raw.value("SELECT count(*) FROM our_years") == raw.value(
            "SELECT count(*) FROM bid_years"
        )
    assert rows(url, reads) == before
    with pybid.connect(url) as db:
        assert pybid.verify(db) == []
        assert pybid.create_bid_year(db, 2100).id == 501


@on_sqlite
@pytest.mark.parametrize(
    "addition",
    [
        "ALTER TABLE bid_years ADD COLUMN ours TEXT",
        "CREATE TRIGGER ours AFTER UPDATE ON bid_years BEGIN SELECT 1; END",
        "CREATE TABLE ours (year INTEGER REFERENCES bid_years (year))",
    ],
)
def test_what_the_rebuild_cannot_keep_stops_it(empty_url, addition):
    pybid.migrate(empty_url, to=BEFORE)
    with closing(RawSql(empty_url)) as raw:
        raw.execute(addition)
    before = read_schema(empty_url)
    with pytest.raises(pybid.OperationNotAllowed, match="would lose"):
        pybid.migrate(empty_url)
    assert read_schema(empty_url) == before


@on_sqlite
def test_a_rollback_does_not_make_two_years_active(db, url):
    pybid.void_bid_year(db, make_year(db).advance("BiddingActive").id, reason=WHY)
    make_year(db, 2028).advance("BiddingActive")
    with pytest.raises(pybid.OperationNotAllowed, match="clash with another: 2027, 2028"):
        pybid.rollback(url, to=BEFORE, force=True)


def test_a_rollback_does_not_bring_a_void_year_back_unasked(empty_url):
    pybid.migrate(empty_url)
    with pybid.connect(empty_url) as db:
        pybid.void_bid_year(db, make_year(db).id, reason=WHY)
        with pytest.raises(pybid.OperationNotAllowed, match=r"bid_years\.voided_at"):
            pybid.rollback(empty_url, to=BEFORE)
        make_year(db)
        with pytest.raises(pybid.OperationNotAllowed, match="clash with another: 2027"):
            pybid.rollback(empty_url, to=BEFORE, force=True)
    assert pybid.migrate(empty_url) == []
    with pybid.connect(empty_url) as db:
        assert [bool(year.voided_at) for year in pybid.list_bid_years(db)] == [True, False]
        assert pybid.verify(db) == []
