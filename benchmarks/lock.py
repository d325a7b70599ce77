"""The lock, and one effective read, beside their floors."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from itertools import count

from sqlalchemy.orm import Session

import pybid
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds, take_turns
from benchmarks.facility import build_year, roster_file
from benchmarks.rivals import lock as rival
from benchmarks.rivals.tables import open_session
from pybid.db.engines.base import named_queries

LOCK_HEADERS = [
    *("Users", "Floor", "pybid", "ORM", "ORM, bulk"),
    *("pybid ÷ floor", "ORM ÷ pybid", "Bulk ÷ pybid"),
]
READ_HEADERS = ["Bare driver", "pybid", "pybid ÷ driver"]


def compare_locks(bench: Bench) -> Iterator[Row]:
    """Each rival has its own database, and each turn a new year and a new connection."""
    size, numbers = bench.users, count(1900)
    roster = roster_file(bench.folder, size)

    def with_pybid(url: str) -> float:
        with pybid.connect(url) as db:
            year_id = build_year(db, next(numbers), roster)
        with pybid.connect(url) as db:
            return seconds(lambda: pybid.canonicalize_bid_year(db, year_id))

    def without(lock: Callable[[Session, rival.Year], None], url: str) -> float:
        with open_session(url) as session:
            year = rival.build_year(session, next(numbers), size)
        with open_session(url) as session:
            return seconds(lambda: lock(session, year))

    with ExitStack() as stack:
        new = stack.enter_context
        rivals: dict[str, Callable[[], float]] = {
            "floor": partial(without, rival.floor, new(bench.new_database())),
            "pybid": partial(with_pybid, new(bench.migrated())),
            "orm": partial(without, rival.unit_of_work, new(bench.new_database())),
            "bulk": partial(without, rival.bulk_insert, new(bench.new_database())),
        }
        times = take_turns(rivals, 2 * bench.runs + 1)
    cost = Ratio.of(times["pybid"], times["floor"])
    bench.at_most(2.5, f"Lock {size:,} users ÷ the floor", cost)
    gains = (Ratio.of(times[name], times["pybid"]) for name in ("orm", "bulk"))
    yield [f"{size:,}", *map(milliseconds, times.values()), str(cost), *map(str, gains)]


def compare_reads(bench: Bench) -> Iterator[Row]:
    with bench.migrated() as url, pybid.connect(url) as db:
        year_id = build_year(db, 2027, roster_file(bench.folder, bench.users))
        user_id = pybid.canonicalize_bid_year(db, year_id).snapshot["users"][-1]["user_id"]
        engine = db._session.engine
        sql, connection = named_queries(type(engine)).get_effective_crew.sql, engine.connection

        def bare() -> object:
            cursor = connection.cursor()
            cursor.execute(sql, {"bid_year_id": year_id, "user_id": user_id})
            return cursor.fetchone()

        reads = {"bare": bare, "pybid": lambda: pybid.get_effective_crew(db, year_id, user_id)}
        times = take_turns({n: partial(seconds, r, 500) for n, r in reads.items()}, 3 * bench.runs)
    cost = Ratio.of(times["pybid"], times["bare"])
    bench.at_most(1.5, "One effective read ÷ the bare driver", cost)
    yield [*map(milliseconds, times.values()), str(cost)]
