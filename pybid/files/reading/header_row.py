"""Find the header among a sheet's first rows. It may stand below a title, or take two rows."""

from collections.abc import Sequence
from itertools import islice, zip_longest

from pybid.files.reading.headers import key
from pybid.files.reading.layout import Layout, Score
from pybid.files.reading.sheets import (
    MAX_COLUMNS,
    Row,
)

HEADER_WITHIN = 100  # rows that hold anything


def find_header(top: Sequence[Row], layout: Layout) -> tuple[int, list[str]] | None:
    """Pick the header among a sheet's first rows: its position there, and its cells."""
    best, found = Score(), None
    for index, row in enumerate(top[:HEADER_WITHIN]):
        cells, score = row.cells, layout.score(row.cells)
        if index and top[index - 1].number == row.number - 1:
            upper = top[index - 1].cells
            if (whole := layout.completes(upper, cells)) and layout.score(whole).is_usable:
                return index, whole
            stacked = _stack(upper, cells, layout, works_alone=score.is_complete)
            if stacked != cells and (stacked_score := layout.score(stacked)) >= score:
                cells, score = stacked, stacked_score
        if score > best:
            best, found = score, (index, cells)
        elif best.is_complete:
            break
    return found if best.is_usable else None


def _stack(upper: list[str], lower: list[str], layout: Layout, *, works_alone: bool) -> list[str]:
    """Read two rows as one header, such as "Seniority" above "Date"."""
    if sum(1 for cell in upper if cell.strip()) < 2:
        return lower  # a title
    stacked, group, joins = [], "", False
    for above, below in islice(zip_longest(upper, lower, fillvalue=""), MAX_COLUMNS):
        above, below = above[:200].strip(), below[:200]
        group = above or (group if key(below) else "")  # a merged cell's text is in its first
        claims = layout.claim(below)
        is_one = (claims and group and lower.count(below) > 1) or (
            (above or not claims)
            and layout.joins(group, below if key(below) else "", works_alone=works_alone)
        )
        stacked.append((f"{group} {below}" if key(below) else above) if is_one else below)
        joins = joins or bool(key(below) and layout.claim(stacked[-1]))
    return stacked + lower[len(stacked) :] if joins else lower
