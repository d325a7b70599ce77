"""`kill -9` between the statements of a bid or an award, and inside them."""

import random
from collections import Counter
from contextlib import closing
from dataclasses import replace
from datetime import date, timedelta
from functools import partial

import pybid
from tests.support.bidding import days, make_bidding, rules
from tests.support.processes import ROUNDS, kill_at_statement, wait_for_the_killed
from tests.support.raw import RawSql
from tests.support.spy import statements
from tests.support.years import crowd

JANUARY = {"first_day": date(2027, 1, 10), "last_day": date(2027, 2, 6)}
WEEK = days("2027-01-11..2027-01-15")
# The rows of one whole bid for a line and that week.
WHOLE = {"audit_events": 1, "leave_turns": 1, "line_changes": 1, "leave_days": 5, "leave_awards": 1}


def rows_of(url, user_id):
    with closing(RawSql(url)) as raw:
        count = "SELECT count(*) FROM {} WHERE user_id = ?"
        return +Counter({table: raw.value(count.format(table), user_id) for table in WHOLE})


def test_a_killed_bid_is_whole_or_absent_and_safe_to_send_again(url):
    size, chance, were_whole = ROUNDS + 1, random.Random(1), set()
    line = {"code": "A", "off": "sun", "seats": size}
    given = rules(per_day=size, top=JANUARY, lines=[line], awards="both")

    def bid(who, db):
        return pybid.place_bid(db, year.id, year[who], WEEK, line="A", request_id=who)

    with pybid.connect(url) as db:
        year = make_bidding(db, given, people=crowd(size, areas=1)).open()
        with statements(db) as sent:
            unharmed = bid("U0", db)
    first_write = next(n for n, sql in enumerate(sent) if "INSERT" in sql)
    for attempt in range(ROUNDS):
        who = f"U{attempt + 1}"
        number = first_write + (len(sent) - first_write) * attempt // max(1, ROUNDS - 1)
        kill_at_statement(url, partial(bid, who), number, delay=attempt % 2 * chance.random() / 200)
        with pybid.connect(url) as db:
            wait_for_the_killed(db, year.id)
            left = rows_of(url, year[who])
            assert left in ({}, WHOLE)
            were_whole.add(left == WHOLE)
            assert bid(who, db) == replace(unharmed, user_id=year[who], initials=who)
        assert rows_of(url, year[who]) == WHOLE
    assert were_whole == {False, True}
    with pybid.connect(url) as db:
        assert pybid.verify(db, year.id) == []


def test_an_award_that_is_killed_again_and_again_ends_with_the_same_awards(url):
    areas, chance = ROUNDS // 5 + 2, random.Random(1)
    given = rules(top=JANUARY, lines=[{"code": "A", "off": "sun", "seats": 1}], awards="both")

    def wish():
        first = WEEK[0] + timedelta(days=chance.randrange(4))
        return f"{first}..{first + timedelta(days=chance.randrange(2))}"

    def award(db, **options):
        return pybid.award_wishes(db, year.id, skip_absent=True, **options)

    with pybid.connect(url) as db:
        year = make_bidding(db, given, people=crowd(3 * areas, areas)).open()
        for n in range(3 * areas):
            year.wish(f"U{n}", wish(), wish(), lines=["A"] * chance.randrange(2))
        filed = len(year.events())
        with statements(db) as sent:
            unharmed = award(db, dry_run=True)
    per_area = sum("INSERT" in sql for sql in sent) // areas
    waiting, kills = {each.area: 3 for each in unharmed}, 0
    while waiting:
        number = chance.randrange(per_area * 3 // 2) if kills else per_area // 2
        delay, kills = kills % 2 * chance.random() / 200, kills + 1
        kill_at_statement(url, award, number, delay=delay, counting="INSERT")
        with pybid.connect(url) as db, closing(RawSql(url)) as raw:
            wait_for_the_killed(db, year.id)
            waiting = dict(raw.execute("SELECT area_id, count(*) FROM waiting_bidders GROUP BY 1"))
        assert set(waiting.values()) <= {3}, "an area is awarded whole, or not at all"
    with pybid.connect(url) as db:
        year = replace(year, db=db)
        granted = {each.initials: each.award for each in unharmed if each.award}
        assert year.held() == {
            who: pybid.format_days(own.days) for who, own in granted.items() if own.days
        }
        for each in unharmed:
            line = year.do(pybid.get_bidder, each.initials).line_code
            assert (line == "A") == bool(each.award and each.award.line)
        assert [(e.user_id, e.event_type) for e in year.events()[filed:]] == [
            (each.user_id, event_type)
            for each in unharmed
            for event_type in (["BidPlaced"] if each.award else ["WishesSpent", "TurnSkipped"])
        ]
        assert year.problems() == []
