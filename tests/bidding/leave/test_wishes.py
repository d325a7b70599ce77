"""Ranked wishes are bid when the turn comes, and each one's fate goes on the record."""

import pytest

import pybid
from tests.support.bidding import make_bidding
from tests.support.engines import on_sqlite
from tests.support.july import (
    MIDWEEK,
    july,
    opened,
    override,
    ready,
    refused,
    short,
    story,
)
from tests.support.years import WHY


def filed(year, **filters):
    wishes = pybid.list_wishes(year.db, year.id, **filters)
    return [
        (w.initials, w.round_number, w.rank, w.line or pybid.format_days(w.days)) for w in wishes
    ]


def causes(outcomes):
    return {outcome.initials: [fate.cause for fate in outcome.fates] for outcome in outcomes}


def test_wishes_are_filed_replaced_and_withdrawn_round_by_round(db):
    year = ready(db, state="Canonicalized", awards="both", lines=[MIDWEEK])
    year.wish("AA", july("5"), july("6"))
    year.wish("AA", july("12"), number=2)
    year.wish("AA", july("7..9 14"), lines=["tw", "ss"])
    year.wish("BB", july("5"))
    year.wish("BB")
    second = [("AA", 2, 1, july("12"))]
    first = [("AA", 1, 1, "TW"), ("AA", 1, 2, "SS"), ("AA", 1, 1, july("7..9 14"))]
    assert filed(year) == first + second
    assert (filed(year, round_number=2), filed(year, user_id=year["BB"])) == (second, [])
    assert year.problems() == []


@on_sqlite
def test_wishes_can_be_filed_until_the_bidder_stops_waiting(db):
    year = opened(db)
    year.skip("BB")
    override(year, "eligibility", "CC", False)
    with refused(pybid.OperationNotAllowed, "BB: Their turn in round 1 is over."):
        year.wish("BB", july("5"))
    with refused(pybid.OperationNotAllowed, "CC: They are not eligible to bid."):
        year.wish("CC", july("5"))
    year.close()
    with refused(pybid.OperationNotAllowed, "AA: Round 1 is over in N."):
        year.wish("AA", july("5"))
    assert len(year.wish("BB", july("5"), number=2).wishes) == 1


@on_sqlite
def test_a_wrong_wish_is_refused_and_a_hopeless_one_draws_a_warning(db):
    year = ready(db, min_run=2)
    for leave, options, message in (
        ([july("5")], {"number": 3}, "AA: There is no round 3; the rules have 2."),
        (["2027-08-02"], {}, "and does not have 2027-08-02."),
        ([""], {}, "AA: A wish has no days."),
        ([], {"lines": ["SS"]}, "AA: Round 1 (One) awards only leave."),
        ([july("5..6")] * 201, {}, "They have 201 wishes, and the limit is 200 a round."),
    ):
        with refused(pybid.InvalidValue, message):
            year.wish("AA", *leave, **options)
    assert year.wish("AA", *[july("5..6")] * 200).warnings == []
    too_short, days_off = year.wish("AA", july("5..6"), july("8"), july("3..4")).warnings
    assert too_short.startswith("AA's wish 2, 2027-07-08, cannot be granted by itself.")
    assert "is a day off for AA" in days_off


def test_an_award_takes_the_first_line_then_each_set_of_days_and_records_every_fate(db):
    year = opened(db, awards="both", max_days=3, lines=[MIDWEEK])
    year.wish("AA", july("5..8"), july("12..16"), july("9"), lines=["TW", "SS"])
    year.wish("BB", july("7..8"), july("3"), july("6..7"), lines=["TW", "SS"])
    assert causes(year.award()) == {
        "AA": [None, "not_needed", None, "max_days", None],
        "BB": ["line_full", None, "slots_full", "no_workday", None],
        "CC": [],
        "EE": [],
    }
    assert year.held() == {"AA": july("5 8..9"), "BB": july("6..7")}
    assert (
        "Wish 2, 2027-07-12..2027-07-16: not granted on top of the above."
        " Round 1 (One) allows 3 days, and this bid has 5."
    ) in story(year, "AA")[-1]
    assert story(year, "BB")[-1] == (
        "awarded their wishes in round 1: the line SS and 2027-07-06..2027-07-07 (2 days, 16"
        " hours). Wish 1, the line TW: not granted. The line TW has no seat left. It has 1 seat in"
        " N, held by AA. Wish 2, the line SS: granted. Wish 1, 2027-07-07..2027-07-08: not granted."
        " N has no slot left on 2027-07-08 (held by AA). Wish 2, 2027-07-03: not granted. Each of"
        " those days is a day off for BB, or is already theirs. Wish 3, 2027-07-06..2027-07-07:"
        " granted."
    )
    assert year.problems() == []


