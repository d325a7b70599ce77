"""Gather the columns that make one wish, and put the wishes in order."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from pybid.files.reading.headers import Header
from pybid.files.reading.leave.slots import Slot, slot, split_grid


@dataclass(frozen=True)
class WishGroup:
    """The columns of one wish. Each part is one column, or the two ends of a range."""

    slot: Slot
    parts: list[tuple[str, str]]
    offered: str
    """In a grid, the days or the line in its header."""

    @cached_property
    def fields(self) -> list[str]:
        return [name for part in self.parts for name in part if name]


def group_columns(header: Header) -> list[WishGroup]:
    """The wishes that a row can hold, best first: by number, and between kinds from the left."""
    ends: dict[Slot, dict[str, str]] = defaultdict(dict)
    for name in header.columns:
        if held := slot(name):
            ends[held._replace(end="")][held.end] = name
    for held in [held for held in ends if ends[held].keys() == {"to"} and held.numbers]:
        # "Week 1" and "End date 1" are one range, though only one of them says "week".
        starts = (s for s in ends if s.numbers == held.numbers and "to" not in ends[s])
        if start := next((s for s in starts if not s.is_line), None):
            ends[start] |= ends.pop(held)
    wishes: dict[Slot, WishGroup] = {}
    for held, names in ends.items():
        whole = held._replace(name=re.sub(r"(?<=\d)_day_\d+$", "", held.name))  # Choice 1, day 2
        offered = split_grid(header.cells[header.columns[held.field]])[1] if held.is_option else ""
        parts = wishes.setdefault(whole, WishGroup(whole, [], offered)).parts
        parts.append((names.get("from") or names.get("", ""), names.get("to", "")))
        parts += [(names[""], "")] if {"", "from"} <= names.keys() else []

    queues = defaultdict(list)
    for held in sorted(wishes, key=lambda held: held.numbers):
        queues[held.series].append(wishes[held])
    return [queues[held.series].pop(0) for held in wishes]
