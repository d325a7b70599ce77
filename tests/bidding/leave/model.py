"""Leave bidding as the rules state it, as plainly as possible. It shares no code with pybid.

People are known by their initials, and areas by their codes. The bid order is an input. Where two
refusals apply and the rules rank neither first, it gives the one that pybid does.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from datetime import date, timedelta
from itertools import chain, combinations, count
from math import ceil, inf
from typing import NamedTuple

DAY = timedelta(days=1)
WEEKDAYS = ["mon", "tue", "wed", "thu", "fri", "sat", "sun"]


class Refused(Exception):
    """Its one argument is a bid's cause, or else the name of an error."""


def refuse_if(condition, why):
    if condition:
        raise Refused(why)


class Leave(NamedTuple):
    who: str
    day: date
    hours: float
    round_number: int | None
    area: str
    pool: str
    is_holiday: bool
    crew: int | None


@dataclass
class Person:
    area: str
    crew: int | None
    user_type: str | None
    scd_date: date | None
    pool: str | None = None  # by override
    line: str | None = None  # won or given
    line_was_won: bool = False
    seat: tuple | None = None
    accrued: float | None = None  # given
    carried: float = 0
    ran_out: bool = False


@dataclass
class Area:
    order: list = field(default_factory=list)
    round_number: int = 0
    is_open: bool = False
    seats_given_up: list = field(default_factory=list)


def span(first, last):
    return [first + n * DAY for n in range((last - first).days + 1)]


def weekdays(text):
    """The days of "sat,sun" or of "fri-mon"."""
    found = set()
    for part in text.split(","):
        first, last = (WEEKDAYS.index(part.split("-")[end]) for end in (0, -1))
        found |= {(first + n) % 7 for n in range((last - first) % 7 + 1)}
    return found


def fewest_groups(days, is_group):
    """Try every way to cut the sorted days into groups. Infinite if none will do."""
    if not days:
        return 0
    cuts = (n for n in range(1, len(days) + 1) if is_group(days[:n]))
    return min((1 + fewest_groups(days[n:], is_group) for n in cuts), default=inf)


def fits(row, area, pool):
    return row.get("area", area) == area and row.get("pool", pool) == pool


def name_of(line):
    return line["code"], line.get("area"), line.get("pool")


