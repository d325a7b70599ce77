"""Divide a bid's days into the fewest groups, for the guards to check."""

from collections.abc import Collection, Iterable
from datetime import date
from itertools import groupby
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


def runs(days: Collection[date], workdays: Iterable[date], longest: int | None) -> list[list[date]]:
    """Each is some of `days` with no other workday between them.

    A stretch that is too long is cut evenly, which makes its shortest part as long as it can be.
    """
    groups: list[list[date]] = []
    for wanted, together in groupby(workdays, days.__contains__):
        if wanted:
            stretch = list(together)
            size, parts = len(stretch), ceil(len(stretch) / (longest or len(stretch)))
            groups += (stretch[n * size // parts : (n + 1) * size // parts] for n in range(parts))
    return groups
