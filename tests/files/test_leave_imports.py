"""Applying files of balances and wishes to a year, through the functions and the commands."""

import io
from pathlib import Path

import pytest

import pybid
from pybid.files.balances import import_balances
from pybid.files.wishes import import_wishes
from tests.files.test_import import Trickle
from tests.support.bidding import rules
from tests.support.engines import on_every_engine
from tests.support.years import WHY

EXAMPLES = Path(__file__).parents[2] / "examples"


@pytest.fixture
def engine():
    """Most of this is the same on every engine. A test of what is written asks for them all."""
    return "sqlite"


@pytest.fixture
def ruled(db, locked_year):
    pybid.compute_bid_order(db, locked_year.id)
    given = rules(lines=[{"code": "MT", "off": "mon,tue", "seats": 1}], awards="both")
    pybid.set_leave_rules(db, locked_year.id, given)
    return locked_year


@pytest.fixture
def balances(db, ruled):
    return lambda text, **more: import_balances(db, ruled.id, io.BytesIO(text.encode()), **more)


@pytest.fixture
def wishes(db, ruled):
    return lambda text, **more: import_wishes(db, ruled.id, io.BytesIO(text.encode()), **more)


@pytest.fixture
def hours(db, ruled):
    """Accrued and carried hours, of those who have any."""
    return lambda: {
        each.initials: (each.accrued, each.carried)
        for each in pybid.list_balances(db, ruled.id)
        if each.accrued or each.carried
    }


@pytest.fixture
def filed(db, ruled):
    """Each wish as initials, round, and its line or days."""
    return lambda: [
        (wish.initials, wish.round_number, wish.line or pybid.format_days(wish.days))
        for wish in pybid.list_wishes(db, ruled.id)
    ]


@on_every_engine
def test_a_blank_cell_or_a_missing_column_leaves_its_hours_alone(balances, hours, ruled):
    report = balances("Init,Accrued,Carried\nAB,208,(8)\ncd,160,7:30\n", reason=WHY)
    assert (report.changed, ruled.events()[-1].payload["reason"]) == (["AB", "CD"], WHY)
    balances("Init,Accrued,Carried\nAB,,4\n")
    report = balances("Init,Accrued\nAB,208\nCD,104\n")
    assert (report.changed, report.unchanged) == (["CD"], 1)
    assert hours() == {"AB": (208, 4), "CD": (104, 7.5)}


@on_every_engine
def test_people_are_found_by_alias_and_by_former_initials(db, year):
    pybid.add_alias(db, "2027/users/AB", "004417")
    pybid.add_alias(db, "2027/users/CD", "2027")
    pybid.add_alias(db, "2027/users/EF", "Eve@example.org")
    pybid.update_user(db, year.id, year["GH"], initials="GX")
    pybid.set_leave_rules(db, year.advance("Canonicalized").id, rules())
    text = b"Payroll no,Carried\n4417,1\n2027,2\neve@example.org,3\ngh,4\nI.J.,5\n"
    import_balances(db, year.id, io.BytesIO(text))
    carried = {each.initials: each.carried for each in pybid.list_balances(db, year.id)}
    assert carried == {"AB": 1, "CD": 2, "EF": 3, "GX": 4, "IJ": 5, "KL": 0}


def test_a_key_that_fits_two_people_loosely_is_neither(db, balances):
    pybid.add_alias(db, "2027/users/AB", "017")
    pybid.add_alias(db, "2027/users/CD", "0017")
    with pytest.raises(pybid.RosterError, match="nobody in 2027 has the initials or alias '17'"):
        balances("ID,Carried\n17,1\n")
    assert balances("ID,Carried\n0017,1\n").changed == ["CD"]


def test_every_bad_balance_is_listed_and_none_is_written(balances, hours):
    with pytest.raises(pybid.RosterError, match=r"not imported\. It has 3 problems") as caught:
        balances("Init,Accrued\nAB,8\nCD,lots\nZZ,8\nAB,16\n")
    assert sorted(line[2:7] for line in str(caught.value).splitlines()[1:]) == [
        f"row {number}" for number in (3, 4, 5)
    ]
    assert hours() == {}


def test_another_persons_name_and_a_heading_are_warnings(balances):
    report = balances('Init,Name,Accrued\nWEST\nAB,"BROOK, A",8\nCD,Eve Fairstead,8\n')
    assert "row 2 ('WEST')" in report.warnings[0]
    assert report.warnings[1].endswith("differs: row 4 has 'Eve Fairstead' for Cy Dundale (CD).")


@on_every_engine
def test_a_dry_run_reports_the_same_and_writes_nothing(balances, wishes, raw_sql):
    for load, text in ((balances, "Init,Carried\nAB,8\n"), (wishes, "Init,Dates\nAB,Jul 6\n")):
        before = raw_sql.dump()
        rehearsed = load(text, dry_run=True)
        assert raw_sql.dump() == before
        assert vars(rehearsed) == vars(load(text)) | {"dry_run": True}
        assert raw_sql.dump() != before


