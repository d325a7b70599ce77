"""Seeded random rules, people and days, in a leave year so short that bidders collide."""

import random
import time
from datetime import UTC, date, datetime, timedelta

import pybid
from tests.bidding.leave.model import DAY, Leave, Model, Person, span
from tests.support.bidding import make_bidding
from tests.support.years import WHY

AREAS = ("N", "S")
CODES = ("SS", "MT", "A", "X")
CREWS = (1, 1, 2, 3, None)


class Chance(random.Random):
    def __init__(self, seed):
        super().__init__(seed)
        self.first_day = date(2027, 1, 10) + self.choice([0, 0, 3, 6]) * DAY

    def one_in(self, n):
        return self.randrange(n) == 0

    def some(self, odds, **choices):
        """Each key at these odds, with one of its values."""
        return {key: self.choice(own) for key, own in choices.items() if self.random() < odds}

    def day(self, first=0, last=27):
        return self.first_day + self.randint(first, last) * DAY

    def days(self):
        """A stretch or two, most often early in the year."""
        starts = [
            self.day(0, self.choice([6, 12, 21])) for _ in range(self.choice([1, 1, 1, 2, 3]))
        ]
        lengths = [0, 0, 1, 2, 3, 6][: 7 - len(starts)]
        return sorted({d for s in starts for d in span(s, s + self.choice(lengths) * DAY)})

    def wishes(self, limits):
        """Sets of days and codes of lines, of the kinds that the round awards."""
        awards = limits.get("awards", "leave")
        sets = [self.days() for _ in range(self.randint(0, 4) * (awards != "line"))]
        return sets, self.sample(CODES[:3], self.randint(0, 2) * (awards != "leave"))

    def people(self, size):
        """Most senior first. Some complete 0, 3 or 15 years of service within the leave year."""
        rows = []
        for n in range(size):
            since = self.day(-3, 20).replace(year=2027 - self.choice([0, 1, 3, 3, 8, 15, 15, 20]))
            rows.append(
                {
                    "initials": f"U{n}",
                    "area": AREAS[n % 3 == 2],
                    "crew": self.choice(CREWS),
                    "user_type": self.choice(["CPC", "CPC", "CPC", "Dev-R", None]),
                    "cumulative_bu_date": date(2000 + n, 1, 1),
                    "scd_date": None if self.one_in(12) else since,
                }
            )
        return rows

    def slots(self):
        row = {"per_day": self.choice([0, 1, 2, 3])} | self.some(0.5, per_crew=[1, 1, 2])
        row |= self.some(0.4, area=AREAS, pool=["Main", "Trainee"], rounds=[[1], [2], [1, 3]])
        dates = {"from": [self.day(0, 10)], "to": [self.day(10, 20)]}
        return row | self.some(0.4, weekdays=["fri-mon", "tue,thu", "wed"], **dates)

    def lines(self):
        def pattern():
            if self.one_in(3):
                return {"cycle": self.choice([[24, 0, 0], [10, 10, 7.25, 0, 0], [12, 12, 0, 0]])}
            off = self.choice(["sat,sun", "sun,mon", "mon,tue", "fri-sun", "wed", "tue,sat"])
            return {"off": off} | self.some(0.3, hours=[10, 8.5, 7.75])

        rows = [
            {"code": "SS", "crews": self.choice([[1], [1, 2]])},
            {"code": "MT", "area": "N", "crews": [2]},
            {"code": "MT", "area": "S", "crews": self.choice([[], [2, 3]])},
            {"code": "A"},
            {"code": "X", "pool": "Trainee", "crews": self.choice([[], [3]])},
        ]
        return [row | pattern() | self.some(0.85, seats=[1, 1, 2]) for row in rows]

    def round(self):
        limits = {"name": "Round"} | self.some(0.7, awards=["both"] * 5 + ["leave", "line"])
        limits |= self.some(0.25, max_days=[2, 4, 6], max_hours=[16, 30.5, 48], max_run=[2, 3, 5])
        limits |= self.some(
            0.3, max_holidays=[0, 1], max_groups=[1, 2], min_run=[2], group=["week"]
        )
        limits |= self.some(0.3, balance=["accrued", "accrued and carried"], late_bids=[False])
        return limits | self.some(0.4, holidays=["free", "free", "charged"])

    def rules(self):
        everywhere = {"per_day": self.choice([1, 2, 2, 3])} | self.some(0.5, per_crew=[1])
        return {
            "first_day": self.first_day,
            "last_day": self.day(27, 44),
            "holidays": sorted({self.day(-2, self.choice([9, 29])) for _ in range(5)}),
            "in_lieu": self.choice(["none", "federal", "natca"]),
            "pools": {"Trainee": ["Dev-R"]},
            "slots": [everywhere, *(self.slots() for _ in range(self.randint(0, 3)))],
            "lines": self.lines(),
            "rounds": [self.round() for _ in range(self.randint(3, 4))],
        } | self.some(0.5, round_balance_up_to=[8, 2.5])


def make_pair(db, rules, rows, number=2027):
    """The same year in the database and in the model."""
    year = make_bidding(db, rules, people=rows, number=number)
    people = {
        row["initials"]: Person(row["area"], row["crew"], row["user_type"], row["scd_date"])
        for row in rows
    }
    return year, Model(rules, people, year.order())


def leave_of(year, **filters):
    """The leave that the database holds, in the model's form."""
    return sorted(
        Leave(d.initials, d.day, d.hours, d.round_number, d.area, d.pool, d.is_holiday, d.crew)
        for d in pybid.list_leave(year.db, year.id, **filters)
    )


def fates_of(outcomes):
    """What `award_wishes` said of each wish, in the model's form."""
    return {each.initials: [fate.cause for fate in each.fates] for each in outcomes if each.fates}


def end_window(year, who):
    """End it after all that came before. Windows are to the second, so this waits for the next."""
    end = datetime.now(UTC).replace(microsecond=0) + timedelta(seconds=1)
    year.do(pybid.override_bid_window, who, end - timedelta(hours=1), end, reason=WHY)
    time.sleep(max(0, (end - datetime.now(UTC)).total_seconds()) + 0.01)
