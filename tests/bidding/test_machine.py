"""Random actions, allowed and not, against a plain model of the rules."""

from dataclasses import dataclass, field
from datetime import UTC, date, datetime, timedelta
from itertools import count

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    invariant,
    rule,
    run_state_machine_as_test,
)

import pybid
from pybid import BidYearLifecycle as State
from tests.support.engines import on_servers, on_sqlite
from tests.support.years import STEPS, WHY, make_year

AREAS = ("N", "S")
SIZE = 6
STATES = list(State)
DENIED = pybid.OperationNotAllowed
people = st.integers(0, SIZE - 1)
reasons = st.sampled_from([WHY] * 7 + ["short"])


@dataclass
class Person:
    id: int
    area: str
    lottery: int | None
    can_bid: bool
    crew: int | None = None
    window: tuple = (None, None)
    overridden: set = field(default_factory=set)
    beat: set = field(default_factory=set)
    """The ids of those whom the tie-break put behind them."""

    @property
    def seniority(self):
        return 99 if self.lottery is None else self.lottery


def day_window(first_day, position):
    start = datetime(2026, 10, first_day + position - 1, 8, tzinfo=UTC)
    return start, start + timedelta(hours=10)


def daily(first_day):
    return pybid.BidSchedule(date(2026, 10, first_day), "UTC", bidders_per_day=1, weekdays=range(7))


