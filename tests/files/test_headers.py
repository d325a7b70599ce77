"""Which column feeds which field."""

import pytest

from pybid.files.reading.headers import key
from pybid.files.reading.spellings import HEADERS


def one_row(header, row=None):
    """A roster of one person under `header`, with a blank for each cell that is not given."""
    return f"Initials,Name,{header}\nAB,Ada Brook,{row or ''}\n"


@pytest.mark.parametrize(
    ("field", "headers"),
    [
        ("area", ["AREA", "Area Code", "area_id", "Area name", "Base"]),
        ("crew", ["Crew", "Crew #"]),
        ("lottery", ["System Sen #"]),
        ("user_type", ["user_type", "Type", "Status:"]),
        ("cumulative_bu_date", ["Cumulative NATCA BU Date", "Seniority Date (m/d/y)", "HireDate"]),
        ("cumulative_bu_date", ["Cum. NATCA BUE Date", "Union Seniority Date", "Adj. Hire Date"]),
        ("bu_date", ["bu_date", "NATCA BU date", "NATCA Date", "NATCA BUE Date"]),
        ("eod_date", ["EOD", "E.O.D.", "EOD/FAA Date"]),
        ("scd_date", ["SCD", "Service Computation Date"]),
        ("lottery", ["Lottery Value", "Sen", "Sen #", "Sen. No.", "Rank", "2027 Facility Rank"]),
        ("excluded_from_bidding", ["Excluded?", "excluded_from_bidding"]),
    ],
)
def test_a_field_takes_the_spellings_that_people_use(read, field, headers):
    for header in headers:
        assert read(one_row(header)).columns == {
            "initials": "Initials",
            "name": "Name",
            field: header,
        }


def test_no_spelling_is_claimed_twice():
    keys = [key(each) for tiers in HEADERS.values() for tier in tiers for each in tier.split(",")]
    assert len(keys) == len(set(keys))


@pytest.mark.parametrize(
    ("text", "initials", "name"),
    [
        ('OI,name_lf\nAB,"BROOK, Ada"', "AB", "BROOK, Ada"),
        ("Employee ID,Operating Initials,Full name\n17,AB,Ada Brook", "AB", "Ada Brook"),
        ("ID,Emp #,Employee\n1,0017,Ada Brook", "0017", "Ada Brook"),
        ("Last Name,First Name,Init\nBrook,Ada,AB", "AB", "Ada Brook"),
        ("Emp #,Last Name,First Name,Init\n17,Brook,Ada,M.", "17", "Ada Brook"),
        ("EE #,Employee Last Name,Employee First Name\n17,Brook,Ada", "17", "Ada Brook"),
        ("Name,Initials\nAda Brook,A", "A", "Ada Brook"),
        ("Last Name,First Name,Init\nBrook,,AB", "AB", "Brook"),
        ("Name,First Name,Init\nBrook,Ada,AB", "AB", "Ada Brook"),
        ("Name,Surname,Init\nAda,Brook,AB", "AB", "Ada Brook"),
        ("Name,First Name,Init\nAda Brook,Ada,AB", "AB", "Ada Brook"),
        ("First,Last,Name,Init\nAda,Brook,Ada M. Brook,AB", "AB", "Ada M. Brook"),
        ("Employee,First,Last,Init\n17,Ada,Brook,AB", "AB", "Ada Brook"),
        ("Name (supervisor),Name,Init\nJo Kerr,Ada Brook,AB", "AB", "Ada Brook"),
    ],
)
def test_initials_and_name_come_from_the_strongest_claim(values, text, initials, name):
    assert values(text) == [{"initials": initials, "name": name}]


@pytest.mark.parametrize("header", ["Area code,Area name", "Area,Area name", "Area ID,Area"])
def test_beside_a_code_the_label_names_the_area(read, header):
    roster = read(one_row(header, "n,North Ridge"))
    assert roster.people[0].values["area"] == "N"
    assert roster.area_names == {"N": "North Ridge"}


def test_one_code_cannot_have_two_labels(refusal):
    text = one_row("Area code,Area name", "N,North") + "ZD,Zoë Dale,N,South\n"
    assert "row 3: area 'N' is named 'South', but 'North' in row 2" in refusal(text)


def test_a_lottery_column_wins_over_ranks(values):
    assert values(one_row("Rank,Area rank,Lottery", "1,2,77"))[0]["lottery"] == 77


def test_one_of_two_ranks_is_still_held_against_the_dates(read):
    text = one_row("Facility rank,Area rank,Lottery,SCD", "1,1,,2004-03-15")
    (warning,) = read(text + "ZD,Zoë Dale,2,2,,1999-07-16\n").warnings
    assert "The dates decide" in warning


def test_a_surname_is_not_taken_for_a_total(values):
    assert values("Last,First,Initials,SCD\nSum,Li,,2004-03-15\n")[0]["name"] == "Li Sum"


