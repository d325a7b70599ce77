"""Everything that the commands print. Users' text is never markup, and never a control code."""

import os
import re
import shutil
import sys
from collections.abc import Iterable, Sequence
from datetime import UTC, date, datetime, tzinfo
from types import NoneType

import click

import pybid

# Control codes but the line feed, lone surrogates, and the marks that reorder a line.
_UNSAFE = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_LAST_LATIN = "\u024f"  # up to here, each letter is one cell wide
_MOST_RICH_ROWS = 1000  # rich takes about a millisecond a row


def plain(text: str) -> str:
    """Text with each control code spelled out, as \\x1b."""
    return _UNSAFE.sub(lambda match: ascii(match[0])[1:-1], text)


def cell(value: object, zone: tzinfo = UTC) -> str:
    """A value as people read it, on one line. A missing one is empty."""
    if value is None:
        return ""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, float):
        return f"{value:g}"
    if isinstance(value, datetime):
        return f"{value.astimezone(zone):%Y-%m-%d %H:%M %Z}"
    return plain(str(value)).replace("\n", r"\n")


def count(number: float, noun: str) -> str:
    """'1 user' or '2 users'."""
    return f"{number:,.12g} {noun}{'' if number == 1 else 's'}"


def say(text: str) -> None:
    """Print a result."""
    click.echo(plain(text))


def warn(text: str) -> None:
    """Print a warning or an error, on standard error."""
    click.echo(plain(text), err=True)


def say_json(data: object) -> None:
    click.echo(pybid.to_json(data))


def say_table(
    headers: Sequence[str], rows: Iterable[Sequence[object]], spare: Sequence[str] = ()
) -> None:
    """Print a table, without its empty columns, or those of `spare` that the screen cannot fit."""
    cells = map(_cells, zip(*rows, strict=True))
    columns = {head: column for head, column in zip(headers, cells, strict=False) if any(column)}
    widths = {head: max(map(len, (head, *column))) for head, column in columns.items()}
    # In a pipe there is no screen to fit, and a folded line would defeat grep.
    screen = shutil.get_terminal_size().columns if sys.stdout.isatty() else 10_000
    for head in spare:
        if _width(widths) > screen and head in widths:
            del columns[head], widths[head]
    lines = list(zip(*columns.values(), strict=True))
    if not lines:
        return
    layout = "  ".join(f"%-{width}s" for width in widths.values())
    top, body = layout % tuple(widths), "\n".join((layout % line).rstrip() for line in lines)
    if len(lines) > _MOST_RICH_ROWS:
        click.echo(f"{top.rstrip()}\n{body}")
    elif _width(widths) > screen or max(top + body) > _LAST_LATIN or not _is_unicode():
        _say_rich(widths, lines, screen)  # to fold lines, or to measure wide letters
    else:
        head = top if os.environ.get("TERM") == "dumb" else click.style(top, bold=True)
        click.echo(f"{head}\n{'─' * len(top)}\n{body}")


def _cells(values: Sequence[object]) -> Sequence[str]:
    """A column's cells. Most need no more than `str`, which one test of the whole shows."""
    if set(map(type, values)) <= {str, int, date, NoneType}:
        texts = ["" if value is None else str(value) for value in values]
        if "".join(texts).isprintable():
            return texts
    return list(map(cell, values))


def _width(widths: dict[str, int]) -> int:
    return sum(widths.values()) + 2 * (len(widths) - 1)


def _is_unicode() -> bool:
    return (sys.stdout.encoding or "utf-8").lower().startswith("utf")


def _say_rich(widths: dict[str, int], lines: list[tuple[str, ...]], screen: int) -> None:
    from rich import box
    from rich.console import Console
    from rich.table import Column, Table
    from rich.text import Text

    # Only prose is folded: a code or a date in two pieces is easily misread.
    columns = (Column(Text(h), overflow="fold", no_wrap=w <= 12) for h, w in widths.items())
    table = Table(
        *columns, box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0)
    )
    for line in lines:
        table.add_row(*map(Text, line))
    Console(width=screen).print(table)
