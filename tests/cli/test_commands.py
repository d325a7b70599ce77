"""The commands, as a representative uses them."""

import json
import os
import pty
import re
import subprocess
import sys

import click
import pytest
from click.testing import CliRunner

import pybid
from pybid.cli.main import main
from tests.support.bidding import rules
from tests.support.engines import on_sqlite
from tests.support.years import WHY, crowd, make_year

WINDOWS = "windows 2027 --first-day 2026-10-05 --timezone America/New_York"


def commands(group=main, prefix=()):
    for name, command in group.commands.items():
        if isinstance(command, click.Group):
            yield from commands(command, (*prefix, name))
        else:
            yield " ".join((*prefix, name)), command


def test_every_command_has_help_and_the_three_shared_options():
    for name, command in commands():
        options = {option for parameter in command.params for option in parameter.opts}
        assert {"--db", "--actor", "--json"} <= options, name
        assert command.help, name


def test_the_help_follows_a_year_and_cuts_off_no_summary():
    text = CliRunner().invoke(main, ["--help"], terminal_width=80).stdout
    listed = re.findall(r"^  ([a-z]+)  ", text, re.MULTILINE)
    assert sorted(listed) == sorted(main.commands)
    steps = ["migrate", "year", "import", "bootstrap", "canonicalize", "order", "start", "close"]
    assert [name for name in listed if name in steps] == steps
    for group in (main, *(c for c in main.commands.values() if isinstance(c, click.Group))):
        listing = CliRunner().invoke(group, ["--help"], terminal_width=80).stdout
        assert "..." not in listing.partition("\n")[2]


def test_a_year_from_nothing_to_closed(cli):
    def next_command():
        return cli("status 2027 --json").data["next_command"]

    assert "pybid year create" in cli("status").stdout
    cli("year create 2027 --label 'Leave 2027' --pay-periods 26")
    assert next_command() == "pybid import 2027 FILE"
    cli("area add 2027 north --name 'North side'")
    cli("user add 2027 ab 'Ada Brook' --area north --crew 2 --type cpc --bu-date 2004-03-15")
    cli("user add 2027 CD 'Cy Dundale' --lottery 0 --excluded")
    assert "still in NO BID (CD)" in cli("status").stdout
    cli("user edit 2027 cd --area NORTH --not-excluded")
    for step, more in [
        ("bootstrap 2027", ""),
        ("canonicalize 2027", "--yes"),
        ("order 2027", ""),
        ("windows 2027", WINDOWS.removeprefix("windows 2027") + " --per-day 1"),
        ("start 2027", "--yes"),
        ("close 2027", "--yes --actor chief"),
    ]:
        assert next_command().startswith(f"pybid {step}")
        cli(f"{step} {more}")
    assert next_command() is None
    assert cli("log 2027 --json").data[-1]["actor"] == "chief"
    assert cli("roster 2027 --json").data[0] == {
        "initials": "AB",
        "name": "Ada Brook",
        "area": "NORTH",
        "crew": 2,
        "user_type": "CPC",
        "cumulative_bu_date": None,
        "bu_date": "2004-03-15",
        "eod_date": None,
        "scd_date": None,
        "lottery": None,
        "can_bid": True,
        "bid_order": 1,
        "window_start": "2026-10-05T12:00:00Z",
        "window_end": "2026-10-05T22:00:00Z",
        "overridden": [],
    }


def test_years_areas_users_and_types_can_be_edited_and_listed(cli, year):
    cli("year edit 2027 --label Leave --start-date 2027-01-10")
    assert cli("year edit 2027 --clear start-date --json").data["start_date"] is None
    assert cli("area rename 2027 north N --name Northern --json").data["code"] == "N"
    assert cli("area rename 2027 N --clear name --json").data["name"] is None
    edited = cli("user edit 2027 AB --clear area --clear cumulative_bu_date --json").data
    assert (edited["area_id"], edited["cumulative_bu_date"]) == (year["NO BID"], None)
    cli("user remove 2027 KL")
    cli("area add 2027 EAST")
    cli("area remove 2027 east")
    sizes = [(area["code"], area["user_count"]) for area in cli("area list 2027 --json").data]
    assert sizes == [("N", 2), ("SOUTH", 2), ("NO BID", 1)]
    cli("type add TMC 'Traffic management'")
    assert "Traffic management" in cli("type list").stdout
    assert cli("year create 2028 --from 2027 --label Next --json").data["label"] == "Next"
    assert re.search(r"2027 +Draft +Leave *\n2028 +Draft +Next", cli("year list").stdout)
    cli("year edit 2028 --year 2029")
    assert "is now 2029" in cli("status 2028", status=1).stderr
    assert "still resolves to 2027/users/CD" in cli("alias add 2027 2027/users/CD").stderr


