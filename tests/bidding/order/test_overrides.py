"""Overrides, their events, and sending one twice."""

from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

import pybid
from tests.support.spy import statements
from tests.support.years import SCHEDULE, WHY, crowd, make_year, merge

START = datetime(2026, 12, 1, 9, tzinfo=ZoneInfo("America/Chicago"))
END = START + timedelta(hours=1)


@pytest.fixture
def year(year):
    return year.schedule()


def test_an_override_changes_the_canonical_row_and_leaves_users_alone(db, year):
    users = pybid.list_users(db, year.id)
    crew = pybid.override_crew(db, year.id, year["AB"], 4, reason=f"  {WHY} ")
    assert crew == pybid.EffectiveCrew(4, "canonical", True, WHY)
    window = pybid.override_bid_window(db, year.id, year["AB"], START, END, reason=WHY)
    assert (window.window_start, window.window_start.tzinfo) == (START, UTC)
    assert pybid.get_roster(db, year.id)[0].overridden == ["crew", "window_start", "window_end"]
    assert pybid.list_users(db, year.id) == users


def test_the_event_holds_both_values_and_everyone_moved(db, year):
    windows = {e.initials: e.window_start for e in pybid.get_roster(db, year.id)}
    pybid.override_area_membership(db, year.id, year["CD"], year["SOUTH"], reason=WHY)
    event = year.events()[-1]
    assert (event.event_type, event.user_id) == ("UserAreaAssignmentOverridden", year["CD"])
    assert (event.payload["before"]["area"], event.payload["after"]["area"]) == ("NORTH", "SOUTH")
    assert event.payload["reason"] == WHY
    assert event.payload["moved"] == [
        {"user_id": year["EF"], "before": {"bid_order": 3}, "after": {"bid_order": 2}},
        {"user_id": year["IJ"], "before": {"bid_order": 2}, "after": {"bid_order": 3}},
    ]
    assert {e.initials: e.window_start for e in pybid.get_roster(db, year.id)} == windows
    assert not pybid.get_effective_bid_order(db, year.id, year["EF"]).is_overridden


def test_one_who_cannot_bid_loses_even_an_overridden_window(db, year):
    pybid.override_bid_window(db, year.id, year["AB"], START, END, reason=WHY)
    pybid.override_eligibility(db, year.id, year["AB"], False, reason=WHY)
    window = pybid.get_effective_bid_windows(db, year.id, year["AB"])
    assert window == pybid.EffectiveBidWindows(None, None, "canonical", False, None)


def test_an_override_to_the_value_held_writes_nothing(db, year, raw_sql):
    ab, before = year["AB"], raw_sql.dump()
    held = pybid.get_effective_bid_windows(db, year.id, ab)
    results = [
        pybid.override_area_membership(db, year.id, ab, year["NORTH"], reason=WHY),
        pybid.override_crew(db, year.id, ab, 1, reason=WHY, request_id="r"),
        pybid.override_eligibility(db, year.id, ab, True, reason=WHY),
        pybid.override_bid_order(db, year.id, ab, 1, reason=WHY),
        pybid.override_bid_window(db, year.id, ab, held.window_start, held.window_end, reason=WHY),
        pybid.clear_bid_window_override(db, year.id, ab, reason=WHY),
    ]
    assert not any(result.is_overridden for result in results)
    assert raw_sql.dump() == before


def test_a_wrong_override_gets_a_clear_error_and_changes_nothing(db, year, raw_sql):
    ab, kl, before = year["AB"], year["KL"], raw_sql.dump()
    for reason in ("too short", "   short   \t\n ", "", None, "x" * 2001):
        with pytest.raises(pybid.InvalidOverrideReason, match="10 to 2000"):
            pybid.override_crew(db, year.id, ab, 1, reason=reason)
    for error, words, function, *arguments in [
        (pybid.InvalidValue, "1 to 3, and no 4", pybid.override_bid_order, ab, 4),
        (pybid.InvalidValue, "1 to 3, and no 0", pybid.override_bid_order, ab, 0),
        (pybid.InvalidValue, "KL cannot bid", pybid.override_bid_order, kl, 1),
        (pybid.InvalidValue, "KL cannot bid", pybid.override_bid_window, kl, START, END),
        (pybid.InvalidValue, "both ends", pybid.override_bid_window, ab, START, None),
        (pybid.InvalidValue, "ends after", pybid.override_bid_window, ab, END, START),
        (
            pybid.InvalidValue,
            "zone",
            pybid.override_bid_window,
            ab,
            START.replace(tzinfo=None),
            END,
        ),
        (pybid.InvalidValue, "A crew is", pybid.override_crew, ab, 0),
        (pybid.SystemAreaProtected, "NO BID", pybid.override_area_membership, ab, year["NO BID"]),
        (pybid.AreaNotFound, "999", pybid.override_area_membership, ab, 999),
        (pybid.UserNotFound, "999", pybid.override_crew, 999, 2),
    ]:
        with pytest.raises(error, match=words):
            function(db, year.id, *arguments, reason=WHY)
    assert raw_sql.dump() == before


def test_a_request_sent_twice_is_applied_once(db, year, raw_sql):
    def send():
        return pybid.override_bid_window(
            db, year.id, year["AB"], START, END, reason=WHY, request_id="r1"
        )

    send()
    assert year.events()[-1].idempotency_key == f"{year.id}:r1"
    pybid.clear_bid_window_override(db, year.id, year["AB"], reason=WHY)
    year.advance("BiddingClosed")
    before = raw_sql.dump()
    assert not send().is_overridden
    assert raw_sql.dump() == before


def test_another_request_under_a_used_id_is_a_conflict(db, year):
    pybid.override_crew(db, year.id, year["AB"], 2, reason=WHY, request_id="r1")
    for function, initials, value, reason in [
        (pybid.override_crew, "AB", 3, WHY),
        (pybid.override_crew, "CD", 2, WHY),
        (pybid.override_crew, "AB", 2, "Another reason altogether"),
        (pybid.override_bid_order, "AB", 2, WHY),
    ]:
        with pytest.raises(pybid.IdempotencyConflict, match="r1"):
            function(db, year.id, year[initials], value, reason=reason, request_id="r1")
    assert pybid.override_crew(db, year.id, year["AB"], 3, reason=WHY, request_id="R1").crew == 3


def test_no_actions_statements_grow_with_the_number_of_users(db, engine):
    def questions():
        """What really reached the server, where a batch may have been sent row by row."""
        status = "SHOW SESSION STATUS LIKE 'Questions'"
        return int(db._session.engine.execute(status)[0][1]) if engine != "sqlite" else 0

    def sent_for(size, number):
        asked = questions()
        with statements(db) as sent:
            year = make_year(db, number, crowd(size, areas=2))
            renamed = [row | {"name": "Renamed"} for row in crowd(size // 2, areas=2)]
            merge(db, year.id, renamed, prune=True)
            year.schedule()
            pybid.override_bid_order(db, year.id, year["U0"], size // 4, reason=WHY)
            pybid.override_area_membership(db, year.id, year["U1"], year["A0"], reason=WHY)
            pybid.override_eligibility(db, year.id, year["U2"], False, reason=WHY)
            pybid.compute_bid_windows(db, year.id, SCHEDULE)
            pybid.check_readiness(db, year.id)
            pybid.verify(db, year.id)
            pybid.roll_over_bid_year(db, year.id, number + 1)
        return len(sent), questions() - asked

    assert sent_for(20, 2020) == sent_for(400, 2030)
