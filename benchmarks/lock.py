"""The lock, and one effective read, beside their floors."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from sqlalchemy.orm import Session

import pybid
from benchmarks import unguarded
from benchmarks.bench import NewDatabase, build_year, medians, seconds
from pybid.db.engines.base import named_queries


def compare_locks(new: NewDatabase, roster: Path, size: int, runs: int) -> list[str]:
    def with_pybid() -> float:
        with new() as url:
            pybid.migrate(url)
            with pybid.connect(url) as db:
                year_id = build_year(db, 2027, roster)
                return seconds(lambda: pybid.canonicalize_bid_year(db, year_id))

    def without(lock: Callable[[Session], None]) -> float:
        with new() as url, unguarded.ready_year(url, size) as session:
            return seconds(lambda: lock(session))

    rivals: dict[str, Callable[[], float]] = {
        "floor": partial(without, unguarded.floor),
        "pybid": with_pybid,
        "orm": partial(without, unguarded.unit_of_work),
        "bulk": partial(without, unguarded.bulk_insert),
    }
    times = medians(rivals, runs)
    ratios = (
        times["pybid"] / times["floor"],
        *(times[n] / times["pybid"] for n in ("orm", "bulk")),
    )
    return [
        f"{size:,}",
        *(f"{t * 1000:,.0f}" for t in times.values()),
        *(f"{r:.1f}" for r in ratios),
    ]


def compare_reads(new: NewDatabase, roster: Path, runs: int) -> list[str]:
    with new() as url:
        pybid.migrate(url)
        with pybid.connect(url) as db:
            year_id = build_year(db, 2027, roster)
            user_id = pybid.canonicalize_bid_year(db, year_id).snapshot["users"][-1]["user_id"]
            engine = db._session.engine
            sql, connection = named_queries(type(engine)).get_effective_crew.sql, engine.connection

            def bare() -> object:
                cursor = connection.cursor()
                cursor.execute(sql, {"bid_year_id": year_id, "user_id": user_id})
                return cursor.fetchone()

            reads = {"bare": bare, "pybid": lambda: pybid.get_effective_crew(db, year_id, user_id)}
            times = medians(
                {n: partial(seconds, read, 1000) for n, read in reads.items()}, 5 * runs
            )
    return [*(f"{t * 1e6:.1f}" for t in times.values()), f"{times['pybid'] / times['bare']:.2f}"]
