"""The commands of leave bidding, as a representative uses them."""

import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest

import pybid
from tests.support.engines import on_sqlite
from tests.support.july import (
    MIDWEEK,
    PAST,
    TRAINEES,
    backdate,
    july,
    opened,
    ready,
)
from tests.support.years import WHY

EXAMPLES = Path(__file__).parents[2] / "examples"
REASON = ("--reason", WHY)


def words(result):
    return " ".join(result.output.split())


def start(cli, roster, rules):
    cli("year create 2027")
    cli("import 2027", EXAMPLES / roster)
    cli("rules 2027 --dry-run", rules)
    for line in ("bootstrap 2027", "canonicalize 2027 --yes", "order 2027", "start 2027 --yes"):
        cli(line)
    assert cli("rules 2027", rules).output.endswith("These are the rules of 2027.\n")


def finish_round(cli):
    assert "Next: pybid round close 2027" in cli("award 2027 --skip-absent").output
    assert "is closed." in cli("round close 2027").output


def test_the_air_traffic_facility_bids_its_three_rounds(cli):
    start(cli, "roster.csv", EXAMPLES / "air-traffic.toml")
    cli("round open 2027")
    said = cli("bid 2027 gh 2027-07-05..2027-07-11 --line 4x10").output
    assert "the line 4X10 and 2027-07-05..2027-07-08 (4 days, 30 hours)" in said
    cli("bid 2027 UM 2027-07-09")
    cli("pass 2027 IC")
    assert "for crew 1 on 2027-07-09 (held by UM)" in words(cli("bid 2027 FO", july("9"), status=1))
    finish_round(cli)
    cli("round open 2027")
    said = cli("bid 2027 GH 2027-11-11 2027-11-25", status=1).stderr
    assert said == "Round 2 (Second choice) allows 1 holiday, and this bid has 2.\n"
    cli("bid 2027 GH 2027-11-22..2027-11-28")
    finish_round(cli)
    assert "pybid balances 2027 FILE" in cli("round open 2027", status=1).stderr
    cli("balances 2027", EXAMPLES / "balances.csv")
    cli("round open 2027")
    said = cli("bid 2027 GH 2027-03-01..2027-03-31", status=1).stderr
    assert "GH has a balance of 232 hours (accrued and carried)" in said
    cli("bid 2027 GH 2027-03-01..2027-03-29")
    finish_round(cli)
    cli("close 2027 --yes")
    assert "GH 208 23.5 230" in words(cli("balances 2027"))
    cli("verify")


@on_sqlite
def test_the_fire_station_bids_its_two_rounds(cli, tmp_path):
    # Its windows must lie ahead, whenever this runs.
    text = (EXAMPLES / "fire-station.toml").read_text().replace("2026-11-02", "2199-11-02")
    (rules := tmp_path / "rules.toml").write_text(text)
    start(cli, "fire-station.csv", rules)
    assert "STATION 4: round 1 (First pick) is open" in cli("round open 2027").output
    assert "2199-11-02 08:30-09:00 MDT" in words(cli("roster 2027"))
    assert "would be a run of 1" in cli("bid 2027 RA 2027-12-24", status=1).stderr
    assert "(2 days, 48 hours)" in cli("bid 2027 RA 2027-12-20..2027-12-26").output
    for who in ("BT", "CW"):
        cli("pass 2027", who)
    cli("bid 2027 DM 2027-12-20..2027-12-26")
    said = cli("bid 2027 EK 2027-12-20..2027-12-26", status=1).stderr
    assert said == "STATION 4 has no slot left on 2027-12-24 (held by DM).\n"
    finish_round(cli)
    cli("round open 2027")
    assert "allows 72 hours" in cli("bid 2027 RA 2027-03-01..2027-03-12", status=1).stderr
    cli("bid 2027 RA 2027-03-01..2027-03-09")
    finish_round(cli)
    cli("close 2027 --yes")
    cli("verify")


