"""The lock, and the effective reads on both sides of it."""

import json

import pytest

import pybid
from tests.support.engines import on_servers
from tests.support.spy import before_each_statement, statements
from tests.support.years import CANONICAL, crowd, fill_canonical_rows, make_year

READS = {
    "canonical_area_membership": pybid.get_effective_area_membership,
    "canonical_eligibility": pybid.get_effective_eligibility,
    "canonical_bid_order": pybid.get_effective_bid_order,
    "canonical_bid_windows": pybid.get_effective_bid_windows,
    "canonical_crew": pybid.get_effective_crew,
}


@pytest.fixture
def built_year(year):
    return year.advance("BootstrapComplete")


def test_the_snapshot_reads_without_any_other_query(db, built_year, raw_sql):
    year = built_year
    result = pybid.canonicalize_bid_year(db, year.id)
    snapshot, step = year.events()[-2:]
    assert (result.outcome, result.user_count) == ("canonicalized", 6)
    assert result.snapshot == snapshot.payload
    assert step.event_type == "BidYearTransitionedToCanonicalized"
    users = snapshot.payload.pop("users")
    assert snapshot.payload == {
        "format": 2,
        "bid_year_id": year.id,
        "year": 2027,
        "user_count": 6,
        "area_count": 2,
        "areas": [
            {"area_id": year[code], "code": code, "name": None, "user_count": 3}
            for code in ("NORTH", "SOUTH")
        ],
    }
    assert users[-1] == {
        "user_id": year["KL"],
        "initials": "KL",
        "name": "Kit Lowmere",
        "area_id": year["SOUTH"],
        "area_code": "SOUTH",
        "crew": 1,
        "can_bid": False,
        "cumulative_bu_date": "2006-03-01",
        **dict.fromkeys(("bid_order", "window_start", "window_end")),
    }
    for table in CANONICAL:
        rows = raw_sql.execute(f"SELECT audit_event_id, last_event_id, is_overridden FROM {table}")
        assert rows == [(snapshot.id, None, 0)] * 6


def test_a_fault_at_any_statement_leaves_nothing_and_the_retry_succeeds(db, built_year, raw_sql):
    with statements(db) as sent:
        pybid.canonicalize_bid_year(db, built_year.id, dry_run=True)
    before = raw_sql.dump()
    assert len(sent) > 10
    for doomed in range(len(sent) - 1):  # the dry run's last is its ROLLBACK
        countdown = iter(range(doomed, -99, -1))

        def fail(sql, values, countdown=countdown):
            if next(countdown) == 0:
                connection.cursor().execute("SELECT no_such_column")

        with before_each_statement(db, fail) as connection, pytest.raises(pybid.PybidError):
            pybid.canonicalize_bid_year(db, built_year.id)
        assert raw_sql.dump() == before, sent[doomed]
    assert pybid.canonicalize_bid_year(db, built_year.id).outcome == "canonicalized"
    assert pybid.verify(db, built_year.id) == []


def test_a_dry_run_and_a_rerun_write_nothing(db, built_year, raw_sql):
    before = raw_sql.dump()
    rehearsed = pybid.canonicalize_bid_year(db, built_year.id, dry_run=True)
    assert raw_sql.dump() == before
    assert pybid.canonicalize_bid_year(db, built_year.id) == rehearsed
    before = raw_sql.dump()
    again = pybid.canonicalize_bid_year(db, built_year.id)
    assert (again.outcome, again.snapshot) == ("already_canonicalized", rehearsed.snapshot)
    assert raw_sql.dump() == before


def test_users_in_no_bid_are_named(db, built_year, raw_sql):
    for initials in ("LM", "JK"):
        pybid.create_user(db, built_year.id, initials, "Not Yet Placed")
    before = raw_sql.dump()
    for dry_run in (True, False):
        with pytest.raises(pybid.UsersInNoBidArea) as refused:
            pybid.canonicalize_bid_year(db, built_year.id, dry_run=dry_run)
        assert str(refused.value) == (
            "2027 cannot be canonicalized: 2 users are still in NO BID (JK, LM).\n"
            "Place them with: pybid user edit 2027 JK --area CODE"
        )
    assert raw_sql.dump() == before


def test_an_empty_roster_is_refused(db):
    with pytest.raises(pybid.EmptyRoster, match="pybid import 2027"):
        make_year(db, rows=[]).advance("Canonicalized")


