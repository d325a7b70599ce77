"""`pybid roster` as a whole process, beside `sqlite-utils rows` on the same file."""

import os
import subprocess
import sys
from collections.abc import Iterator
from functools import partial

import pybid
from benchmarks import facility
from benchmarks.bench import Bench, Ratio, Row, milliseconds, seconds, take_turns

HEADERS = [
    *("Users", "pybid", "sqlite-utils, roster", "sqlite-utils, users"),
    *("pybid ÷ roster", "pybid ÷ users"),
]
SHOWN = "area bid_order initials name crew user_type cumulative_bu_date window_start window_end"


def compare_commands(bench: Bench) -> Iterator[Row]:
    """One rival prints the same columns as a table, and the other the users table as JSON."""
    if bench.engine != "SQLite":
        return
    for size in (bench.users // 10, bench.users):
        with bench.migrated() as url:
            with pybid.connect(url) as db:
                roster = facility.roster_file(bench.folder, size)
                facility.schedule(db, facility.build_year(db, 2027, roster))
            rows = ("sqlite_utils", "rows", url.removeprefix("sqlite:///"))
            commands = {
                "pybid": ("pybid", "roster", "2027", "--db", url),
                "roster": (
                    *rows,
                    "effective_roster",
                    "--table",
                    *(f"-c{c}" for c in SHOWN.split()),
                ),
                "users": (*rows, "users"),
            }
            rivals = {name: partial(seconds, partial(_run, *c)) for name, c in commands.items()}
            take_turns(rivals, 1)  # so that each has its bytecode written
            times = take_turns(rivals, 3 * bench.runs)
        ratios = [Ratio.of(times["pybid"], times[name]) for name in ("roster", "users")]
        for what, ratio in zip(("the same roster", "the users table"), ratios, strict=True):
            bench.at_most(1.2, f"`pybid roster` of {size:,} ÷ `sqlite-utils rows` of {what}", ratio)
        yield [f"{size:,}", *map(milliseconds, times.values()), *map(str, ratios)]


def _run(*words: str) -> None:
    # pip compiles what it installs, so a checkout must be allowed its bytecode too.
    env = os.environ | {"PYTHONDONTWRITEBYTECODE": ""}
    subprocess.run([sys.executable, "-m", *words], check=True, capture_output=True, env=env)
