"""Each step of a year at ten times the users: its time, and its memory."""

import json
import resource
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, nullcontext
from functools import partial
from pathlib import Path

import pybid
from benchmarks import facility
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds
from pybid.db.database import rehearsal

HEADERS = ["Step", "Users", "Fewer", "More", "More ÷ fewer", "Peak MB"]
SECONDS_A_RUN = 5
"""A step that looks slower than this gets fewer runs in proportion, down to one."""
FORMATS = (".csv", ".xlsx", ".html", ".ics")
YEAR = 1
"""The id of a new database's first year."""

Step = Callable[[pybid.Database, Path, int], Callable[[], object]]
"""Given the folder and the size, it does what must come first, and returns the work to time."""


def _import(db: pybid.Database, folder: Path, size: int) -> Callable[[], object]:
    return partial(pybid.import_roster, db, YEAR, facility.roster_file(folder, size))


def _lock(db: pybid.Database, folder: Path, size: int) -> Callable[[], object]:
    facility.make_ready(db, YEAR)
    return partial(pybid.canonicalize_bid_year, db, YEAR)


def _import_wishes(db: pybid.Database, folder: Path, size: int) -> Callable[[], object]:
    facility.start_bidding(db, YEAR, folder, size)
    return partial(pybid.import_wishes, db, YEAR, facility.wishes_file(folder, size))


def _verify(db: pybid.Database, year_id: int) -> None:
    assert pybid.verify(db, year_id) == []


def _call(work: Callable[..., object], *arguments: object) -> Step:
    return lambda db, folder, size: partial(work, db, YEAR, *arguments)


def _export(export: Callable[[pybid.Database, int, Path], object], suffix: str) -> Step:
    return lambda db, folder, size: partial(export, db, YEAR, folder / f"out{suffix}")


STEPS: dict[str, Step] = {
    "roster import": _import,
    "lock": _lock,
    "order": _call(pybid.compute_bid_order),
    "windows": _call(pybid.compute_bid_windows, facility.SCHEDULE),
    "verify": _call(_verify),
    **{f"roster to {suffix}": _export(pybid.export_roster, suffix) for suffix in FORMATS},
    "wishes import": _import_wishes,
    "verify, with bids": _call(_verify),
    **{f"leave to {suffix}": _export(pybid.export_leave, suffix) for suffix in (*FORMATS, ".json")},
}


def compare_sizes(bench: Bench) -> Iterator[Row]:
    sizes, ratios, peaks = (bench.largest // 10, bench.largest), {}, {}
    with ExitStack() as stack:
        urls = {size: stack.enter_context(bench.migrated()) for size in sizes}
        for url in urls.values():
            with pybid.connect(url) as db:
                pybid.create_bid_year(db, 2027)
        for step in STEPS:
            if step == "verify, with bids":
                urls = {n: stack.enter_context(_awarded(bench, urls[n], n)) for n in sizes}
            few, many = (partial(_in_process, bench.folder, step, urls[n], n) for n in sizes)
            trial, _ = few(keep=False)
            runs = max(1, min(bench.runs, int(bench.runs * SECONDS_A_RUN / (10 * trial))))
            pairs = [(few(keep=not left), many(keep=not left)) for left in reversed(range(runs))]
            times = [[pair[side][0] for pair in pairs] for side in (0, 1)]
            ratios[step], peaks[step] = Ratio.of(times[1], times[0]), max(p[1][1] for p in pairs)
            users = " and ".join(f"{size:,}" for size in sizes)
            yield [step, users, *map(milliseconds, times), str(ratios[step]), f"{peaks[step]:.0f}"]
    step, at = max(ratios, key=lambda step: ratios[step].median), f"at {bench.largest:,}"
    ratio, result = ratios[step], f"{ratios[step]}: {step}, {at}"
    bench.judge("Ten times the users, at worst", "At most 12", result, met=ratio.median <= 12)
    peak, step = max((peak, step) for step, peak in peaks.items())
    bench.judge("Peak memory", "Under 400 MB", f"{peak:.0f}: {step}, {at}", met=peak < 400)


@contextmanager
def _awarded(bench: Bench, url: str, size: int) -> Iterator[str]:
    """That year with its first round awarded. A server gets a copy of SQLite's, to save time."""
    if bench.engine == "SQLite":
        _award(url)
        yield url
        return
    file = bench.folder / f"awarded-{size}.db"
    if not file.exists():
        pybid.copy_database(url, file)
        _award(str(file))
    with bench.new_database() as copy:
        pybid.copy_database(file, copy)
        yield copy


def _award(url: str) -> None:
    with pybid.connect(url) as db:
        pybid.award_wishes(db, YEAR, skip_absent=True)


def _in_process(folder: Path, step: str, url: str, size: int, *, keep: bool) -> list[float]:
    """A step's seconds and megabytes. It has a process of its own, so the memory is its alone."""
    arguments = json.dumps([str(folder), step, url, size, keep])
    return list(json.loads(subprocess.check_output([sys.executable, "-m", __name__, arguments])))


def _run_step(folder: str, step: str, url: str, size: int, keep: bool) -> None:
    with pybid.connect(url) as db, nullcontext() if keep else rehearsal(db):
        taken = seconds(STEPS[step](db, Path(folder), size))
    print(json.dumps([taken, _peak_megabytes()]))


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, ru_maxrss would count the parent that started this process
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1e6


if __name__ == "__main__":
    _run_step(*json.loads(sys.argv[1]))
