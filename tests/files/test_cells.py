"""Dates, numbers, flags and identifiers."""

from datetime import date

import pytest


def column(header, *cells):
    rows = (f'P{at};Pat Reed;"{cell}"\n' for at, cell in enumerate(cells))
    return f"Initials;Name;{header}\n" + "".join(rows)


@pytest.fixture
def dates(values):
    return lambda *cells, **options: [
        person["scd_date"] for person in values(column("SCD", *cells), **options)
    ]


@pytest.mark.parametrize(
    "cell",
    [
        *("1999-07-16", "1999/7/16", "1999.07.16", "19990716", "1999\u201307\u201316"),
        *("7/16/1999", "07-16-99", "16.07.1999", "16. 7. 1999", "16/7/99"),
        *("16-Jul-99", "16JUL1999", "16 July 1999", "16th of July, 1999", "1999-Jul-16"),
        *("July 16, 1999", "Jul. 16th 1999", "Friday, July 16, 1999", "Jul 16 '99"),
        *("36357", "36357.0", "1999-07-16 00:00:00", "1999-07-16T00:00:00.000Z"),
        *("7/16/1999 0:00", "7/16/1999 12:00:00 AM", "1999-07-16T00:00:00-05:00"),
    ],
)
def test_every_spelling_of_a_date_is_the_same_day(dates, cell):
    assert dates(cell) == [date(1999, 7, 16)]


@pytest.mark.parametrize("cell", ["", ".", "-", "\u2014", "N/A", "n/a", "#N/A", "NA"])
def test_a_placeholder_is_a_blank_date_or_number(dates, values, cell):
    assert dates(cell) == [None]
    assert values(column("Crew", cell))[0]["crew"] is None


@pytest.mark.parametrize(
    "cell",
    [
        *("2004-02-30", "13/13/2004", "2/29/2023", "0/0/0000", "0204-03-15", "1/2/204"),
        *("2004", "0", "12", "031504", "Mar-04", "July 1999", "16 Juk 1999", "soon", "#REF!"),
        *("1999-07-15 23:00", "7/16/1999 12:00 PM", "36357.5", "########"),
    ],
)
def test_what_is_not_surely_one_day_is_refused(refusal, cell):
    assert f"row 2, column 'SCD': {cell!r}" in refusal(column("SCD", cell))


def test_a_short_year_is_the_latest_not_after_the_bid_year(dates):
    assert [day.year for day in dates("1-Jan-27", "1-Jan-28", "1-Jan-00")] == [2027, 1928, 2000]


def test_one_date_settles_the_order_for_the_whole_file(dates):
    assert dates("3/4/2004", "7/16/1999")[0] == date(2004, 3, 4)
    assert dates("3/4/2004", "16/7/1999")[0] == date(2004, 4, 3)


@pytest.mark.parametrize("header", ["EOD", "Retire date"])
def test_any_other_column_can_settle_the_order(values, header):
    text = f"Init,Name,SCD,{header}\nAB,Ada Brook,3/4/2004,30/6/2021\n"
    assert values(text)[0]["scd_date"] == date(2004, 4, 3)


def test_a_column_left_out_does_not_overrule_the_dates(values):
    text = "Init,Name,SCD,Seen\nAB,Ada Brook,3/4/2004,30/6/2021\nZD,Zoë Dale,7/16/1999,\n"
    assert values(text)[0]["scd_date"] == date(2004, 3, 4)


def test_dates_that_read_both_ways_need_the_order(refusal, dates):
    assert "--date-order" in refusal(column("SCD", "2004-03-15", "03.04.2004"))
    assert dates("03.04.2004", date_order="mdy") == [date(2004, 3, 4)]
    assert dates("03.04.2004", date_order="dmy") == [date(2004, 4, 3)]


def test_dates_that_are_the_same_both_ways_need_no_order(dates):
    assert dates("3/3/2004") == [date(2004, 3, 3)]


