"""A file past a limit is refused before it can fill the memory."""

import io
import sys
import tracemalloc
import zipfile

import pytest

from pybid.errors import LimitExceeded, RosterError
from pybid.files.reading.roster.reader import read_roster

MB = 1024 * 1024


@pytest.fixture
def too_large(save):
    def too_large(content):
        path = save(content)
        tracemalloc.start()
        try:
            with pytest.raises(LimitExceeded) as caught:
                read_roster(path, 2027)
            assert tracemalloc.get_traced_memory()[1] < 150 * MB
        finally:
            tracemalloc.stop()
        assert isinstance(caught.value, RosterError)
        return str(caught.value)

    return too_large


def repack(path, part, change):
    out = io.BytesIO()
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(out, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return out.getvalue()


def test_the_limit_on_users_is_exact(read, save):
    text = "Init,Name\n" + "AB,Pat Reed\n" * 50_000
    assert len(read(text).people) == 50_000
    with pytest.raises(LimitExceeded, match="50,000 users"):
        read_roster(save(text + "ZD,Zoë Dale\n"), 2027)


def test_the_limit_on_columns_is_exact(read, too_large):
    def wide(columns):
        return "x," * (columns - 2) + "Init,Name\n" + "," * (columns - 2) + "AB,Ada Brook\n"

    assert len(read(wide(200)).people) == 1
    assert "200 columns: row 1 reaches column GS" in too_large(wide(201))
    assert "200 columns" in too_large({"List": [line.split(",") for line in wide(300).split("\n")]})


def test_a_file_past_the_size_limit_is_refused(too_large, tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(2000 * MB)
    assert "50 MB" in too_large(tmp_path / "huge.csv")


def test_one_endless_row_is_refused(too_large):
    assert "Row 2" in too_large("Init,Name\n" + "," * (30 * MB))


def test_a_workbook_is_measured_unpacked(too_large, cases):
    bomb = repack(cases / "plain.xlsx", "xl/sharedStrings.xml", lambda xml: xml + b" " * (51 * MB))
    assert len(bomb) < MB
    assert "Unpacked" in too_large(bomb)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
@pytest.mark.parametrize("cell", ["BH1048576", "XFD1048576"])
def test_one_far_cell_cannot_take_gigabytes(too_large, cell):
    def fill(sheet):
        sheet.write_row(0, 0, ["Init", "Name"])
        sheet.write(cell, "stray")

    assert "Sheet 'List' is past the memory limit" in too_large({"List": fill})


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the memory limit")
def test_repeated_rows_in_ods_cannot_take_gigabytes(too_large, cases):
    row = (
        b'<table:table-row table:number-rows-repeated="1000000">'
        b'<table:table-cell table:number-columns-repeated="90" office:value-type="float" '
        b'office:value="1"/></table:table-row></table:table>'
    )
    bomb = repack(cases / "plain.ods", "content.xml", lambda x: x.replace(b"</table:table>", row))
    assert "memory limit" in too_large(bomb)
