"""`make bench`. It prints the tables of docs/performance.md."""

import platform
import sqlite3
import sys
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from pathlib import Path

import click

from benchmarks import award, bids, command, growth, history, lock
from benchmarks.bench import Bench, Row, print_table, sqlite_database
from tests.support.servers import any_server

ENGINES = {"sqlite": "SQLite", "mariadb": "MariaDB", "mysql": "MySQL"}
PARTS: dict[str, tuple[str, Row, Callable[[Bench], Iterator[Row]]]] = {
    "lock": ("The lock", lock.LOCK_HEADERS, lock.compare_locks),
    "read": ("One effective read", lock.READ_HEADERS, lock.compare_reads),
    "bid": ("A live bid", bids.HEADERS, bids.compare_bids),
    "award": ("A round awarded from wishes", award.HEADERS, award.compare_awards),
    "sizes": ("Ten times the users", growth.HEADERS, growth.compare_sizes),
    "history": ("Thirty earlier years", history.HEADERS, history.compare_history),
    "command": ("The roster command", command.HEADERS, command.compare_commands),
}


@click.command()
@click.option("--engine", "engines", type=click.Choice(ENGINES), multiple=True, default=[*ENGINES])
@click.option("--part", "parts", type=click.Choice(PARTS), multiple=True, default=[*PARTS])
@click.option("--users", type=click.IntRange(400, 5000), default=4000, help="The size of a year.")
@click.option("--runs", type=click.IntRange(1, 20), default=3, help="More runs steady the medians.")
@click.option(
    "--large", is_flag=True, help="Take the servers to ten times --users too. It is slow."
)
def main(engines: list[str], parts: list[str], users: int, runs: int, large: bool) -> None:
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="pybid-bench-")))
        benches, versions = [], [f"Python {platform.python_version()}"]
        for engine in engines:
            new, version, largest = sqlite_database, sqlite3.sqlite_version, 10 * users
            if engine != "sqlite":
                server = stack.enter_context(any_server(engine))
                ((version, flush),) = server.execute(
                    "SELECT version(), @@innodb_flush_log_at_trx_commit"
                )
                version = version.split("-")[0] + ("" if flush == 1 else " (not durable)")
                new, largest = server.database, largest if large else users
            benches.append(Bench(ENGINES[engine], new, folder, users, largest, runs))
            versions.append(f"{ENGINES[engine]} {version}")
        print(f"{', '.join(versions)}. Times are in milliseconds.")
        print("A ratio is the median of its pairs, and then the least and the greatest.")
        for part in parts:
            _measure(part, benches)
        _print_verdicts(benches)


def _measure(part: str, benches: list[Bench]) -> None:
    title, headers, compare = PARTS[part]
    started = time.monotonic()
    rows = ([bench.engine, *row] for bench in benches for row in compare(bench))
    print_table(title, ["Engine", *headers], rows)
    smaller = [bench for bench in benches if bench.largest == bench.users]
    if part == "sizes" and smaller:
        names, users = " and ".join(bench.engine for bench in smaller), smaller[0].users
        print(f"\nThis run did not take {names} to {10 * users:,} users. `--large` does.")
    print(f"({part} took {time.monotonic() - started:.0f} s)", file=sys.stderr)


def _print_verdicts(benches: list[Bench]) -> None:
    targets = dict.fromkeys(target for bench in benches for target in bench.verdicts)
    rows = ([*target, *(bench.verdicts.get(target, "") for bench in benches)] for target in targets)
    print_table("Against the targets", ["Work", "Target", *(b.engine for b in benches)], rows)


main()
