"""Divide a bid's days into the fewest groups, for the guards to check."""

from collections.abc import Iterable, Mapping, Set
from datetime import date
from math import ceil


def weeks(days: Iterable[date]) -> list[list[date]]:
    """Each is any of the days, which are in order, within a span of seven."""
    groups: list[list[date]] = []
    for day in days:
        if groups and (day - groups[-1][0]).days < 7:
            groups[-1].append(day)
        else:
            groups.append([day])
    return groups


def runs(days: Mapping[int, date], held: Set[int], longest: int | None) -> list[list[date]]:
    """Each is some of `days` with no other workday between them, except those already held.

    Both give each day's place among the workdays. A stretch that is too long is cut evenly, which
    makes its shortest part as long as it can be.
    """
    stretches: list[list[date]] = []
    previous = 0
    for place, day in days.items():
        if stretches and all(between in held for between in range(previous + 1, place)):
            stretches[-1].append(day)
        else:
            stretches.append([day])
        previous = place
    groups: list[list[date]] = []
    for stretch in stretches:
        size, parts = len(stretch), ceil(len(stretch) / (longest or len(stretch)))
        groups += (stretch[n * size // parts : (n + 1) * size // parts] for n in range(parts))
    return groups