@on_sqlite
def test_the_example_works_as_it_is_and_needs_no_database(cli, tmp_path):
    path = tmp_path / "rules.toml"
    path.write_text(cli("rules --example --db", tmp_path / "none.db").stdout)
    assert cli("rules --example --json").data == {"toml": path.read_text()}
    start(cli, "roster.csv", path)
    cli("round open 2027")
    assert cli("bid 2027 GH 2027-07-05 --json").data["hours"] == 8
    assert cli("rules 2027 --json").data["holidays"]["2027-07-04"] == "Independence Day"


@on_sqlite
def test_the_rules_are_shown_whole(cli, db):
    rounds = [
        {"name": "One", "max_groups": 2, "min_run": 2, "late_bids": False, "schedule": PAST},
        {"name": "Two", "max_groups": 1, "min_run": 2, "group": "week", "balance": "accrued"},
    ]
    top = TRAINEES | {"rounds": rounds, "round_balance_up_to": 8, "holidays": ["2026-07-04"]}
    ready(db, top=top, lines=[{"code": "A", "cycle": [24, 0, 0]}])
    shown = words(cli("rules 2027"))
    for part in (
        "The leave year is 2027-06-27 to 2027-07-31. It has no holidays.",
        "Balances are rounded up to 8 hours. Pool Trainee: Dev-R",
        "SS 8 hours, off Sat,Sun 1,2 0 A 24,0,0 hours, repeating 0",
        "1 One leave 2 runs, runs of at least 2, no late bids 60 minutes each, from 2020-01-06",
        "2 Two leave 1 week, within accrued",
    ):
        assert part in shown


@on_sqlite
def test_each_turn_says_what_was_done_and_whose_turn_is_next(cli, db):
    ready(db)
    assert "pybid round open 2027" in cli("turns 2027").output
    turn = "N: round 1 (One) is open, with {} waiting. It is {}'s turn."
    assert cli("round open 2027 --area n").output.splitlines() == [turn.format(4, "AA")]
    gets = f"{july('5..6 8')} (3 days, 24 hours)."
    assert cli(f"bid 2027 AA {july('3..6,8')} --dry-run").output == (
        f"AA would get {gets} This was a dry run: nothing was written.\n"
    )
    for line, said, then in (
        (f"bid 2027 AA {july('3..6 8')}", f"AA gets {gets}", turn.format(3, "BB")),
        ("pass 2027 bb", "BB has passed in round 1.", turn.format(2, "CC")),
        (f"skip 2027 CC --reason '{WHY}'", "CC is skipped in round 1.", turn.format(1, "DD")),
    ):
        assert cli(line).output.splitlines() == [said, then]
    assert "CC skipped yes N 1 4 DD waiting yes" in words(cli("turns 2027"))
    assert turn.format(1, "DD") in cli("status 2027").output


@on_sqlite
def test_status_says_when_all_who_wait_have_run_out_of_time(cli, db, raw_sql):
    ready(db).open(schedule=PAST)
    backdate(raw_sql)
    said = cli("status 2027").output
    assert "with 4 waiting. All have run out of time." in said
    assert "Next: pybid round close 2027" in said


@on_sqlite
def test_the_award_says_who_got_what_and_where_it_stopped(cli, db):
    year = opened(db)
    year.wish("AA", july("5"))
    year.wish("BB", july("5"), july("6"))
    rehearsed = words(cli("award 2027 --dry-run"))
    assert "N BB 2027-07-06 (1 day, 8 hours) 1 (slots full) N CC nothing yet" in rehearsed
    assert rehearsed.endswith(
        "2 awarded, 0 skipped. It stopped at CC in N, EE in S. To go past them, add --skip-absent."
        " This was a dry run: nothing was written."
    )
    assert year.held() == {}
    said = words(cli("award 2027 --area N --skip-absent"))
    assert said.endswith(
        "2 awarded, 2 skipped. To see why: pybid log 2027 --user INITIALS"
        " Nobody is waiting. Next: pybid round close 2027 --area N"
    )
    assert "2027-07-05 (held by AA)" in cli("log 2027 --user BB").output
    said = cli("leave cancel 2027 AA", july("5"), *REASON).output
    assert said.endswith("(8 hours).\nThese had wished for it and found it full: BB.\n")


