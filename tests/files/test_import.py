"""Applying a file to a year, through the Python function and the command."""

import hashlib
import io
import json
import os
import subprocess
import sys
from datetime import date
from pathlib import Path

import pytest

import pybid
from pybid.files.importing import import_roster
from tests.support.engines import on_every_engine

CASES = json.loads((Path(__file__).with_name("cases") / "expected.json").read_text("utf-8"))
HEADER = "Initials,Name,Area\n"


@pytest.fixture
def engine():
    """Most of this is the same on every engine. A test of what is written asks for them all."""
    return "sqlite"


@pytest.fixture
def load(db, save):
    """Import a roster into 2027."""

    def load(content, **options):
        return import_roster(db, pybid.find_bid_year(db, 2027).id, save(content), **options)

    return load


@pytest.fixture
def names(db):
    """The names in 2027, by initials."""
    return lambda: {
        user.initials: user.name for user in pybid.list_users(db, pybid.find_bid_year(db, 2027).id)
    }


@pytest.mark.parametrize(
    "case", CASES, ids=[" ".join([case["file"], *case.get("options", [])]) for case in CASES]
)
def test_each_sample_gives_its_expected_result(cli, db, year_id, cases, case):
    command = ["import", 2027, cases / case["file"], *case.get("options", [])]
    if "refused" in case:
        message = cli(command, status=1).stderr
        assert [word for word in case["refused"] if word not in message] == []
        assert (pybid.list_users(db, year_id), len(pybid.list_areas(db, year_id))) == ([], 1)
        return
    cli(command)
    roster = cli("roster 2027 --json").data
    if "users" in case:
        assert [{field: user[field] for field in case["users"][0]} for user in roster] == case[
            "users"
        ]
    else:
        assert len(roster) == case["user_count"]
        assert len({user["area"] for user in roster}) == case["area_count"]

    events = pybid.list_audit_events(db, year_id)
    assert cli(command, "--json").data["unchanged"] == len(roster)
    assert pybid.list_audit_events(db, year_id) == events


@on_every_engine
def test_a_facilitys_list_ends_in_its_published_order(cli, db, year_id, cases):
    assert cli(["import", 2027, cases / "facility.csv"]).stderr == ""
    for step in ("bootstrap 2027", "canonicalize 2027 --yes", "order 2027"):
        cli(step)
    roster = pybid.get_roster(db, year_id)
    assert [entry.bid_order for entry in roster] == [entry.lottery for entry in roster]


@on_every_engine
def test_a_dry_run_reports_the_same_and_writes_nothing(load, year, raw_sql):
    text = "Init,Name,Area,Type\nAB,Ada Stone,North,TMC\n,Zoë Dale,West,CPC\n"
    before = raw_sql.dump()
    rehearsed = load(text, dry_run=True, prune=True, assign_initials=True)
    assert raw_sql.dump() == before
    done = load(text, prune=True, assign_initials=True)
    assert vars(rehearsed) == vars(done) | {"dry_run": True}
    assert (done.added, done.created_areas, done.created_user_types) == (["ZD"], ["WEST"], ["TMC"])


@on_every_engine
def test_a_field_that_the_file_lacks_stays_and_a_blank_cell_clears(load, db, year):
    load("Init,Name,Crew\nAB,Ada Stone,\n")
    user = pybid.get_user(db, year.id, year["AB"])
    assert (user.name, user.crew) == ("Ada Stone", None)
    assert (user.area_id, user.cumulative_bu_date) == (year["NORTH"], date(2001, 3, 1))


@on_every_engine
def test_users_who_are_not_in_the_file_stay_unless_pruned(load, year, names):
    load(HEADER + "AB,Ada Brook,North\n")
    assert len(names()) == 6
    assert len(load(HEADER + "AB,Ada Brook,North\n", prune=True).removed) == 5
    assert list(names()) == ["AB"]


def test_the_record_names_the_file_and_its_checksum(load, save, year):
    path = save(HEADER + "ZD,Zoë Dale,\n", "list.csv")
    load(path)
    payload = year.events()[-1].payload
    assert payload["file"] == "list.csv"
    assert payload["sha256"] == hashlib.sha256(path.read_bytes()).hexdigest()


