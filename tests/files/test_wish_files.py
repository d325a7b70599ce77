"""Reading a wishes file, and the dates in its cells."""

import csv
import io
from contextlib import suppress
from datetime import date, timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from pybid.errors import RosterError
from pybid.files.reading.cells import BadCell
from pybid.files.reading.leave.days import read_dates
from pybid.files.reading.leave.wishes import read_wishes

YEAR = (date(2027, 1, 10), date(2028, 1, 8))


def run(month, day, length=1):
    return [date(2027, month, day) + timedelta(n) for n in range(length)]


JULY, AUGUST, EVE = run(7, 5, 5), run(8, 16, 5), run(12, 24)


def table(*rows):
    csv.writer(out := io.StringIO()).writerows(rows)
    return out.getvalue()


@pytest.fixture
def opened(save):
    return lambda content, **options: read_wishes(
        save(content), *YEAR, ["SS", "MT", "7"], **options
    )


@pytest.fixture
def answers(opened):
    """The answers in a file that must have no bad rows."""

    def answers(content, **options):
        file = opened(content, **options)
        assert file.reading.problems == []
        return file.answers

    return answers


@pytest.mark.parametrize(
    ("order", "cell"),
    [
        *(
            (None, c)
            for c in ("2027-07-05..2027-07-09", "2027-07-05 - 2027-07-09", "2027-07-05..09")
        ),
        *((None, c) for c in ("2027-07-05-2027-07-09", "2027-07-05 00:00:00 to 46577")),
        *((None, c) for c in ("Jul 5-9", "July 5th\u20139th, 2027", "Jul. 5 - Jul. 9", "Jul 5..9")),
        *((None, c) for c in ("5-9 Jul", "5 to 9 July 2027", "5 Jul-9 Jul", "5-Jul-27 - 9-Jul-27")),
        *((None, c) for c in ("Mon, Jul 5 thru Fri, Jul 9", "from the 5th of July until the 9th")),
        *((None, c) for c in ("Jul 5, 6, 7-9", "5, 6, 7, 8 & 9 July", "Jul 8-9\nJul 5-8;")),
        *((None, c) for c in ("Week 27 (Jul 5 - Jul 9)", "Week 27: Jul 5-9", "Jul 5-9 (5 days)")),
        *(
            (None, c)
            for c in ("Jul 5, 2027-Jul 9, 2027", "05JUL2027-09JUL2027", "5 Jul 2027-9 Jul")
        ),
        *(
            (None, c)
            for c in ("Jul 5 2027 - Jul 9 2027", "5 Jul 27 - 9 Jul 27", "Jul-05 to Jul-09")
        ),
        *(("mdy", c) for c in ("7/5/2027 - 7/9/2027", "7/5-7/9", "7/5-9", "7/5 - 7/9/27")),
        *(
            ("mdy", c)
            for c in ("07-05-2027 - 07-09-2027", "07-05-2027-07-09-2027", "7/5/27-7/9/27")
        ),
        *(("mdy", c) for c in ("Start: 7/5/2027, End: 7/9/2027", "From:7/5 To:7/9")),
        *(
            (None, c)
            for c in ("Start date: Jul 5\nEnd date: Jul 9", "First day: 5; last day: 9 Jul")
        ),
        *(("mdy", c) for c in ("7/5 7/6 7/7 7/8 7/9", "7/5,7/6,7/7, 7/8 and 7/9")),
        *(("dmy", c) for c in ("5/7/2027-9/7/2027", "5-9/7", "5.-9.7.2027", "05.07. - 09.07.")),
        *(("dmy", c) for c in ("5.7.2027..9.7.2027", "5. 7. 2027 - 9. 7. 2027")),
    ],
)
def test_every_spelling_of_a_range_is_the_same_days(order, cell):
    assert read_dates(cell, *YEAR, order) == JULY