@on_sqlite
def test_the_award_draws_its_progress_on_a_terminal_and_keeps_it_out_of_the_result(db, url):
    opened(db)
    ours, theirs = pty.openpty()
    command = [sys.executable, "-m", "pybid", "award", "2027", "--skip-absent", "--db", url]
    env = os.environ | {"TERM": "xterm"}
    result = subprocess.check_output(command, stderr=theirs, env=env, text=True)
    os.close(theirs)
    drawn = os.read(ours, 65536)
    os.close(ours)
    assert b"Awarding" in drawn
    assert "5 skipped" in result
    assert "Awarding" not in result


@on_sqlite
def test_leave_is_granted_listed_and_overridden(cli, db):
    year = opened(db, lines=[MIDWEEK], top=TRAINEES)
    assert cli("leave list 2027").output == "No leave is held.\n"
    year.bid("AA", july("5..6"))
    then = year.events()[-1].sequence_number
    cli("leave grant 2027 BB", july("6"), *REASON, status=1)
    said = cli("leave grant 2027 BB --over-capacity", july("6"), *REASON).output
    assert said == "BB gets 2027-07-06 (1 day, 8 hours).\n"
    first, second = f"N Main AA 1 {july('5..6')} 2 16", "N Main BB grant 2027-07-06 1 8"
    assert words(cli("leave list 2027")).endswith(f"─ {first} {second}")
    assert words(cli("leave list 2027 --user bb --area n")).endswith(f"─ {second}")
    assert words(cli("leave list 2027 --at", then)).endswith(f"─ {first}")
    for line, said in {
        "line 2027 AA tw": "AA works the line TW.",
        "line 2027 AA --clear": "AA works the line SS.",
        "pool 2027 AA trainee": "AA is in the pool Trainee.",
        "pool 2027 AA --clear": "AA is in the pool Main.",
    }.items():
        assert cli(f"override {line}", *REASON).output == f"{said}\n"
    assert words(cli("user show 2027 DD")).endswith("Line SS Pool Trainee")
    assert cli("user show 2027 DD --json").data["line"] == "SS"


@on_sqlite
def test_the_calendar_shows_the_slots_left_in_as_many_months_as_fit(cli, db, monkeypatch):
    slots = [{"weekdays": "sun", "per_day": 0}]
    year = ready(db, per_day=2, slots=slots, top={"holidays": [july("5")]})
    year.grant("AA", july("5..6"))
    year.grant("BB", july("6"))
    monkeypatch.setenv("COLUMNS", "40")
    lines = cli("leave calendar 2027 --area N").output.splitlines()
    assert lines[0] == "N, pool Main"
    assert " 4:-  5*1  6:#  7:2  8:2  9:2 10:2" in lines
    assert max(map(len, lines[:-1])) <= 40
    monkeypatch.setenv("COLUMNS", "80")
    assert words(cli("leave calendar 2027")).count("June 2027 July 2027") == 2
    assert cli("leave calendar 2027 --area 'no bid'").output == "Nobody bids in NO BID.\n"