class Model:
    def __init__(self, rules, people, order):
        self.rules = rules
        self.people = people
        self.areas = {code: Area(list(own)) for code, own in order.items()}
        self.leave = []
        self.turns = {}  # by bidder and round number
        self.wishes = {}  # likewise, until they are spent
        self.missed = set()  # a bidder, and a day that they wished for when it was full
        self.lines_won = set()

    def copy(self):
        unchanging = [self.rules, *self.leave, *self.missed, *self.wishes.values()]
        return deepcopy(self, {id(each): each for each in unchanging})

    # The calendar

    def days(self):
        return span(self.rules["first_day"], self.rules["last_day"])

    def hours(self, line, day):
        if line is None:
            return 8
        if "cycle" in line:
            return line["cycle"][(day - self.rules["first_day"]).days % len(line["cycle"])]
        return 0 if day.weekday() in weekdays(line["off"]) else line.get("hours", 8)

    def holidays(self, line):
        dates, rule = sorted(self.rules.get("holidays", [])), self.rules.get("in_lieu", "none")
        own = {day for day in dates if self.hours(line, day)}
        for day in dates:
            if rule == "none" or self.hours(line, day):
                continue
            earlier_in_week = span(day - day.isoweekday() % 7 * DAY, day - DAY)
            if rule == "federal":
                forward = not earlier_in_week
            else:
                forward = all(self.hours(line, each) for each in earlier_in_week)
            onward = (day + n * (DAY if forward else -DAY) for n in count(1))
            own.add(next(d for d in onward if self.hours(line, d) and d not in own))
        return own

    def slots(self, area, pool, day):
        number, found = max(1, self.areas[area].round_number), {"per_day": 0}
        for row in self.rules["slots"]:
            if (
                fits(row, area, pool)
                and number in row.get("rounds", [number])
                and row.get("from", day) <= day <= row.get("to", day)
                and day.weekday() in weekdays(row.get("weekdays", "mon-sun"))
            ):
                found = row
        return found

    def holders(self, area, pool, day):
        return [
            held for held in self.leave if (held.area, held.pool, held.day) == (area, pool, day)
        ]

    # A person

    def area(self, who):
        return self.areas[self.people[who].area]

    def round(self, who):
        return self.rules["rounds"][max(1, self.area(who).round_number) - 1]

    def pools(self):
        return ["Main", *self.rules.get("pools", {})]

    def pool(self, who):
        person, pools = self.people[who], self.rules.get("pools", {})
        by_type = (name for name, types in pools.items() if person.user_type in types)
        return person.pool or next(by_type, "Main")

    def lines(self, who):
        rows = self.rules.get("lines", [])
        return {
            row["code"]: row for row in rows if fits(row, self.people[who].area, self.pool(who))
        }

    def line(self, who):
        person, lines = self.people[who], self.lines(who)
        by_crew = (row for row in lines.values() if person.crew in row.get("crews", []))
        return lines.get(person.line) or next(by_crew, None)

    def held(self, who):
        return {held.day for held in self.leave if held.who == who}

    def used(self, who):
        return sum(held.hours for held in self.leave if held.who == who)

    def accrued(self, who):
        since = self.people[who].scd_date
        if self.people[who].accrued is not None or since is None:
            return self.people[who].accrued
        total, starts = 0, self.days()[:-13:14]
        for start in starts:
            years = start.year - since.year - ((start.month, start.day) < (since.month, since.day))
            if years >= 15:
                total += 8
            elif years >= 3:
                total += 10 if start == starts[-1] else 6
            elif years >= 0:
                total += 4
        return total

    def balance(self, who):
        kind, step = self.round(who).get("balance", "none"), self.rules.get("round_balance_up_to")
        if kind == "none":
            return inf
        hours = (self.accrued(who) or 0) + self.people[who].carried * (kind != "accrued")
        return ceil(hours / step) * step if step else hours

    def state(self, who):
        return self.turns.get((who, self.area(who).round_number), "waiting")

    # A bid

    def price(self, who, days, line, round_number):
        """The leave that these days would be, without days off and days already held."""
        person, holidays = self.people[who], self.holidays(line)
        free = holidays if self.round(who).get("holidays") == "free" else ()
        return [
            Leave(
                *(who, day, 0 if day in free else self.hours(line, day), round_number),
                *(person.area, self.pool(who), day in holidays, person.crew),
            )
            for day in sorted(set(days) - self.held(who))
            if self.hours(line, day)
        ]

    def check_seat(self, who, line):
        """A seat that was given up is kept from others until the round closes."""
        seat = (self.people[who].area, name_of(line))
        taken = [(other, person.seat) for other, person in self.people.items()]
        others = {other for other, own in taken + self.area(who).seats_given_up if own == seat}
        is_full = len(others - {who}) >= line.get("seats", 0)
        refuse_if(is_full and line != self.line(who), "line_full")

    def check_limits(self, who, leave, line):
        limits, cost = self.round(who), sum(each.hours for each in leave)
        figures = {
            "max_days": sum(each.hours > 0 for each in leave),
            "max_hours": cost,
            "max_holidays": sum(each.is_holiday for each in leave),
        }
        for limit, figure in figures.items():
            refuse_if(figure > limits.get(limit, inf), limit)
        self.check_groups(who, [each.day for each in leave], line)
        refuse_if(cost and self.used(who) + cost > self.balance(who), "balance")

    def check_groups(self, who, days, line):
        limits, held = self.round(who), self.held(who)

        def is_week(group):
            return (group[-1] - group[0]).days < 7

        def is_run(group):
            at_work = [
                d for d in span(group[0], group[-1]) if self.hours(line, d) and d not in held
            ]
            return group == at_work and len(group) <= limits.get("max_run", inf)

        def is_long_run(group):
            return is_run(group) and len(group) >= limits.get("min_run", 1)

        loose, strict = (
            (is_week, is_week) if limits.get("group") == "week" else (is_run, is_long_run)
        )
        most = limits.get("max_groups", len(days))
        refuse_if(fewest_groups(days, loose) > most, "max_groups")
        refuse_if(fewest_groups(days, strict) > most, "min_run")

    def lack(self, wanted):
        """Why one day cannot be had, if it cannot."""
        place = wanted.area, wanted.pool, wanted.day
        row, crews = self.slots(*place), [held.crew for held in self.holders(*place)]
        if len(crews) >= row["per_day"]:
            return "slots_full"
        if wanted.crew is not None and crews.count(wanted.crew) >= row.get("per_crew", inf):
            return "crew_full"
        return None

    def check_slots(self, leave):
        for cause in ("slots_full", "crew_full"):
            refuse_if(cause in map(self.lack, leave), cause)

    def check_names(self, who, days, codes, limits):
        awards = limits.get("awards", "leave")
        refuse_if(not set(days) <= set(self.days()), "InvalidValue")
        refuse_if(not set(codes) <= set(self.lines(who)), "InvalidValue")
        refuse_if((days and awards == "line") or (codes and awards == "leave"), "InvalidValue")

    def judge(self, who, days, code):
        """The leave that a bid gives, if all of it is allowed."""
        self.check_names(who, days, [code] if code else [], self.round(who))
        line = self.lines(who)[code] if code else self.line(who)
        if code:
            self.check_seat(who, line)
        leave = self.price(who, days, line, self.area(who).round_number)
        refuse_if(days and not leave, "no_workday")
        self.check_limits(who, leave, line)
        self.check_slots(leave)
        return leave

    def give(self, who, leave, code):
        person = self.people[who]
        if code:
            line = self.lines(who)[code]
            self.lines_won.add(name_of(line))
            if line != self.line(who):
                self.leave_line(who)
                person.seat = (person.area, name_of(line))
            person.line, person.line_was_won = code, True
        self.leave += leave
        self.end_turn(who, "bid")

    def leave_line(self, who):
        person = self.people[who]
        if person.seat and self.area(who).is_open:
            self.area(who).seats_given_up.append((who, person.seat))
        person.line, person.line_was_won, person.seat = None, False, None

    # Turns

    def end_turn(self, who, state):
        self.turns[who, self.area(who).round_number] = state

    def has_turn(self, who):
        area, state = self.area(who), self.state(who)
        is_late = state == "skipped" and self.round(who).get("late_bids", True)
        if not (area.is_open and who in area.order and (state == "waiting" or is_late)):
            return False
        return "waiting" not in map(self.state, area.order[: area.order.index(who)])

    def may_bid(self, who):
        """Move on in a copy, unless that could change nothing."""
        area = self.area(who)
        ahead = area.order[: area.order.index(who)] if who in area.order else []
        waiting = [each for each in ahead if self.state(each) == "waiting"]
        if not all(map(self.can_be_passed, waiting)) or not (waiting or self.people[who].ran_out):
            return self.has_turn(who)
        trial = self.copy()
        trial.move_on(trial.area(who), acting=who)
        return trial.has_turn(who)

    def can_be_passed(self, who):
        return self.people[who].ran_out or self.has_wishes(who)

    def has_wishes(self, who):
        return any(self.wishes.get((who, self.area(who).round_number), ()))

    def move_on(self, area, acting=None, skip_absent=False):
        """Returns the cause of each wish that it tried, by bidder. A granted one has None."""
        fates = {}
        if not area.is_open or (acting and acting not in area.order):
            return fates
        for who in area.order:
            if who == acting and self.has_wishes(who):
                break
            if self.state(who) == "waiting":
                fates[who] = self.grant_wishes(who)
            if self.state(who) == "waiting" and (skip_absent or self.people[who].ran_out):
                self.end_turn(who, "skipped")
            if self.state(who) == "waiting" or who == acting:
                break
        return {who: own for who, own in fates.items() if own}

    def grant_wishes(self, who):
        sets, codes = self.wishes.pop((who, self.area(who).round_number), ((), ()))
        days, code, causes = [], None, []
        for wished in codes:
            causes.append("not_needed" if code else self.objection(who, [], wished))
            code = code if causes[-1] else wished
        line = self.lines(who)[code] if code else self.line(who)
        for wished in sets:
            alone = self.objection(who, wished, code)
            cause = alone if alone == "no_workday" else self.objection(who, days + wished, code)
            causes.append(cause)
            if not cause:
                days += wished
            elif cause in ("slots_full", "crew_full"):
                self.missed |= {(who, d) for d in self.price(who, wished, line, 0) if self.lack(d)}
        if days or code:
            self.give(who, self.judge(who, days, code), code)
        return causes

    def objection(self, who, days, code):
        try:
            self.judge(who, days, code)
        except Refused as refused:
            return refused.args[0].replace("InvalidValue", "not_offered")
        return None

    def take_turn(self, who):
        refuse_if(not self.area(who).is_open, "NoOpenRound")
        self.move_on(self.area(who), acting=who)
        refuse_if(not self.has_turn(who), "not_your_turn")

    # What people do

    def bid(self, who, days, line=None):
        refuse_if(not self.area(who).is_open, "NoOpenRound")
        refuse_if(not days and not line, "InvalidValue")
        self.check_names(who, days, [line] if line else [], self.round(who))
        self.take_turn(who)
        leave = self.judge(who, days, line)
        self.give(who, leave, line)
        return leave

    def pass_turn(self, who):
        self.take_turn(who)
        refuse_if(self.state(who) != "waiting", "not_your_turn")
        self.end_turn(who, "passed")

    def skip(self, who):
        refuse_if(not self.area(who).is_open, "NoOpenRound")
        refuse_if(who not in self.area(who).order or self.state(who) != "waiting", "not_your_turn")
        self.end_turn(who, "skipped")

    def end_window(self, who):
        """Their window ends at this moment."""
        self.people[who].ran_out = self.state(who) == "waiting" and self.may_bid(who)

    def has_unsettled_time_out(self):
        """Whether someone ran out of time behind wishes that are yet to be awarded.

        Any change to those wishes, or to what they depend on, may then give them their turn back.
        The model does not say which do, so a run must move on first.
        """
        for area in self.areas.values():
            waiting = [who for who in area.order if self.state(who) == "waiting"]
            for senior, junior in combinations(waiting, 2):
                if self.has_wishes(senior) and self.people[junior].ran_out:
                    return True
        return False

    def may_wish(self, who, number):
        area = self.area(who)
        is_over = number < area.round_number + (not area.is_open) or (who, number) in self.turns
        ran_out = number == area.round_number and self.people[who].ran_out
        return who in area.order and not (is_over or ran_out)

    def wish(self, who, number, leave, lines):
        refuse_if(not self.may_wish(who, number), "OperationNotAllowed")
        self.check_names(who, list(chain(*leave)), lines, self.rules["rounds"][number - 1])
        self.wishes[who, number] = (leave, lines)

    def open_areas(self, code):
        areas = [area for c, area in self.areas.items() if area.is_open and code in (None, c)]
        refuse_if(not areas, "NoOpenRound")
        return areas

    def award(self, code=None, skip_absent=False):
        fates = {}
        for area in self.open_areas(code):
            fates |= self.move_on(area, skip_absent=skip_absent)
        return fates

    def open_round(self, code=None):
        areas = [own for c, own in self.areas.items() if c == code or (not code and own.order)]
        behind = min(area.round_number for area in areas)
        areas = [area for area in areas if area.round_number == behind]
        refuse_if(any(area.is_open for area in areas), "RoundNotFinished")
        refuse_if(behind == len(self.rules["rounds"]), "OperationNotAllowed")
        bidders = [who for area in areas for who in area.order]
        if self.rules["rounds"][behind].get("balance", "none") != "none":
            refuse_if(None in map(self.accrued, bidders), "OperationNotAllowed")
        for area in areas:
            area.round_number, area.is_open = behind + 1, True
        for who in bidders:
            self.people[who].ran_out = False

    def close_round(self, code=None):
        areas = self.open_areas(code)
        for area in areas:
            self.move_on(area)
        states = [self.state(who) for area in areas for who in area.order]
        refuse_if("waiting" in states, "RoundNotFinished")
        for area in areas:
            area.is_open, area.seats_given_up = False, []

    def grant(self, who, days, over_capacity=False):
        refuse_if(not days or not set(days) <= set(self.days()), "InvalidValue")
        leave = self.price(who, days, self.line(who), None)
        refuse_if(not leave, "no_workday")
        if not over_capacity:
            self.check_slots(leave)
        self.leave += leave
        return leave

    def cancel(self, who, days):
        freed = [held for held in self.leave if held.who == who and held.day in days]
        refuse_if(not freed, "InvalidValue")
        self.leave = [held for held in self.leave if held not in freed]
        return freed

    def wished_by(self, freed):
        """Those who missed one of these slots, and could still use it."""
        places = {(held.area, held.pool, held.day) for held in freed}
        return {
            who
            for who, missed in self.missed
            if (missed.area, missed.pool, missed.day) in places
            and (missed.area, missed.pool) == (self.people[who].area, self.pool(who))
            and who in self.area(who).order
            and who != freed[0].who
            and missed.day not in self.held(who)
        }

    def transfer(self, who, code):
        person = self.people[who]
        if code != person.area:
            if person.line_was_won:
                self.leave_line(who)
            person.area, person.ran_out = code, False

    def override_line(self, who, code):
        refuse_if(code and code not in self.lines(who), "InvalidValue")
        if code is None or self.lines(who)[code] != self.line(who):
            self.leave_line(who)
            self.people[who].line = code

    def override_pool(self, who, pool):
        refuse_if(pool and pool not in self.pools(), "InvalidValue")
        if pool != self.pool(who):
            self.people[who].pool = pool

    def set_balance(self, who, **given):
        vars(self.people[who]).update(given)

    def set_rules(self, rules):
        opened = max(area.round_number for area in self.areas.values())
        days = set(span(rules["first_day"], rules["last_day"]))
        named = [number for row in rules["slots"] for number in row.get("rounds", [])]
        refuse_if(max(named, default=0) > len(rules["rounds"]), "InvalidValue")
        refuse_if(len(rules["rounds"]) < opened, "OperationNotAllowed")
        refuse_if(self.lines_won - set(map(name_of, rules["lines"])), "OperationNotAllowed")
        refuse_if(any(held.day not in days for held in self.leave), "OperationNotAllowed")
        self.rules = rules