def test_every_kind_of_override(cli, scheduled_year):
    def override(line):
        return cli(f"override {line} --json --reason", WHY).data

    assert override("area 2027 ab south")["area_id"] == scheduled_year["SOUTH"]
    assert override("crew 2027 AB none")["crew"] is None
    assert override("eligibility 2027 KL yes")["can_bid"] is True
    assert override("order 2027 KL 1 --request-id r")["bid_order"] == 1
    own = override("window 2027 AB 2026-12-01T09:00-05:00 2026-12-01T15:00Z")
    assert own["window_start"] == "2026-12-01T14:00:00Z"
    assert override("window 2027 AB none")["window_start"] is None
    assert override("window 2027 AB --clear")["window_start"] == "2026-10-06T12:00:00Z"
    assert "Nothing changed" in cli("override crew 2027 AB none --reason", WHY).stdout
    assert re.search(f"Area +SOUTH +{WHY}", cli("user show 2027 AB").stdout)
    assert [e["initials"] for e in cli("roster 2027 --area south --json").data][:2] == ["KL", "AB"]


def test_a_users_story_has_what_who_when_and_why(cli, scheduled_year):
    cli("override order 2027 EF 1 --actor chief --reason 'Swap agreed on 3 May'")
    cli("override area 2027 AB SOUTH --reason 'Transfer to the south'")
    title, *lines = cli("log 2027 --user ab").stdout.splitlines()
    assert title == "AB (Ada Brook) in 2027"
    assert [re.sub(r" +\d+\. On \d{4}-\d\d-\d\d \d\d:\d\d E[SD]T, ", "", x) for x in lines] == [
        "rep added them to NORTH as AB (Ada Brook), by importing rows.csv.",
        "rep locked the year, with them in NORTH, on crew 1, and able to bid.",
        "rep computed the bid order, which made them number 1 in NORTH.",
        "rep computed the windows, which changed their window from none to"
        " Mon 2026-10-05 08:00-18:00 EDT.",
        "chief shifted their bid order from 1 to 2, by overriding EF's bid order."
        ' Reason: "Swap agreed on 3 May"',
        "rep changed their area from NORTH to SOUTH and bid order from 2 to 1, by override."
        ' Reason: "Transfer to the south"',
    ]


def test_the_roster_at_a_time_or_an_event(cli, scheduled_year):
    before, last = cli("roster 2027 --json").data, cli("log 2027 --json").data[-1]
    cli("override order 2027 EF 1 --reason", WHY)
    for point in (last["sequence_number"], last["occurred_at"]):
        assert cli("roster 2027 --json --at", point).data == before
    assert "no time zone" in cli("roster 2027 --at 2030-01-01T09:00", status=1).stderr


def test_windows_take_hours_weekdays_and_skipped_dates(cli, scheduled_year):
    options = "--turn-minutes 45 --hours 7-08:00 --weekdays sat-mon,wed --skip 2026-10-07 --json"
    starts = [entry["window_start"] for entry in cli(f"{WINDOWS} {options}").data]
    assert starts[:3] == [f"2026-10-{day:02}T11:00:00Z" for day in (5, 10, 11)]


def test_ties_show_while_they_can_still_be_mended(cli, year):
    cli("user edit 2027 CD --cumulative-bu-date 2001-03-01")
    assert "Seniority tie: AB, CD in NORTH" in cli("status 2027").stdout
    assert re.search("1 +tied +CD", cli("order 2027 --preview").stdout)
    cli("bootstrap 2027")
    unasked = cli("canonicalize 2027", status=1).stderr
    assert unasked.index("AB, CD in NORTH") < unasked.index("--yes")
    cli("canonicalize 2027 --yes")
    assert "--tie-break" in cli("order 2027", status=1).stderr
    assert cli("order 2027 --tie-break cd,ab --json").data[0]["initials"] == "CD"
    assert "already computed" in cli("order 2027 --tie-break ab,cd").stderr


def test_a_one_way_step_needs_yes_where_nobody_can_answer(cli, year, raw_sql):
    cli("bootstrap 2027")
    for step in ("canonicalize", "start", "close"):
        before = raw_sql.dump()
        assert "--yes" in cli(f"{step} 2027", status=1).stderr
        assert "Nothing was written" in cli("canonicalize 2027 --dry-run").stdout
        assert raw_sql.dump() == before
        cli(f"{step} 2027 --yes")


@pytest.mark.parametrize(("answer", "state"), [("n", "BootstrapComplete"), ("y", "Canonicalized")])
def test_a_one_way_step_asks_first_on_a_terminal(url, year, answer, state):
    year.advance("BootstrapComplete")
    keyboard, terminal = pty.openpty()
    os.write(keyboard, f"{answer}\n".encode())
    command = [sys.executable, "-m", "pybid", "canonicalize", "2027", "--json", "--db", url]
    done = subprocess.run(command, stdin=terminal, capture_output=True, text=True)
    os.close(keyboard)
    os.close(terminal)
    assert "Lock 2027, with 6 users? This cannot be undone." in done.stderr
    assert pybid.get_bid_year(year.db, year.id).lifecycle_state == state
    assert json.loads(done.stdout)["user_count"] == 6 if answer == "y" else done.returncode == 1


