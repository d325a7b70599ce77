"""`pybid export`."""

from pathlib import Path

import click

import pybid
from pybid.cli.common import Run, command
from pybid.cli.options import area_option, file_argument, year_argument
from pybid.cli.output import cell
from pybid.cli.progress import spinner


@command("export")
@year_argument
@file_argument
@area_option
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
    with spinner(f"Writing {file.name}"):
        path = write(run.db, found.id, file, area_id=area_id, user_id=user_id)
    path = path.absolute()
    run.show({"path": str(path)}, f"Wrote {cell(path)}")