@on_every_engine
def test_strict_refuses_an_unknown_area_but_takes_any_spelling_of_a_known_type(load, db, year):
    with pytest.raises(pybid.RosterError, match="WEST"):
        load(HEADER + "ZD,Zoë Dale,West\n", strict=True)
    kinds = ["R-DEV", "d dev", "cpc.", "CPC IT", "Dev\u2013R"]
    rows = "".join(f"Z{at},Zoë Dale,north.,{kind}\n" for at, kind in enumerate(kinds))
    load("Init,Name,Area,Status\n" + rows, strict=True)
    stored = [pybid.find_user(db, year.id, f"Z{at}").user_type for at in range(5)]
    assert stored == ["Dev-R", "Dev-D", "CPC", "CPC-IT", "Dev-R"]


def test_an_area_typed_in_two_ways_is_one_area(load, year_id):
    areas = ["North.", "North", "1-1", "11", "no bid"]
    report = load(HEADER + "".join(f"Z{at},Zoë {at},{area}\n" for at, area in enumerate(areas)))
    assert report.created_areas == ["1-1", "11", "NORTH"]
    assert "The area 'NORTH.' was read as 'NORTH'." in report.warnings


@on_every_engine
def test_a_label_names_its_area(load, db, year_id):
    load("Init,Name,Area code,Area name\nAB,Ada Brook,N,North Ridge\n")
    assert ("N", "North Ridge") in [(a.code, a.name) for a in pybid.list_areas(db, year_id)]


@on_every_engine
def test_after_the_lock_only_names_change(load, locked_year, names):
    with pytest.raises(pybid.RosterError, match="CD: area NORTH -> SOUTH"):
        load(HEADER + "AB,Ada Stone,North\nCD,Cy Dundale,South\n")
    assert names()["AB"] == "Ada Brook"
    load(HEADER + "AB,Ada Stone,North\nCD,Cy Dundale,North\n")
    assert names()["AB"] == "Ada Stone"


def test_bad_cells_and_missing_initials_are_reported_together(load, year_id):
    with pytest.raises(pybid.RosterError) as caught:
        load("Init,Name,Crew\nAB,Ada Brook,x\n,Abe Birch,1\nab,Ari Bell,2\n")
    assert str(caught.value).splitlines()[:4] == [
        "roster was not imported. It has 3 problems:",
        "  row 2, column 'Crew': 'x' is not a whole number from 1 to 2,147,483,647",
        "  row 3: 'Abe Birch' has no initials",
        "  row 4: the initials 'AB' repeat row 2",
    ]


@on_every_engine
def test_a_file_with_no_initials_column_needs_them_assigned(load, year_id, names):
    text = 'Name\nÉva Öst\n"DALE, Zoë"\nCher\n王小溪\n'
    with pytest.raises(pybid.RosterError, match="--column initials=HEADER, or --assign-initials"):
        load(text)
    load(text, assign_initials=True)
    assert names() == {"EO": "Éva Öst", "ZD": "DALE, Zoë", "CH": "Cher", "王小": "王小溪"}


def test_assigned_initials_take_nobody_elses(load, year, names):
    report = load(HEADER + ",Abe Birch,North\nAI,Al Ives,North\n", assign_initials=True)
    assert [(each.initials, each.is_new) for each in report.assigned_initials] == [("AR", True)]
    assert (names()["AB"], names()["AI"]) == ("Ada Brook", "Al Ives")


def test_people_are_found_again_in_a_file_sorted_another_way(load, year_id, names):
    rows = ["AB,Ada Brook,N\n", "AB,Ari Bell,N\n", ",Abe Birch,N\n", ",Abe Birch,S\n"]
    load(HEADER + "".join(rows), assign_initials=True)
    first = names()
    again = load(HEADER + "".join(reversed(rows)), assign_initials=True)
    assert (first["AB"], again.unchanged, names()) == ("Ada Brook", 4, first)
    assert not any(each.is_new for each in again.assigned_initials)


def test_namesakes_never_run_out_of_initials_and_are_flagged(load, year_id, names):
    text = "Init,Name,Lottery\n" + "".join(f",Al Bo,{at}\n" for at in range(30))
    assert "doubles" in load(text, assign_initials=True).warnings[0]
    assert len(names()) == 30
    assert load(text, assign_initials=True).unchanged == 30


def test_a_newcomer_cannot_take_over_assigned_initials(load, year_id):
    load(HEADER + ",Ada Brook,N\n", assign_initials=True)
    with pytest.raises(pybid.RosterError, match="row 3: 'AB' belong to 'Ada Brook'"):
        load(HEADER + ",Ada Brook,N\nAB,Ari Bell,N\n", assign_initials=True)


def test_a_known_person_under_new_initials_is_flagged(load, year):
    (warning,) = load(HEADER + "XY,Ada Brook,North\n").warnings
    assert "Ada Brook (XY)" in warning


