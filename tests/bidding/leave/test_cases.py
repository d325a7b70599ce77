"""The worked answers in cases.json."""

import json
from datetime import date
from pathlib import Path

import pytest

import pybid
from tests.support.bidding import FIVE, days, make_bidding, rules

CASES = json.loads(Path(__file__).with_name("cases.json").read_text())


def cases(name):
    return pytest.mark.parametrize("case", CASES[name], ids=lambda c: c.get("name", str(c)[:70]))


def in_year(db, number, people=FIVE[:1], given=None):
    return make_bidding(db, given, people=people, number=number, state="Canonicalized")


def test_the_leave_year_is_the_federal_one(db):
    for case in CASES["leave_years"]:
        year = in_year(db, case["year"])
        first, *_, last = (d for d in pybid.list_availability(db, year.id))
        assert (str(first.day), str(last.day)) == (case["first_day"], case["last_day"])


def test_accrual_follows_the_years_of_service(db):
    for number in {case["year"] for case in CASES["accrual"]}:
        own = [case for case in CASES["accrual"] if case["year"] == number]
        people = [
            {"initials": f"U{n}", "area": "N", "scd_date": date.fromisoformat(case["scd_date"])}
            for n, case in enumerate(own)
        ]
        balances = pybid.list_balances(db, in_year(db, number, people).id)
        assert [each.accrued for each in balances] == [case["hours"] for case in own]


@cases("in_lieu")
def test_a_holiday_on_a_day_off_moves(db, case):
    line = {"code": "X", "off": case["off"], "crews": [1]}
    top = {"holidays": [case["holiday"]], "in_lieu": case["in_lieu"], "lines": [line]}
    year = in_year(db, 2027, given=rules(top=top))
    year.grant("AA", "2027-05-01..2027-12-31")
    holidays = [str(d.day) for d in pybid.list_leave(db, year.id) if d.is_holiday]
    assert holidays == [case["own_holiday"]]


def take(year, step):
    match step["do"]:
        case "bid":
            year.bid(step["who"], step["days"], line=step.get("line"))
        case "pass":
            year.pass_(step["who"])
        case "skip":
            year.skip(step["who"])
        case "wish":
            year.wish(step["who"], *step["leave"], lines=step["lines"])
        case "award":
            year.award(skip_absent=True)
        case "open":
            pybid.close_round(year.db, year.id)
            year.open()


@cases("bids")
def test_a_bid_is_granted_whole_or_refused_with_its_cause(db, case):
    people = [user | {"scd_date": days(user["scd_date"])[0]} for user in CASES["users"]]
    year = make_bidding(db, case["rules"], people=people).open()
    for step in case["steps"]:
        if "refused" not in step:
            take(year, step)
            continue
        with pytest.raises(pybid.BidRefused) as refused:
            take(year, step)
        assert refused.value.cause == step["refused"]
        assert step["refused"] + ")" not in str(refused.value)  # worded, not the guard's own text
    used = {b.initials: b.used for b in pybid.list_balances(db, year.id)}
    held = {who: {"days": text, "hours": used[who]} for who, text in year.held().items()}
    assert held == case["held"]
    assert year.problems() == []