@on_every_engine
def test_long_wishes_are_filed_by_rank_and_round(wishes, filed):
    text = (
        "Init,Round,Rank,Dates,Line\nAB,,2,Jul 6,\nAB,,1,Jul 7-8,mt\nAB,2,,Dec 23,\nCD,,,Jul 6,\n"
    )
    report = wishes(text)
    assert filed() == [
        ("AB", 1, "MT"),
        ("AB", 1, "2027-07-07..2027-07-08"),
        ("AB", 1, "2027-07-06"),
        ("AB", 2, "2027-12-23"),
        ("CD", 1, "2027-07-06"),
    ]
    assert (report.filed, report.wish_count, report.round_numbers) == (["AB", "CD"], 5, [1, 2])
    assert "one rank" in wishes("Init,Rank,Dates\nAB,1,Jul 6\nAB,1,Jul 7\n").warnings[0]


def test_the_files_round_wins_over_the_callers_with_a_warning(wishes, filed):
    report = wishes("Init,Round,Dates\nAB,1,Jul 6\nCD,,Jul 7\n", round_number=2)
    assert [wish[:2] for wish in filed()] == [("AB", 1), ("CD", 2)]
    assert "round 1 went to that round" in report.warnings[0]


@pytest.mark.parametrize(
    ("first", "second", "wins"),
    [
        ("", "", "07"),
        ("10/15/2026 9:00 AM", "10/15/2026 1:00 PM", "07"),
        ("2026/10/15 12:30:00 PM EST", "2026/10/15 9:00:00 AM EST", "06"),
        ("10/2/2026 9:00", "9/11/2026 9:00", "06"),
        ("2/10/2026 9:00", "11/9/2026 9:00", "06"),
    ],
)
def test_of_two_rows_the_later_counts(wishes, filed, first, second, wins):
    report = wishes(f"Timestamp,Init,Choice 1\n{first},AB,Jul 6\n{second},ab,Jul 7\n")
    assert filed() == [("AB", 1, f"2027-07-{wins}")]
    assert "only the later counts: AB" in report.warnings[0]


def test_of_two_rows_of_one_day_the_upper_counts_if_the_newest_come_first(wishes, filed):
    rows = "2026-10-15,AB,Jul 6\n2026-10-15,AB,Jul 7\n2026-10-14,CD,\n"
    wishes("Submission Date,Init,Choice 1\n" + rows)
    assert filed() == [("AB", 1, "2027-07-06")]


def test_both_files_can_be_streams_that_cannot_seek(db, ruled):
    assert import_wishes(db, ruled.id, Trickle(b"Init,Dates\nAB,Jul 6\n")).filed == ["AB"]
    assert import_balances(db, ruled.id, Trickle(b"Init,Carried\nAB,8\n")).changed == ["AB"]


def test_those_who_have_filed_nothing_are_named(wishes, filed):
    wishes("Init,Choice 1\nAB,Jul 6\nCD,Jul 6\n")
    report = wishes("Init,Choice 1\nAB,\nCD,Jul 6\nCD,none\nEF,Jul 7\nGH,\n")
    assert [wish[0] for wish in filed()] == ["AB", "EF"]
    assert (report.filed, report.not_filed) == (["EF"], ["CD", "GH", "IJ"])


def test_what_the_file_and_the_rules_refuse_is_one_list(wishes, filed):
    with pytest.raises(pybid.RosterError, match="It has 4 problems") as caught:
        wishes("Init,Round,Dates\nAB,1,Jul 6\nCD,1,Easter\nZZ,1,Jul 6\nKL,1,Jul 6\nEF,9,Jul 6\n")
    assert [w for w in ("Easter", "ZZ", "KL", "no round 9") if w not in str(caught.value)] == []
    with pytest.raises(pybid.RosterError, match="Easter"):
        wishes("Init,Dates\nAB,Jul 6\nCD,Easter\n")
    assert filed() == []


def test_the_examples_go_in_and_are_listed_by_the_commands(cli):
    cli("year create 2027")
    cli(["import", 2027, EXAMPLES / "roster.csv"])
    for step in ("bootstrap 2027", "canonicalize 2027 --yes", "order 2027"):
        cli(step)
    cli(["rules", 2027, EXAMPLES / "air-traffic.toml"])
    assert "24 balances changed" in cli(["balances", 2027, EXAMPLES / "balances.csv"]).stdout
    assert ["PS", "160", "-8", "0"] in map(str.split, cli("balances 2027").stdout.splitlines())

    result = cli(["wishes", 2027, EXAMPLES / "wishes.csv", "--round", 2])
    assert ["choice_1", "First", "choice"] in map(str.split, result.stdout.splitlines())
    assert "Filed nothing: BN, ED" in result.stdout
    assert "from 21 bidders, for round 2." in result.stdout
    assert "2027-10-11..2027-10-15" in cli("wishes 2027").stdout
    assert cli("wishes 2027 --round 1 --json").data == []
    assert "Give a FILE" in cli("balances 2027 --dry-run", status=2).stderr
