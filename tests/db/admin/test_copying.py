"""Copies between the engines, and dumps."""

from contextlib import closing
from itertools import permutations

import pytest

import pybid
from pybid.db.admin import copying
from pybid.generated.catalog import TABLES
from tests.support import july
from tests.support.clients import client_command, run_client
from tests.support.engines import on_sqlite
from tests.support.raw import RawSql
from tests.support.years import WHY, make_year


@pytest.fixture
def history(db):
    """Years with overrides, aliases and a deleted newest user. Returns that user's id."""
    closed = make_year(db, 2026).schedule()
    pybid.override_bid_order(db, closed.id, closed["EF"], 1, reason=WHY, request_id="r")
    pybid.update_user(db, closed.id, closed["AB"], initials="ÅB", name="Åda 'O\\Brook' 100% 🛫")
    closed.advance("BiddingClosed")
    make_year(db, 2027).advance("BiddingActive")
    pybid.add_user_type(db, "TMC", "Traffic management")
    draft = make_year(db, 2028)
    gone = pybid.create_user(db, draft.id, "ZZ", "Zed Ashwick", user_type="TMC")
    pybid.delete_user(db, draft.id, gone.id)
    return gone.id


def everything(url):
    with pybid.connect(url) as db:
        assert pybid.verify(db) == []
        reads = (pybid.list_areas, pybid.list_users, pybid.get_roster, pybid.list_audit_events)
        years = pybid.list_bid_years(db)
        found = [read(db, year.id) for year in years for read in reads]
        return years, found, db.queries.list_user_types(), pybid.list_aliases(db, "2026/users/AB")


@pytest.mark.parametrize(
    ("engine", "target_engine"),
    [("sqlite", "sqlite"), *permutations(["sqlite", "mariadb", "mysql"], 2)],
)
def test_a_copy_keeps_ids_times_history_and_guards(url, history, new_url, target_engine, cli):
    target = new_url(target_engine)
    assert cli("copy --json", url, target).data["users"] == 18
    assert everything(target) == everything(url)
    with pybid.connect(target) as db:
        new = pybid.create_user(db, pybid.find_bid_year(db, 2028).id, "ZZ", "Zoë Ashwick")
        assert new.id > history
    assert pybid.migrate(target) == []


def test_a_copy_never_overwrites(url, history, raw_sql, sqlite_template):
    before = raw_sql.dump()
    for source in (url, sqlite_template):
        with pytest.raises(pybid.OperationNotAllowed, match="never overwrites"):
            pybid.copy_database(source, url)
    assert raw_sql.dump() == before


def test_a_copy_is_one_snapshot_of_a_source_in_use(db, url, history, tmp_path, monkeypatch):
    expected, copy_table = everything(url), copying._copy_table

    def write_between_tables(source, target, table):
        if table == "areas":
            make_year(db, 2029)
        return copy_table(source, target, table)

    monkeypatch.setattr(copying, "_copy_table", write_between_tables)
    pybid.copy_database(url, tmp_path / "copy.db")
    assert everything(tmp_path / "copy.db") == expected


def test_an_interrupted_copy_never_opens_and_is_replaced(url, history, empty_url, monkeypatch):
    def interrupt(source, target, table):
        if table == "users":
            raise KeyboardInterrupt
        return copy_table(source, target, table)

    copy_table = copying._copy_table
    with monkeypatch.context() as patch:
        patch.setattr(copying, "_copy_table", interrupt)
        with pytest.raises(KeyboardInterrupt):
            pybid.copy_database(url, empty_url)
    with pytest.raises(pybid.PybidError, match="unfinished copy"):
        pybid.connect(empty_url)
    with pytest.raises(pybid.PybidError, match="unfinished copy"):
        pybid.migrate(empty_url)
    pybid.copy_database(url, empty_url)
    assert everything(empty_url) == everything(url)


@on_sqlite
def test_a_value_that_the_target_would_change_fails_the_copy(url, year, raw_sql, new_url):
    # MySQL cuts trailing spaces past a column's length, without an error.
    raw_sql.execute(
        "INSERT INTO canonical_address_alias (alias_id, alias_text, alias_kind, target_kind,"
        " target_id, created_by) VALUES ('short ', 'x', 'redirect', 'user', 1, 'dba')"
    )
    with pytest.raises(pybid.DatabaseUnavailable, match="canonical_address_alias differs"):
        pybid.copy_database(url, new_url("mysql"))


def test_every_table_but_the_scratch_has_an_id_to_copy_it_by():
    assert [table for table, columns in TABLES.items() if "id" not in columns] == ["staged_changes"]


def test_a_restored_dump_verifies(db, url, history, empty_url, engine, require):
    require(client_command(url, dump=True)[0], "The engine's dump program is not installed.")
    pybid.void_bid_year(db, pybid.find_bid_year(db, 2027).id, reason=WHY)
    year = july.everything(db)
    # Even without --routines.
    options = [] if engine == "sqlite" else ["--single-transaction"]
    run_client(empty_url, run_client(url, dump_options=options))
    assert everything(empty_url) == everything(url)
    with pybid.connect(empty_url) as restored:
        assert july.read_leave(restored, year.id) == july.read_leave(db, year.id)
        assert pybid.place_bid(restored, year.id, year["BB"], pybid.parse_days("2027-07-19")).days
    with closing(RawSql(empty_url)) as raw, pytest.raises(raw.Error, match="ImmutableRecord"):
        raw.execute("DELETE FROM audit_events")