class Bidding(RuleBasedStateMachine):
    """Each rule works out the error that the model expects, if any, and then checks pybid."""

    def __init__(self, db, number, seen):
        super().__init__()
        self.db, self.number, self.seen = db, number, seen
        self.order = self.first_day = None
        self.is_void = False
        self.schedules = {}  # by area: the day of its first window, and the positions passed over

    @initialize(
        rows=st.lists(
            st.tuples(
                st.sampled_from(AREAS),
                st.none() | st.integers(1, 4),
                st.sampled_from([True] * 4 + [False]),
            ),
            min_size=SIZE,
            max_size=SIZE,
        ),
        head_start=st.sampled_from([3, 3, 2, 1, 0]),
        moves=st.lists(st.tuples(people, st.integers(1, 3)), min_size=2, max_size=2),
    )
    def build(self, rows, head_start, moves):
        self.year = make_year(self.db, self.number, rows=[])
        self.areas = {code: self.call(None, pybid.create_area, code).id for code in AREAS}
        self.people = []
        for n, (area, lottery, can_bid) in enumerate(rows):
            fields = {
                "area_id": self.areas[area],
                "lottery": lottery,
                "excluded_from_bidding": not can_bid,
            }
            user = self.call(None, pybid.create_user, f"P{n}", "Invented Person", **fields)
            self.people.append(Person(user.id, area, lottery, can_bid))
        self.call(None, pybid.mark_bootstrap_complete)
        # Left to chance, few runs would get as far as an order to override.
        self.state = State.CANONICALIZED if head_start else State.DRAFT
        self.year.advance(self.state)
        if head_start > 1:
            self.compute_order(range(SIZE), settle=True)
        if head_start > 2:
            self.compute_windows(1)
            for n, place in moves:
                self.override_order(n, place, WHY)
                self.override_area(place, AREAS[n % 2], WHY)

    def teardown(self):
        if getattr(self, "state", None) is State.BIDDING_ACTIVE and not self.is_void:
            self.year.advance(State.BIDDING_CLOSED)  # leave room for the next run

    def call(self, error, function, *args, **kwargs):
        """Make a call. Returns something true only if it was to succeed."""
        error = DENIED if self.is_void else error
        self.seen.add((function.__name__, error))
        if error is None:
            return function(self.db, self.year.id, *args, **kwargs) or True
        before = pybid.get_bid_year(self.db, self.year.id), self.year.events()
        with pytest.raises(error):
            function(self.db, self.year.id, *args, **kwargs)
        assert (pybid.get_bid_year(self.db, self.year.id), self.year.events()) == before
        return False

    def override(self, function, person, *value, reason, error=None, **named):
        if self.state not in (State.CANONICALIZED, State.BIDDING_ACTIVE):
            error = DENIED
        elif reason != WHY:
            error = pybid.InvalidOverrideReason
        return self.call(error, function, person.id, *value, reason=reason, **named)

    def may_compute(self, done):
        return self.state is State.CANONICALIZED or (
            self.state is State.BIDDING_ACTIVE and not done
        )

    def position(self, person):
        return self.order[person.area].index(person) + 1 if self.order and person.can_bid else None

    def leave(self, person):
        person.overridden.discard("bid_order")
        if self.position(person):
            self.order[person.area].remove(person)

    def join(self, person):
        if self.order and person.can_bid:
            line = self.order[person.area]
            juniors = [
                index
                for index, other in enumerate(line)
                if "bid_order" not in other.overridden
                and (other.seniority, other.id in person.beat) > (person.seniority, False)
            ]
            line.insert(min(juniors, default=len(line)), person)

    @rule(target_state=st.sampled_from([*STEPS][:3] * 3 + [State.BIDDING_CLOSED]))
    def step(self, target_state):
        distance = STATES.index(target_state) - STATES.index(self.state)
        repeat = target_state is State.CANONICALIZED and distance < 1
        error = None if distance == 1 or repeat else pybid.InvalidStateTransition
        if self.call(error, STEPS[target_state]) and distance == 1:
            self.state = target_state

    @rule(really=st.sampled_from([False] * 5 + [True]), reason=reasons)
    def void(self, really, reason):
        error = None if reason == WHY else pybid.InvalidOverrideReason
        if self.call(error, pybid.void_bid_year, reason=reason, dry_run=not really) and really:
            self.is_void = True
            draft = pybid.roll_over_bid_year(self.db, self.year.id, self.number)
            assert [(u.lottery, u.crew) for u in pybid.list_users(self.db, draft.id)] == [
                (p.lottery, p.crew) for p in self.people
            ]

    @rule(n=people, area=st.sampled_from(AREAS))
    def assign(self, n, area):
        error = DENIED if STATES.index(self.state) > 1 else None
        if self.call(error, pybid.assign_user_to_area, self.people[n].id, self.areas[area]):
            self.people[n].area = area

    @rule(named=st.permutations(range(SIZE)), settle=st.sampled_from([True, True, False]))
    def compute_order(self, named, settle):
        ranked = sorted((self.people[n] for n in named), key=lambda person: person.seniority)
        bidders = [person for person in ranked if person.can_bid]
        is_tied = len({(person.area, person.seniority) for person in bidders}) < len(bidders)
        error = pybid.SeniorityConflict if is_tied and not settle and not self.order else None
        error = error if self.may_compute(self.order) else DENIED
        ids = [self.people[n].id for n in named if settle]
        if self.call(error, pybid.compute_bid_order, tie_break=ids) and not self.order:
            self.order = {area: [p for p in bidders if p.area == area] for area in AREAS}
            for line in self.order.values():
                for index, person in enumerate(line):
                    person.beat = {p.id for p in line[index + 1 :] if p.lottery == person.lottery}

    @rule(first_day=st.integers(1, 3))
    def compute_windows(self, first_day):
        error = None if self.order else pybid.BidOrderNotComputed
        error = error if self.may_compute(self.first_day) else DENIED
        if self.call(error, pybid.compute_bid_windows, daily(first_day)):
            self.first_day = first_day
            self.schedules = dict.fromkeys(AREAS, (first_day, ()))
            for person in self.people:
                if person.can_bid and "window_start" not in person.overridden:
                    person.window = day_window(first_day, self.position(person))

    @rule(
        first_day=st.integers(1, 6), since=st.integers(1, 4), area=st.sampled_from([None, *AREAS])
    )
    def reschedule(self, first_day, since, area):
        error = None if self.order else pybid.BidOrderNotComputed
        error = error if self.state in (State.CANONICALIZED, State.BIDDING_ACTIVE) else DENIED
        options = {"since": date(2026, 10, since), "reason": WHY, "area_id": self.areas.get(area)}
        if not self.call(error, pybid.reschedule_bid_windows, daily(first_day), **options):
            return
        for code in [area] if area else AREAS:
            start, kept = max(first_day, since), []
            for position, person in enumerate(self.order[code], start=1):
                has_begun = person.window[0] and person.window[0].day < since
                if has_begun or "window_start" in person.overridden:
                    kept.append(position)
                else:
                    person.window = day_window(start, position - len(kept))
            self.schedules[code] = start, kept

    @rule(n=people, lottery=st.none() | st.integers(1, 4), reason=reasons)
    def override_seniority(self, n, lottery, reason):
        person = self.people[n]
        done = self.override(pybid.override_seniority, person, reason=reason, lottery=lottery)
        if done and person.lottery != lottery:
            self.leave(person)
            person.lottery = lottery
            person.overridden |= {*pybid.SENIORITY_FIELDS}
            self.join(person)

    @rule(n=people, area=st.sampled_from(AREAS), reason=reasons)
    def override_area(self, n, area, reason):
        person = self.people[n]
        done = self.override(
            pybid.override_area_membership, person, self.areas[area], reason=reason
        )
        if done and person.area != area:
            self.leave(person)
            person.area = area
            person.overridden.add("area")
            self.join(person)

    @rule(n=people, crew=st.none() | st.integers(0, 2), reason=reasons)
    def override_crew(self, n, crew, reason):
        person, error = self.people[n], pybid.InvalidValue if crew == 0 else None
        done = self.override(pybid.override_crew, person, crew, reason=reason, error=error)
        if done and person.crew != crew:
            person.crew = crew
            person.overridden.add("crew")

    @rule(n=people, can_bid=st.booleans(), reason=reasons)
    def override_eligibility(self, n, can_bid, reason):
        person = self.people[n]
        done = self.override(pybid.override_eligibility, person, can_bid, reason=reason)
        if done and person.can_bid != can_bid:
            self.leave(person)
            person.can_bid, person.window = can_bid, (None, None)
            person.overridden = person.overridden - {"window_start", "window_end"} | {"can_bid"}
            self.join(person)

    @rule(n=people, place=st.integers(1, 4), reason=reasons)
    def override_order(self, n, place, reason):
        person, error = self.people[n], pybid.BidOrderNotComputed
        if self.order:
            fits = person.can_bid and place <= len(self.order[person.area])
            error = None if fits else pybid.InvalidValue
        done = self.override(pybid.override_bid_order, person, place, reason=reason, error=error)
        if done and self.position(person) != place:
            self.leave(person)
            self.order[person.area].insert(place - 1, person)
            person.overridden.add("bid_order")

    @rule(n=people, day=st.none() | st.integers(1, 3), reason=reasons)
    def override_window(self, n, day, reason):
        person, window = self.people[n], day_window(day, 1) if day else (None, None)
        error = pybid.InvalidValue if day and not person.can_bid else None
        done = self.override(pybid.override_bid_window, person, *window, reason=reason, error=error)
        if done and person.window != window:
            person.window = window
            person.overridden |= {"window_start", "window_end"}

    @rule(n=people, reason=reasons)
    def clear_window(self, n, reason):
        person = self.people[n]
        done = self.override(pybid.clear_bid_window_override, person, reason=reason)
        if done and "window_start" in person.overridden:
            person.overridden -= {"window_start", "window_end"}
            person.window = (None, None)
            if person.area in self.schedules:
                (start, kept), position = self.schedules[person.area], self.position(person)
                person.window = day_window(start, position - sum(k < position for k in kept))

    @invariant()
    def the_database_agrees_with_the_model_and_its_own_record(self):
        self.year.order()  # asserts that each area's positions are 1..n
        stored = {
            e.user_id: (
                e.area,
                e.crew,
                e.lottery,
                e.can_bid,
                e.bid_order,
                e.window_start,
                e.window_end,
                {*e.overridden},
            )
            for e in pybid.get_roster(self.db, self.year.id)
        }
        assert stored == {
            p.id: (p.area, p.crew, p.lottery, p.can_bid, self.position(p), *p.window, p.overridden)
            for p in self.people
        }
        assert pybid.verify(self.db, self.year.id) == []

    @rule(n=people)
    def the_single_reads_agree_too(self, n):
        person = self.people[n]
        on = (self.db, self.year.id, person.id)
        assert pybid.get_effective_area_membership(*on).area_id == self.areas[person.area]
        assert pybid.get_effective_eligibility(*on).can_bid == person.can_bid
        assert pybid.get_effective_crew(*on).crew == person.crew
        assert pybid.get_effective_bid_order(*on).bid_order == self.position(person)
        assert pybid.get_effective_bid_windows(*on).window_end == person.window[1]


def run_years(db, years):
    """Returns each action that was tried, with its error or None."""
    numbers, seen = count(1900), set()
    run_state_machine_as_test(
        lambda: Bidding(db, next(numbers), seen),
        settings=settings(max_examples=years, stateful_step_count=30, phases=["generate"]),
    )
    return seen


@on_servers
def test_a_few_random_years_agree_with_a_plain_model_on_a_server(db):
    assert any(name.startswith("override") and not error for name, error in run_years(db, 3))


@on_sqlite
def test_random_actions_agree_with_a_plain_model(db):
    seen = run_years(db, 24)
    # A run that never got as far as the overrides would prove nothing.
    succeeded = {name for name, error in seen if error is None}
    assert {"compute_bid_windows", "override_bid_order", "override_area_membership"} <= succeeded
    assert {"reschedule_bid_windows", "override_seniority", "void_bid_year"} <= succeeded
    assert {DENIED, pybid.InvalidStateTransition} <= {error for _, error in seen}
