"""Read XLSX, XLS and ODS files, through the process in `workbook_process.py`."""

import json
import os
import subprocess
import sys
from collections.abc import Generator, Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path
from typing import Any

from pybid.bidding.roster.merge import RosterTooLarge
from pybid.errors import RosterError
from pybid.files.reading.sheets import CELL_LENGTH, MAX_BYTES, MAX_MEGABYTES, Row, Sheet, no_sheet

_SCRIPT = Path(__file__).with_name("workbook_process.py")


def read_sheets(data: bytes, wanted: str | None) -> Generator[Sheet, None, None]:
    """Yield every sheet, or only the one that is `wanted`, with each cell as text."""
    try:
        process = subprocess.Popen(
            [sys.executable, "-P", str(_SCRIPT)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
        )
    except OSError as error:
        raise RosterError(
            f"The workbook reader did not start: {error}.", hint="Save it as CSV."
        ) from error
    with process:
        try:
            assert process.stdin
            with suppress(OSError), process.stdin:  # its exit status tells of an early death
                request = json.dumps([MAX_BYTES, CELL_LENGTH, (wanted or "").strip()])
                process.stdin.write(request.encode() + b"\n" + data)
            for about, lines in groupby(_messages(process, wanted), key=lambda line: line[0]):
                yield Sheet(_rows(lines), **about)
            if process.wait():  # even if the failure came in a sheet that nobody wanted
                raise _failure({"failed": "damaged"}, None, wanted)
        finally:
            process.kill()


def _rows(lines: Iterable[tuple[object, Row | None]]) -> Iterator[Row]:
    return (row for _, row in lines if row)


def _messages(
    process: "subprocess.Popen[bytes]", wanted: str | None
) -> Iterator[tuple[dict[str, Any], Row | None]]:
    """Pair each row with its sheet's details. A sheet also comes once with no row."""
    assert process.stdout
    about: dict[str, Any] = {}
    for line in process.stdout:
        if not line.endswith(b"\n"):
            break
        message = json.loads(line)
        if isinstance(message, list):
            yield from ((about, Row(*row)) for row in message)
        elif "failed" in message:
            raise _failure(message, about.get("name"), wanted)
        else:
            about = message
            yield about, None
    if status := process.wait():
        raise _failure({"failed": "memory" if status < 0 else "damaged"}, about.get("name"), wanted)


def _failure(message: dict[str, Any], sheet: str | None, wanted: str | None) -> RosterError:
    match message["failed"]:
        case "size":
            return RosterTooLarge(
                f"Unpacked, it is past the limit of {MAX_MEGABYTES} MB.",
                hint="Save the list's sheet alone, or as CSV.",
            )
        case "memory":
            return RosterTooLarge(
                f"{f'Sheet {sheet!r}' if sheet else 'It'} is past the memory limit for a workbook.",
                hint="The usual cause is a stray cell far below or beside the table: delete it, "
                "or save the list as CSV.",
            )
        case "password":
            return RosterError("It is protected by a password.", hint="Save a copy without one.")
        case "sheet":
            return no_sheet(wanted, message["names"])
    return RosterError(
        "It is damaged, cut short or not a spreadsheet.",
        hint="Open it and save it again as XLSX, XLS, ODS or CSV.",
    )
