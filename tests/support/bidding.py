"""A year in which leave is being bid, driven by initials and days as text."""

import tomllib
from dataclasses import dataclass
from datetime import date

import pybid
from tests.support.years import WHY, Year, make_year

# Most senior first. N bids AA, BB, CC, DD; S bids EE.
FIVE = [
    {"initials": i, "area": area, "crew": crew, "user_type": kind, "scd_date": date(since, 3, 1)}
    for i, area, crew, kind, since in (
        ("AA", "N", 1, "CPC", 2000),
        ("BB", "N", 1, "CPC", 2020),
        ("CC", "N", 2, "CPC", 2026),
        ("DD", "N", 2, "Dev-R", 2026),
        ("EE", "S", 1, "CPC", 2000),
    )
]
WEEKENDS = {"code": "SS", "off": "sat,sun", "crews": [1, 2]}
days = pybid.parse_days


def rules(*, per_day=1, top=None, slots=(), lines=(), **limits):
    """One slot a day, weekends off, and two rounds with the same limits."""
    return {
        "slots": [{"per_day": per_day}, *slots],
        "lines": [WEEKENDS, *lines],
        "rounds": [{"name": name, **limits} for name in ("One", "Two")],
        **(top or {}),
    }


@dataclass
class Bidding(Year):
    def do(self, function, who, *arguments, **options):
        return function(self.db, self.id, self[who], *arguments, **options)

    def bid(self, who, text="", **options):
        return self.do(pybid.place_bid, who, days(text), **options)

    def pass_(self, *who):
        return [self.do(pybid.pass_turn, each) for each in who]

    def skip(self, who):
        return self.do(pybid.skip_turn, who, reason=WHY)

    def wish(self, who, *leave, lines=(), number=1):
        return self.do(pybid.set_wishes, who, number, leave=map(days, leave), lines=lines)

    def grant(self, who, text, **options):
        return self.do(pybid.grant_leave, who, days(text), reason=WHY, **options)

    def cancel(self, who, text, **options):
        return self.do(pybid.cancel_leave, who, days(text), reason=WHY, **options)

    def transfer(self, who, area):
        return self.do(pybid.override_area_membership, who, self[area], reason=WHY)

    def set_rules(self, given, **options):
        given = tomllib.loads(given) if isinstance(given, str) else given
        return pybid.set_leave_rules(self.db, self.id, given, **options)

    def open(self, **options):
        pybid.open_round(self.db, self.id, **options)
        return self

    def award(self, **options):
        return pybid.award_wishes(self.db, self.id, **options)

    def close(self):
        """Skip whoever is left, and close the round."""
        self.award(skip_absent=True)
        pybid.close_round(self.db, self.id)
        return self

    def held(self, **filters):
        held = {}
        for day in pybid.list_leave(self.db, self.id, **filters):
            held.setdefault(day.initials, []).append(day.day)
        return {who: pybid.format_days(own) for who, own in held.items()}

    def turns(self):
        return {t.initials: (t.state, t.may_bid) for t in pybid.list_turns(self.db, self.id)}

    def problems(self):
        return [problem.message for problem in pybid.verify(self.db, self.id)]


def make_bidding(db, given=None, *, people=FIVE, number=2027, state="BiddingActive"):
    """A year with its order and rules, in which no round has opened."""
    rows = [{"name": "Invented Person", "lottery": n} | row for n, row in enumerate(people)]
    year = make_year(db, number, rows).advance("Canonicalized")
    pybid.compute_bid_order(db, year.id)
    year = Bidding(db, year.id, year.ids)
    year.set_rules(given or rules())
    return year.advance(state)
