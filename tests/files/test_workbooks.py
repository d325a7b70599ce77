"""XLSX, XLS and ODS: cells, and the choice of sheets."""

from datetime import date, datetime

import pytest

from pybid.files.reading.roster.reader import read_roster

HEADER = ["Initials", "Name", "Seniority Date"]
AB = ["AB", "Ada Brook", date(2004, 3, 15)]
NA = ["NA", "Noé Arène", date(2011, 11, 2)]
ZD = ["ZD", "Zoë Dale", date(1999, 7, 16)]


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_each_kind_of_workbook_reads_the_same(read, cases, three_people, ending):
    roster = read((cases / f"plain.{ending}").read_bytes())  # saved with no ending to go by
    assert [person.values for person in roster.people] == three_people
    assert roster.people[0].where == "sheet 'List', row 4"


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_1904_workbook_gives_its_date_cells_but_no_bare_numbers(cases, ending):
    roster = read_roster(cases / f"from-1904.{ending}", 2027)
    assert roster.people[0].values["cumulative_bu_date"] == date(2004, 3, 15)
    (problem,) = roster.problems
    assert "row 6, column 'Seniority Date': '34895' is a bare number" in problem


def test_text_in_a_file_named_as_a_workbook_is_read_as_text(values, save):
    assert values(save("Init\tName\nAB\tAda Brook\n", "roster.xls"))[0]["initials"] == "AB"


def test_cells_keep_their_meaning(values):
    rows = [
        ["Employee ID", "Name", "Crew", "Excluded", "SCD"],
        [1841, "Ada Brook", 2, True, datetime.fromisoformat("2004-03-15T00:00")],
        ["007", "'=Bo", "3", False, "16.07.1999"],
    ]
    assert [list(person.values()) for person in values({"List": rows})] == [
        ["1841", 2, True, date(2004, 3, 15), "Ada Brook"],
        ["007", 3, False, date(1999, 7, 16), "'=Bo"],
    ]


def test_a_broken_formula_is_not_a_blank_date(refusal):
    def fill(sheet):
        sheet.write_row("AA1", HEADER)
        sheet.write_row("AA2", AB[:2])
        sheet.write_formula("AC2", "=1/0", None, "#DIV/0!")

    assert "row 2, column 'Seniority Date': '#DIV/0!'" in refusal({"List": fill})


def test_a_cell_merged_down_counts_in_each_row(values):
    def fill(sheet):
        for number, row in enumerate([[*HEADER, "Area"], AB, NA, ZD]):
            sheet.write_row(number, 0, row)
        sheet.merge_range("D2:D3", "North")

    assert [person["area"] for person in values({"List": fill})] == ["NORTH", "NORTH", None]


def test_sheets_with_one_header_are_areas(read, three_people):
    roster = read(
        {
            "Read me": [["Ask your representative"]],
            "North": [HEADER, AB, NA],
            "South": [["South list"], HEADER[::-1], ZD[::-1]],
            "Template": [HEADER],
            "Phones": [["Name", "Phone", "Name"], ["Jo Kerr", "555-0100"]],
            "Empty": [],
        }
    )
    assert [person.values for person in roster.people] == three_people
    assert roster.sheets == ["North", "South"]
    assert roster.left_out_sheets == ["Read me", "Template", "Phones", "Empty"]


def test_an_area_column_wins_over_the_sheets_name(values):
    header = [*HEADER, "Area"]
    people = values({"Page 1": [header, [*AB, "N"]], "Page 2": [header, [*ZD, "S"]]})
    assert [person["area"] for person in people] == ["N", "S"]


def test_one_sheet_does_not_name_an_area(values):
    assert "area" not in values({"Sheet1": [HEADER, AB]})[0]


@pytest.mark.parametrize(
    "old", [[HEADER, AB], [["Initials", "Name"], NA[:2]]], ids=["same people", "other header"]
)
def test_rival_sheets_are_named_and_one_can_be_chosen(refusal, values, old):
    book = {"Old": old, "New": [HEADER, AB, ZD]}
    message = refusal(book)
    assert "'Old', 'New'" in message
    assert "--sheet" in message
    assert len(values(book, sheet="new")) == 2


def test_a_hidden_sheet_gives_way_to_a_visible_one(read):
    def hidden(sheet):
        sheet.write_row(0, 0, HEADER)
        sheet.write_row(1, 0, NA)
        sheet.hide()

    assert read({"List": [HEADER, AB], "Retired": hidden}).sheets == ["List"]


def test_a_sheet_that_is_not_there_is_refused(refusal):
    assert "one of: 'List'" in refusal({"List": [HEADER, AB]}, sheet="Lost")
    assert "no sheets" in refusal("Init,Name\nAB,Ada Brook\n", sheet="List")


def test_one_sheet_settles_the_date_order_of_another(values):
    book = {"N": [HEADER, [*AB[:2], "3/4/2004"]], "S": [HEADER, [*ZD[:2], "16/7/1999"]]}
    assert values(book)[0]["cumulative_bu_date"] == date(2004, 4, 3)


def test_dates_that_a_spreadsheet_half_converted_are_a_warning(read):
    rows = [[f"P{day}", "Pat Reed", date(2004, 3, day)] for day in (4, 7, 12)]
    assert "swapped" in read({"List": [HEADER, *rows, [*ZD[:2], "16/7/1999"]]}).warnings[0]
    assert read({"List": [HEADER, *rows, AB, [*ZD[:2], "16/7/1999"]]}).warnings == []


@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_a_workbook_cut_short_is_refused(refusal, cases, ending):
    whole = (cases / f"plain.{ending}").read_bytes()
    assert "damaged" in refusal(whole[: len(whole) // 2])