@pytest.mark.parametrize(
    "cell", ["Dec 30 - Jan 2", "12/30-1/2/2028", "Dec 30, 2027 - Jan 2", "30 Dec-2 Jan 2028"]
)
def test_a_range_runs_across_the_new_year(cell):
    assert read_dates(cell, *YEAR, "mdy") == run(12, 30, 4)


def test_a_bare_day_takes_the_month_that_it_is_written_with():
    assert read_dates("5-9 Jul, 16-20 Aug", *YEAR, None) == JULY + AUGUST
    assert read_dates("Jul 5-9, Aug 16, 17-20", *YEAR, None) == JULY + AUGUST
    assert read_dates("Jul 5-9 Aug 27", *YEAR, None) == JULY + run(8, 27)
    assert read_dates("week of Jul 5", *YEAR, None) == run(7, 5, 7)


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        *((c, "is not dates") for c in ("July", "5-9", "Jul 5-", "Jul 5-9 except 7", "any", "3")),
        *(
            (c, "is not dates")
            for c in ("Jul 5 or Jul 12", "Jul 5 9", "2027-07-05 14:00", "Week 27")
        ),
        *((c, "backwards") for c in ("Jul 9-5", "Jul 30-2", "2027-07-09..2027-07-05")),
        *((c, "outside the leave year") for c in ("2026-07-05", "Jan 9", "Dec 30 - Jan 9")),
        *((c, "not a day on the calendar") for c in ("Feb 30", "2027-13-01", "31/31/2027")),
        *((c, "is not dates") for c in ("Start: Jul 5", "Start: Jul 5, End:", "Start: End: Jul 9")),
        ("End: Jul 5, Start: Jul 9", "is not dates"),
        ("Jul 5-9-12", "two ends"),
        ("Tue Jul 5", "2027-07-05 is a Monday"),
        ("7/5/2027", "--date-order"),
    ],
)
def test_what_is_not_surely_days_of_the_year_is_refused(cell, words):
    with pytest.raises(BadCell, match=words):
        read_dates(cell, *YEAR, None)


def test_a_date_that_the_year_holds_twice_is_refused_by_name():
    long_year = (date(2027, 1, 3), date(2028, 1, 8))
    with pytest.raises(BadCell, match="Jan 5, which the leave year holds twice"):
        read_dates("Dec 30 - Jan 5", *long_year, None)
    assert read_dates("Jan 5, 2028", *long_year, None) == [date(2028, 1, 5)]


PIECES = [*"0123456789-/.,; ()'٣²", "Jul", "dec", "2027", "0000", "99999", "..", " to ", "week of "]


@settings(max_examples=400)
@given(st.lists(st.sampled_from(PIECES), max_size=10).map("".join))
def test_any_cell_gives_days_of_the_year_or_is_refused(cell):
    for order in (None, "mdy", "dmy"):
        with suppress(BadCell):
            assert all(YEAR[0] <= day <= YEAR[1] for day in read_dates(cell, *YEAR, order))


@pytest.mark.parametrize(
    "headers",
    [
        ("Choice 1", "Choice 2"),
        ("1st choice", "2nd choice"),
        ("First Choice (dates)", "Second Choice (dates)"),
        ("Week 1", "Week 2"),
        ("Day #1", "Day #2"),
        ("pick_9", "pick_10"),
        ("Week 1 choice 1", "Week 1 choice 2"),
        ("Dates", "Dates 2"),
        ("1st", "2nd"),
        ("Ninth choice", "Twenty-first choice"),
        ("Of your 3 picks, which is choice 1?", "Of your 3 picks, which is choice 2?"),
        ("Rank your 2027 weeks [Choice 1]", "Rank your 2027 weeks [Choice 2]"),
        (
            "Q7. What is your FIRST choice of leave? Up to 10 days, e.g. 7/5/2027 - 7/9/2027",
            "Q3. If you would like to, give a second choice (from the 52 weeks of the year)",
        ),
    ],
)
def test_choices_are_ranked_by_their_numbers_wherever_they_stand(answers, headers):
    for step in (1, -1):
        cells = ("Jul 5-9", "Aug 16-20")
        (answer,) = answers(table(["Initials", *headers[::step]], ["AB", *cells[::step]]))
        assert answer.leave == [JULY, AUGUST]


