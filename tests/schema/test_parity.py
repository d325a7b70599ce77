"""The two engines have one schema, and give one answer."""

import re
from dataclasses import is_dataclass
from datetime import UTC, date, datetime
from pathlib import Path

import sqlparse

import pybid
from pybid.bidding.core.action import as_payload
from pybid.db.admin.guards import defined_guards
from pybid.db.resources import migration_files
from tests.support.catalogs import read_schema
from tests.support.engines import on_servers
from tests.support.raw import RawSql
from tests.support.years import WHY, make_year


def test_both_engines_have_the_same_migrations_each_with_a_rollback():
    assert list(migration_files("sqlite")) == list(migration_files("mysql"))
    for engine in ("sqlite", "mysql"):
        for path in migration_files(engine).values():
            assert re.search("DROP|OR REPLACE", path.with_suffix(".rollback.sql").read_text())


@on_servers
def test_both_engines_have_the_same_tables_columns_keys_and_guards(sqlite_template, url):
    sqlite, mysql = read_schema(sqlite_template), read_schema(url)
    assert sqlite == mysql
    assert all(sqlite.values())
    assert all(never_cascades for *_, never_cascades in sqlite["foreign keys"])


def test_each_guard_says_the_same_on_both_engines():
    def messages(engine, name):
        return set(re.findall(r"'([A-Z]\w+): (.*?)'", defined_guards(engine)[name]))

    for name in defined_guards("mysql"):
        mysql, sqlite = messages("mysql", name), messages("sqlite", name)
        # On SQLite, a canonical insert's guard also does the work of the foreign keys.
        assert mysql < sqlite if name.endswith("needs_snapshot") else mysql == sqlite
        assert all(hasattr(pybid, error) for error, _ in sqlite)
        assert all(len(error + text) + 2 <= 128 for error, text in mysql)  # MySQL's limit


def test_the_schema_in_the_docs_is_the_one_that_the_migrations_make(url, empty_url, dialect):
    raw = RawSql(empty_url)
    script = (Path(__file__).parents[2] / f"docs/schema/{dialect}.sql").read_text()
    for statement in sqlparse.split(script):
        raw.execute(statement)
    raw.close()
    assert read_schema(empty_url) == read_schema(url)


def typed(value, name=""):
    """A value with every type spelled out, less what a clock or a random number decides."""
    if is_dataclass(value):
        return typed(as_payload(value))
    if isinstance(value, dict):
        return {key: typed(item, key) for key, item in value.items()}
    if isinstance(value, list):
        return [typed(item) for item in value]
    varies = name.endswith("_at") or name.startswith("valid_")
    if varies or name in ("uuid", "alias_id", "timestamp"):
        return type(value), getattr(value, "tzinfo", None)
    return type(value), value


@on_servers
def test_both_engines_return_equal_python_values(new_url, engine):
    def tour(url):
        pybid.migrate(url)
        with pybid.connect(url, actor="rep") as db:
            year = make_year(db)
            ab = year["AB"]
            pybid.update_bid_year(db, year.id, label="100% 'ours' \\", start_date=date(2027, 1, 10))
            pybid.update_user(db, year.id, ab, name="Ἀδα 🛫 O'Brook", initials="ém", lottery=0)
            seen = [pybid.get_roster(db, year.id), pybid.preview_bid_order(db, year.id)]
            year.schedule()
            pybid.override_bid_order(db, year.id, ab, 2, reason=WHY, request_id="r")
            return [
                *seen,
                pybid.get_bid_year(db, year.id),
                pybid.list_areas(db, year.id),
                pybid.list_users(db, year.id),
                pybid.get_roster(db, year.id),
                pybid.get_effective_eligibility(db, year.id, ab),
                pybid.get_effective_bid_windows(db, year.id, ab),
                pybid.list_aliases(db, "2027/users/ÉM"),
                pybid.resolve_address(db, "2027/users/AB"),
                year.events(),
            ]

    sqlite, mysql = tour(new_url("sqlite")), tour(new_url(engine))
    assert typed(sqlite) == typed(mysql)
    year, eligibility, window = mysql[2], mysql[6], mysql[7]
    assert year.lifecycle_state is pybid.BidYearLifecycle.CANONICALIZED
    assert (year.label, year.start_date) == ("100% 'ours' \\", date(2027, 1, 10))
    assert abs(year.created_at - datetime.now(UTC)).total_seconds() < 600
    assert eligibility.can_bid is True
    assert window.window_start == datetime(2026, 10, 5, 12, tzinfo=UTC)
