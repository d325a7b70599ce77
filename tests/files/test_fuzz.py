"""Whatever is in a file, reading it gives a result or a RosterError, and nothing else."""

import random
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pybid.errors import RosterError
from pybid.files.reading import cells, dates
from pybid.files.reading.roster.reader import read_roster
from pybid.files.reading.spellings import HEADERS

SPELLINGS = [each for tiers in HEADERS.values() for tier in tiers for each in tier.split(",")[:2]]
PIECES = [
    *"0123456789/-.,: '\"#=+;\t\n\0TZE²٣\u200b\uff11ßİ",
    *(
        "12",
        "31",
        "99",
        "1999",
        "0000",
        "36357",
        "Jul",
        "AM",
        "00:00",
        "E+99",
        "Total",
        "N/A",
        "AB",
    ),
]


def read_or_refuse(path, **options):
    with suppress(RosterError):
        read_roster(path, 2027, **options)


@settings(max_examples=150)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=8).map("".join))
def test_a_cell_is_read_or_refused(cell):
    text = cells.plain(cells.unguard(cell))
    for reader in (cells.read_number, cells.read_flag, cells.read_identifier):
        with suppress(cells.BadCell):
            reader(text)
    for order in (None, "mdy", "dmy"):
        with suppress(cells.BadCell):
            dates.read_date(text, 2027, order)


def test_any_headers_over_any_cells_are_read_or_refused(save):
    rng = random.Random(1)

    def cell():
        return "".join(rng.choices(PIECES, k=rng.randrange(5)))

    for _ in range(400):
        header = [*rng.choices([*SPELLINGS, "Seniority", "", cell()], k=rng.randrange(6)), "Name"]
        rng.shuffle(header)
        rows = [header] + [
            rng.choice([[cell() for _ in header], rng.choices(SPELLINGS, k=rng.randrange(8))])
            for _ in range(3)
        ]
        columns = (
            {rng.choice(list(HEADERS)): rng.choice([*header, ""])} if rng.random() < 0.3 else {}
        )
        read_or_refuse(save("\n".join(map(",".join, rows))), columns=columns)


@pytest.mark.parametrize(
    ("name", "rounds"),
    [
        *((name, 100) for name in ("airline.csv", "semicolons-cp1252.csv", "unicode-text.txt")),
        *((name, 4) for name in ("plain.xls", "plain.xlsx", "plain.ods")),
    ],
)
def test_a_file_with_damaged_bytes_is_read_or_refused(save, cases, name, rounds):
    rng = random.Random(name)
    for _ in range(rounds):
        data = bytearray((cases / name).read_bytes())
        for _ in range(1 + len(data) // 200 + rng.randrange(4)):
            data[rng.randrange(len(data))] = rng.randrange(256)
        read_or_refuse(save(bytes(data)))
