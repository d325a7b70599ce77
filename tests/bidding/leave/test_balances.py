"""The hours that each bidder has to spend."""

from datetime import date

import pytest

import pybid
from tests.support.bidding import FIVE
from tests.support.engines import on_sqlite
from tests.support.july import july, opened, override, ready, refused, story
from tests.support.years import WHY


def give(year, who, **hours):
    return year.do(pybid.set_leave_balance, who, **hours)


def hours(year):
    return {
        b.initials: (b.accrued, b.carried, b.used) for b in pybid.list_balances(year.db, year.id)
    }


def test_accrual_is_computed_for_whole_periods_unless_it_is_given(db):
    leap = {"initials": "FF", "area": "S", "scd_date": date(2024, 2, 29)}
    unknown = {"initials": "GG", "area": "S"}
    # Two periods and a day. FF's third year is complete on 1 March, a day into the first.
    top = {"first_day": "2027-02-28", "last_day": "2027-03-28"}
    year = ready(db, [*FIVE[:3], leap, unknown], top=top)
    assert {who: accrued for who, (accrued, _, _) in hours(year).items()} == {
        "AA": 8 + 8,
        "BB": 6 + 10,
        "CC": 4 + 4,
        "FF": 4 + 10,
        "GG": None,
    }
    give(year, "CC", accrued=100.25)
    give(year, "CC", carried=-7.5)
    year.grant("CC", "2027-03-01")
    assert hours(year)["CC"] == (100.25, -7.5, 8)
    assert give(year, "CC", accrued=None).accrued == 8
    override(year, "seniority", "CC", scd_date=date(2000, 1, 1))
    assert (hours(year)["CC"], year.problems()) == ((16, -7.5, 8), [])


@on_sqlite
def test_hours_are_numbers_in_quarters_and_a_repeat_writes_nothing(db):
    year = ready(db)
    for wrong in ({"accrued": -1}, {"accrued": 7.3}, {"carried": "8"}, {"carried": 10_000}):
        with refused(pybid.InvalidValue, f"{next(iter(wrong))} must be"):
            give(year, "AA", **wrong)
    give(year, "AA", accrued=80, carried=4.5, reason=WHY)
    give(year, "AA", accrued=80.0)
    assert story(year, "AA")[3:] == [
        f'set their balance to 80 hours accrued, and 4.5 carried. Reason: "{WHY}"'
    ]


def test_a_round_that_needs_balances_says_who_has_none(db):
    unknown = [{"initials": "FF", "area": "N"}, {"initials": "GG", "area": "N"}]
    year = ready(db, [*FIVE, *unknown], balance="accrued")
    with refused(pybid.OperationNotAllowed, "these have none: FF, GG."):
        year.open()
    assert year.turns() == {}
    year.open(area_id=year["S"])
    give(year, "FF", accrued=0)
    override(year, "eligibility", "GG", False)
    year.open().award(skip_absent=True)
    override(year, "eligibility", "GG", True)
    with refused(pybid.BidOverLimit, "GG has no balance.", "balance"):
        year.bid("GG", july("5"))


@pytest.mark.parametrize(
    ("balance", "carried", "allowed"), [("accrued", -99, 24), ("accrued and carried", -8, 16)]
)
def test_a_bid_may_spend_the_balance_rounded_up_and_no_more(db, balance, carried, allowed):
    year = opened(db, balance=balance, top={"round_balance_up_to": 8})
    give(year, "AA", accrued=16.25, carried=carried)
    year.grant("AA", july("1"))
    message = f"AA has a balance of {allowed} hours ({balance}), and this bid of {allowed} would"
    with refused(pybid.BidOverLimit, f"{message} take their leave to {allowed + 8}.", "balance"):
        year.bid("AA", july(f"5..{4 + allowed // 8}"))
    year.bid("AA", july(f"5..{3 + allowed // 8}"))
    assert hours(year)["AA"][2] == allowed


def test_a_bid_that_costs_nothing_needs_no_balance(db):
    year = opened(db, balance="accrued and carried", holidays="free", top={"holidays": [july("5")]})
    give(year, "AA", accrued=0, carried=-40)
    with refused(pybid.BidOverLimit, "a balance of -40 hours", "balance"):
        year.bid("AA", july("5..6"))
    assert year.bid("AA", july("5")).hours == 0
