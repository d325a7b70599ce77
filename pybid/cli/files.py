"""`pybid export`, and what the commands that take a file share."""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import click

import pybid
from pybid.cli.common import Run, command, year_argument
from pybid.cli.output import cell, plain

file_argument = click.argument("file", type=click.Path(path_type=Path, readable=False))


@command("export")
@year_argument
@file_argument
@click.option("--area", metavar="CODE", help="Only this area.")
@click.option("--user", "initials", help="Only this user.")
def export(run: Run, year: int, file: Path, area: str | None, initials: str | None) -> None:
    """Write the roster as .csv, .json or .xlsx, a notice as .html, or the windows as .ics."""
    found = run.year(year)
    area_id = None if area is None else run.area(found, area).id
    user_id = None if initials is None else run.user(found, initials, follow=True).id
    with show_progress(f"Writing {file.name}"):
        path = pybid.export_roster(run.db, found.id, file, area_id=area_id, user_id=user_id)
    path = path.absolute()
    run.show({"path": str(path)}, f"Wrote {cell(path)}")


@contextmanager
def show_progress(first_step: str) -> Iterator[Callable[[str], None] | None]:
    """On a terminal, show the current step beside a spinner, and clear it at the end."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.text import Text

    with Console(stderr=True).status(Text(plain(first_step))) as status:
        yield lambda step: status.update(Text(plain(step)))
