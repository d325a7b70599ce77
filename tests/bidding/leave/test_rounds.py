"""Rounds open and close in order, each with its own windows."""

from dataclasses import replace
from datetime import date

import pybid
from tests.support.bidding import Bidding
from tests.support.engines import on_sqlite
from tests.support.july import (
    FUTURE,
    give_window,
    july,
    opened,
    override,
    ready,
    refused,
    short,
)
from tests.support.years import WHY

LATER = replace(FUTURE, first_day=date(2199, 2, 4))


def rounds(year):
    return {r.area: (r.round_number, r.is_open) for r in pybid.list_rounds(year.db, year.id)}


def starts(year):
    roster = pybid.get_roster(year.db, year.id)
    return {e.initials: f"{e.window_start:%m-%d %H}" for e in roster if e.window_start}


@on_sqlite
def test_a_round_needs_an_active_year_and_an_order(db, locked_year):
    year = Bidding(db, locked_year.id, locked_year.ids)
    year.set_rules(short())
    with refused(pybid.OperationNotAllowed, "Start the bidding first: pybid start 2027"):
        year.open()
    with refused(pybid.BidOrderNotComputed, "pybid order"):
        year.advance("BiddingActive").open()
    pybid.compute_bid_order(db, year.id)
    with refused(pybid.InvalidValue, "Nobody bids in NO BID."):
        year.open(area_id=year["NO BID"])
    assert rounds(year.open()) == {"NORTH": (1, True), "SOUTH": (1, True)}


def test_areas_go_through_the_rounds_apart_and_no_area_means_those_furthest_behind(db):
    year = ready(db)
    south = {"area_id": year["S"]}
    with refused(pybid.NoOpenRound, "No round is open in 2027."):
        pybid.close_round(db, year.id)
    year.open(**south)
    with refused(pybid.NoOpenRound, "No round is open in N. Open one with: pybid round open 2027"):
        year.bid("AA", july("5"))
    with refused(pybid.RoundNotFinished, "Round 1 is still open in S."):
        year.open(**south)
    assert rounds(year.close().open(**south).open()) == {"N": (1, True), "S": (2, True)}
    assert rounds(year.close().open()) == {"N": (2, True), "S": (2, False)}
    with refused(pybid.OperationNotAllowed, "There is no round 3 to open."):
        year.close().open()
    assert year.problems() == []


@on_sqlite
def test_a_round_closes_when_nobody_waits_and_a_year_when_no_round_is_open(db):
    year = opened(db)
    year.pass_("AA", "BB", "EE")
    with refused(pybid.RoundNotFinished, "while anyone is waiting: CC, DD in N."):
        pybid.close_round(db, year.id)
    assert rounds(year) == {"N": (1, True), "S": (1, True)}
    pybid.close_round(db, year.id, area_id=year["S"])
    with refused(pybid.RoundNotFinished, "2027 cannot close while a round is open in N."):
        year.advance("BiddingClosed")
    year.close().advance("BiddingClosed")


@on_sqlite
def test_an_area_with_no_bidders_is_left_out_until_it_has_one(db):
    year = ready(db)
    override(year, "eligibility", "EE", False)
    assert rounds(year.open()) == {"N": (1, True)}
    year.transfer("DD", "S")
    assert rounds(year.open()) == {"N": (1, True), "S": (1, True)}


@on_sqlite
def test_with_no_schedule_round_1_keeps_the_windows_and_a_later_round_has_none(db):
    year = ready(db)
    pybid.compute_bid_windows(db, year.id, FUTURE)
    give_window(year, "BB", "2199-03-01")
    before = starts(year)
    assert starts(year.open()) == before
    assert len(before) == 5
    assert starts(year.close().open()) == {}
    assert (pybid.check_readiness(db, year.id), year.problems()) == ([], [])


def test_a_round_takes_the_callers_schedule_or_its_own_and_overrides_lapse_after_it(db):
    year = ready(db, schedule=FUTURE)
    give_window(year, "BB", "2199-03-01")
    first = {"AA": "01-07 08", "BB": "03-01 08", "CC": "01-07 10", "DD": "01-07 11"}
    assert starts(year.open()) == first | {"EE": "01-07 08"}
    year.close().open(area_id=year["N"], schedule=LATER)
    second = {"AA": "02-04 08", "BB": "02-04 09", "CC": "02-04 10", "DD": "02-04 11"}
    assert starts(year) == second | {"EE": "01-07 08"}
    assert not any(entry.overrides for entry in pybid.get_roster(db, year.id))
    assert [pybid.find_bid_schedule(db, year.id, area_id=year[a]) for a in "NS"] == [LATER, FUTURE]
    assert year.problems() == []


@on_sqlite
def test_a_later_rounds_windows_can_be_rescheduled_overridden_and_cleared(db):
    year = opened(db).close().open(schedule=replace(LATER, turn_minutes=300))
    snow = replace(LATER, turn_minutes=300, skip_dates=[date(2199, 2, 5)])
    pybid.reschedule_bid_windows(db, year.id, snow, since=date(2199, 2, 5), reason=WHY)
    moved = starts(year)
    assert list(moved.values()) == ["02-04 08", "02-04 13", "02-06 08", "02-06 13", "02-04 08"]
    give_window(year, "CC", "2199-03-01")
    assert starts(year)["CC"] == "03-01 08"
    year.do(pybid.clear_bid_window_override, "CC", reason=WHY)
    assert (starts(year), year.problems()) == (moved, [])
