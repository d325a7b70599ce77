"""A round awarded from wishes, beside one a tenth of its size, and beside an ORM."""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial

import pybid
from benchmarks import facility
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds, take_turns
from benchmarks.rivals import award as rival
from benchmarks.rivals.tables import open_session

HEADERS = [
    *("Bidders", "Wishes with no slot", "A tenth as many", "pybid", "ORM", "ORM, in memory"),
    *("pybid ÷ a tenth", "ORM ÷ pybid", "In memory ÷ pybid"),
]


def compare_awards(bench: Bench) -> Iterator[Row]:
    """A turn is one area's award, which is one transaction. The times are the whole round's."""
    size = bench.users

    def filed(size: int) -> tuple[pybid.Database, int]:
        db = stack.enter_context(pybid.connect(stack.enter_context(bench.migrated())))
        year_id = facility.open_year(db, bench.folder, size)
        pybid.import_wishes(db, year_id, facility.wishes_file(bench.folder, size))
        return db, year_id

    def award(db: pybid.Database, year_id: int, area_id: int) -> list[pybid.Outcome]:
        return pybid.award_wishes(db, year_id, area_id=area_id, skip_absent=True)

    with ExitStack() as stack:
        few, many = filed(size // 10), filed(size)
        outcomes: list[pybid.Outcome] = []
        rivals = {
            "few": _by_area(*few, partial(award, *few)),
            "pybid": _by_area(*many, lambda area_id: outcomes.extend(award(*many, area_id))),
        }
        sessions = []
        for way in (rival.Asking, rival.Remembering):
            session = stack.enter_context(open_session(stack.enter_context(bench.new_database())))
            rival.load(session, *many)
            rivals[way.__name__] = _by_area(*many, partial(rival.award, session, way=way))
            sessions.append(session)
        times = take_turns(rivals, facility.AREAS)
        awarded = {(each.user_id, each.day, each.hours) for each in pybid.list_leave(*many)}
        assert all(rival.list_leave(session) == awarded for session in sessions), "awards differ"
    causes = Counter(fate.cause for outcome in outcomes for fate in outcome.fates)
    no_slot = (causes["slots_full"] + causes["crew_full"]) / causes.total()
    assert no_slot, "the wishes do not contend"

    growth = Ratio.of(times["pybid"], times["few"])
    asking, remembering = (Ratio.of(times[n], times["pybid"]) for n in ("Asking", "Remembering"))
    bench.at_most(12, f"Award a round, {size:,} bidders ÷ {size // 10:,}", growth)
    for work, gain in (("An ORM's award", asking), ("An ORM's award in memory", remembering)):
        bench.judge(f"{work} ÷ pybid's", "Over 1", gain, met=gain.median > 1)
    totals = (milliseconds([sum(each)]) for each in times.values())
    yield [f"{size:,}", f"{no_slot:.0%}", *totals, *map(str, (growth, asking, remembering))]


def _by_area(
    db: pybid.Database, year_id: int, award: Callable[[int], object]
) -> Callable[[], float]:
    """Each call times the next area."""
    areas = (area.id for area in pybid.list_areas(db, year_id) if not area.is_system)
    return lambda: seconds(partial(award, next(areas)))
