"""No one-line statement changes a locked year. A new table or column is frozen unless listed."""

import pytest

import pybid
from tests.schema.sweep import SESSIONS, find_holes, list_tables
from tests.support.bidding import make_bidding, rules
from tests.support.engines import on_sqlite
from tests.support.years import PEOPLE, WHY, make_year

OPEN_TABLES = {
    "staged_changes",  # scratch, which every action empties first
    "canonical_address_alias",  # other names, on which no rule depends
}
OPEN_COLUMNS = {
    "bid_years": {"revision", "updated_at"},  # they put writers in line, and follow the rest
    "users": {"initials", "name"},  # a rename is allowed, and goes on the record
    "user_types": {"name"},
}
RULES = rules(
    top={"holidays": ["2027-07-05"], "pools": {"Trainee": ["Dev-R"]}},
    lines=[{"code": "MT", "off": "mon,tue", "seats": 2}],
)


@pytest.fixture
def filled(db):
    """A closed year and an active one, which has a row in every table."""
    closed = make_year(db, 2026)
    for initials, kind in zip(PEOPLE, db.queries.list_user_types(), strict=False):
        pybid.update_user(db, closed.id, closed[initials], user_type=kind.code)
    closed.schedule().advance("BiddingClosed")
    year = make_bidding(db, RULES).open()
    year.wish("BB", "2027-03-03")
    year.bid("AA", "2027-03-01,2027-03-02")
    year.cancel("AA", "2027-03-02")
    year.transfer("DD", "S")
    year.do(pybid.override_crew, "CC", 1, reason=WHY, request_id="once")
    year.do(pybid.override_seniority, "CC", lottery=9, reason=WHY)
    year.do(pybid.override_line, "CC", "MT", reason=WHY)
    year.do(pybid.override_pool, "CC", "Trainee", reason=WHY)
    year.do(pybid.set_leave_balance, "CC", carried=7.5, reason=WHY)
    year.do(pybid.override_eligibility, "EE", False, reason=WHY)
    year.do(pybid.update_user_initials, "BB", "BV")  # last, an event that no row may cite


def sweep(raw_sql, only=None):
    return [
        hole
        for table in list_tables(raw_sql)
        if table.name not in OPEN_TABLES and only in (None, table.name)
        for hole in find_holes(
            raw_sql, table, [c for c in table.defaults if c not in OPEN_COLUMNS.get(table.name, ())]
        )
    ]


def begin_session(raw_sql, engine, session):
    for setting in SESSIONS[engine, session]:
        raw_sql.execute(setting)


@pytest.mark.parametrize("session", ["strict", "lax"])
def test_no_statement_changes_a_locked_year(filled, db, raw_sql, engine, session):
    begin_session(raw_sql, engine, session)
    assert sweep(raw_sql) == []
    assert pybid.verify(db) == []


def test_the_sweep_finds_what_a_missing_guard_lets_through(filled, raw_sql, engine):
    begin_session(raw_sql, engine, "lax")
    raw_sql.execute("DROP TRIGGER users_values_on_update")
    assert any("SET excluded_from_bidding = NULL" in hole for hole in sweep(raw_sql, "users"))


@on_sqlite
def test_the_sweep_takes_in_a_table_that_nobody_listed(raw_sql):
    raw_sql.execute("CREATE TABLE notes (id INTEGER PRIMARY KEY, note TEXT)")
    with pytest.raises(AssertionError, match="notes has no row"):
        sweep(raw_sql, "notes")
    raw_sql.execute("INSERT INTO notes VALUES (1, 'Keep')")
    assert {hole.split()[0] for hole in sweep(raw_sql, "notes")} == {
        *("UPDATE", "REPLACE", "INSERT", "DELETE")
    }


@on_sqlite
def test_every_exception_is_needed(filled, raw_sql):
    tables = {table.name: table for table in list_tables(raw_sql)}
    assert tables.keys() > OPEN_TABLES
    for name, columns in OPEN_COLUMNS.items():
        assert all(find_holes(raw_sql, tables[name], [column]) for column in columns)
