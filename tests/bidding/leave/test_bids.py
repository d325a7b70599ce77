"""What a bid takes and costs, and the words in which it is refused."""

from datetime import UTC, date, datetime

import pytest

import pybid
from tests.support.bidding import FIVE, days
from tests.support.engines import on_sqlite
from tests.support.july import (
    MIDWEEK,
    TRAINEES,
    july,
    opened,
    override,
    ready,
    refused,
    short,
)
from tests.support.years import WHY

LIMITS = {
    "max_days": ({"max_days": 2}, "5..7", "allows 2 days, and this bid has 3."),
    "max_hours": ({"max_hours": 15.75}, "5..6", "allows 15.75 hours, and this bid has 16."),
    "max_holidays": ({"max_holidays": 0}, "5", "allows 0 holidays, and this bid has 1."),
    "max_groups": ({"max_groups": 1}, "5 7", "allows 1 run, and this bid has 2."),
    "max_groups/long": (
        {"max_groups": 1, "max_run": 2},
        "5..7",
        "allows 1 run of up to 2 days, and this bid has 2.",
    ),
    "max_groups/week": (
        {"max_groups": 1, "group": "week"},
        "5 12",
        "allows 1 week, and this bid has 2.",
    ),
    "min_run": (
        {"min_run": 2},
        "5..6 8",
        "allows runs of at least 2 workdays, and 2027-07-08 would be a run of 1.",
    ),
}


@on_sqlite
@pytest.mark.parametrize("name", LIMITS)
def test_a_refusal_gives_the_limit_and_both_figures_and_leaves_the_turn(db, raw_sql, name):
    limits, wanted, message = LIMITS[name]
    year = opened(db, top={"holidays": [july("5")]}, **limits)
    before = raw_sql.dump()
    with refused(pybid.BidOverLimit, f"Round 1 (One) {message}", name.partition("/")[0]):
        year.bid("AA", july(wanted))
    assert raw_sql.dump() == before


@on_sqlite
def test_a_refusal_names_the_full_days_and_who_holds_them(db):
    closed = {"from": july("9"), "to": july("9"), "per_day": 0}
    by_crew = {"from": july("12"), "per_day": 2, "per_crew": 1}
    year = opened(db, per_day=2, slots=[closed, by_crew])
    year.grant("CC", july("5..7"))
    year.grant("DD", july("5..6"))
    year.bid("AA", july("7..8 12"))
    with pytest.raises(pybid.SlotsFull) as caught:
        year.bid("BB", july("5..13"))
    assert str(caught.value) == (
        "N has no slot left on 2027-07-05..2027-07-06 (held by CC, DD), 2027-07-07 (held by CC,"
        " AA), 2027-07-09 (it has no slots). N has no slot left for crew 1 on 2027-07-12 (held by"
        " AA)."
    )
    assert (caught.value.cause, caught.value.days) == ("slots_full", days(july("5..7 9 12")))


def test_the_first_rule_that_applies_is_the_cause(db):
    limits = {"max_days": 1, "max_hours": 0, "max_holidays": 0, "max_groups": 1, "min_run": 2}
    limits |= {"balance": "accrued", "per_day": 0}
    same = {"awards": "both", "lines": [MIDWEEK | {"seats": 0}], "top": {"holidays": [july("5")]}}
    year = opened(db, **same, **limits)
    year.do(pybid.set_leave_balance, "AA", accrued=0)

    def cause(who, wanted="5 7", line=None):
        with pytest.raises(pybid.BidRefused) as caught:
            year.bid(who, july(wanted), line=line)
        return caught.value.cause

    causes = [cause("BB", "6", "TW"), cause("AA", "6", "TW"), cause("AA", "3..4"), cause("AA")]
    expected = ["not_your_turn", "line_full", "no_workday", *list(limits)[:-1], "slots_full"]
    for name in list(limits)[:-1]:
        del limits[name]
        year.set_rules(short(**same, **limits), reason=WHY)
        causes.append(cause("AA"))
    assert causes == expected


@on_sqlite
def test_what_is_no_bid_at_all_is_an_invalid_value(db):
    rounds = [{"name": "Lines", "awards": "line"}, {"name": "Leave"}]
    year = opened(db, lines=[MIDWEEK, {"code": "FAR", "area": "S"}], top={"rounds": rounds})
    for wanted, line, message in (
        ([], None, "A bid needs days, a line, or both."),
        ([], "TWW", "There is no line TWW in N, pool Main. Did you mean TW?"),
        ([], "FAR", "There is no line FAR in N"),
        (days(july("5")), "TW", "Round 1 (Lines) awards only lines."),
        (july("5"), None, "pybid.parse_days makes one from text."),
        ([datetime(2027, 7, 5, tzinfo=UTC)], None, "Each day must be a datetime.date"),
    ):
        with refused(pybid.InvalidValue, message):
            year.do(pybid.place_bid, "AA", wanted, line=line)
    year.close().open()
    with refused(pybid.InvalidValue, "Round 2 (Leave) awards only leave."):
        year.bid("AA", line="TW")
    with refused(pybid.InvalidValue, "2027-06-27 to 2027-07-31, and does not have 2027-08-01."):
        year.bid("AA", "2027-07-30..2027-08-01")


