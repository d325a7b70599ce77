"""Ranked choices, as Google Forms, Microsoft Forms, Jotform and SurveyMonkey save them."""

import io

import pytest

from pybid.files.reading.leave.wishes import read_wishes
from tests.files.test_wish_files import AUGUST, EVE, JULY, YEAR, run, table

A, B, C = "7/5/2027 - 7/9/2027", "8/16/2027 - 8/20/2027", "12/24/2027"
ENDS = "07-05-2027|07-09-2027|08-16-2027|08-20-2027"
# What each service puts before the questions, and an answer to it.
SERVICES = {
    "Google": ("Timestamp|Email Address", "2026/10/15 9:00:00 AM EST|ab@example.org"),
    "Microsoft": (
        "Id|Start time|Completion time|Email|Name|Last modified time",
        "4|10/15/26 9:00:00|10/15/26 9:05:11|anonymous||",
    ),
    "Jotform": ("Submission Date|First Name|Last Name|Submission ID", "Oct 15, 2026|Ada|Brook|571"),
}
MONKEY = "Respondent ID|Collector ID|Start Date|End Date|Email Address|First Name|Last Name"
MONKEY_ROW = "114|42|10/15/2026 09:00:00 AM|10/15/2026 09:05:00 AM|||"


def read(*rows):
    text = table(*(row.split("|") for row in rows))
    return read_wishes(io.BytesIO(text.encode()), *YEAR, ["SS", "MT", "7"])


def form(questions, answers, service="Microsoft"):
    above, before = SERVICES[service]
    return read(f"{above}|Your initials|{questions}", f"{before}|AB|{answers}")


def wishes(file, *warnings):
    """The one answer of a file that has no problem, and only these warnings."""
    assert file.reading.problems == []
    assert len(file.reading.warnings) == len(warnings)
    assert all(map(str.__contains__, file.reading.warnings, warnings))
    (answer,) = file.answers
    assert answer.who.key == "AB"
    return answer.lines + answer.leave


@pytest.mark.parametrize("service", SERVICES)
@pytest.mark.parametrize(
    ("questions", "answers"),
    [
        ("Your #2 vacation choice|Your #1 vacation choice|Overtime preference", f"{B}|{A}|0"),
        ("If your first choice is full, what is your second?|Your first choice?", f"{B}|{A}"),
        ("If you want a second choice, enter it here|Enter your first choice", f"{B}|{A}"),
        ("Under Article 24, your 2nd choice|Under Article 24, your 1st choice", f"{B}|{A}"),
        ("Choice 1|Points - Choice 1|Choice 1 [Feedback]|Choice 2", f"{A}|0||{B}"),
        ("What dates would you like?|What dates would you like?2", f"{A}|{B}"),
        ("Start Date|End Date|Start Date2|End Date2", ENDS),
        ("Bids >> 1 >> Start|Bids >> 1 >> End|Bids >> 2 >> Start|Bids >> 2 >> End", ENDS),
        ("1st choice start|1st choice stop|2nd choice from|2nd choice up to and including", ENDS),
        ("From 1|To 1|From 2|To 2|Is choice 1 all or nothing?", f"{ENDS}|Yes"),
        ("Day 1|Day 1 RDO|Day 1 line|Day 2|Day 2 RDO|Day 2 line", f"{A}|No|Early|{B}|No|Late"),
        ("#2|#1|RDOs|Schedule", f"{B}|{A}|Sat/Sun|4-10s"),
        ("Leave|Leave 2|Start date with the company", f"{A}|{B}|3/4/2004"),
        ("Choice 1. Leave must end by Jan 8|Choice 2. Leave must end by Jan 8", f"{A}|{B}"),
        pytest.param(
            "{0}Choice 2|{0}Choice 1".format("Read the rules. " * 50), f"{B}|{A}", id="long"
        ),
        ("Rank the weeks in order of preference", "Jul 5-9;Aug 16-20;"),
        (
            "Rank these [Aug 16-20]|Rank these [Dec 24]|Rank these [Jul 5-9]",
            "2nd choice||1st choice",
        ),
        ("Week 33: 8/16-8/20|Week 27: 7/5-7/9|Dec 24", "10|9|N/A"),
    ],
)
def test_every_way_to_ask_gives_the_same_two_wishes(service, questions, answers):
    assert wishes(form(questions, answers, service)) == [JULY, AUGUST]