@on_sqlite
def test_every_command_gives_json_and_a_request_id_makes_it_safe_to_repeat(cli, db):
    year = ready(db, awards="both", lines=[MIDWEEK], top=TRAINEES, schedule=PAST)
    year.wish("DD", july("20"))
    assert cli("round open 2027 --json").data[0]["turn"] == "AA"
    why = f"--reason '{WHY}'"
    for line, (key, value) in {
        "bid 2027 AA 2027-07-05 --line TW": ("days", ["2027-07-05"]),
        "pass 2027 BB": ("state", "passed"),
        f"skip 2027 CC {why}": ("may_bid", True),
        f"leave grant 2027 EE {july('5..6')} {why}": ("hours", 16),
        f"leave cancel 2027 EE 2027-07-06 {why}": ("wished_by", []),
        f"override line 2027 EE TW {why}": ("line_code", "TW"),
        f"override pool 2027 EE Trainee {why}": ("pool", "Trainee"),
    }.items():
        first, again = (cli(line, "--json", "--request-id", line[:20]).data for _ in range(2))
        assert (first[key], again) == (value, first)
    for line, (key, value) in {
        "wishes 2027": ("days", ["2027-07-20"]),
        "turns 2027": ("state", "bid"),
        "award 2027 --skip-absent": ("initials", "DD"),
        "round close 2027": ("is_open", False),
        "leave list 2027": ("is_holiday", False),
        "leave calendar 2027": ("day", "2027-06-27"),
        "balances 2027": ("used", 10),
    }.items():
        assert cli(line, "--json").data[0][key] == value
    assert cli("rules 2027 --json").data["rounds"][0]["schedule"]["day_start"] == "09:00:00"
    assert cli("status 2027 --json").data["rounds"][0]["name"] == "One"


@on_sqlite
def test_wrong_usage_exits_2_and_a_refusal_exits_1_with_nothing_on_standard_output(cli, db):
    year = opened(db)
    before = year.events()
    for line, status in {
        "rules": 2,
        "rules 2027 --dry-run": 2,
        "bid 2027 AA 7/5/2027": 2,
        "skip 2027 AA": 2,
        f"leave grant 2027 AA --reason '{WHY}'": 2,
        f"override line 2027 AA --reason '{WHY}'": 2,
        f"override pool 2027 AA Main --clear --reason '{WHY}'": 2,
        "rules 2027 none.toml": 1,
        "bid 2027 AA": 1,
        "bid 2027 ZZ 2027-07-05": 1,
        "bid 2027 BB 2027-07-05 --json": 1,
        "turns 2027 --area Z": 1,
        "round close 2027": 1,
        "leave list 2027 --at 999": 1,
    }.items():
        result = cli(line, status=status)
        assert (result.stdout, bool(result.stderr)) == ("", True)
    assert "must end after it starts" in cli("bid 2027 AA", july("9..5"), status=2).stderr
    assert year.events() == before


@on_sqlite
def test_users_text_is_never_markup_or_a_control_code(cli, db):
    text, shown = "[red]\x1b[2J\u202e1", "[red]\\x1b[2J\\u202e1"
    rounds = [{"name": text, "awards": "both", "max_days": 1}]
    top = {"pools": {text: ["CPC"]}, "rounds": rounds}
    year = ready(db, top=top, lines=[{"code": text, "seats": 1}])
    year.wish("BB", july("6"), lines=[text])
    for line, *more in (
        ["rules 2027"],
        ["wishes 2027"],
        ["round open 2027"],
        ["bid 2027 AA 2027-07-05 --line", text],
        ["leave list 2027"],
        ["leave calendar 2027"],
        ["override pool 2027 DD", text, *REASON],
        ["override line 2027 DD", text, *REASON],
        ["skip 2027 CC --reason", text],
        ["user show 2027 DD"],
        ["status 2027"],
        ["log 2027"],
        ["log 2027 --user CC"],
    ):
        output = cli(line, *more).output
        assert shown.lower() in output.lower(), line
        assert not set(output) & set("\x1b\u202e"), line
    assert shown in cli("bid 2027 BB", july("7..8"), status=1).stderr


@pytest.mark.parametrize(
    "text", ["2027-07-05..", "2027-07-05-2027-07-09", "2027-02-30", "2027-01-01..2029-01-01"]
)
def test_what_is_no_day_or_range_is_refused_by_name(text):
    with pytest.raises(pybid.InvalidValue, match=text):
        pybid.parse_days(f"2027-07-01, {text}")
