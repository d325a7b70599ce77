"""What a rules file may say, and what is said of a mistake in it."""

import io
import re
import shutil
import subprocess
import sys
from datetime import date, time
from pathlib import Path

import pytest

import pybid
from tests.support.bidding import FIVE, make_bidding
from tests.support.engines import on_sqlite
from tests.support.july import ready, refused
from tests.support.years import make_year

SLOTS, ROUND = "[[slots]]\nper_day = 1\n", '[[rounds]]\nname = "One"\n'
LEAST = SLOTS + ROUND
LINE = LEAST + '[[lines]]\ncode = "A"\n'
ZONE = 'first_day = 2026-10-05, timezone = "America/Chicago"'
FULL = """\
first_day = 2027-01-10
holidays = [2027-07-04]
in_lieu = "natca"
[pools]
Trainee = ["Dev-R"]
[[slots]]
area = "N"
pool = "Trainee"
weekdays = "fri-mon"
per_day = 2
[[lines]]
code = "SS"
off = "sat,sun"
hours = 7.5
crews = [1]
[[rounds]]
name = "Première fois"
balance = "accrued and carried"
late_bids = false
"""


@pytest.fixture(scope="module")
def draft(sqlite_template, tmp_path_factory):
    path = shutil.copy(sqlite_template, tmp_path_factory.mktemp("rules") / "bids.db")
    with pybid.connect(path, actor="rep") as db:
        yield make_year(db, rows=[{"name": "Invented Person"} | row for row in FIVE])


@pytest.fixture
def read(draft):
    def read(given):
        given = given.encode() if isinstance(given, str) else given
        given = io.BytesIO(given) if isinstance(given, bytes) else given
        return pybid.set_leave_rules(draft.db, draft.id, given, dry_run=True)

    return read


def test_only_slots_and_rounds_are_needed(read):
    rules = read(LEAST)
    assert (rules.first_day, rules.last_day) == (date(2027, 1, 10), date(2028, 1, 8))
    assert (rules.holidays, rules.in_lieu, rules.round_balance_up_to) == ({}, "none", None)
    assert (rules.pools, rules.lines) == ({"Main": ()}, ())
    assert {key: value for key, value in vars(rules.rounds[0]).items() if value is not None} == {
        "name": "One",
        "awards": "leave",
        "group": "run",
        "min_run": 1,
        "balance": "none",
        "holidays": "charged",
        "late_bids": True,
    }
    (line,) = read(LINE).lines
    assert (line.cycle, line.seats, line.crews) == ((8,) * 7, 0, ())