def test_dates_that_contradict_each_other_name_two_rows(refusal):
    message = refusal(column("SCD", "7/16/1999", "1/2/2003", "15/3/2004"))
    assert "'7/16/1999' in row 2" in message
    assert "'15/3/2004' in row 4" in message


def test_a_date_against_the_given_order_is_refused(refusal):
    assert "not a date in dmy order" in refusal(column("SCD", "7/16/1999"), date_order="dmy")
    assert "mdy or dmy" in refusal(column("SCD", "7/16/1999"), date_order="ymd")


@pytest.mark.parametrize(
    "cell", ["1200", "01200", "1200.0", "1200,00", "1,200", "1 200", "#1200", "1200.", "1.2E+03"]
)
def test_every_spelling_of_a_number_is_the_same(values, cell):
    assert values(column("Lottery", cell))[0]["lottery"] == 1200


@pytest.mark.parametrize("cell", ["two", "0", "-1", "1.5", "1.000", "1,2", "2147483648", "NaN"])
def test_a_crew_is_a_whole_number_from_one(refusal, cell):
    message = refusal(column("Crew", cell))
    assert f"row 2, column 'Crew': {cell!r}" in message
    assert "--column crew=" in message


def test_flags_take_each_spelling(values, refusal):
    yes, no = ["Yes", "y", "TRUE", "1", "X"], ["no", "N", "False", "0", ""]
    people = values(column("Excluded", *yes, *no))
    assert [person["excluded_from_bidding"] for person in people] == [True] * 5 + [False] * 5
    assert "'maybe' is neither" in refusal(column("Excluded", "maybe"))


def test_can_bid_is_the_opposite_of_excluded_and_never_blank(values, refusal):
    people = values(column("Can bid", "yes", "no"))
    assert [person["excluded_from_bidding"] for person in people] == [False, True]
    assert "row 2" in refusal(column("Can bid", ""))


@pytest.mark.parametrize(
    ("cell", "initials"),
    [("007", "007"), ("1841.0", "1841"), ("NA", "NA"), ("1e5", "1E5"), ("N/A", None), ("-", None)],
)
def test_initials_stay_as_they_were_typed(values, cell, initials):
    assert values(f"Init,Name\n{cell},Ada Brook\n")[0]["initials"] == initials


def test_every_bad_cell_is_reported_at_once(refusal):
    rows = [
        "Init,Name,Area,Type",
        "A B,Ada Brook,N,CPC",
        f"{'A' * 17},Ada Brook,N,CPC",
        f"AC,{'x' * 201},N,CPC",
        f"AD,Ada Brook,{'N' * 65},{'T' * 65}",
        "1.23457E+11,#REF!,N,CPC",
    ]
    places = [line.partition(":")[0] for line in refusal("\n".join(rows)).splitlines()[:-1]]
    assert places == [
        "row 2, column 'Init'",
        "row 3, column 'Init'",
        "row 4, column 'Name'",
        "row 5, column 'Area'",
        "row 5, column 'Type'",
        "row 6, column 'Init'",
        "row 6, column 'Name'",
    ]


def test_a_rank_against_the_dates_is_a_warning_that_names_both(read):
    roster = read(
        "Rank,Init,Name,Area,SCD\n"
        "1,AB,Ada Brook,N,2004-03-15\n2,ZD,Zoë Dale,N,1999-07-16\n3,UM,Uri Marsh,N,2011-11-02\n"
        "4,JK,Jo Kerr,S,1990-01-22\n5,LM,Lou Mead,S,1990-01-22\n"
    )
    (warning,) = roster.warnings
    assert "Ada Brook (AB) has rank 1 and Zoë Dale (ZD) has rank 2" in warning


def test_gaps_and_future_dates_are_warnings(read):
    text = "Init,Name,Area,SCD\nAB,Ada Brook,,2004-03-15\nZD,Zoë Dale,N,\nUM,Uri Marsh,N,2044-01-22"
    assert read(text).warnings == [
        "With no date, these rank last in their area: Zoë Dale (ZD).",
        "These have a date after 2027: Uri Marsh (UM).",
    ]
