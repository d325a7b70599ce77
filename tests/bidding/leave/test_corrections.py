"""Grants, cancellations, the overrides of a line and a pool, and sending any of them twice."""

import pytest

import pybid
from tests.support.bidding import days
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


def test_a_grant_needs_no_turn_limit_or_balance_but_needs_a_slot(db):
    year = ready(db, state="Canonicalized", max_days=1, min_run=9, balance="accrued")
    award = year.grant("DD", july("3..9"))
    assert (award.days, award.hours, award.round_number) == (days(july("5..9")), 40, None)
    with refused(pybid.SlotsFull, "(held by DD).", "slots_full") as caught:
        year.grant("AA", july("9..12"))
    assert "--over-capacity" in caught.value.hint
    with refused(pybid.BidOverLimit, "is a day off for DD, or is already theirs.", "no_workday"):
        year.grant("DD", july("4..5"), over_capacity=True)
    year.grant("AA", july("9"), over_capacity=True)
    (day,) = (d for d in pybid.list_availability(db, year.id) if d.taken > 1)
    assert (str(day.day), day.slots, day.taken) == (july("9"), 1, 2)
    assert year.advance("BiddingActive").open().turns()["DD"] == ("waiting", False)
    assert year.problems() == []


@on_sqlite
def test_a_grant_prices_holidays_as_the_areas_latest_round_does(db):
    rounds = [{"name": "One", "holidays": "free"}, {"name": "Two"}]
    year = ready(db, top={"holidays": [july("5"), july("6")], "rounds": rounds})
    assert year.grant("AA", july("5")).hours == 0
    year.open().close().open(area_id=year["N"])
    assert [year.grant(who, july("6")).hours for who in ("AA", "EE")] == [8, 0]


@on_sqlite
def test_leave_counts_against_the_crew_that_was_held_at_the_award(db):
    year = ready(db, slots=[{"per_day": 3, "per_crew": 1}])
    year.grant("AA", july("5"))
    override(year, "crew", "AA", 2)
    with refused(pybid.SlotsFull, "for crew 1 on 2027-07-05 (held by AA)"):
        year.grant("BB", july("5"))
    year.grant("CC", july("5"))
    assert year.problems() == []


def test_a_cancellation_frees_slots_and_hours_and_drops_days_not_held(db):
    year = opened(db)
    year.bid("AA", july("5..7"))
    year.grant("AA", july("8"))
    done = year.cancel("AA", july("7..31"))
    assert (done.days, done.hours, done.wished_by) == (days(july("7..8")), 16, [])
    with refused(pybid.InvalidValue, f"AA holds none of those days. They hold {july('5..6')}."):
        year.cancel("AA", july("7"))
    year.bid("BB", july("7"))
    year.grant("AA", july("8"))
    assert year.held() == {"AA": july("5..6 8"), "BB": july("7")}
    assert [balance.used for balance in pybid.list_balances(db, year.id)[:2]] == [24, 8]
    assert (year.turns()["AA"], year.problems()) == (("bid", False), [])


def test_a_cancellation_names_in_bid_order_who_found_the_day_full_and_gives_them_nothing(db):
    year = opened(db, max_days=2)
    override(year, "bid_order", "DD", 2)
    year.bid("AA", july("5..6"))
    year.wish("BB", july("5"), july("12"))
    year.wish("CC", july("5..9"), july("6"))  # the first fails for its size
    year.wish("DD", july("2..5"))
    year.close()
    assert year.cancel("AA", july("5")).wished_by == ["DD", "BB"]
    assert year.held() == {"AA": july("6"), "BB": july("12")}


@on_sqlite
def test_each_needs_a_reason_and_a_day(db):
    year = ready(db)
    for function in (pybid.grant_leave, pybid.cancel_leave):
        with refused(pybid.InvalidValue, "Name at least one day."):
            year.do(function, "AA", [], reason=WHY)
    for function, value in (
        (pybid.grant_leave, [days(july("5"))]),
        (pybid.cancel_leave, [days(july("5"))]),
        (pybid.override_line, ["SS"]),
        (pybid.override_pool, ["Main"]),
        (pybid.skip_turn, []),
    ):
        for reason in ("Because", None):
            with pytest.raises(pybid.InvalidOverrideReason):
                year.do(function, "AA", *value, reason=reason)


def test_a_given_line_takes_no_seat_and_survives_a_transfer(db):
    year = opened(db, awards="both", lines=[MIDWEEK])
    with refused(pybid.InvalidValue, "Did you mean TW?"):
        override(year, "line", "DD", "TWW")
    assert override(year, "line", "DD", "tw").line_code == "TW"
    year.bid("AA", line="TW")
    assert override(year, "line", "CC", "TW").line_code == "TW"
    year.transfer("DD", "S")
    assert year.grant("DD", july("5..7")).hours == 10
    assert override(year, "line", "DD", None).line_code == "SS"
    assert year.problems() == []


def test_a_given_pool_holds_until_it_is_cleared_or_dropped_from_the_rules(db):
    year = ready(db, top=TRAINEES)
    with refused(pybid.InvalidValue, "There is no pool 'Trainees'. Did you mean Trainee?"):
        override(year, "pool", "AA", "Trainees")
    year.grant("BB", july("5"))
    assert override(year, "pool", "AA", "TRAINEE").pool == "Trainee"
    year.grant("AA", july("5"))
    assert [override(year, "pool", "DD", to).pool for to in ("main", None)] == ["Main", "Trainee"]
    year.set_rules(short())
    assert (year.do(pybid.get_bidder, "AA").pool, year.problems()) == ("Main", [])


@on_sqlite
def test_an_override_that_changes_nothing_is_not_recorded(db):
    year = ready(db, top=TRAINEES)
    before = year.events()
    for what, value in (("line", "SS"), ("line", None), ("pool", "Main"), ("pool", None)):
        override(year, what, "AA", value)
    assert year.events() == before


def test_a_request_id_makes_each_write_safe_to_send_again_even_after_the_close(db):
    year = opened(db, awards="both", lines=[MIDWEEK], top=TRAINEES)
    why = {"reason": WHY}
    requests = [
        (pybid.set_leave_balance, "AA", [], {"accrued": 7.75, "carried": 8}),
        (pybid.set_wishes, "DD", [2], {"leave": [days(july("12"))], "lines": ["tw"]}),
        (pybid.place_bid, "AA", [days(july("5..9"))], {"line": "tw"}),
        (pybid.pass_turn, "BB", [], {}),
        (pybid.skip_turn, "DD", [], why),
        (pybid.grant_leave, "CC", [days(july("19..20"))], why),
        (pybid.cancel_leave, "CC", [days(july("20..21"))], why),
        (pybid.override_line, "EE", ["TW"], why),
        (pybid.override_pool, "BB", ["Trainee"], why),
    ]

    def send(who=None):
        for number, (function, own, values, options) in enumerate(requests):
            try:
                yield year.do(function, who or own, *values, request_id=f"r{number}", **options)
            except pybid.IdempotencyConflict:
                yield "conflict"

    first = list(send())
    assert "conflict" not in first
    events = year.close().advance("BiddingClosed").events()
    again = list(send())
    assert again[1:] == first[1:]
    assert (again[0].accrued, again[0].used) == (7.75, 30)
    assert list(send("EE")).count("conflict") == len(requests) - 1
    with pytest.raises(pybid.IdempotencyConflict):
        year.bid("AA", july("5..8"), line="TW", request_id="r2")
    assert year.events() == events