@pytest.mark.parametrize(
    "header",
    [
        "Init,Choice 1 start,Choice 1 end,Choice 2 start,Choice 2 end",
        "Init,From 1,To 1,From 2,To 2",
        "Init,From,To,From,To",
        "Init,Start date,End date,Start date2,End date2",
        "Init,Choice 1,Until,Choice 2,Until",
        "Init,Week 1,End date 1,Week 2,End date 2",
        "Init,1st choice (from),1st choice (to),2nd choice (from),2nd choice (to)",
        "Init,First pick: first day,First pick: last day,2nd pick: first day,2nd pick: last day",
        "Init,Choice 1,,Choice 2,\n,From,To,From,To",
        ",Choice 1,,Choice 2,\nInit,From,To,From,To",
    ],
)
def test_two_columns_can_be_the_ends_of_one_choice(answers, header):
    (answer,) = answers(f"{header}\nAB,Jul 5,Jul 9,8/16/2027,8/20/2027\n")
    assert answer.leave == [JULY, AUGUST]


def test_a_form_is_read_as_it_was_saved(opened):
    before = {
        "ID": "1",
        "Start time": "10/15/2026 9:00:00",
        "Completion time": "10/15/2026 9:05:00",
        "Email": "ab@example.org",
        "Name": "Ada Brook",
        "What are your operating initials?": "ab",
        "Supervisor's initials": "ZZ",
        "Address line 1": "1 Mill Lane",
        "First choice of T-shirt": "Large",
        "Date": "10/15/2026",
        "Rank": "Captain",
        "Which line is your 1st choice?": "mt - Monday and Tuesday off",
        "Line 2": "Line 07",
    }
    wishes = {1: "07-05-2027 - 07-09-2027", 3: "n/a", 40: "12-24-2027"}
    header, row = list(before), list(before.values())
    for n in range(1, 41):
        header += [
            f"Choice {n}",
            f"Would you take part of choice {n}?",
            f"Choice {n} comments",
            "Days",
        ]
        row += [wishes.get(n, ""), *(["Yes", "Wedding on 7/7", "5"] if n == 1 else [""] * 3)]
    file = opened(table(header, row))
    (answer,) = file.answers
    assert (answer.who.key, answer.lines, answer.leave) == ("ab", ["MT", "7"], [JULY, EVE])
    assert (file.is_wide, file.reading.problems) == (True, [])
    columns = file.reading.columns
    assert [columns[f"choice_{n}"] for n in range(1, 41)] == [f"Choice {n}" for n in range(1, 41)]
    assert len(columns) == 45


@pytest.mark.parametrize(
    "text",
    [
        "Init,Choice 1,Days 1,Choice 2,Days 2\nAB,Jul 5-9,5,,",
        "Init,Day 1,Shift selection 1,Day 2,Shift selection 2\nAB,Jul 5-9,Night,,",
        "Init,Current line,Date requested,From,To\nAB,SS,10/15/2026,Jul 5,Jul 9",
        "Init,Date,Dates\nAB,10/15/2026,Jul 5-9",
        "Start Date,End Date,Your initials,Leave choices,\n"
        ",,Open-Ended Response,Choice 1,Choice 2\n"
        "10/15/2026 9:00,10/15/2026 9:05,AB,Jul 5-9,",
    ],
)
def test_what_stands_beside_the_wishes_is_none(answers, text):
    assert [(answer.leave, answer.lines) for answer in answers(text)] == [([JULY], [])]


