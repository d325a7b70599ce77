"""When a SELECT may give no row, or a null, in ways that sqlc does not see."""

import re

from .text import code_only, outermost, split_list

_NULL_OF_NO_ROWS = "sum|min|max|avg|group_concat"


def list_items(sql: str) -> list[str]:
    """The code of each result column."""
    found = re.search(r"(?is)\bSELECT\b(?:\s+DISTINCT\b)?(.*?)(?:\bFROM\b|$)", outermost(sql))
    listed = code_only(sql)[slice(*found.span(1))] if found else ""
    return [item.strip() for item in split_list(listed)]


def always_gives_a_row(sql: str) -> bool:
    outer = outermost(sql)
    if re.search(r"(?i)\b(HAVING|LIMIT|EXCEPT|INTERSECT)\b", outer):
        return False
    return _sums_up(sql) or not re.search(r"(?i)\b(FROM|WHERE)\b", outer)


def is_sum_of_maybe_nothing(sql: str, item: str) -> bool:
    return bool(re.match(rf"(?i)({_NULL_OF_NO_ROWS})\s*\(", item)) and _sums_up(sql)


def is_subquery_of_maybe_nothing(item: str) -> bool:
    if not re.match(r"(?i)\(\s*(SELECT|WITH)\b", item):
        return False
    sql = item[1 : outermost(item).index(")")]
    return not always_gives_a_row(sql) or is_sum_of_maybe_nothing(sql, list_items(sql)[0])


def _sums_up(sql: str) -> bool:
    """Whether it makes one row of all its rows, even of none."""
    if re.search(r"(?i)\b(GROUP\s+BY|UNION|EXCEPT|INTERSECT)\b", outermost(sql)):
        return False
    own = ", ".join(list_items(sql))
    while subquery := re.search(r"(?i)\(\s*(SELECT|WITH)\b", own):
        rest = own[subquery.start() :]
        own = own[: subquery.start()] + rest[outermost(rest).index(")") + 1 :]
    aggregate = re.search(rf"(?i)\b(count|{_NULL_OF_NO_ROWS})\s*\(", own)
    return bool(aggregate) and not re.search(r"(?i)\bOVER\b", own)