@pytest.mark.parametrize(
    ("questions", "parts", "answers"),
    [
        ("Enter your choices in order|", "2nd choice|1st choice", f"{B}|{A}"),
        ("List your leave choices|", "1|2", f"{A}|{B}"),
        ("First choice||Second choice|", "Start date|End date|Start date|End date", ENDS),
        ("Your first choice?|Your second choice?", "Response|Date / Time", f"{A}|{B}"),
        ("Rank these weeks||", "Aug 16-20|Jul 5-9|Dec 24", "2|1|"),
    ],
)
@pytest.mark.parametrize(
    ("asks", "part"), [("Initials", "Open-Ended Response"), ("You", "Initials")]
)
def test_surveymonkeys_two_rows_are_one_header(asks, part, questions, parts, answers):
    file = read(
        f"{MONKEY}|{asks}|{questions}", f"|||||||{part}|{parts}", f"{MONKEY_ROW}|AB|{answers}"
    )
    assert wishes(file) == [JULY, AUGUST]
    assert file.reading.columns["submitted"] == "Start Date"


@pytest.mark.parametrize(
    "questions",
    [
        "Choice A|Choice B|Choice C",
        "Preferred dates|Alternate dates|Second alternate dates",
        "First choice|Alternate 1|Alternate 2",
        "Primary choice|Backup choice|Last choice",
        "Summer 1st choice|Summer 2nd choice|Winter 1st choice",
        "Date|Date.1|Date.2",
        "1. Dates|2. Dates|3. Dates",
    ],
)
def test_choices_that_no_number_ranks_go_from_the_left_with_a_warning(questions):
    assert wishes(form(questions, f"{A}|{B}|{C}"), "from left to right") == [JULY, AUGUST, EVE]


def test_an_alternative_does_not_make_a_ranked_list_wide():
    file = read("Init|Rank|From|To|Alternate from", "AB|1|Jul 5|Jul 9|Aug 16")
    assert (wishes(file, "left out"), file.is_wide) == ([JULY], False)


@pytest.mark.parametrize(
    ("questions", "answers"),
    [("Rank the lines", "MT;SS;"), ("Rank the lines [SS]|Rank the lines [MT]", "2|1")],
)
def test_lines_are_ranked_in_a_cell_or_in_a_grid(questions, answers):
    assert wishes(form(questions, answers)) == ["MT", "SS"]


def test_ranges_that_only_commas_part_are_one_wish_with_a_warning():
    file = form("List your choices in order", "Jul 5-9, Aug 16-20")
    assert wishes(file, "read as one wish: row 2") == [JULY + AUGUST]


def test_the_day_back_at_work_is_not_leave():
    file = form("Choice 1 first day off|Choice 1 return to work date", "Jul 5|Jul 10")
    assert wishes(file, "first day back") == [JULY]


@pytest.mark.parametrize(
    ("question", "day"), [("Week of (1st choice)", "Jul 5"), ("Week ending (1st choice)", "Jul 11")]
)
def test_a_week_is_given_by_either_end(question, day):
    assert wishes(form(question, day)) == [run(7, 5, 7)]


@pytest.mark.parametrize("questions", ["Start date|Days", "Choice 1|How many shifts?"])
def test_a_start_and_a_length_are_not_taken_for_one_day(questions):
    (problem,) = form(questions, "Jul 5|5").reading.problems
    assert "is one day, but" in problem
    assert form(questions, "Jul 5|1").reading.problems == []


def test_a_total_of_days_is_not_the_length_of_the_last_choice():
    assert wishes(form("Day 1|Day 2|How many days?", "Jul 5|Dec 24|2")) == [JULY[:1], EVE]


def test_a_start_with_no_column_for_its_end_is_a_warning():
    assert wishes(form("Start date", "Dec 24"), "that day alone") == [EVE]


@pytest.mark.parametrize("mark", ["ditto", "Same as above"])
def test_a_ditto_in_a_form_does_not_copy_another_persons_wish(mark):
    (problem,) = read("Init|Choice 1", f"CD|{A}", f"AB|{mark}", f"EF|{C}").reading.problems
    assert "is not dates" in problem


def test_the_number_of_an_answer_is_nobodys_key():
    above, before = SERVICES["Microsoft"]
    file = read(f"{above}|Choice 1", f"{before}|{C}".replace("anonymous", "ab@example.org"))
    assert file.answers[0].who.key == "ab@example.org"


@pytest.mark.parametrize("who", ["Ada Brook (AB)", "AB - Ada Brook"])
def test_the_key_may_be_in_a_list_of_names(who):
    assert wishes(read("Select your name|Choice 1", f"{who}|{C}")) == [EVE]


@pytest.mark.parametrize(
    "header", ["Request #", "Preference Order", "Option", "Seq", "Which choice is this?"]
)
def test_the_rank_of_a_long_file_has_many_headers(header):
    file = read(f"Init|{header}|Start|End", "AB|2|Aug 16|Aug 20", "AB|1|Jul 5|Jul 9")
    assert [(answer.rank, answer.leave) for answer in file.answers] == [(2, [AUGUST]), (1, [JULY])]


def test_a_priority_that_is_no_number_is_refused():
    assert "'High' is not" in read("Init|Priority|Dates", f"AB|High|{C}").reading.problems[0]