def test_a_question_with_only_a_bad_answer_is_still_a_choice(opened):
    text = "Init,What is your first choice?,What is your second choice?\nAB,Jul 5,Easter\n"
    assert "'Easter' is not dates" in opened(text).reading.problems[0]


def test_a_long_file_has_a_row_a_wish(opened):
    file = opened(
        "Date,Emp #,Round,Rank,From,To,Days,Line\n"
        "10/15/2026,17,Round 2,2nd,7/5/2027,7/9/2027,5,\n,17,2,1,Dec 24,,1,\n,28,,,,,,ss\n"
        "Total: 3\n"
    )
    assert (file.is_wide, file.reading.problems) == (False, [])
    assert [(a.who.key, a.round_number, a.rank, a.leave, a.lines) for a in file.answers] == [
        ("17", 2, 2, [JULY], []),
        ("17", 2, 1, [EVE], []),
        ("28", None, None, [], ["SS"]),
    ]


@pytest.mark.parametrize(
    "header", ["Dates", "Date", "Days", "Choice", "Which days do you want off?"]
)
def test_one_column_of_dates_has_many_headers(answers, header):
    assert answers(f'Init,{header}\nAB,"Jul 5-7,\nJul 8,Jul 9"\n')[0].leave == [JULY]


def test_columns_can_name_their_round_and_share_a_choice(answers):
    found = answers(
        "Init,Round 1 choice 1 day 1,Round 1 choice 1 day 2,Round 2 - first choice\n"
        "AB,Jul 5-7,Jul 8-9,Dec 24\n"
    )
    assert [(answer.round_number, answer.leave) for answer in found] == [(1, [JULY]), (2, [EVE])]


def test_choices_that_hold_lines_are_lines(answers):
    assert answers("Init,Choice 1,Choice 2\nAB,MT,SS\n")[0].lines == ["MT", "SS"]


def test_one_date_is_a_week_only_where_the_header_says_so(opened, answers):
    assert answers("Init,Week 1 beginning\nAB,Jul 5\n")[0].leave == [run(7, 5, 7)]
    file = opened("Init,Week 1\nAB,Jul 5\n")
    assert file.answers[0].leave == [run(7, 5)]
    assert "that day alone: row 2" in file.reading.warnings[0]


def test_a_workbooks_long_cell_and_its_date_cells_are_read_whole(answers):
    summer = run(6, 1, 60)
    rows = [["Init", "Choice 1", "Choice 2"], ["AB", ", ".join(map(str, summer)), EVE[0]]]
    assert answers({"Form": rows})[0].leave == [summer, EVE]


def test_the_order_of_day_and_month_is_settled_as_in_a_roster(opened, answers):
    text = "Init,Dates\nAB,07-05-2027\n"
    (problem,) = opened(text).reading.problems
    assert "--date-order" in problem
    assert answers(text, date_order="dmy")[0].leave == [run(5, 7)]
    assert answers(text + "CD,12/24\n")[0].leave == [run(7, 5)]
    assert "contradict" in opened(text + "CD,12/24\nEF,24/12\n").reading.problems[0]


def test_every_bad_row_is_listed_even_if_a_whole_column_is_bad(opened):
    file = opened("Init,Choice 1,Choice 2,Line 1\nAB,Jul 5,Easter,\n,Jul 6,,\nCD,,,XX\n")
    assert [problem.partition(":")[0] for problem in file.reading.problems] == [
        "row 2, column 'Choice 2'",
        "row 3, column 'Init'",
        "row 4, column 'Line 1'",
    ]


def test_a_column_of_days_under_an_unknown_header_is_offered(opened, answers):
    text = "Init,Choice 1,Failing that\nAB,Jul 5-9,Dec 24\n"
    assert "choice_N=Failing that" in opened(text).reading.warnings[0]
    assert answers(text, columns={"choice_2": "Failing that"})[0].leave == [JULY, EVE]
    with pytest.raises(RosterError, match="column for wishes"):
        opened("Init,Name\nAB,Ada Brook\n")
