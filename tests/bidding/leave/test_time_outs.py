"""Whether someone ran out of time depends on how things stood when their window ended."""

import pytest

import pybid
from tests.bidding.leave.chance import end_window
from tests.support.bidding import make_bidding, rules
from tests.support.engines import on_sqlite
from tests.support.years import WHY

pytestmark = on_sqlite
DAY, NEXT_DAY = "2027-07-06", "2027-07-07"


@pytest.fixture
def year(db):
    return make_bidding(db, rules(late_bids=False)).open()


def may_bid(year):
    return [who for who, (_, may) in year.turns().items() if may and who != "EE"]


def test_one_held_up_by_a_wish_that_a_cancellation_later_allows_keeps_waiting(year):
    year.grant("CC", DAY)
    year.wish("AA", DAY)
    end_window(year, "BB")
    year.cancel("CC", DAY)
    year.award()
    assert (year.held(), may_bid(year)) == ({"AA": DAY}, ["BB"])


def test_skipping_one_who_ran_out_of_time_does_not_hand_the_turn_back(year):
    end_window(year, "AA")
    end_window(year, "BB")
    year.skip("AA")
    assert may_bid(year) == ["CC"]


def test_a_live_bid_in_place_of_wishes_does_not_hand_the_turn_back(year):
    year.wish("AA", DAY)
    end_window(year, "BB")
    year.bid("AA", NEXT_DAY)
    assert may_bid(year) == ["CC"]


def test_one_who_ran_out_of_time_behind_wishes_that_are_then_replaced_keeps_waiting(year):
    year.wish("AA", DAY)
    end_window(year, "BB")
    assert may_bid(year) == ["AA", "CC"]
    year.wish("AA", NEXT_DAY)
    assert may_bid(year) == ["AA", "BB"]


@pytest.mark.parametrize(
    "give_way",
    [
        lambda year: year.pass_("AA"),
        lambda year: year.skip("AA"),
        lambda year: year.bid("AA", NEXT_DAY),
        lambda year: year.transfer("AA", "S"),
    ],
    ids=["pass", "skip", "bid", "transfer"],
)
def test_one_held_up_by_a_wish_that_a_senior_later_makes_room_for_keeps_waiting(year, give_way):
    year.wish("AA", DAY)
    year.wish("BB", DAY)
    end_window(year, "CC")
    give_way(year)
    year.award(area_id=year["N"])
    assert (year.held()["BB"], year.turns()["CC"]) == (DAY, ("waiting", True))


def test_one_who_ran_out_of_time_cannot_file_wishes_once_another_is_put_ahead(year):
    end_window(year, "AA")
    year.do(pybid.override_bid_order, "BB", 1, reason=WHY)
    with pytest.raises(pybid.OperationNotAllowed, match="run out of time"):
        year.wish("AA", DAY)
