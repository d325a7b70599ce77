"""A live bid, beside a crew override, and at the end of a full year beside its start."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from datetime import date
from functools import cache, partial
from pathlib import Path

import pybid
from benchmarks import facility
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds, take_turns
from benchmarks.facility import AREAS, REASON, ROUNDS, WEEKS

HEADERS = [
    *("Days held at the end", "Crew override", "First bids", "Last bids"),
    *("First ÷ override", "Last ÷ override", "Last ÷ first"),
]
LIVE = 5
"""How many of each area bid live: the most senior at the start, and the most junior at the end."""


def compare_bids(bench: Bench) -> Iterator[Row]:
    """A turn is one bid or override in each area, each with its own commit."""
    with (
        bench.migrated() as url,
        pybid.connect(url) as early,
        bench.copy_of(_full_year(bench.folder, bench.users)) as late,
    ):
        year_id = facility.open_year(early, bench.folder, bench.users)
        _make_room(early, year_id, bench.folder, bench.users)
        held = len(pybid.list_leave(late, year_id))
        rivals: dict[str, Callable[[], object]] = {
            "override": _overrides(early, year_id),
            "first": _bids(early, year_id),
            "late override": _overrides(late, year_id),
            "last": _bids(late, year_id),
        }
        times = take_turns({n: partial(seconds, w, AREAS) for n, w in rivals.items()}, LIVE)
    first = Ratio.of(times["first"], times["override"])
    last = Ratio.of(times["last"], times.pop("late override"))
    growth = Ratio.of(times["last"], times["first"])
    bench.at_most(2, "A five-day bid ÷ a crew override", first)
    bench.at_most(1.5, "The last bids of a full year ÷ the first", growth)
    yield [f"{held:,}", *map(milliseconds, times.values()), *map(str, (first, last, growth))]


@cache
def _full_year(folder: Path, size: int) -> Path:
    """A SQLite file in which every round has been awarded, but for the very last bidders."""
    file = folder / "full.db"
    pybid.migrate(file)
    with pybid.connect(file) as db:
        year_id = facility.open_year(db, folder, size)
        juniors = [entry.initials for entry in _in_order(db, year_id)[-LIVE * AREAS :]]
        for number in range(1, ROUNDS + 1):
            is_last = number == ROUNDS
            if is_last:  # with room for all, so that the award stops only at the juniors
                _make_room(db, year_id, folder, size)
            wishes = facility.wishes_file(folder, size, number, juniors if is_last else ())
            pybid.import_wishes(db, year_id, wishes)
            pybid.award_wishes(db, year_id, skip_absent=not is_last)
            if not is_last:
                pybid.close_round(db, year_id)
                pybid.open_round(db, year_id)
    return file


def _make_room(db: pybid.Database, year_id: int, folder: Path, size: int) -> None:
    """Slots and hours enough for every bid."""
    pybid.set_leave_rules(db, year_id, facility.rules(size, slots=LIVE), reason=REASON)
    pybid.import_balances(db, year_id, facility.balances_file(folder, range(size), 400))


def _in_order(db: pybid.Database, year_id: int) -> list[pybid.RosterEntry]:
    return sorted(pybid.get_roster(db, year_id), key=lambda entry: entry.bid_order or 0)


def _bids(db: pybid.Database, year_id: int) -> Callable[[], None]:
    """Each call has the next bidder take the busiest week of which they hold no day."""
    held: dict[int, set[date]] = defaultdict(set)
    for each in pybid.list_leave(db, year_id):
        held[each.user_id].add(each.day)
    taken = Counter(day for days in held.values() for day in days)
    weeks = sorted(WEEKS, key=lambda week: -sum(taken[day] for day in week))
    waiting = {turn.user_id for turn in pybid.list_turns(db, year_id) if turn.state == "waiting"}
    queue = [entry.user_id for entry in _in_order(db, year_id) if entry.user_id in waiting]
    bids = [(who, next(w for w in weeks if held[who].isdisjoint(w))) for who in queue][::-1]

    def bid() -> None:
        award = pybid.place_bid(db, year_id, *bids.pop())
        assert len(award.days) == 5

    return bid


def _overrides(db: pybid.Database, year_id: int) -> Callable[[], object]:
    """Each call moves someone from the middle of the order to the next crew."""
    entries = _in_order(db, year_id)
    people = iter(entries[len(entries) // 2 :])

    def override() -> object:
        entry = next(people)
        crew = (entry.crew or 0) % 7 + 1
        return pybid.override_crew(db, year_id, entry.user_id, crew, reason=REASON)

    return override