MISTAKES = {
    "holiday = 'US'\n" + LEAST: "There is no key 'holiday'. Did you mean holidays?",
    LEAST + "[[slot]]": "There is no key 'slot'. Did you mean slots?",
    LEAST
    + SLOTS
    + "per_crow = 1": "[[slots]] 2: There is no key 'per_crow'. Did you mean per_crew?",
    LEAST + SLOTS + "PER_DAY = 2": "[[slots]] 2: per_day is there twice.",
    LEAST + SLOTS + "area = 'NN'": "[[slots]] 2: There is no area 'NN'. Did you mean N?",
    LEAST + SLOTS + "area = 'NO BID'": "There is no area 'NO BID'. Use one of: N, S.",
    LEAST + SLOTS + "pool = 'Mian'": "[[slots]] 2: There is no pool 'Mian'. Did you mean Main?",
    LEAST + SLOTS + "rounds = [2]": "[[slots]] 2: rounds must be from 1 to 1, not 2.",
    LEAST + SLOTS + "rounds = []": "[[slots]] 2: An empty list matches nothing.",
    LEAST + SLOTS + "weekdays = 'mon-fry'": "[[slots]] 2: weekdays: 'fry' is no weekday.",
    LEAST + SLOTS + "from = '7/5/2027'": "from must be a date such as 2027-07-05, not '7/5/2027'.",
    LEAST + SLOTS + "to = 2026-08-31": "match no day of the leave year, 2027-01-10 to 2028-01-08.",
    LEAST + SLOTS + "from = 2027-12-20\nto = 2027-01-15": "to, 2027-01-15, is before from,",
    LEAST + "[[slots]]": "[[slots]] 2: per_day is missing.",
    LEAST + "[[slots]]\nper_day = -1": "per_day must be from 0 to 1,000,000, not -1.",
    LEAST + "[[slots]]\nper_day = 1.5": "per_day must be a whole number, not 1.5.",
    LEAST + "[[slots]]\nper_day = true": "per_day must be a whole number, not True.",
    LEAST + "in_lieu = 'natca'": "[[rounds]] 1: in_lieu does not belong here. If it is for the",
    LEAST + "[pools]\nholidays = 'US'": "[pools]: holidays does not belong here.",
    LEAST
    + "[pools]\nT = ['Dev-RR']": "[pools]: There is no user type 'Dev-RR'. Did you mean Dev-R?",
    LEAST + "[pools]\nT = ['CPC']\nU = ['cpc']": "[pools]: CPC is in both T and U.",
    "pools = ['T']\n" + LEAST: "[pools]: Each pool is a list of user types.",
    LEAST + "awards = 'lines'": "[[rounds]] 1: There is no choice for awards called 'lines'. Did",
    LEAST + "balance = 'accrued_and_carried'": "Did you mean accrued and carried?",
    LEAST + "late_bids = 'never'": "[[rounds]] 1: late_bids must be true or false, not 'never'.",
    LEAST + "min_run = 3\nmax_run = 2": "[[rounds]] 1: max_run must be from 3 to",
    LEAST + "max_hours = 7.3": "max_hours must be from 0 to 99999 hours, in quarters",
    LEAST + "max_hours = nan": "in quarters such as 7.75, not nan.",
    LEAST + "[[rounds]]": "[[rounds]] 2: name is missing.",
    LEAST + "schedule = 'Monday'": "[[rounds]] 1: schedule: It must be a table",
    LEAST + f"schedule = {{ {ZONE} }}": "schedule: Give either bidders_per_day or turn_minutes",
    LEAST + f"schedule = {{ {ZONE}, minutes = 5 }}": "Did you mean turn_minutes?",
    LEAST + f"schedule = {{ {ZONE}, day_end = '6pm' }}": 'day_end must be a time such as "08:00"',
    LEAST + "schedule = { first_day = 2026-10-05 }": "schedule: timezone is missing.",
    LINE + "off = 'mon-sun'": "[[lines]] 1: A line needs a workday",
    LINE + "cycle = [0, 0]": "[[lines]] 1: A line needs a workday",
    LINE + "cycle = [24, 0]\nhours = 24": "A line has either a cycle, or off and hours.",
    LINE + "crews = 'A'": "[[lines]] 1: crews must be a whole number, not 'A'.",
    LINE + "[[lines]]\ncode = 'a'\narea = 'N'": "[[lines]] 2: A is also the code of [[lines]] 1.",
    "holidays = 'GB-ENGL'\n" + LEAST: "Did you mean GB-ENG?",
    "holidays = ['Christmas']\n" + LEAST: "holidays must be a date such as 2027-07-05",
    "last_day = 2027-01-09\n" + LEAST: "last_day, 2027-01-09, is before first_day, 2027-01-10.",
    "first_day = 2027-01-10T08:00:00\n" + LEAST: "first_day must be a date such as",
    SLOTS: "The rules need a [[rounds]] table. See: pybid rules --example",
    ROUND: "The rules need a [[slots]] table.",
    LEAST + "awards = both": "(at line 5, column 10), in 'awards = both'. Text needs quotes",
    LEAST + "late_bids = True": "true and false are in lower case.",
    "a = " + "[" * 5000: "It is not valid TOML",
}


@pytest.mark.parametrize("text", MISTAKES, ids=range(len(MISTAKES)))
def test_a_mistake_gets_its_place_and_the_nearest_right_name(read, text):
    with refused(pybid.InvalidValue, MISTAKES[text]):
        read(text)


def test_a_mistake_names_its_file(read, tmp_path):
    (tmp_path / "ours.toml").write_text(SLOTS)
    (tmp_path / "ours.docx").write_bytes(b"PK\x03\x04")
    for name, message in {
        "ours.toml": "The rules need",
        "ours.docx": "It is not plain text.",
        "none.toml": "It cannot be opened: No such file or directory.",
    }.items():
        with refused(pybid.InvalidValue, f"{name}: {message}"):
            read(tmp_path / name)
    for given in (None, io.StringIO(LEAST)):
        with refused(pybid.InvalidValue, "must be a path, a binary stream or a mapping"):
            read(given)


