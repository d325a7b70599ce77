"""`verify` finds what was done to the bidding behind a guard, though the guard was put back."""

from contextlib import ExitStack

import pytest

import pybid
from pybid.bidding.checks import leave_tables
from tests.support.engines import on_sqlite
from tests.support.july import everything, july, opened, short
from tests.support.tampering import behind_the_guard, rewrite
from tests.support.years import WHY

REWORD = "SET reason = 'Some other reason' WHERE reason IS NOT NULL"
EDITS = {
    "UPDATE leave_days SET hours = 1": "the leave of AA on 2027-07-05, 2027-07-08 is not",
    "UPDATE leave_days SET pool = 'Trainee'": "the leave of BB on 2027-07-12 is not",
    "DELETE FROM leave_awards": "the leave of AA on",
    "DELETE FROM leave_cancellations": "the leave of BB on 2027-07-13 is not",
    "DELETE FROM leave_turns WHERE outcome = 'passed'": "the turns of AA are not",
    "UPDATE leave_turns SET ended_at = '2020-01-01 00:00:00'": "the turns of AA, BB",
    "UPDATE leave_turns SET area_id = 0 WHERE outcome = 'passed'": "the turns of AA are not",
    "UPDATE leave_turns SET bid_order = 9 WHERE bid_order = 2": "the turns of BB are not",
    f"UPDATE leave_turns {REWORD}": "the turns of BB, CC, DD, EE are not",
    "UPDATE leave_awards SET area_id = 0": "the awards of AA, BB are not",
    "UPDATE leave_awards SET pool = 'Trainee'": "the awards of AA, BB are not",
    "UPDATE leave_awards SET crew = NULL": "the awards of AA, BB are not",
    "UPDATE leave_awards SET over_capacity = round_number IS NULL": "the awards of BB are not",
    f"UPDATE leave_awards {REWORD}": "the awards of BB are not",
    f"UPDATE leave_cancellations {REWORD}": "the cancellations of BB are not",
    f"UPDATE line_changes {REWORD}": "the lines of BB are not",
    f"UPDATE pool_changes {REWORD}": "the pools of BB are not",
    "DELETE FROM round_steps WHERE round_number = 2": "round_steps does not have",
    "UPDATE line_changes SET takes_seat = 0": "the lines of AA are not",
    "DELETE FROM pool_changes": "the pools of BB are not",
    "UPDATE balance_changes SET carried = 99": "the balances of AA are not",
    "UPDATE wishes SET last_day = '2027-07-06'": "the wishes of BB are not",
    "DELETE FROM wish_lists WHERE is_spent": "the wishes of BB are not",
    "UPDATE leave_rules SET round_balance_up_to = 40": "leave_rules does not hold the rules",
    "UPDATE leave_slots SET per_day = 9": "leave_slots does not hold",
    "UPDATE leave_lines SET seats = 9": "leave_lines does not hold",
    "UPDATE leave_line_hours SET hours = 1": "leave_line_hours does not hold",
    "DELETE FROM leave_line_holidays": "leave_line_holidays does not hold",
    "DELETE FROM leave_pool_types": "leave_pool_types does not hold",
    "UPDATE leave_rounds SET max_days = 1": "leave_rounds does not hold",
    "UPDATE leave_calendar SET holiday = NULL": "leave_calendar does not hold",
}


def edit(raw_sql, sql):
    verb, table, *_ = sql.replace("FROM ", "").split()
    with behind_the_guard(raw_sql, f"{table}_no_{verb.lower()}"):
        raw_sql.execute(sql)


@on_sqlite
@pytest.mark.parametrize("sql", EDITS)
def test_a_row_that_was_changed_or_deleted_is_found(db, raw_sql, sql):
    year = everything(db)
    edit(raw_sql, sql)
    assert EDITS[sql] in " ".join(year.problems())