def test_a_vacant_line_is_not_a_person(read):
    roster = read("Rank,Name,Initials,Area\n1,Ada Brook,AB,N\n2,VACANT,,N\n3,TBD,,N\n")
    assert len(roster.people) == 1
    assert "row 3" in roster.warnings[0]


@pytest.mark.parametrize("title", ["Captain", "Firefighter 2", "FF1", "1st Officer"])
def test_a_rank_in_words_is_not_a_seniority_number(read, title):
    roster = read(one_row("Rank,Sen #", f"{title},4"))
    assert roster.people[0].values["lottery"] == 4
    assert roster.left_out_columns == ["Rank"]


@pytest.mark.parametrize(
    ("cell", "fields"),
    [("7/16/1999", {"cumulative_bu_date"}), ("1", {"lottery"}), ("27", set()), ("41234", set())],
)
def test_a_bare_seniority_header_goes_by_what_it_holds(read, cell, fields):
    assert read(one_row("Seniority", cell)).columns.keys() - {"initials", "name"} == fields


def test_a_header_on_two_rows_is_read_whole(read):
    roster = read(",,Cumulative,NATCA\nInitials,Name,BU Date,BU Date\nAB,Ada Brook,,\n")
    assert list(roster.columns)[2:] == ["cumulative_bu_date", "bu_date"]


@pytest.mark.parametrize(
    "pair",
    [
        ("Type", "Status"),
        ("Class Seniority Date", "Hire Date"),
        ("Union Seniority Date", "Company Seniority Date"),
        ("Area Rank", "Sen #"),
        ("Initials", "OI"),
    ],
)
def test_equal_claims_are_named_and_not_guessed(refusal, pair):
    message = refusal(one_row(",".join(header for header in pair if header != "Initials")))
    assert f"{pair[0]!r} and {pair[1]!r}" in message
    assert "--column" in message


def test_every_equal_claim_is_named_at_once(refusal):
    message = refusal(one_row("Facility Rank,Area Rank,Type,Status"))
    assert '"user_type=Type"' in message
    assert '"lottery=Facility Rank"' in message


@pytest.mark.parametrize("other", ["Class Seniority Date", "Original Hire Date"])
def test_a_qualified_date_gives_way_to_the_plain_seniority_date(read, other):
    assert read(one_row(f"{other},Seniority Date")).left_out_columns == [other]


def test_a_hire_date_does_not_silently_stand_in_for_a_seniority_date(refusal):
    text = one_row("Hire Date,Dept Seniority", "7/16/1999,7/16/2004")
    assert "'Hire Date' and 'Dept Seniority'" in refusal(text)


def test_a_hire_date_does_not_silently_outrank_other_dates(refusal, read):
    text = one_row("Hire date,SCD")
    assert "'Hire date' beside 'SCD'" in refusal(text)
    assert read(text, columns={"cumulative_bu_date": ""}).left_out_columns == ["Hire date"]
    assert read(one_row("Hire date,Cumulative BU date")).left_out_columns == ["Hire date"]


def test_a_repeated_header_is_chosen_by_its_column_letter(refusal, values):
    text = one_row("Name", "Jo Kerr")
    assert "'Name (B)' and 'Name (C)'" in refusal(text)
    assert values(text, columns={"name": "Name (C)"})[0]["name"] == "Jo Kerr"


def test_a_chosen_column_wins_and_feeds_nothing_else(read):
    roster = read(one_row("Team,Crew,Hire date"), columns={"crew": "team", "eod_date": "hire date"})
    assert list(roster.columns.items())[2:] == [("crew", "Team"), ("eod_date", "Hire date")]
    assert roster.left_out_columns == ["Crew"]


def test_chosen_columns_find_a_header_in_any_language(values):
    text = "Список\nИмя;Код\nЮлия;ЮЛ\n"
    assert values(text, columns={"name": "Имя", "initials": "код"})[0]["name"] == "Юлия"


@pytest.mark.parametrize("nothing", ["", None])
def test_a_field_can_be_left_out(values, nothing):
    columns = dict.fromkeys(["lottery", "area"], nothing)
    assert values(one_row("Rank,Area name", "1,N"), columns=columns) == [
        {"initials": "AB", "name": "Ada Brook"}
    ]


def test_a_date_column_that_nothing_matches_is_a_warning(read):
    (warning,) = read(one_row("Senority date", "2004-03-15")).warnings
    assert '--column "cumulative_bu_date=Senority date"' in warning


def test_a_wrong_choice_lists_what_there_is(refusal):
    assert "'Initials', 'Name', 'Crew'" in refusal(one_row("Crew"), columns={"crew": "Team"})
    assert "user_type" in refusal(one_row("Crew"), columns={"shoe": "Crew"})
