"""Random years of bidding, step by step beside the model.

A failure prints the steps that led to it. PYBID_TEST_SEED=1000 runs other years.
"""

import os
from collections import Counter

import pybid
from tests.bidding.leave.chance import (
    AREAS,
    CODES,
    CREWS,
    Chance,
    end_window,
    fates_of,
    leave_of,
    make_pair,
)
from tests.bidding.leave.model import Model, Refused
from tests.support.engines import on_servers, on_sqlite
from tests.support.years import WHY

FIRST_SEED = int(os.environ.get("PYBID_TEST_SEED", "0"))
CAUSES = {
    *("not_your_turn", "line_full", "no_workday", "max_days", "max_hours", "max_holidays"),
    *("max_groups", "min_run", "balance", "slots_full", "crew_full"),
}
NEED_A_REASON = {
    *(pybid.skip_turn, pybid.grant_leave, pybid.cancel_leave, pybid.override_line),
    *(pybid.override_pool, pybid.set_leave_balance, pybid.set_leave_rules),
}
# How often each step is taken.
STEPS = {
    **{"bid": 36, "pass_turn": 2, "skip": 3, "wish": 12, "award": 3, "next_round": 2},
    **{"transfer": 3, "crew": 1, "eligibility": 1, "order": 1, "line": 2, "pool": 2},
    **{"balance": 2, "rules": 3, "grant": 3, "cancel": 4, "end_window": 1},
}


def outcome(function, *arguments, **options):
    """What it returned and None, or None and why it was refused."""
    try:
        return function(*arguments, **options), None
    except Refused as refused:
        return None, refused.args[0]
    except pybid.BidRefused as refused:
        return None, refused.cause
    except (pybid.Conflict, pybid.InvalidInput) as refused:
        return None, type(refused).__name__


