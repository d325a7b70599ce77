"""What the benchmarks share: the settings of a run, rivals taking turns, and Markdown tables."""

import gc
import statistics
import tempfile
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager
from dataclasses import dataclass, field
from pathlib import Path

import pybid

Row = list[str]


@dataclass(frozen=True)
class Ratio:
    """One rival's times over another's, pair by pair."""

    pairs: list[float]

    @classmethod
    def of(cls, times: Sequence[float], over: Sequence[float]) -> "Ratio":
        return cls([a / b for a, b in zip(times, over, strict=True)])

    @property
    def median(self) -> float:
        return statistics.median(self.pairs)

    def __str__(self) -> str:
        spread = f"{min(self.pairs):.2f} to {max(self.pairs):.2f}" if self.pairs[1:] else "one run"
        return f"{self.median:.2f} ({spread})"


@dataclass(frozen=True)
class Bench:
    """One engine's share of a run."""

    engine: str
    new_database: Callable[[], AbstractContextManager[str]]
    """Gives the URL of an empty database, and drops it after."""
    folder: Path
    """For the files that every engine shares."""
    users: int
    largest: int
    runs: int
    verdicts: dict[tuple[str, str], str] = field(default_factory=dict)
    """The result for each work and its target."""

    @contextmanager
    def migrated(self) -> Iterator[str]:
        with self.new_database() as url:
            pybid.migrate(url)
            yield url

    @contextmanager
    def copy_of(self, file: Path) -> Iterator[pybid.Database]:
        with self.new_database() as url:
            pybid.copy_database(file, url)
            with pybid.connect(url) as db:
                yield db

    def judge(self, work: str, target: str, result: object, *, met: bool) -> None:
        self.verdicts[work, target] = str(result) if met else f"**Missed**: {result}"

    def at_most(self, limit: float, work: str, ratio: Ratio) -> None:
        self.judge(work, f"At most {limit:g}", ratio, met=ratio.median <= limit)


@contextmanager
def sqlite_database() -> Iterator[str]:
    with tempfile.TemporaryDirectory(prefix="pybid-bench-") as folder:
        yield f"sqlite:///{folder}/bids.db"


def seconds(work: Callable[[], object], times: int = 1) -> float:
    """How long one call takes, over `times` calls."""
    gc.collect()
    started = time.perf_counter()
    for _ in range(times):
        work()
    return (time.perf_counter() - started) / times


def take_turns(rivals: Mapping[str, Callable[[], float]], runs: int) -> dict[str, list[float]]:
    """Each rival's times. A busy moment hits them all, and none is always first."""
    times: dict[str, list[float]] = {name: [] for name in rivals}
    for run in range(runs):
        for name in reversed(times) if run % 2 else times:
            times[name].append(rivals[name]())
    return times


def milliseconds(times: Iterable[float]) -> str:
    """The median, to three figures or the whole number."""
    median = statistics.median(times) * 1000
    return f"{median:,.0f}" if median >= 100 else f"{median:.3g}"


def print_table(title: str, headers: Row, rows: Iterable[Row]) -> None:
    """A Markdown table, each row as soon as it is measured."""
    print(f"\n### {title}\n\n| {' | '.join(headers)} |\n{'|---' * len(headers)}|", flush=True)
    for row in rows:
        print(f"| {' | '.join(row)} |", flush=True)
