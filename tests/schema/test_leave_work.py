"""The work of bidding grows with the bids, and no faster. It is counted in rows, not timed."""

from contextlib import contextmanager
from datetime import date, timedelta
from io import BytesIO

import pybid
from pybid.bidding.leave.wishes import WishList, apply_wishes
from pybid.db.database import reader
from tests.support.bidding import make_bidding, rules
from tests.support.years import WHY

MONDAY = date(2027, 3, 1)
LINES = 21


@contextmanager
def counting(db, counts, name):
    """Count the rows that a server reads, or the steps that SQLite takes, in hundreds."""
    if db.dialect == "sqlite":
        steps, connection = [], db._session.engine.connection
        connection.set_progress_handler(lambda: steps.append(1), 100)
        yield
        connection.set_progress_handler(None, 0)
        counts[name] = len(steps)
    else:
        # MariaDB counts apart, as attempts, the rows that it reads and rejects inside an index.
        sql = "SHOW SESSION STATUS WHERE variable_name RLIKE '^Handler_(read_key|read_next|icp_at)'"
        before = sum(int(value) for _, value in db.execute(sql))
        yield
        counts[name] = sum(int(value) for _, value in db.execute(sql)) - before


def week(number):
    return [MONDAY + timedelta(7 * (number % 4) + day) for day in range(5)]


def count_work(db, number, size):
    people = [
        {"initials": f"U{n}", "area": "N", "crew": 1, "scd_date": date(2000, 1, 1)}
        for n in range(size)
    ]
    given = rules(
        per_day=size,
        top={"first_day": MONDAY, "last_day": "2027-03-28"},
        lines=[{"code": f"L{n}", "off": "sun", "seats": 5} for n in range(LINES)],
        max_groups=1,
        awards="both",
        balance="accrued",
    )
    year, counts = make_bidding(db, given, people=people, number=number), {}
    ids = [year[person["initials"]] for person in people]
    hours = "".join(f"{person['initials']},200\n" for person in people)
    pybid.import_balances(db, year.id, BytesIO(f"Initials,Accrued\n{hours}".encode()))
    year.open()
    pybid.pass_turn(db, year.id, ids[0])

    def live(when, bidder):
        with counting(db, counts, f"{when} override"):
            pybid.override_crew(db, year.id, bidder, 2, reason=WHY)
        with counting(db, counts, f"{when} bid"):
            pybid.place_bid(db, year.id, bidder, week(0), line="L0")

    live("first", ids[1])
    with counting(db, counts, "wishes"):
        lists = [WishList(n, 1, [week(n)], [f"L{n % (LINES - 1) + 1}"]) for n in ids[2:-1]]
        apply_wishes(db, year.id, lists, source={}, dry_run=False)
    with counting(db, counts, "award"):
        year.award()
    live("last", ids[-1])
    with counting(db, counts, "cancel"):
        pybid.cancel_leave(db, year.id, ids[-1], week(0), reason=WHY)
    for report in (pybid.list_wishes, pybid.list_leave, pybid.list_balances, pybid.list_turns):
        with counting(db, counts, report.__name__):
            report(db, year.id)
    with counting(db, counts, "wishes in parts"):
        reader(db).list_wishes_between(
            bid_year_id=year.id, first_user_id=min(ids), last_user_id=max(ids)
        )
    year.close().advance("BiddingClosed")
    return counts


def test_a_late_bid_costs_what_an_early_one_does_and_a_round_grows_evenly(db):
    """On a server, with statistics that may still say that every table is empty."""
    large, small = count_work(db, 2027, 83), count_work(db, 2028, 23)
    assert large["last bid"] < 1.7 * large["first bid"]
    assert large["last override"] < 1.5 * large["first override"]
    assert {
        name: large[name] / small[name] for name in large if large[name] > 5 * small[name]
    } == {}


def test_moving_on_reads_only_the_wishes_that_it_could_award(db):
    year = make_bidding(db)
    year.open()
    year.wish("AA", "2027-03-01")
    year.award()
    for who in ("BB", "CC", "DD", "EE"):
        year.wish(who, "2027-03-02")
    rows = reader(db).list_waiting_wishes(bid_year_id=year.id, area_id=year["N"], last_position=3)
    assert sorted(row.initials for row in rows) == ["BB", "CC"]
