"""Proving the tables against the record."""

import pytest

import pybid
from pybid.db.admin.guards import defined_guards
from tests.support.engines import on_sqlite
from tests.support.tampering import behind_the_guard
from tests.support.years import WHY, fill_canonical_rows


def test_verify_names_the_guard_the_person_the_field_and_both_values(scheduled_year, raw_sql, cli):
    assert cli("verify 2027 --json").data == []
    raw_sql.execute("DROP TRIGGER canonical_crew_update_needs_event")
    raw_sql.execute("UPDATE canonical_crew SET crew = 7 WHERE user_id = ?", scheduled_year["CD"])
    assert cli("verify", status=1).stdout.splitlines() == [
        "Found 2 problems:",
        "  The guard canonical_crew_update_needs_event is missing."
        " Create it again from its migration.",
        "  2027: CD (Cy Dundale) has crew 7, but the record says 1.",
    ]


# What a DBA with every right might do, having dropped a guard and put it back after.
TAMPERING = {
    "order_broken": (
        "canonical_bid_order_update_needs_event",
        "UPDATE canonical_bid_order SET bid_order = 5 WHERE user_id = {AB}",
    ),
    "value_differs": (
        "users_edit_needs_permission",
        "UPDATE users SET cumulative_bu_date = '1980-01-01' WHERE id = {EF}",
    ),
    "sequence_gap": (
        "audit_events_no_delete",
        "DELETE FROM audit_events WHERE sequence_number = 2",
    ),
    "permission_altered": (
        "lifecycle_permissions_no_update",
        "UPDATE lifecycle_permissions SET verdict = 'yes' WHERE operation = 'create_user'",
    ),
    "state_differs": (
        "bid_years_step_needs_event",
        "UPDATE bid_years SET lifecycle_state = 'BiddingActive'",
    ),
    "user_not_recorded": (
        "users_create_needs_permission",
        "INSERT INTO users (bid_year_id, initials, name, area_id)"
        " VALUES ({year}, 'Z', 'Z', {NORTH})",
    ),
    "record_unreadable": (
        "audit_events_no_update",
        "UPDATE audit_events SET payload = '{{}}' WHERE event_type = 'BidOrderComputed'",
    ),
}


@pytest.mark.parametrize("code", TAMPERING)
def test_verify_finds_an_edit_made_behind_a_guard(db, scheduled_year, raw_sql, dialect, code):
    guard, sql = TAMPERING[code]
    raw_sql.execute(f"DROP TRIGGER {guard}")
    raw_sql.execute(sql.format(year=scheduled_year.id, **scheduled_year.ids))
    raw_sql.execute(defined_guards(dialect)[guard])
    found = {problem.code for problem in pybid.verify(db, scheduled_year.id)}
    assert code in found
    assert not found & {"guard_missing", "guard_altered"}


def test_verify_sees_through_a_hollow_guard(db, raw_sql, dialect):
    guard = "areas_system_no_delete"
    raw_sql.execute(f"DROP TRIGGER {guard}")
    raw_sql.execute(defined_guards(dialect)[guard].replace("OLD.is_system", "OLD.is_system AND 0"))
    assert [(p.code, guard in p.message) for p in pybid.verify(db)] == [("guard_altered", True)]


def test_verify_finds_a_renumbered_year_and_a_renamed_area(db, locked_year, raw_sql):
    with behind_the_guard(raw_sql, "bid_years_edit_needs_permission"):
        raw_sql.execute("UPDATE bid_years SET year = 2030")
    with behind_the_guard(raw_sql, "areas_rename_needs_permission"):
        raw_sql.execute("UPDATE areas SET name = 'South' WHERE code = 'NORTH'")
    assert list(map(str, pybid.verify(db))) == [
        "2030: the year was locked as 2027.",
        "2030: the area NORTH is not as it was at the lock.",
    ]


@on_sqlite
def test_verify_reports_a_payload_that_is_no_longer_json(db, scheduled_year, raw_sql):
    digest = pybid.record_digest(db, scheduled_year.id)
    raw_sql.execute("PRAGMA ignore_check_constraints = ON")
    with behind_the_guard(raw_sql, "audit_events_no_update"):
        raw_sql.execute("UPDATE audit_events SET payload = '{' WHERE sequence_number = 7")
    found = [problem.code for problem in pybid.verify(db, digest=digest)]
    assert found == ["record_unreadable", "digest_differs"]


def test_verify_carries_on_past_an_event_that_it_cannot_read(db, locked_year, raw_sql):
    year = locked_year
    event = raw_sql.event(year.id, "UserCrewOverridden", year["AB"])
    raw_sql.execute(
        "UPDATE canonical_crew SET crew = 9, is_overridden = 1, override_reason = ?,"
        " last_event_id = ? WHERE user_id = ?",
        *(WHY, event, year["AB"]),
    )
    assert "AB (Ada Brook) has crew 9" in str(pybid.verify(db, year.id)[1])
    pybid.override_crew(db, year.id, year["AB"], 2, reason="Corrects the one before")
    assert [problem.code for problem in pybid.verify(db, year.id)] == ["record_unreadable"]
    with pytest.raises(pybid.CanonicalDataIncomplete, match="cannot be replayed"):
        pybid.get_roster(db, year.id, at=len(year.events()))


def test_events_written_by_hand_break_neither_verify_nor_the_log(db, year, raw_sql, cli):
    fill_canonical_rows(raw_sql, year.advance("BootstrapComplete"))
    pybid.canonicalize_bid_year(db, year.id)
    raw_sql.event(year.id, "UserCrewOverridden", year["AB"])
    raw_sql.event(year.id, "BidWindowsComputed")
    assert [problem.code for problem in pybid.verify(db, year.id)] == ["record_unreadable"]
    assert "dba recorded UserCrewOverridden" in cli("log 2027 --user AB").stdout
    assert "UserCrewOverridden" in cli("log 2027").stdout


def test_verify_names_a_lost_view_and_says_that_it_stopped(db, scheduled_year, raw_sql):
    raw_sql.execute("DROP VIEW effective_roster")
    assert [problem.code for problem in pybid.verify(db)] == ["view_missing", "row_unreadable"]


@on_sqlite
def test_verify_reports_a_date_that_is_none(db, scheduled_year, raw_sql):
    raw_sql.execute("PRAGMA ignore_check_constraints = ON")
    with behind_the_guard(raw_sql, "users_edit_needs_permission"):
        raw_sql.execute("UPDATE users SET bu_date = 'soon'")
    assert [(p.code, "'soon'" in p.message) for p in pybid.verify(db)] == [("row_unreadable", True)]