@pytest.mark.parametrize(
    ("content", "gap"),
    [
        ("", " "),
        ("%PDF-1.4", " "),
        ("Init,Area\nAB,N", " "),
        ("Init,Name,Type,Status,SCD,SCD\nAB,Ada,a,b,,", " "),
        ("Init,Name,Crew\nAB,Ada,x\n,Abe,1", "\n"),
        ({"List": [["Init", "Name", "Type", "Status"], ["AB", "Ada", "a", "b"]]}, " "),
    ],
)
def test_a_refusal_has_its_way_out_in_its_hint(load, year_id, content, gap):
    with pytest.raises(pybid.RosterError, match="roster was not imported") as caught:
        load(content)
    assert caught.value.hint
    assert str(caught.value) == caught.value.detail + gap + caught.value.hint


def test_a_limit_is_still_a_limit_to_the_caller(load, year_id):
    with pytest.raises(pybid.LimitExceeded, match="roster was not imported"):
        load("Init,Name" + ",x" * 200)


def test_the_command_shows_the_columns_and_each_change(cli, save, year):
    path = save("OI,Full name,Team,Email\nAB,Ada Brook,4,\nZD,Zoë Dale,2,\nTotal: 2\n")
    result = cli(["import", 2027, path, "--column", "crew=Team", "--dry-run"])
    lines = [line.split() for line in result.stdout.splitlines()]
    assert ["crew", "Team"] in lines
    assert ["AB", "crew", "1", "4"] in lines
    assert "Columns left out: Email" in result.stdout
    assert "1 user added, 1 changed, 0 unchanged.\nThis was a dry run" in result.stdout
    assert "row 4 ('Total: 2')" in result.stderr


def test_no_markup_or_control_code_reaches_the_terminal(cli, save, year):
    path = save("Init,Name,Area,\x1b[2J\nAB,[red]Bo\x1b[31m,,x\n")
    result = cli(["import", 2027, path])
    assert "[red]Bo\\x1b[31m" in result.stdout
    assert "\x1b" not in result.output


@pytest.mark.parametrize("options", ["--column crew", "--column crew=A --column crew=B"])
def test_a_malformed_column_option_is_wrong_usage(cli, options):
    assert "FIELD=HEADER" in cli(f"import 2027 roster.csv {options}", status=2).stderr


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_progress_shows_on_a_terminal(url, year_id, cases):
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "pybid", "import", "2027", cases / "clean.csv", "--db", url]
    env = os.environ | {"TERM": "xterm"}
    done = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=env, check=True)
    os.set_blocking(screen, False)
    shown = os.read(screen, 65536)
    os.close(screen)
    os.close(terminal)
    assert b"Applying 3 rows" in shown
    assert b"Applying" not in done.stdout


def test_no_format_library_loads_until_it_is_needed():
    script = "import sys, pybid.files.importing, pybid.files.exporting; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    libraries = {"python_calamine", "chardet", "xlsxwriter", "jinja2", "icalendar"}
    assert libraries.isdisjoint(loaded)


class Trickle(io.RawIOBase):
    """A stream that cannot seek, and gives a few bytes at a time, as a socket does."""

    def __init__(self, data):
        self.source = io.BytesIO(data)

    def readinto(self, buffer):
        return self.source.readinto(memoryview(buffer)[:100])


@pytest.mark.parametrize("name", ["clean.csv", "plain.xlsx"])
def test_a_stream_imports_as_its_file_does_and_stays_open(db, year_id, cases, name):
    stream = Trickle((cases / name).read_bytes())
    assert import_roster(db, year_id, path=stream).added == ["AB", "NA", "ZD"]
    assert not stream.closed
    payload = pybid.list_audit_events(db, year_id)[-1].payload
    assert payload["sha256"] == hashlib.sha256((cases / name).read_bytes()).hexdigest()


def test_a_stream_is_called_by_its_name_if_it_has_one(db, year_id, cases):
    named = pytest.raises(pybid.RosterError, match=r"^bad-rows\.csv was not imported")
    with (cases / "bad-rows.csv").open("rb") as stream, named:
        import_roster(db, year_id, stream)
    with pytest.raises(pybid.RosterError, match="closed file"):
        import_roster(db, year_id, stream)


@pytest.mark.parametrize("wrong", [io.StringIO(HEADER), HEADER.encode(), None])
def test_what_is_neither_a_path_nor_a_binary_stream_is_refused(db, year_id, wrong):
    with pytest.raises(pybid.RosterError, match="binary stream"):
        import_roster(db, year_id, wrong)
