"""Everyday work in a first year, and after many."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import count

import pybid
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds, take_turns
from benchmarks.facility import AREAS, REASON, build_year, roster_file, schedule
from pybid.db.database import rehearsal

EARLIER_YEARS = 30
HEADERS = ["Work", "First year", "After them", "After ÷ first"]


def compare_history(bench: Bench) -> Iterator[Row]:
    roster, ratios = roster_file(bench.folder, bench.users // 10), []
    with ExitStack() as stack:
        works = []
        for earlier in (0, EARLIER_YEARS):
            db = stack.enter_context(pybid.connect(stack.enter_context(bench.migrated())))
            for number in range(1990, 1990 + earlier):
                schedule(db, build_year(db, number, roster))
            works.append(_everyday_work(db, build_year(db, 2027, roster)))
        for name in works[0]:
            times = take_turns({"first": works[0][name], "later": works[1][name]}, 3 * bench.runs)
            ratios.append(Ratio.of(times["later"], times["first"]))
            yield [name, *map(milliseconds, times.values()), str(ratios[-1])]
    worst = max(ratios, key=lambda ratio: ratio.median)
    bench.at_most(1.5, f"After {EARLIER_YEARS} years ÷ a first year, at worst", worst)


def _everyday_work(db: pybid.Database, year_id: int) -> dict[str, Callable[[], float]]:
    """In this order: the lock is rehearsed, so that the year is the same each time, then taken."""
    users, places = pybid.list_users(db, year_id), count()
    user_id, last = users[0].id, len(users) // AREAS

    def lock() -> float:
        with rehearsal(db):
            return seconds(lambda: pybid.canonicalize_bid_year(db, year_id))

    def read() -> float:
        schedule(db, year_id)
        return seconds(lambda: pybid.get_effective_crew(db, year_id, user_id), 500)

    def override() -> object:
        place = (1, min(20, last))[next(places) % 2]
        return pybid.override_bid_order(db, year_id, user_id, place, reason=REASON)

    return {"the lock": lock, "a read": read, "an override": partial(seconds, override, 10)}
