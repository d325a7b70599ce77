"""Reading the record, and replaying it."""

from datetime import UTC, datetime, timedelta

import pytest

import pybid
from pybid.bidding.record.events import EVENT_TYPES
from pybid.bidding.record.events.base import EventType
from tests.support.years import WHY


def test_a_users_events_are_all_that_changed_them(db, scheduled_year):
    year = scheduled_year
    pybid.override_bid_order(db, year.id, year["CD"], 1, reason=WHY)
    pybid.override_crew(db, year.id, year["CD"], 2, reason=WHY)

    def types(initials):
        return [event.event_type for event in year.events(user_id=year[initials])]

    assert types("KL") == ["RosterImported", "BidYearCanonicalized"]
    assert types("EF") == [*types("KL"), "BidOrderComputed", "BidWindowsComputed"]
    assert types("AB") == [*types("EF"), "UserBidOrderOverridden"]
    assert types("CD") == [*types("AB"), "UserCrewOverridden"]


def test_events_can_be_filtered_and_paged(scheduled_year):
    year = scheduled_year
    assert [event.sequence_number for event in year.events(after=2, limit=3)] == [3, 4, 5]
    assert len(year.events(event_type="BidOrderComputed")) == 1
    assert year.events(user_id=year["KL"], limit=1, after=2)[0].event_type == "BidYearCanonicalized"
    assert year.events(limit=0) == []
    for wrong in ({"limit": -1}, {"event_type": "Gossip"}, {"after": "2"}):
        with pytest.raises(pybid.InvalidValue):
            year.events(**wrong)


def test_the_roster_can_be_read_as_it_stood_at_any_moment_since_the_lock(db, locked_year):
    year, past = locked_year, []
    for change in (
        year.schedule,
        lambda: pybid.override_bid_order(db, year.id, year["EF"], 1, reason=WHY),
        lambda: pybid.update_user(db, year.id, year["EF"], initials="EZ", name="Eve Zeller"),
        lambda: pybid.override_area_membership(db, year.id, year["EF"], year["SOUTH"], reason=WHY),
        lambda: pybid.override_eligibility(db, year.id, year["AB"], False, reason=WHY),
        lambda: None,
    ):
        past.append((pybid.get_roster(db, year.id), len(year.events()), datetime.now(UTC)))
        change()
    for roster, number, moment in past:
        assert pybid.get_roster(db, year.id, at=number) == roster
        assert pybid.get_roster(db, year.id, at=moment) == roster


def test_there_is_no_past_roster_before_the_lock(db, year):
    with pytest.raises(pybid.InvalidValue, match="not locked"):
        pybid.get_roster(db, year.id, at=1)
    year.advance("Canonicalized")
    for early in (1, datetime.now(UTC) - timedelta(days=1)):
        with pytest.raises(pybid.InvalidValue, match="begin at its lock"):
            pybid.get_roster(db, year.id, at=early)
    with pytest.raises(pybid.InvalidValue, match="no event 20261221"):
        pybid.get_roster(db, year.id, at=20261221)
    with pytest.raises(pybid.InvalidValue, match="no time zone"):
        pybid.get_roster(db, year.id, at=datetime.now(UTC).replace(tzinfo=None))


def test_every_type_of_event_says_how_it_replays_and_reads(db):
    assert sorted(EVENT_TYPES) == db.queries.list_audit_event_types()
    assert [n for n, kind in EVENT_TYPES.items() if type(kind).summary is EventType.summary] == []


def test_a_newer_pybids_event_about_a_user_changes_no_roster(db, scheduled_year, raw_sql, cli):
    year, roster = scheduled_year, pybid.get_roster(db, scheduled_year.id)
    raw_sql.execute("DROP TRIGGER audit_event_types_no_insert")
    raw_sql.execute("INSERT INTO audit_event_types (code) VALUES ('ParkingAssigned')")
    raw_sql.event(year.id, "ParkingAssigned", year["AB"])
    assert pybid.get_roster(db, year.id, at=len(year.events())) == roster
    assert [problem.code for problem in pybid.verify(db)] == ["guard_missing"]
    assert "dba recorded ParkingAssigned." in cli("log 2027 --user AB").stdout


def test_an_entry_has_its_areas_id_and_each_overrides_reason(db, scheduled_year):
    year = scheduled_year
    pybid.override_area_membership(db, year.id, year["AB"], year["SOUTH"], reason=WHY)
    entry = pybid.get_roster_entry(db, year.id, year["AB"])
    assert entry.area_id == year["SOUTH"]
    assert entry.overrides == (pybid.Override("area", ("area",), WHY),)
    assert pybid.get_roster(db, year.id, at=len(year.events()) - 1)[0].area_id == year["NORTH"]