@on_sqlite
def test_days_are_any_iterable_and_those_off_or_held_are_dropped(db):
    year = opened(db)
    year.grant("AA", july("6"))
    award = year.do(pybid.place_bid, "AA", (date(2027, 7, n) for n in (7, 3, 5, 6, 5)))
    assert (award.days, award.hours, award.round_number) == (days(july("5 7")), 16, 1)


def test_a_bidder_works_the_first_line_of_their_crew_or_else_every_day(db):
    people = [*FIVE, {"initials": "FF", "area": "S"}, {"initials": "GG", "area": "S", "crew": 11}]
    lines = [
        {"code": "T", "pool": "Trainee", "cycle": [7.75, 0], "crews": [2]},
        {"code": "FAR", "area": "S", "hours": 12, "crews": [1]},
        {"code": "SS", "off": "sat,sun", "crews": [1, 2]},
    ]
    year = ready(db, people, per_day=9, top=TRAINEES | {"lines": lines})
    awards = {who: year.grant(who, july("3..5")) for who in ("CC", "DD", "EE", "FF", "GG")}
    assert {who: (len(award.days), award.hours) for who, award in awards.items()} == {
        "CC": (1, 8),
        "DD": (2, 15.5),
        "EE": (3, 36),
        "FF": (3, 24),
        "GG": (3, 24),
    }


def test_a_crews_share_does_not_bind_someone_with_no_crew(db):
    people = [{"initials": who, "area": "N"} for who in ("FF", "GG")]
    year = opened(db, people=[FIVE[0], *people], slots=[{"per_day": 2, "per_crew": 0}])
    with refused(pybid.SlotsFull, "no slot left for crew 1", "crew_full"):
        year.bid("AA", july("5"))
    year.pass_("AA")
    year.bid("FF", july("5"))
    year.bid("GG", july("5"))
    assert (len(year.held()), year.problems()) == (2, [])


@on_sqlite
def test_the_lengths_of_a_run_do_not_apply_to_weeks(db):
    year = opened(db, group="week", max_groups=2, min_run=2, max_run=2)
    assert len(year.bid("AA", july("5..9 14")).days) == 6


def test_availability_follows_the_last_row_that_matches_and_the_latest_round(db):
    slots = [
        {"weekdays": "mon,tue", "per_day": 2, "per_crew": 1},
        {"area": "N", "pool": "Main", "rounds": [2], "to": july("5"), "per_day": 3},
    ]
    year = opened(db, top=TRAINEES | {"slots": slots})

    def week(area, pool):
        found = pybid.list_availability(db, year.id, area_id=year[area])
        wanted = (d for d in found if d.pool == pool and d.day in days(july("5..7")))
        return [(d.slots, d.per_crew, d.taken) for d in wanted]

    year.bid("AA", july("5"))
    assert week("N", "Main") == [(2, 1, 1), (2, 1, 0), (0, None, 0)]
    year.close().open()
    assert week("N", "Main") == [(3, None, 1), (2, 1, 0), (0, None, 0)]
    assert week("N", "Trainee") == week("S", "Main") == [(2, 1, 0), (2, 1, 0), (0, None, 0)]


def test_a_seat_given_up_by_a_transfer_or_an_override_is_free_once_the_round_closes(db):
    year = opened(db, awards="line", lines=[MIDWEEK | {"seats": 2}])
    year.bid("AA", line="tw")
    year.bid("BB", line="TW")
    year.transfer("AA", "S")
    override(year, "line", "BB", None)
    with refused(pybid.SlotsFull, "It has 2 seats in N, held by AA, BB.", "line_full"):
        year.bid("CC", line="TW")
    year.close().open().pass_("BB")
    assert [year.bid(who, line="TW").line for who in ("CC", "DD")] == ["TW", "TW"]


def test_a_dry_run_gives_the_same_award_and_writes_nothing(db, raw_sql):
    year = opened(db, awards="both", lines=[MIDWEEK])
    year.wish("AA", july("9"))
    before = raw_sql.dump()
    rehearsed = year.bid("BB", july("5..8"), line="TW", dry_run=True, request_id="r")
    with refused(pybid.SlotsFull, "held by AA"):
        year.bid("BB", july("9"), dry_run=True)
    assert raw_sql.dump() == before
    assert year.bid("BB", july("5..8"), line="TW", request_id="r") == rehearsed
    assert (rehearsed.days, rehearsed.hours) == (days(july("5 8")), 20)