@on_sqlite
def test_forged_wishes_are_found_though_their_bidder_is_hidden_in_no_area(db, raw_sql):
    year = everything(db)
    for table in ("wishes", "wish_lists"):
        edit(raw_sql, f"UPDATE {table} SET user_id = {year['CC']}")
    with ExitStack() as stack:
        for guard in ("users_area_needs_permission", "users_keys_on_update"):
            stack.enter_context(behind_the_guard(raw_sql, guard))
        raw_sql.execute("UPDATE users SET area_id = 999 WHERE id = ?", year["CC"])
    assert "the wishes of BB, CC are not" in " ".join(year.problems())


@on_sqlite
def test_wishes_that_are_read_in_parts_are_each_compared_once(db, monkeypatch):
    monkeypatch.setattr(leave_tables, "_WISHERS_A_READ", 2)
    year = opened(db)
    for who in ("BB", "CC", "DD"):
        year.wish(who, july("5"))
    assert len(pybid.list_wishes(db, year.id)) == 3
    assert year.problems() == []


@on_sqlite
def test_rules_that_are_no_longer_in_force_are_compared_too(db, raw_sql):
    year = opened(db)
    year.set_rules(short(per_day=2), reason=WHY)
    edit(raw_sql, "UPDATE leave_slots SET per_day = 2")
    assert year.problems() == ["2027: leave_slots does not hold the rules that the record has."]


def test_a_bid_out_of_turn_or_on_a_full_day_is_found_though_its_rows_match(db, raw_sql):
    year = opened(db, slots=[{"from": july("6"), "per_day": 2, "per_crew": 1}])
    year.bid("AA", july("5..6"))
    with behind_the_guard(raw_sql, "leave_turns_in_turn"):
        year.bid("CC", july("7"))
    with behind_the_guard(raw_sql, "leave_awards_within_slots"):
        year.bid("BB", july("5..7"))
    year.set_rules(short(per_day=9), reason=WHY)  # too late to excuse it
    first = year.events(event_type="BidPlaced")[1].sequence_number
    assert year.problems() == [
        f"2027: event {first} gave CC a turn, but BB was still waiting ahead of them.",
        f"2027: event {first + 1} gave BB 2027-07-05, which was full.",
        f"2027: event {first + 1} gave BB 2027-07-06, which was full.",
    ]


@on_sqlite
def test_a_second_turn_is_found(db, raw_sql):
    year = opened(db)
    year.pass_("AA")
    with behind_the_guard(raw_sql, "leave_turns_in_turn"):
        year.bid("AA", july("5"))
    (problem,) = year.problems()
    assert problem.endswith("gave AA a turn, but they had already had one.")


@on_sqlite
def test_only_the_digest_finds_a_bid_that_was_rewritten_with_its_rows(db, raw_sql):
    year = opened(db)
    year.bid("AA", july("5"))
    digest, event = pybid.record_digest(db, year.id), year.events()[-1]
    event.payload["days"][0]["day"] = july("6")
    rewrite(raw_sql, event, event.payload)
    edit(raw_sql, f"UPDATE leave_days SET day = '{july('6')}'")
    assert [problem.code for problem in pybid.verify(db, digest=digest)] == ["digest_differs"]


@on_sqlite
def test_a_leave_event_typed_by_hand_is_named_and_stops_no_report(db, raw_sql):
    year = opened(db)
    kinds = raw_sql.execute("SELECT code FROM audit_event_types WHERE code LIKE 'Leave%'")
    kinds += [("BidPlaced",), ("WishesFiled",), ("WishesSpent",), ("RoundClosed",)]
    for (kind,) in kinds:
        raw_sql.event(year.id, kind, year["AA"])
    assert sum("cannot be replayed" in text for text in year.problems()) == len(kinds)
    told = (pybid.describe_event(e, user_id=year["AA"]) for e in year.events()[-len(kinds) :])
    assert list(told) == [f"recorded {kind}." for (kind,) in kinds]
