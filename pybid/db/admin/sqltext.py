"""Just enough reading of SQL to split it and compare it, whatever its layout.

sqlparse would do, but it takes seconds over the migrations, and every `verify` reads them.
"""

import re
from collections.abc import Iterator
from functools import lru_cache

STRING = r"'(?:[^']|'')*'"
# What MySQL runs inside /*! */ is code, and no comment.
_COMMENT = r"--(?=\s).*|/\*(?!M?!)(?s:.*?)\*/"
_QUOTED = rf'{STRING}|`[^`]*`|"[^"]*"'
_TOKEN = re.compile(rf"""{_QUOTED}|{_COMMENT}|END\s+(?:IF|CASE)\b|\w+|\S""", re.I)
_DEPTH = {"(": 1, ")": -1, "BEGIN": 1, "CASE": 1, "END": -1, "END CASE": -1}


def without_comments(sql: str) -> str:
    return re.sub(rf"({_QUOTED})|{_COMMENT}", lambda found: found[1] or " ", sql)


@lru_cache(2048)  # each verify compares the same few hundred texts
def tokens(sql: str) -> tuple[str, ...]:
    """What a statement says, less the layout, case and quoted names that a dump may change."""
    found = _TOKEN.findall(without_comments(sql))
    return tuple(
        token if token[0] == "'" else " ".join(token.strip('`"').lower().split())
        for token in found
        if token != ";"
    )


def split(sql: str, separator: str) -> list[str]:
    """The parts between separators that stand outside every string, bracket and block."""
    parts, start = [], 0
    for token, depth in _walk(sql):
        if depth == 0 and token[0].upper() == separator:
            parts.append(sql[start : token.start()])
            start = token.end()
    return [part.strip() for part in (*parts, sql[start:]) if part.strip()]


def bracketed(sql: str) -> tuple[str, str]:
    """What the first pair of brackets holds, and what follows it."""
    edges = (token for token, depth in _walk(sql) if (token[0], depth) in (("(", 1), (")", 0)))
    opening, closing = next(edges), next(edges)
    return sql[opening.end() : closing.start()], sql[closing.end() :].strip()


def _walk(sql: str) -> Iterator[tuple[re.Match[str], int]]:
    depth = 0
    for token in _TOKEN.finditer(sql):
        depth += _DEPTH.get(token[0].upper(), 0)
        yield token, depth