class Machine:
    """Each step does one thing to both the year and the model, and compares the outcomes."""

    def __init__(self, db, seed, seen):
        print("Seed", seed)
        self.chance, self.seen, self.past = Chance(seed), seen, {}
        rules, people = self.chance.rules(), self.chance.people(9)
        self.year, self.model = make_pair(db, rules, people, number=1900 + seed % 100)
        self.where = db, self.year.id

    def both(self, function, modelled, *arguments, who=None, area=None, dry_run=False, **options):
        """Call pybid and the model. They must refuse alike. Returns what each returned."""
        real = {"dry_run": True} if dry_run else {}
        real |= {"area_id": self.year[area]} if area else {}
        real |= {"reason": WHY} if function in NEED_A_REASON else {}
        subject = [self.year[who]] if who else []
        got, why = outcome(function, *self.where, *subject, *arguments, **options, **real)
        print(" ", function.__name__, who or area or "", *arguments, options, dry_run, "->", why)
        model = self.model.copy() if dry_run else self.model
        subject = [who or area] if who or area else []
        expected, expected_why = outcome(modelled, model, *subject, *arguments, **options)
        assert why == expected_why
        self.seen[function.__name__, why] += 1
        return got, expected

    def anyone(self):
        return self.chance.choice(list(self.model.people))

    def bidder(self):
        """Most often, one who may bid."""
        ready = [who for who in self.model.people if self.model.may_bid(who)]
        return self.chance.choice(ready) if ready and not self.chance.one_in(8) else self.anyone()

    def waiting(self):
        model = self.model
        bidders = [who for area in model.areas.values() if area.is_open for who in area.order]
        return [who for who in bidders if model.state(who) == "waiting"]

    def override(self, function, who, value):
        """The bid order has tests of its own, so the model takes it as it comes."""
        print(" ", function.__name__, who, value)
        self.year.do(function, who, value, reason=WHY)
        order = self.year.order()
        for code, area in self.model.areas.items():
            area.order = order.get(code, [])

    def check_award(self, award, leave):
        if award:
            assert award.days == sorted(each.day for each in leave)
            assert award.hours == sum(each.hours for each in leave)

    def bid(self):
        chance, who = self.chance, self.bidder()
        awards = chance.choice([self.model.round(who).get("awards", "leave")] * 30 + ["both"])
        wants_line = awards == "line" or (awards == "both" and chance.one_in(2))
        code = chance.choice([*self.model.lines(who)] * 5 + ["X"]) if wants_line else None
        days = [] if awards == "line" or (code and chance.one_in(4)) else chance.days()
        days += [chance.day(-3, 46)] * chance.one_in(25)
        options = {"who": who, "line": code, "dry_run": chance.one_in(10)}
        self.check_award(*self.both(pybid.place_bid, Model.bid, days, **options))

    def pass_turn(self):
        self.both(pybid.pass_turn, Model.pass_turn, who=self.bidder())

    def skip(self):
        who = self.chance.choice([self.anyone(), *self.waiting()])
        self.both(pybid.skip_turn, Model.skip, who=who)

    def wish(self):
        who = self.chance.choice([self.anyone(), *self.waiting()])
        rounds = self.model.rules["rounds"]
        number = min(max(1, self.model.area(who).round_number + self.chance.one_in(4)), len(rounds))
        sets, codes = self.chance.wishes(rounds[number - 1])
        if not self.model.may_wish(who, number):  # give no second reason to refuse
            sets, codes = [], []
        self.both(pybid.set_wishes, Model.wish, number, who=who, leave=sets, lines=codes)

    def award(self):
        options = {"skip_absent": self.chance.one_in(4), "dry_run": self.chance.one_in(4)}
        area = self.chance.choice([*AREAS, None])
        outcomes, fates = self.both(pybid.award_wishes, Model.award, area=area, **options)
        if outcomes is not None:
            same(fates_of(outcomes), fates)

    def next_round(self):
        area = self.chance.choice([*AREAS, None])
        if not self.chance.one_in(5):
            self.both(pybid.close_round, Model.close_round, area=area)
        if not self.chance.one_in(5):
            self.both(pybid.open_round, Model.open_round, area=area)

    def transfer(self):
        who, code = self.anyone(), self.chance.choice(AREAS)
        self.model.transfer(who, code)
        self.override(pybid.override_area_membership, who, self.year[code])

    def crew(self):
        who, crew = self.anyone(), self.chance.choice(CREWS)
        self.model.people[who].crew = crew
        self.override(pybid.override_crew, who, crew)

    def eligibility(self):
        stopped = [who for who in self.model.people if who not in self.model.area(who).order]
        who = self.chance.choice([self.anyone(), *stopped])
        self.model.people[who].ran_out = False
        self.override(pybid.override_eligibility, who, who in stopped)

    def order(self):
        who = self.anyone()
        order = self.model.area(who).order
        if who in order:
            self.override(pybid.override_bid_order, who, self.chance.randint(1, len(order)))

    def line(self):
        code = self.chance.choice([*CODES, None])
        self.both(pybid.override_line, Model.override_line, code, who=self.anyone())

    def pool(self):
        pool = self.chance.choice(["Main", "Trainee", None])
        self.both(pybid.override_pool, Model.override_pool, pool, who=self.anyone())

    def balance(self):
        lacking = [who for who in self.model.people if self.model.accrued(who) is None]
        who = self.chance.choice(lacking or [self.anyone()])
        given = self.chance.some(0.8, accrued=[None, 0, 17.25, 60, 200], carried=[-30, -3.5, 0, 40])
        if given:
            self.both(pybid.set_leave_balance, Model.set_balance, who=who, **given)

    def rules(self):
        fresh = self.chance.rules()
        rules = self.model.rules | {key: fresh[key] for key in fresh if self.chance.one_in(3)}
        if self.chance.one_in(3):
            dropped = self.chance.choice(CODES)
            rules["lines"] = [line for line in rules["lines"] if line["code"] != dropped]
        if self.chance.one_in(6):
            rules["rounds"] = rules["rounds"][: self.chance.randint(1, 2)]
        if self.chance.one_in(6):
            rules["first_day"] = self.chance.day(-2, 3)
        self.both(pybid.set_leave_rules, Model.set_rules, rules)

    def grant(self):
        options = {"who": self.anyone(), "over_capacity": self.chance.one_in(4)}
        self.check_award(*self.both(pybid.grant_leave, Model.grant, self.chance.days(), **options))

    def cancel(self):
        held = self.chance.choice(self.model.leave) if self.model.leave else None
        who, days = held.who if held else self.anyone(), self.chance.days()
        days += [held.day] if held and not self.chance.one_in(4) else []
        cancelled, freed = self.both(pybid.cancel_leave, Model.cancel, days, who=who)
        self.check_award(cancelled, freed)
        if cancelled:
            same(sorted(cancelled.wished_by), sorted(self.model.wished_by(freed)))

    def end_window(self):
        if waiting := [who for who in self.waiting() if not self.model.people[who].ran_out]:
            who = self.chance.choice([waiting[0], *waiting[:3]])
            end_window(self.year, who)
            self.model.end_window(who)
            print("  end_window", who, "->", self.model.people[who].ran_out)
            self.seen["ran out", self.model.people[who].ran_out] += 1

    def compare(self):
        model = self.model
        same(leave_of(self.year), sorted(model.leave))
        turns = pybid.list_turns(*self.where)
        same(
            [(t.initials, t.round_number, t.state, t.may_bid) for t in turns],
            [
                (who, area.round_number, model.state(who), model.may_bid(who))
                for _, area in sorted(model.areas.items())
                for who in area.order
                if area.round_number
            ],
        )

    def compare_the_rest(self):
        model = self.model
        places = [(a, pool, day) for a in AREAS for pool in model.pools() for day in model.days()]
        listed = pybid.list_availability(*self.where)
        assert {(a.area, a.pool, a.day): (a.slots, a.taken) for a in listed} == {
            place: (model.slots(*place)["per_day"], len(model.holders(*place))) for place in places
        }
        listed = pybid.list_balances(*self.where)
        assert {b.initials: (b.accrued, b.carried, b.used) for b in listed} == {
            who: (model.accrued(who), person.carried, model.used(who))
            for who, person in model.people.items()
        }
        for who in model.people:
            bidder, line = self.year.do(pybid.get_bidder, who), model.line(who)
            assert (bidder.pool, bidder.line_code) == (model.pool(who), line and line["code"]), who
        self.past[self.year.events()[-1].sequence_number] = sorted(model.leave)

    def finish(self):
        """In a closed year, leave is still granted and cancelled. The past stays as it was."""
        self.both(pybid.award_wishes, Model.award, skip_absent=True)
        self.both(pybid.close_round, Model.close_round)
        self.year.advance("BiddingClosed")
        self.grant()
        self.cancel()
        self.compare_the_rest()
        for moment, leave in self.past.items():
            assert leave_of(self.year, at=moment) == leave
        assert self.year.problems() == []

    def run(self, steps):
        self.both(pybid.open_round, Model.open_round)
        for number in range(1, steps + 1):
            step = self.chance.choices(list(STEPS), STEPS.values())[0]
            if not self.waiting():
                step = self.chance.choice([step, "next_round", "next_round", "balance"])
            elif self.model.has_unsettled_time_out():
                step = self.chance.choice(["bid", "bid", "pass_turn", "skip", "award"])
            getattr(self, step)()
            self.compare()
            if number % 10 == 0:
                self.compare_the_rest()
        self.finish()


@on_sqlite
def test_many_random_years_agree_with_the_model_and_reach_every_refusal(db):
    seen = Counter()
    for seed in range(FIRST_SEED, FIRST_SEED + 20):
        Machine(db, seed, seen).run(80)
    refusals = {why for function, why in seen if function == "place_bid"}
    assert refusals == {*CAUSES, "NoOpenRound", "InvalidValue", None}
    assert seen["ran out", True]
    assert seen["ran out", False]
    assert seen["set_leave_rules", "OperationNotAllowed"]


@on_servers
def test_two_random_years_agree_with_the_model_on_a_server(db):
    for seed in range(FIRST_SEED + 20, FIRST_SEED + 22):
        Machine(db, seed, Counter()).run(60)


def same(got, expected):
    assert got == expected
