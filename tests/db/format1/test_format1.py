"""A database that the first release made opens in every later one, and is whole."""

import json
from contextlib import closing
from pathlib import Path

import pytest

import pybid
from pybid.generated.catalog import TABLES
from tests.db.format1.make import WHY, read
from tests.support.catalogs import read_schema
from tests.support.clients import client_command, run_client
from tests.support.raw import RawSql

HERE = Path(__file__).parent
# The rules, which a later migration may change. Every other row is the site's.
RULES = ("lifecycle_permissions", "audit_event_types")


@pytest.fixture
def old_url(empty_url, engine, require):
    require(client_command(empty_url)[0], "The engine's command-line client is not installed.")
    run_client(empty_url, (HERE / f"{engine}.dump").read_text("utf-8"))
    return empty_url


def as_far_as(old, new):
    """The new value, less any field that the old one did not have."""
    if isinstance(old, dict) and isinstance(new, dict):
        return {key: as_far_as(old[key], value) for key, value in new.items() if key in old}
    if isinstance(old, list) and isinstance(new, list) and len(old) == len(new):
        return list(map(as_far_as, old, new))
    return new


def reads_of_each_table(url):
    columns = {}
    for table, column, _ in read_schema(url)["columns"]:
        columns.setdefault(table, []).append(column)
    return [
        f"SELECT {', '.join(names)} FROM {table}"
        for table, names in columns.items()
        if table in TABLES and table not in RULES
    ]


def test_a_format_1_database_is_whole_after_migrating(old_url, url, engine, tmp_path):
    with closing(RawSql(old_url)) as raw:
        assert raw.value("SELECT count(*) FROM _yoyo_migration") == 18
        assert raw.value("SELECT count(DISTINCT lifecycle_state) FROM bid_years") == 5
        assert raw.value("SELECT count(DISTINCT event_type) FROM audit_events") == 26
        rows = {sql: set(raw.execute(sql)) for sql in reads_of_each_table(old_url)}
        assert pybid.migrate(old_url)
        assert {sql: set(raw.execute(sql)) for sql in rows} == rows
    assert read_schema(old_url) == read_schema(url)
    pybid.copy_database(old_url, tmp_path / "copy.db")
    expected = json.loads((HERE / f"{engine}.json").read_text("utf-8"))
    for place in (old_url, tmp_path / "copy.db"):
        with pybid.connect(place) as db:
            assert pybid.verify(db) == []
            assert as_far_as(expected, read(db)) == expected
            carry_on(db)


def carry_on(db):
    """Each year takes its next step."""
    active, locked, ready, draft = (pybid.find_bid_year(db, n).id for n in range(2026, 2030))
    last = pybid.get_roster(db, locked)[-1]
    assert pybid.override_bid_order(db, locked, last.user_id, 1, reason=WHY).bid_order == 1
    pybid.transition_to_bidding_closed(db, active)
    pybid.transition_to_bidding_active(db, locked)
    pybid.canonicalize_bid_year(db, ready)
    [deleted] = pybid.list_audit_events(db, draft, event_type="UserDeleted")
    assert pybid.create_user(db, draft, "ZZ", "Zoë Ashwick").id > deleted.user_id
    assert pybid.verify(db) == []
