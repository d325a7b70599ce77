"""The order cannot change while verify stays clean."""

from datetime import date

import pytest

import pybid
from tests.support.tampering import as_format_1, behind_the_guard, rewrite
from tests.support.years import SCHEDULE, WHY, make_year, merge


def told(db):
    return [problem.message.removeprefix("2027: ") for problem in pybid.verify(db)]


def set_date(raw_sql, column, day):
    with behind_the_guard(raw_sql, "users_edit_needs_permission"):
        raw_sql.execute(f"UPDATE users SET {column} = ? WHERE initials = 'EF'", day)


def test_a_date_changed_between_the_lock_and_the_order_is_found(db, locked_year, raw_sql):
    set_date(raw_sql, "cumulative_bu_date", "1980-01-01")
    both = "cumulative_bu_date 1980-01-01, but the record says 2005-03-01."
    assert told(db) == [f"EF (Eve Fairstead) has {both}"]
    pybid.compute_bid_order(db, locked_year.id)
    assert locked_year.order()["NORTH"] == ["EF", "AB", "CD"]
    assert told(db) == [f"EF (Eve Fairstead) was ranked with {both}"]
    set_date(raw_sql, "cumulative_bu_date", "2005-03-01")
    assert told(db)[0] == f"EF (Eve Fairstead) was ranked with {both}"


def test_a_value_that_was_empty_at_the_lock_is_known_to_be(db, locked_year, raw_sql):
    set_date(raw_sql, "scd_date", "1980-01-01")
    assert told(db) == ["EF (Eve Fairstead) has scd_date 1980-01-01, but the record says None."]


def test_an_edit_on_the_record_does_not_vouch_for_a_date(db, locked_year, raw_sql):
    set_date(raw_sql, "bu_date", "1980-01-01")
    pybid.update_user_name(db, locked_year.id, locked_year["EF"], "Eve Lake")
    event = locked_year.events()[-1]
    event.payload["after"]["bu_date"] = "1980-01-01"
    rewrite(raw_sql, event, event.payload)
    assert told(db) == ["EF (Eve Lake) has bu_date 1980-01-01, but the record says None."]


def test_an_order_may_rest_on_an_overridden_date(db, locked_year):
    early = date(1980, 1, 1)
    pybid.override_seniority(
        db, locked_year.id, locked_year["EF"], cumulative_bu_date=early, reason=WHY
    )
    assert locked_year.schedule().order()["NORTH"] == ["EF", "AB", "CD"]
    assert told(db) == []


def test_a_year_that_format_1_locked_verifies_at_every_step(db, locked_year, raw_sql):
    as_format_1(raw_sql, locked_year)
    assert told(db) == []
    locked_year.schedule()
    assert told(db) == []
    set_date(raw_sql, "cumulative_bu_date", "1980-01-01")
    assert len(told(db)) == 1


@pytest.mark.parametrize("tied", [False, True])
def test_an_order_that_seniority_does_not_give_is_found(db, year, raw_sql, tied):
    if tied:
        pybid.update_user(db, year.id, year["CD"], cumulative_bu_date=date(2001, 3, 1))
    year.advance("Canonicalized")
    pybid.compute_bid_order(db, year.id, tie_break=[year["AB"]] * tied)
    assert told(db) == []
    event = year.events()[-1]
    with behind_the_guard(raw_sql, "canonical_bid_order_update_needs_event"):
        for entry, place in zip(event.payload["users"], (2, 1), strict=False):
            entry["bid_order"] = place
            update = "UPDATE canonical_bid_order SET bid_order = ? WHERE user_id = ?"
            raw_sql.execute(update, place, entry["user_id"])
    rewrite(raw_sql, event, event.payload)
    pair = "CD (Cy Dundale) ahead of AB (Ada Brook)"
    assert told(db) == [f"event {event.sequence_number} puts {pair}, who is senior."]


def test_a_second_order_is_found_even_if_its_guard_was_away(db, scheduled_year, raw_sql):
    (first,) = scheduled_year.events(event_type="BidOrderComputed")
    with behind_the_guard(raw_sql, "audit_events_one_order"):
        raw_sql.event(scheduled_year.id, "BidOrderComputed")
    rewrite(raw_sql, scheduled_year.events()[-1], first.payload)
    assert told(db) == ["event 9 computes the bid order a second time."]


def test_an_order_from_before_the_lock_is_found(db, year, raw_sql):
    raw_sql.event(year.id, "BidOrderComputed")
    assert told(db) == ["event 3 computes the bid order before the lock."]


def test_a_position_that_came_with_the_snapshot_is_found(db, locked_year, raw_sql):
    (event,) = locked_year.events(event_type="BidYearCanonicalized")
    event.payload["users"][0]["bid_order"] = 1
    rewrite(raw_sql, event, event.payload)
    with behind_the_guard(raw_sql, "canonical_bid_order_update_needs_event"):
        update = "UPDATE canonical_bid_order SET bid_order = 1 WHERE user_id = ?"
        raw_sql.execute(update, locked_year["AB"])
    assert told(db) == ["AB has a position, but no order was computed."]


def test_no_action_applies_a_row_that_was_left_staged(db, year, raw_sql):
    def leave_rows():
        raw_sql.execute("DELETE FROM staged_changes")
        raw_sql.execute(
            "INSERT INTO staged_changes (bid_year_id, user_id, name, area_id, bid_order)"
            " SELECT bid_year_id, id, 'Nobody', area_id, 9 FROM users"
        )

    other = make_year(db, 2028)
    leave_rows()
    merge(db, year.id, [{"initials": "AB", "name": "Ada Lake"}])
    year.advance("Canonicalized")
    leave_rows()
    pybid.compute_bid_order(db, year.id)
    leave_rows()
    pybid.compute_bid_windows(db, year.id, SCHEDULE)
    leave_rows()
    pybid.override_bid_order(db, year.id, year["EF"], 2, reason=WHY)
    assert year.order() == {"NORTH": ["AB", "EF", "CD"], "SOUTH": ["GH", "IJ"]}
    assert told(db) == []
    assert raw_sql.execute("SELECT DISTINCT bid_year_id FROM staged_changes") == [(other.id,)]