def test_a_stream_that_gives_a_little_at_a_time_is_read_to_its_end(read):
    class Pipe(io.BytesIO):
        def read(self, size):
            return super().read(min(size, 16))

    assert read(Pipe(LEAST.encode())) == read(LEAST)


SAVED = {
    "upper case": re.sub(r'"(natca|Dev-R|fri-mon|accrued.*)"', lambda m: m[0].upper(), FULL),
    "lower case": FULL.replace('"N"', '"n"').replace('"SS"', '"ss"'),
    "keys": FULL.replace("per_day", "Per-Day").replace("in_lieu", '"In lieu"'),
    "quoted dates": re.sub(r"\d{4}-\d\d-\d\d", r'"\g<0>"', FULL),
    "quoted numbers": re.sub(r"= (2|7.5|false)\n", r'= "\1"\n', FULL),
    "single brackets": FULL.replace("[[", "[").replace("]]", "]"),
    "lists of one": re.sub(r"= \[(.*)\]", r"= \1", FULL),
    "whole weekdays": FULL.replace('"sat,sun"', '["Saturday", "Sunday"]'),
    "typeset quotes": re.sub(r'"(.*?)"', "\u201c\\1\u201d", FULL),
    "no-break spaces": FULL.replace(" ", "\u00a0"),
    "no-break spaces in text": re.sub(r'".*"', lambda m: m[0].replace(" ", "\u00a0"), FULL),
    "a code fence": f"```toml\n{FULL}```\n",
    "Windows": FULL.replace("\n", "\r\n").encode("cp1252"),
    "a byte order mark": FULL.encode("utf-8-sig"),
    "UTF-16": FULL.encode("utf-16"),
}


@pytest.mark.parametrize("how", SAVED)
def test_the_same_rules_however_they_are_typed_or_saved(read, how):
    assert SAVED[how] not in (FULL, FULL.encode())
    assert read(SAVED[how]) == read(FULL)


def test_the_limits_are_20_rounds_2000_lines_and_400_days(read):
    def given(rounds=20, lines=2000, last_day="2028-02-13"):
        return {
            "last_day": last_day,
            "slots": [{"per_day": 1}],
            "rounds": [{"name": "R"}] * rounds,
            "lines": [{"code": n} for n in range(lines)],
        }

    rules = read(given())
    assert (len(rules.rounds), len(rules.lines)) == (20, 2000)
    for more, message in (
        (given(rounds=21), "There are 21 rounds, and the limit is 20."),
        (given(lines=2001), "There are 2,001 lines, and the limit is 2,000."),
        (given(last_day="2028-02-14"), "is past the limit of 400 days."),
        (b"#" * (5 * 2**20 + 1), "It is past the limit of 5 MB."),
    ):
        with refused(pybid.LimitExceeded, message):
            read(more)


def test_a_code_may_be_used_again_in_another_area(read):
    rules = read(LINE + "area = 'N'\n[[lines]]\ncode = 'A'\narea = 'S'")
    assert [(line.code, line.area) for line in rules.lines] == [("A", "N"), ("A", "S")]


def test_a_schedule_takes_every_field_of_a_bid_schedule(read):
    rules = read(
        f"{LEAST}[rounds.schedule]\nfirst_day = '2026-10-05'\ntimezone = 'america/chicago'\n"
        "day_start = '7:30'\nday_end = 16:00:00\nbidders_per_day = 2\nweekdays = 'sat-mon'\n"
        "skip_dates = [2026-10-12]"
    )
    first, hours, skipped = date(2026, 10, 5), (time(7, 30), time(16)), [date(2026, 10, 12)]
    expected = pybid.BidSchedule(first, "America/Chicago", *hours, 2, None, (5, 6, 0), skipped)
    assert rules.rounds[0].schedule == expected


def test_a_countrys_holidays_are_its_true_dates(read):
    rules = read("holidays = 'us'\n" + LEAST)
    days = [str(day) for day in rules.holidays if rules.first_day <= day <= rules.last_day]
    assert len(days) == 11
    assert {"2027-07-04", "2027-12-25", "2028-01-01"} <= set(days)  # all at weekends
    assert date(2027, 8, 30) in read("holidays = 'gb-eng'\n" + LEAST).holidays


