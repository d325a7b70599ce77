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
@click.option("--leave", is_flag=True, help="The leave that is held, in place of the roster.")
def export(
    run: Run, year: int, file: Path, area: str | None, initials: str | None, leave: bool
) -> None:
    """Write the roster or the leave: a page as .html, a calendar as .ics, or .csv, .json, .xlsx."""
    found = run.year(year)
    area_id = None if area is None else run.area(found, area).id
    user_id = None if initials is None else run.user(found, initials, follow=True).id
    write = pybid.export_leave if leave else pybid.export_roster
    with show_progress(f"Writing {file.name}"):
        path = write(run.db, found.id, file, area_id=area_id, user_id=user_id)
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
