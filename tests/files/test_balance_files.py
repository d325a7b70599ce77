"""Reading a file of leave balances."""

import pytest
import xlsxwriter

from pybid.errors import RosterError
from pybid.files.reading.leave.balances import read_balances


@pytest.fixture
def hours(save):
    """The hours in a file that must have no bad rows, by initials."""

    def hours(content, **options):
        reading, balances = read_balances(save(content), **options)
        assert reading.problems == []
        return {balance.who.key: balance.hours for balance in balances}

    return hours


@pytest.fixture
def problems(save):
    return lambda content, **options: read_balances(save(content), **options)[0].problems


@pytest.mark.parametrize(
    ("accrued", "carried"),
    [
        ("Accrued", "Carried"),
        ("accrued_hours", "carried_hours"),
        ("Annual Leave Earned (hrs)", "Carry-over"),
        ("2027 Accrual", "Carryover from 2026"),
        ("Entitlement", "B/F"),
        ("Vacation allowance", "Brought forward"),
        ("Projected accrual", "Prior Year Balance"),
        ("HoursAccrued", "OpeningBalance"),
        ("Annual leave", "Rollover"),
        ("Accrued amount (8 per pay period)", "Carryover (max 240)"),
    ],
)
def test_the_hours_have_many_headers_and_others_are_left_out(hours, accrued, carried):
    others = "Accrual rate,Sick accrued,Used,Balance,Max carryover,Accrued YTD,Accrued + carried"
    others = others.replace("Accrued YTD", "Total") if accrued == "Annual leave" else others
    text = f"Emp #,{others},{carried},{accrued}\n17,8,104,3,248,240,96,248,40,208\n"
    assert hours(text) == {"17": {"accrued": 208, "carried": 40}}


@pytest.mark.parametrize(
    ("value", "cells"),
    [
        (7.5, ["7.5", "7,5", "7,50", "7.500", "7:30", "07:30:00", "7 1/2", "7½", "+7.5", "7h30"]),
        (7.5, ["7.5 h", "7.5hrs", "7h 30m", "7.4999999999999"]),
        (-8, ["-8", "(8)", "8-", "\u22128", "(8.00)", "8,00-", "-8:00", "'-8", "(8 h)", "- 8"]),
        (-0.25, ["-0:15", "-.25", "(0,25)"]),
        (1040, ["1040", "1,040", "1,040.00", "1.040,00", "1 040", "1040:00", "1.04E+03"]),
        (0, ["0", "0.00", "(0)"]),
    ],
)
def test_every_spelling_of_some_hours_is_the_same(hours, value, cells):
    text = "Init;Carried\n" + "".join(f"P{at};{cell}\n" for at, cell in enumerate(cells))
    assert list(hours(text).values()) == [{"carried": value}] * len(cells)


@pytest.mark.parametrize(
    "cell", ["7.3", "7:20", "7:75", "1,250", "1.040", "5 days", "lots", "--8", "10000", "#REF!"]
)
def test_what_is_not_surely_hours_in_quarters_is_refused(problems, cell):
    (problem,) = problems(f"Init;Carried\nAB;{cell}\n")
    assert problem.startswith(f"row 2, column 'Carried': {cell!r}")


def test_every_bad_row_is_listed(problems):
    found = problems("Init,Name,Accrued\nAB,Ada,-8\n,Zoë Dale,8\n,,8\nCD,Cy,104,5\n")
    assert sorted(problem[:5] for problem in found) == ["row 2", "row 3", "row 4", "row 5"]


def test_a_blank_cell_gives_no_value(hours):
    text = "Init,Accrued,Carried\nAB,,0\nCD,8,n/a\nEF,,\n"
    assert hours(text) == {"AB": {"carried": 0}, "CD": {"accrued": 8}, "EF": {}}


def test_titles_and_totals_are_passed_over_as_in_a_roster(hours):
    text = (
        "Leave balances\nAs of,10/1/2026\n\n"
        ",Annual,,Sick,\nEmployee,Accrued,Carried,Accrued,Carried\n"
        "Ada Brook (017),208,8,104,300\nCy Dundale (028),160,0,104,9\nTotal,368,8,208,309\nPage 1\n"
    )
    assert hours(text) == {
        "017": {"accrued": 208, "carried": 8},
        "028": {"accrued": 160, "carried": 0},
    }


def test_a_workbooks_durations_are_hours(tmp_path):
    with xlsxwriter.Workbook(tmp_path / "hours.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row("A1", ["Initials", "Accrued", "Carried"])
        sheet.write("A2", "AB")
        sheet.write("B2", 104.5 / 24, book.add_format({"num_format": "[h]:mm"}))
        sheet.write("C2", 7.25 / 24, book.add_format({"num_format": "h:mm"}))
    _, (balance,) = read_balances(tmp_path / "hours.xlsx")
    assert balance.hours == {"accrued": 104.5, "carried": 7.25}


def test_days_are_not_taken_for_hours(problems, hours):
    text = "Init,Accrued (days)\nAB,26\n"
    assert "counts days" in problems(text)[0]
    assert hours(text, columns={"accrued": "Accrued (days)"}) == {"AB": {"accrued": 26}}


def test_a_row_of_other_leave_is_left_out_and_one_of_days_is_refused(save, hours, problems):
    text = "Init,Leave Type,Unit,Accrued\nAB,Annual,Hours,208\nCD,Sick,Hours,104\n"
    assert hours(text) == {"AB": {"accrued": 208}}
    assert "another kind of leave: row 3 ('Sick')" in read_balances(save(text))[0].warnings[0]
    assert "row 4: it counts Days" in problems(text + "EF,Annual,Days,26\n")[0]


def test_a_bare_balance_is_read_as_accrued_with_a_warning(save, hours):
    reading, _ = read_balances(save("Init,Balance\nAB,80\n"))
    assert reading.columns == {"initials": "Init", "accrued": "Balance"}
    assert '--column "carried=Balance"' in reading.warnings[0]
    assert hours("Init,Balance\nAB,80\n", columns={"carried": "balance"}) == {"AB": {"carried": 80}}


@pytest.mark.parametrize(
    ("header", "words"),
    [
        ("Init,Crew", "accrued or carried"),
        ("Name,Accrued", "initials"),
        ("OI,Earned,Accrued", "equal"),
    ],
)
def test_a_header_that_is_unclear_is_refused(problems, header, words):
    with pytest.raises(RosterError, match=words):
        problems(f"{header}\nAB,8,8\n")
