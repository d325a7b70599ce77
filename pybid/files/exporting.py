"""Write a year's roster or leave to a file or a stream."""

from collections.abc import Callable
from importlib import import_module
from pathlib import Path
from typing import Any, cast, overload

from pybid.db.database import Database, snapshot
from pybid.files.gathering import open_leave, read_roster_document
from pybid.files.saving import FilePath, Stream, save

# The module with each ending's `write_<ending>`. It is imported when needed, with its library.
_WRITERS = {"csv": "data", "json": "data", "xlsx": "workbook", "html": "notice", "ics": "calendar"}


@overload
def export_roster(
    db: Database,
    bid_year_id: int,
    path: FilePath,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path: ...


@overload
def export_roster(
    db: Database,
    bid_year_id: int,
    path: Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str,
) -> None: ...


def export_roster(
    db: Database,
    bid_year_id: int,
    path: FilePath | Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path | None:
    """Write the effective roster, or one area's or user's part, as csv, json, xlsx, html or ics.

    A file is replaced in one step or not at all, and its path is returned. Its ending is the
    default `format`. A binary stream needs `format`, and is left open.
    """

    def render(ending: str) -> bytes:
        with snapshot(db):
            document = read_roster_document(db, bid_year_id, area_id, user_id, ending)
        return _writer("writing", ending)(document)

    return save(path, format, _WRITERS, render)


@overload
def export_leave(
    db: Database,
    bid_year_id: int,
    path: FilePath,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path: ...


@overload
def export_leave(
    db: Database,
    bid_year_id: int,
    path: Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str,
) -> None: ...


def export_leave(
    db: Database,
    bid_year_id: int,
    path: FilePath | Stream,
    *,
    area_id: int | None = None,
    user_id: int | None = None,
    format: str | None = None,
) -> Path | None:
    """Write the leave that is held, or one area's or user's, as csv, json, xlsx, html or ics.

    `area_id` is whose slots it takes. `path` and `format` are as for `export_roster`.
    """

    def render(ending: str) -> bytes:
        write = _writer("writing.leave", ending)
        with snapshot(db):
            return write(open_leave(db, bid_year_id, area_id, user_id))

    return save(path, format, _WRITERS, render)


def _writer(package: str, ending: str) -> Callable[[Any], bytes]:
    module = import_module(f"pybid.files.{package}.{_WRITERS[ending]}")
    return cast("Callable[[Any], bytes]", getattr(module, f"write_{ending}"))