def test_former_initials_say_who_that_is_now(cli, locked_year, raw_sql):
    cli("user edit 2027 AB --initials AL --name 'Ada Lake'")
    before = raw_sql.dump()
    refused = cli("override crew 2027 AB 2 --reason", WHY, status=1)
    assert refused.stderr == "AB is now AL (Ada Lake). Nothing was changed; use AL.\n"
    assert raw_sql.dump() == before
    shown = cli("user show 2027 AB --json")
    assert (shown.stderr, shown.data["initials"]) == ("AB is now AL (Ada Lake).\n", "AL")
    assert cli("resolve 2027/users/ab").stdout == "2027/users/AL (Ada Lake)\n"
    cli("alias add 2027/users/AL pay-7 --rationale Payroll")
    aliases = cli("alias list pay-7 --json").data
    assert [alias["alias_text"] for alias in aliases] == ["2027/users/AB", "pay-7"]


def test_a_refusal_is_one_sentence_on_standard_error(cli, year, tmp_path):
    (tmp_path / "text.db").write_text("not a database" * 99)
    (tmp_path / "empty.db").touch()
    for line, words in {
        "status --db oracle://host/bids": "cannot open this 'oracle:' URL",
        f"status --db {tmp_path}/text.db": "is not a SQLite database",
        f"status --db {tmp_path}/empty.db": "Run: pybid migrate",
        "year create 3000": "1900 to 2200",
        "status 2030": "pybid year create 2030",
        f"status {10**30}": "number|no bid year",
        "user show 2027 ZZ": "no user ZZ",
        "roster 2027 --area EAST": "It has: NORTH, SOUTH, NO BID",
        "user edit 2027 AB --crew 0": "A crew is a number",
        "user edit 2027 AB --type TMC": "one of CPC, CPC-IT",
        "start 2027": "cannot go from Draft to BiddingActive",
        "order 2027": "2027 is Draft. Run pybid canonicalize first",
        f"{WINDOWS.replace('New_York', 'Gotham')} --per-day 1": "not a known time zone",
    }.items():
        result = cli(line, status=1)
        assert re.search(words, result.stderr), line
        assert (result.stdout, result.stderr.count("\n")) == ("", 1)


@on_sqlite
def test_wrong_usage_exits_2_and_shows_no_password(cli, year):
    for line in (
        "status mysql://rep:hunter2@host/bids",
        "mysql://rep:hunter2@host/bids",
        "year edit 2027",
        "user edit 2027 AB --crew 1 --clear crew",
        "user edit 2027 AB --bu-date 3/4/2004",
        WINDOWS,
        f"{WINDOWS} --per-day 1 --weekdays t",
        f"{WINDOWS} --per-day 1 --hours all-day",
        f"{WINDOWS} --per-day 1 --hours 8-99999999999999",
        "override eligibility 2027 AB '' --reason 'An unset variable is no answer'",
        "override crew 2027 AB 2",
        "override window 2027 AB --reason 'A reason that is long enough'",
    ):
        assert "hunter2" not in cli(line, status=2).output


def test_users_text_is_never_markup_or_a_control_code(cli, year):
    name = "[red]Bo\x1b[2J\x9b\u202e\n:smile:"
    cli("area add 2027", "[b]E\x07", "--name", name)
    cli("user edit 2027 AB --name", name, "--area", "[b]E\x07")
    year.schedule()
    cli("override crew 2027 AB 2 --reason", name, "--actor", name)
    for line in (
        "roster 2027",
        "log 2027",
        "log 2027 --user AB",
        "user show 2027 AB",
        "area list 2027",
    ):
        assert r"[red]Bo\x1b[2J\x9b\u202e\n:smile:" in cli(line).stdout
        for output in (cli(line).stdout, cli(line, "--json").stdout):
            assert output.replace("\n", "").isprintable()


@on_sqlite
def test_a_roster_fits_80_columns_at_one_line_a_person(url, scheduled_year, cli):
    cli("override crew 2027 AB 2 --reason", WHY)
    screen, terminal = pty.openpty()
    command = [sys.executable, "-m", "pybid", "roster", "2027", "--db", url]
    subprocess.run(command, stdout=terminal, env=os.environ | {"COLUMNS": "80", "TERM": "dumb"})
    header, _, *rows = os.read(screen, 4096).decode().splitlines()
    os.close(screen)
    os.close(terminal)
    assert header.split() == ["Area", "Order", "Initials", "Name", "Window", "Override"]
    assert len(rows) == 6


@on_sqlite
def test_a_long_roster_is_printed_whole(cli, db):
    make_year(db, rows=crowd(1200))
    header, *rows = cli("roster 2027").stdout.splitlines()
    assert len(rows) == 1200
    assert {row.index("Invented") for row in rows} == {header.index("Name")}


def test_a_command_refuses_a_database_that_would_keep_nothing():
    result = CliRunner().invoke(main, ["year", "create", "2027", "--db", ":memory:"])
    assert result.exit_code == 1
    assert "names no file" in result.stderr


@on_sqlite
def test_a_year_with_no_rules_is_told_how_to_set_them(cli, scheduled_year):
    assert "pybid rules 2027 FILE" in cli("start 2027 --yes").stderr
    assert "pybid rules 2027 FILE" in cli("status").stderr
    pybid.set_leave_rules(scheduled_year.db, scheduled_year.id, rules())
    assert "pybid rules" not in cli("status").output