def test_a_stale_state_is_repaired_and_nothing_else(db, built_year, raw_sql):
    linked = fill_canonical_rows(raw_sql, built_year)
    before = raw_sql.dump()
    assert pybid.canonicalize_bid_year(db, built_year.id).outcome == "repaired"
    assert all(raw_sql.dump()[table] == before[table] for table in CANONICAL)
    assert [e.id for e in built_year.events(event_type="BidYearCanonicalized")] == [linked]
    assert pybid.get_bid_year(db, built_year.id).lifecycle_state == "Canonicalized"


def test_partial_rows_are_refused_and_the_way_out_works(db, built_year, raw_sql):
    fill_canonical_rows(raw_sql, built_year, ["canonical_crew", "canonical_bid_order"])
    before = raw_sql.dump()
    assert [p.code for p in pybid.check_readiness(db, built_year.id)] == ["partial_rows"]
    with pytest.raises(pybid.CanonicalDataIncomplete, match="Delete the rows") as refused:
        pybid.canonicalize_bid_year(db, built_year.id)
    assert raw_sql.dump() == before
    for table in CANONICAL:
        assert table in str(refused.value)
        raw_sql.execute(f"DELETE FROM {table} WHERE bid_year_id = ?", built_year.id)
    # The first event is still there, without rows. It blocks nothing, and counts for nothing.
    assert pybid.canonicalize_bid_year(db, built_year.id).outcome == "canonicalized"
    assert pybid.canonicalize_bid_year(db, built_year.id).snapshot["user_count"] == 6
    assert pybid.verify(db, built_year.id) == []


def test_reads_are_derived_before_the_lock_and_canonical_after(db, year):
    def read():
        area, can_bid, order, window, crew = found = [
            function(db, year.id, year["KL"]) for function in READS.values()
        ]
        values = (area.area_id, can_bid.can_bid, order.bid_order, window.window_start, crew.crew)
        assert values == (year["SOUTH"], False, None, None, 1)
        return {(each.source, each.is_overridden, each.override_reason) for each in found}

    assert read() == {("derived", False, None)}
    year.advance("Canonicalized")
    assert read() == {("canonical", False, None)}


def test_reads_are_routed_by_the_state_and_not_by_which_rows_exist(db, built_year, raw_sql):
    fill_canonical_rows(raw_sql, built_year)
    assert pybid.get_effective_crew(db, built_year.id, built_year["AB"]).source == "derived"
    pybid.canonicalize_bid_year(db, built_year.id)
    raw_sql.execute("DROP TRIGGER users_crew_needs_permission")
    raw_sql.execute("UPDATE users SET crew = 9")
    assert pybid.get_effective_crew(db, built_year.id, built_year["AB"]).crew == 1
    assert raw_sql.execute("SELECT DISTINCT crew FROM effective_roster") == [(1,)]


def test_a_missing_canonical_row_is_an_error_never_a_derived_answer(db, locked_year, raw_sql):
    year = locked_year
    for (table, read), initials in zip(READS.items(), ("AB", "CD", "EF", "GH", "IJ"), strict=True):
        raw_sql.execute(f"DROP TRIGGER {table}_no_delete_once_locked")
        raw_sql.execute(f"DELETE FROM {table} WHERE user_id = ?", year[initials])
        with pytest.raises(pybid.CanonicalDataIncomplete, match=initials):
            read(db, year.id, year[initials])
        assert read(db, year.id, year["KL"]).source == "canonical"
    for function in (pybid.get_roster, pybid.preview_bid_order, pybid.compute_bid_order):
        with pytest.raises(pybid.CanonicalDataIncomplete):
            function(db, year.id)
    assert len([p for p in pybid.verify(db, year.id) if p.code == "row_missing"]) == 5


def test_40_users_and_1200_take_the_same_statements(db):
    def sent_for(size, number):
        year = make_year(db, number, crowd(size)).advance("BootstrapComplete")
        with statements(db) as sent:
            pybid.canonicalize_bid_year(db, year.id)
        return sent

    assert sent_for(40, 2026) == sent_for(1200, 2027)


@on_servers
def test_a_snapshot_of_over_a_mebibyte_is_complete(db):
    """That is where MariaDB's own JSON_ARRAYAGG would cut it off, in silence."""
    year = make_year(db, rows=crowd(5000)).advance("Canonicalized")
    (event,) = year.events(event_type="BidYearCanonicalized")
    assert len(json.dumps(event.payload["users"], separators=",:")) > 2**20
    assert [u["initials"] for u in event.payload["users"]] == [f"U{n}" for n in range(5000)]
