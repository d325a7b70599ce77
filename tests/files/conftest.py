from datetime import date
from pathlib import Path

import pytest
import xlsxwriter

import pybid
from pybid.errors import RosterError
from pybid.files.reading.roster.reader import read_roster


@pytest.fixture(scope="session")
def cases():
    return Path(__file__).with_name("cases")


@pytest.fixture
def year_id(db):
    return pybid.create_bid_year(db, 2027).id


@pytest.fixture
def save(tmp_path):
    """Write a roster: text, bytes, or a workbook given as rows by sheet name."""

    def save(content, name="roster"):
        if isinstance(content, Path):
            return content
        path = tmp_path / name
        if not isinstance(content, dict):
            path.write_bytes(content.encode() if isinstance(content, str) else content)
            return path
        with xlsxwriter.Workbook(path, {"default_date_format": "m/d/yyyy"}) as book:
            for title, rows in content.items():
                sheet = book.add_worksheet(title)
                if callable(rows):
                    rows(sheet)
                    continue
                for number, row in enumerate(rows):
                    sheet.write_row(number, 0, row)
        return path

    return save


@pytest.fixture
def read(save):
    """Read a roster for 2027 that must have no bad rows."""

    def read(content, **options):
        roster = read_roster(save(content), 2027, **options)
        assert roster.problems == []
        return roster

    return read


@pytest.fixture
def values(read):
    """The values of each person in a roster."""
    return lambda content, **options: [p.values for p in read(content, **options).people]


@pytest.fixture
def refusal(save):
    """Why a roster is refused, be it as a whole or row by row."""

    def refusal(content, **options):
        try:
            roster = read_roster(save(content), 2027, **options)
        except RosterError as error:
            return str(error)
        assert roster.problems, f"it was read as {roster.people}"
        return "\n".join(roster.problems + roster.advice)

    return refusal


@pytest.fixture
def three_people():
    """What most of the sample rosters hold."""
    fields = ("initials", "name", "area", "cumulative_bu_date")
    return [
        dict(zip(fields, person, strict=True))
        for person in [
            ("AB", "Ada Brook", "NORTH", date(2004, 3, 15)),
            ("NA", "Noé Arène", "NORTH", date(2011, 11, 2)),
            ("ZD", "Zoë Dale", "SOUTH", date(1999, 7, 16)),
        ]
    ]