def test_spent_wishes_leave_the_bidder_waiting_like_one_who_filed_none(db):
    year = opened(db)
    year.bid("AA", july("5"))
    year.wish("BB", july("5"))
    year.wish("CC", july("6"))
    north = {"area_id": year["N"]}
    assert causes(year.award(**north)) == {"BB": ["slots_full"]}
    assert story(year, "BB")[-1].startswith("found that none of their wishes could be granted")
    year.cancel("AA", july("5"))
    assert (causes(year.award(**north)), year.turns()["BB"]) == ({"BB": []}, ("waiting", True))
    assert year.problems() == []
    year.wish("BB", july("5"))
    outcomes = year.award(skip_absent=True, **north)
    assert [(o.initials, o.skipped) for o in outcomes] == [("BB", 0), ("CC", 0), ("DD", 1)]
    assert (year.held(), year.problems()) == ({"BB": july("5"), "CC": july("6")}, [])


@on_sqlite
def test_a_live_bid_awards_the_wishes_ahead_and_leaves_its_own_and_those_behind(db):
    year = opened(db)
    for who, day in (("AA", "5"), ("BB", "6"), ("CC", "7")):
        year.wish(who, july(day))
    assert [who for who, (_, may) in year.turns().items() if may] == ["AA", "BB", "CC", "DD", "EE"]
    with refused(pybid.SlotsFull, "held by AA"):
        year.bid("BB", july("5"))
    assert year.held() == {"AA": july("5")}
    year.bid("BB", july("8"))
    assert year.held() == {"AA": july("5"), "BB": july("8")}
    year.pass_("DD")
    assert year.held()["CC"] == july("7")


@on_sqlite
def test_closing_awards_wishes_and_that_stands_if_it_is_refused(db):
    year = opened(db)
    year.wish("AA", july("5"))
    with pytest.raises(pybid.RoundNotFinished):
        pybid.close_round(db, year.id)
    assert year.held() == {"AA": july("5")}


@on_sqlite
def test_a_dry_run_of_the_award_shows_the_whole_outcome_and_writes_nothing(db, raw_sql):
    year, steps = opened(db), []
    for who in ("AA", "BB", "DD", "EE"):
        year.wish(who, july("5"), july("6"))
    before = raw_sql.dump()
    with refused(pybid.InvalidValue, "skip_absent must be True or False"):
        year.award(skip_absent="no")
    rehearsed = year.award(skip_absent=True, dry_run=True)
    assert raw_sql.dump() == before
    assert year.award(skip_absent=True, progress=lambda *step: steps.append(step)) == rehearsed
    assert (len(rehearsed), steps[-1]) == (5, (5, 5))


@on_sqlite
def test_a_wish_that_the_rules_no_longer_offer_is_passed_over(db):
    year = opened(db, awards="both", lines=[MIDWEEK])
    year.wish("AA", july("30"), july("5"), lines=["TW"])
    year.set_rules(short({"last_day": july("20")}, awards="both"), reason=WHY)
    assert causes(year.award())["AA"] == ["not_offered", "not_offered", None]


@on_sqlite
def test_a_flat_list_of_days_is_not_taken_for_wishes(db):
    with pytest.raises(pybid.InvalidValue, match=r"leave=\[days\]"):
        make_bidding(db).do(pybid.set_wishes, "AA", 1, leave=pybid.parse_days("2027-07-07"))
