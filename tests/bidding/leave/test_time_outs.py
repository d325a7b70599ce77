"""Whether someone ran out of time depends on how things stood when their window ended."""

import pytest

from tests.bidding.leave.chance import end_window
from tests.support.bidding import make_bidding, rules
from tests.support.engines import on_sqlite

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