def test_the_example_works_with_every_line_switched_on(read):
    text = re.sub(r"^# (?=\[|\w+ = )", "", pybid.example_rules(), flags=re.MULTILINE)
    rules = read(text.replace('"WEST"', '"N"'))
    assert (len(rules.slots), len(rules.lines), list(rules.pools)) == (2, 2, ["Main", "Trainee"])
    assert rules.rounds[0].schedule.turn_minutes == 60


def test_the_manual_has_every_key_of_the_example_and_its_blocks_are_rules(read):
    page = (Path(__file__).parents[3] / "docs" / "rules.md").read_text()
    keys = set(re.findall(r"(\w+) = ", pybid.example_rules())) - {"Trainee"}
    assert {key for key in keys if f"`{key}`" not in page} == set()
    least, pools, schedule = re.findall(r"```toml\n(.*?)```", page, re.DOTALL)
    rules = read(least + schedule + pools)
    assert (rules.rounds[0].schedule.turn_minutes, len(rules.pools)) == (60, 2)


@on_sqlite
@pytest.mark.parametrize(
    ("own", "top", "expected"),
    [
        ({"start_date": date(2027, 1, 3), "pay_periods": 27}, "", "2027-01-03 2028-01-15"),
        ({"start_date": date(2027, 1, 3)}, "", "2027-01-03 2028-01-01"),
        ({"start_date": date(2027, 1, 3)}, "first_day = 2027-04-01", "2027-04-01 2028-03-31"),
        ({}, "last_day = 2027-06-30", "2027-01-10 2027-06-30"),
    ],
)
def test_the_leave_year_defaults_to_the_years_own(db, own, top, expected):
    year = pybid.create_bid_year(db, 2027, **own)
    rules = pybid.set_leave_rules(db, year.id, io.BytesIO(f"{top}\n{LEAST}".encode()), dry_run=True)
    assert f"{rules.first_day} {rules.last_day}" == expected


@on_sqlite
@pytest.mark.parametrize("start", [date(27, 1, 3), date(2300, 12, 1), date(9999, 12, 1)])
def test_a_leave_year_that_could_not_be_read_back_is_refused(db, start):
    year = pybid.create_bid_year(db, 2027, start_date=start)
    with refused(pybid.InvalidValue, "must be a date such as 2027-07-05"):
        pybid.set_leave_rules(db, year.id, io.BytesIO(LEAST.encode()), dry_run=True)


@on_sqlite
def test_an_area_in_a_year_with_no_roster_says_what_to_do(db):
    year, given = pybid.create_bid_year(db, 2027), io.BytesIO(f"{LINE}area = 'N'".encode())
    with refused(pybid.InvalidValue, "There is no area 'N'. Import the roster first."):
        pybid.set_leave_rules(db, year.id, given, dry_run=True)


@on_sqlite
def test_a_holiday_moves_past_another_and_across_the_years_edge(db):
    # 3 and 4 July are a weekend, and 1 August is the Sunday after the year's last day.
    holidays = ["2027-06-26", "2027-07-02", "2027-07-03", "2027-07-04", "2027-08-01"]
    line = {"code": "X", "off": "fri,sat,sun", "crews": [1]}
    year = ready(db, top={"holidays": holidays, "in_lieu": "natca", "lines": [line]})
    year.grant("AA", "2027-06-27..2027-07-31")
    own = pybid.format_days(d.day for d in pybid.list_leave(db, year.id) if d.is_holiday)
    assert own == "2027-06-30..2027-07-01 2027-07-05"

    top = {"holidays": ["2027-06-26"], "in_lieu": "natca", "first_day": "2027-06-27"}
    line = {"code": "X", "off": "sat", "crews": [1]}
    year.set_rules({**top, "lines": line, "slots": {"per_day": 1}, "rounds": {"name": "One"}})
    year.grant("BB", "2027-06-27")
    assert pybid.list_leave(db, year.id, user_id=year["BB"])[0].is_holiday


@on_sqlite
def test_the_holidays_library_is_loaded_only_to_set_a_countrys_rules(db, url):
    year = make_bidding(db, "holidays = 'US'\n" + LEAST).open()
    program = f"""
import io, sys, pybid
db = pybid.connect({url!r})
pybid.place_bid(db, {year.id}, {year["AA"]}, pybid.parse_days("2027-07-04"))
assert pybid.verify(db) == [] and pybid.get_leave_rules(db, {year.id}).holidays
pybid.set_leave_rules(db, {year.id}, io.BytesIO({FULL.encode()!r}), dry_run=True)
print("holidays" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\n"
