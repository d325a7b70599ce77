"""An invented facility of any size: its files, its rules, and its year at each stage."""

import csv
import random
from collections.abc import Iterable, Sequence
from datetime import date, timedelta
from pathlib import Path

import pybid

AREAS = 8
ROUNDS = 3
REASON = "Agreed with the union"
SCHEDULE = pybid.BidSchedule(date(2026, 10, 5), "America/New_York", turn_minutes=20)
WEEKDAYS = ("mon", "tue", "wed", "thu", "fri", "sat", "sun")
WEEKS = [[date(2027, 1, 10) + timedelta(7 * week + day) for day in range(7)] for week in range(52)]
WISHES = 6
# Summer and the last weeks of the year are wanted eight times as much as the rest.
_DEMAND = [8 if 21 <= week <= 33 or week in (45, 49, 50) else 1 for week in range(len(WEEKS))]


def roster_file(folder: Path, size: int) -> Path:
    """Invented people, with every field filled and the dates out of order."""
    dates = ("cumulative_bu_date", "bu_date", "eod_date", "scd_date")

    def person(n: int) -> list[object]:
        day = date(1990, 1, 1) + timedelta(days=n * 7919 % 12000)
        return [f"U{n}", f"Invented Person {n}", f"A{n % AREAS}", n % 7 + 1, "CPC", *[day] * 4, n]

    headers = ["initials", "name", "area", "crew", "user_type", *dates, "lottery"]
    return _csv(folder / f"roster-{size}.csv", headers, map(person, range(size)))


def wishes_file(folder: Path, size: int, number: int = 1, absent: Iterable[str] = ()) -> Path:
    """Six ranked weeks a bidder, for one round."""
    chance = random.Random(number)

    def choices() -> list[str]:
        weeks: dict[str, None] = {}
        while len(weeks) < WISHES:
            weeks[pybid.format_days(chance.choices(WEEKS, _DEMAND)[0])] = None
        return list(weeks)

    left_out = set(absent)
    rows = ([f"U{n}", *choices()] for n in range(size) if f"U{n}" not in left_out)
    headers = ["Initials", *(f"Choice {rank + 1}" for rank in range(WISHES))]
    return _csv(folder / f"wishes-{size}-{number}.csv", headers, rows)


def balances_file(folder: Path, people: range, hours: int) -> Path:
    return _csv(folder / "hours.csv", ["Initials", "Accrued"], ([f"U{n}", hours] for n in people))


def rules(size: int, slots: int = 1) -> dict[str, object]:
    """Each round offers one more slot a day for every 25 bidders, or `slots` times as many."""
    each = slots * max(size // AREAS // 25, 1)
    limits = {"max_days": 10, "max_groups": 2, "group": "week", "max_holidays": 1}
    return {
        "holidays": "US",
        "slots": [
            {"rounds": [n], "per_day": n * each, "per_crew": max(n * each // 4, slots)}
            for n in range(1, ROUNDS + 1)
        ],
        "lines": [
            {"code": f"L{n + 1}", "off": f"{WEEKDAYS[n - 1]},{WEEKDAYS[n]}", "crews": [n + 1]}
            for n in range(len(WEEKDAYS))
        ],
        "rounds": [
            {"name": f"Round {n}", "balance": "accrued", **limits} for n in range(1, ROUNDS + 1)
        ],
    }


def build_year(db: pybid.Database, number: int, roster: Path) -> int:
    """A year that is ready to lock."""
    year_id = pybid.create_bid_year(db, number).id
    pybid.import_roster(db, year_id, roster)
    make_ready(db, year_id)
    return year_id


def make_ready(db: pybid.Database, year_id: int) -> None:
    pybid.mark_bootstrap_complete(db, year_id)
    pybid.transition_to_bootstrap_complete(db, year_id)


def schedule(db: pybid.Database, year_id: int) -> None:
    pybid.canonicalize_bid_year(db, year_id)
    pybid.compute_bid_order(db, year_id)
    pybid.compute_bid_windows(db, year_id, SCHEDULE)


def start_bidding(db: pybid.Database, year_id: int, folder: Path, size: int) -> None:
    """Open the first round. One bidder in eleven has only a week's hours."""
    pybid.set_leave_rules(db, year_id, rules(size))
    pybid.import_balances(db, year_id, balances_file(folder, range(0, size, 11), 40))
    pybid.transition_to_bidding_active(db, year_id)
    pybid.open_round(db, year_id)


def open_year(db: pybid.Database, folder: Path, size: int) -> int:
    """A year whose first round is open. It has no windows, so nobody runs out of time."""
    year_id = build_year(db, 2027, roster_file(folder, size))
    pybid.canonicalize_bid_year(db, year_id)
    pybid.compute_bid_order(db, year_id)
    start_bidding(db, year_id, folder, size)
    return year_id


def _csv(path: Path, headers: Sequence[str], rows: Iterable[Sequence[object]]) -> Path:
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([headers, *rows])
    return path
