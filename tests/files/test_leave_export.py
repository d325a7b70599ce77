"""The five exports of leave, each read back by a parser."""

import csv
import io
import json
import random
import re
import sys
import tempfile
import zipfile
from datetime import date, timedelta

import pytest
from python_calamine import CalamineWorkbook

import pybid
from pybid.files.writing.leave import workbook
from tests.support.bidding import FIVE, days, make_bidding, rules
from tests.support.engines import on_sqlite
from tests.support.pages import events, words
from tests.support.years import WHY, crowd

TOP = {"holidays": "US", "in_lieu": "federal", "pools": {"Trainee": ["Dev-R"]}}
SLOTS = [
    {"from": date(2027, 12, 24), "to": date(2027, 12, 24), "per_day": 0},
    {"from": date(2027, 12, 23), "to": date(2027, 12, 23), "per_day": 1},
]
MIDWEEK = {"code": "TW", "off": "tue,wed", "seats": 1}
RULES = rules(per_day=2, top=TOP, slots=SLOTS, lines=[MIDWEEK], holidays="free", awards="both")


@pytest.fixture
def fresh(db):
    return make_bidding(db, RULES)


@pytest.fixture
def bidding(fresh):
    """5 July 2027 is a Monday, and the holiday in lieu of the 4th."""
    fresh.wish("CC", "2027-07-09", "2027-08-02..2027-08-03")
    fresh.open().bid("AA", "2027-07-05..2027-07-13")
    fresh.bid("BB", "2027-07-09")
    fresh.bid("DD", "2027-07-09")
    fresh.grant("EE", "2027-12-24", over_capacity=True)
    return fresh


@pytest.fixture
def export(fresh, tmp_path):
    def export(ending, **names):
        ids = {f"{kind}_id": fresh[name] for kind, name in names.items()}
        return pybid.export_leave(fresh.db, fresh.id, tmp_path / f"leave.{ending}", **ids)

    return export


def sheets(path):
    book = CalamineWorkbook.from_path(path)
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def shown(path):
    """Each event as its user, dates and status."""
    return sorted(
        f"{e['summary'][-3:-1]} {e.start:%m-%d} {e.end - timedelta(1):%m-%d} {e['status']}"
        for e in events(path).values()
    )


def walls(path):
    """For each section's heading, each day's class and text."""
    cell = r'<td(?: class="(\w+)")?><div><time datetime="(.*?)".*?</time>(.*?)</td>'
    return {
        words(re.search("<h2>.*?</h2>", section)[0]): {
            day: (kind, words(text)) for kind, day, text in re.findall(cell, section)
        }
        for section in path.read_text().split("<section")[1:]
    }


def table(path, name):
    body = re.search(f'<table id="{name}">.*?<tbody>(.*?)</table>', path.read_text(), re.S)[1]
    return list(map(words, re.findall("<tr>.*?</tr>", body, re.S)))


def test_every_format_has_the_leave_that_is_held(bidding, export):
    bidding.cancel("AA", "2027-07-13")
    held = sorted((d.initials, str(d.day)) for d in pybid.list_leave(bidding.db, bidding.id))
    assert len(held) == 11
    table_rows = csv.DictReader(export("csv").read_text("utf-8-sig").splitlines())
    for rows in (table_rows, json.loads(export("json").read_bytes())):
        assert sorted((row["initials"], row["day"]) for row in rows) == held
    grid = [row for name in "NS" for row in sheets(export("xlsx"))[name][1:]]
    assert sorted((c, str(r[0])) for r in grid for c in r[3:] if c and isinstance(c, str)) == held
    cells = [cell for wall in walls(export("html")).values() for cell in wall.items()]
    assert sorted((who, day) for day, (_, text) in cells for who in text.split()[1:]) == held
    assert shown(export("ics")) == [
        "AA 07-05 07-12 CONFIRMED",
        "BB 07-09 07-09 CONFIRMED",
        "CC 08-02 08-03 CONFIRMED",
        "DD 07-09 07-09 CONFIRMED",
        "EE 12-24 12-24 CONFIRMED",
    ]


@on_sqlite
def test_payroll_gets_the_hours_and_round_of_each_day(bidding, export):
    lines = export("csv").read_text("utf-8-sig").splitlines()
    assert [line.partition(",")[2] for line in (*lines[:3], lines[-1])] == [
        "initials,name,day,hours,round_number,area,pool,is_holiday",
        "AA,Invented Person,2027-07-05,0,1,N,Main,yes",
        "AA,Invented Person,2027-07-06,8,1,N,Main,no",
        "EE,Invented Person,2027-12-24,0,,S,Main,yes",
    ]
    (last,) = json.loads(export("json", user="EE").read_bytes())
    assert (last["user_id"], last["hours"], last["round_number"]) == (bidding["EE"], 0, None)


@on_sqlite
def test_the_wall_shows_how_full_each_day_is(bidding, export):
    path = export("html")
    found, page = walls(path), path.read_text()
    assert list(found) == ["N · Main", "N · Trainee", "S"]
    main = found["N · Main"]
    assert list(main) == list(map(str, days("2027-01-10..2028-01-08")))
    assert [main[f"2027-{day}"] for day in ("07-08", "07-09", "07-10", "12-23", "12-24")] == [
        ("some", "1/2 AA"),
        ("full", "2/2 AA BB"),
        ("", ""),
        ("", "0/1"),
        ("closed", ""),
    ]
    assert found["S"]["2027-12-24"] == ("over", "1/0 EE")
    assert '<time datetime="2027-07-04" class="holiday" title="Independence Day">' in page
    for week in re.findall("<tr><td.*?</tr>", page):
        for column, cell in enumerate(week.split("<td")[1:]):
            for day in re.findall('datetime="(.*?)"', cell):
                assert date.fromisoformat(day).isoweekday() % 7 == column
    assert pybid.record_digest(bidding.db, bidding.id) in page
    assert WHY not in page
    assert not re.search(r'src=|href="[^#]|url\(|@import', page)


def test_a_bidders_page_has_their_leave_balance_and_fates(bidding, export):
    bidding.grant("CC", "2027-08-04..2027-08-09")
    bidding.wish("CC", "2027-09-01", lines=["TW"], number=2)
    bidding.do(pybid.set_leave_balance, "CC", carried=-2.5)
    path = export("html", user="CC")
    assert table(path, "leave") == ["2 Aug to 9 Aug 2027 6 48 1, Granted"]
    assert table(path, "wishes") == [
        "1 1 9 Jul 2027: Not granted N has no slot left on 2027-07-09 (held by AA, BB).",
        "1 2 2 Aug to 3 Aug 2027: Granted",
        "2 1 The line TW: Not tried No award has reached them.",
        "2 1 1 Sep 2027: Not tried No award has reached them.",
    ]
    text = words(path.read_text())
    assert "accrued 104 Hours carried -2.5 Hours used 48 Hours left 53.5" in text
    assert "5 Jul In lieu" in text
    (own,) = walls(path).values()
    assert [own[f"2027-{day}"] for day in ("07-09", "08-06", "08-07")] == [
        ("", ""),
        ("full", "8 h"),
        ("closed", ""),
    ]


@on_sqlite
def test_wishes_that_were_spent_or_left_alone_say_so(fresh, export):
    fresh.wish("AA", "2027-12-24")
    fresh.open().award()
    fresh.wish("AA", "2027-03-01")
    fresh.bid("AA", "2027-04-01")
    assert table(export("html", user="AA"), "wishes") == [
        "1 1 24 Dec 2027: Not granted N has no slot left on 2027-12-24 (it has no slots).",
        "1 1 1 Mar 2027: Not tried They placed a bid of their own.",
    ]


@on_sqlite
def test_the_grid_has_a_row_a_day_and_a_column_a_slot(bidding, export):
    found = sheets(export("xlsx"))
    assert list(found) == ["N", "S", "Balances"]
    titles, *rows = found["N"]
    assert titles[3:] == [
        *("Main slots", "Main slot 1", "Main slot 2", "Trainee slots", "Trainee slot 1")
    ]
    by_day = {str(row[0]): row[1:] for row in rows}
    assert [row[0] for row in rows] == days("2027-01-10..2028-01-08")
    assert by_day["2027-07-09"] == ["Fri", "", 2, "AA", "BB", 2, "DD"]
    assert by_day["2027-07-04"][:2] == ["Sun", "Independence Day"]
    with zipfile.ZipFile(export("xlsx")) as archive:  # E is the first slot, and D has how many
        xml = archive.read("xl/worksheets/sheet1.xml")
    assert re.search(rb'"E2:F365".*?COLUMN\(\)-4&gt;\$D2', xml)
    assert found["Balances"][1] == ["AA", "Invented Person", "N", "Main", 208, 0, 48, 160]
    assert [row[0] for row in sheets(export("xlsx", area="S"))["Balances"]] == ["Initials", "EE"]


@on_sqlite
def test_a_day_wider_than_a_sheet_is_refused_rather_than_cut(bidding, export, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_COLUMNS", 7)
    with pytest.raises(pybid.LimitExceeded, match="N has more off"):
        export("xlsx")


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on open files")
@on_sqlite
def test_a_workbook_needs_few_open_files_and_leaves_none_behind(db, tmp_path, monkeypatch):
    import resource

    week = {"first_day": date(2027, 1, 10), "last_day": date(2027, 1, 16)}
    year = make_bidding(db, rules(top=week), people=crowd(40, areas=40))
    spool, path = tmp_path / "spool", tmp_path / "a.xlsx"
    monkeypatch.setattr(tempfile, "tempdir", str(spool))
    with pytest.raises(pybid.RosterError, match="TMPDIR"):
        pybid.export_leave(db, year.id, path)
    spool.mkdir()
    with (tmp_path / "probe").open("w") as probe:
        lowest_free = probe.fileno()
    limits = resource.getrlimit(resource.RLIMIT_NOFILE)
    resource.setrlimit(resource.RLIMIT_NOFILE, (lowest_free + 35, limits[1]))
    try:
        pybid.export_leave(db, year.id, path)
    finally:
        resource.setrlimit(resource.RLIMIT_NOFILE, limits)
    assert (len(sheets(path)), list(spool.iterdir())) == (41, [])


@on_sqlite
def test_any_name_reaches_the_workbook_as_typed(db, tmp_path):
    names = ["<r>x</r>", "_x0041_", "a&b<c>", "007", "{=1}", "http://x.example", "a\x1bb", "Zoë"]
    year = make_bidding(db, people=[r | {"name": n} for r, n in zip(crowd(8), names, strict=True)])
    found = sheets(pybid.export_leave(db, year.id, tmp_path / "a.xlsx"))["Balances"]
    assert [row[1] for row in found[1:]] == names


@on_sqlite
def test_awkward_names_stay_text(db, tmp_path):
    codes = ["BALANCES", "A/B", "A:B", "HISTORY", "'" + "X" * 40]
    people = [row | {"area": code} for row, code in zip(FIVE, codes, strict=True)]
    people[0] |= {"initials": "=A1", "name": r"=SUM(A1) \N;"}
    pools = {"pools": {"=Pool": ["CPC"]}}
    people.append(FIVE[3] | {"initials": "FF", "area": codes[0]})
    year = make_bidding(db, rules(top=pools), people=people)
    year.grant("=A1", "2027-07-06")
    paths = [tmp_path / f"a.{ending}" for ending in ("xlsx", "csv", "ics")]
    book, table_, calendar = (pybid.export_leave(db, year.id, path) for path in paths)
    found = sheets(book)
    assert list(found)[:-1] == ["_" + "X" * 30, "A_B", "A_B (2)", "BALANCES (2)", "HISTORY (2)"]
    assert found["BALANCES (2)"][0][-1] == "=Pool slot 1"
    assert "=A1" in [row[-1] for row in found["BALANCES (2)"]]
    assert found["Balances"][1][:2] == ["=A1", r"=SUM(A1) \N;"]
    with zipfile.ZipFile(book) as archive:
        assert not any(b"<f>" in archive.read(name) for name in archive.namelist())
    (row,) = csv.DictReader(table_.read_text("utf-8-sig").splitlines())
    assert (row["initials"], row["name"], row["pool"]) == ("'=A1", r"'=SUM(A1) \N;", "'=Pool")
    assert rb"Leave: =SUM(A1) \\N\; (=A1)" in calendar.read_bytes()


@on_sqlite
@pytest.mark.parametrize(
    ("cancelled", "expected"),
    [
        ("2027-07-05..2027-07-13", ["07-05 07-13 CANCELLED"]),
        ("2027-07-12..2027-07-13", ["07-05 07-09 CONFIRMED"]),
        ("2027-07-05", ["07-05 07-13 CANCELLED", "07-06 07-13 CONFIRMED"]),
        ("2027-07-07", ["07-05 07-06 CONFIRMED", "07-08 07-13 CONFIRMED"]),
    ],
)
def test_cancelled_leave_leaves_a_calendar(fresh, export, cancelled, expected):
    fresh.grant("AA", "2027-07-05..2027-07-13")
    ((uid, before),) = events(export("ics")).items()
    assert (before.start, before.end) == (date(2027, 7, 5), date(2027, 7, 14))
    fresh.cancel("AA", cancelled)
    assert shown(export("ics")) == [f"AA {each}" for each in expected]
    assert events(export("ics", user="AA"))[uid]["sequence"] > before["sequence"]


@on_sqlite
@pytest.mark.parametrize("how", ["line", "crew", "rules"])
def test_stretches_that_new_days_off_join_leave_no_stale_event(fresh, export, how):
    crewed = RULES | {"lines": [RULES["lines"][0], MIDWEEK | {"crews": [3]}]}
    fresh.set_rules(crewed)
    fresh.grant("AA", "2027-08-02 2027-08-05")
    before = events(export("ics"))
    if how == "line":
        fresh.do(pybid.override_line, "AA", "TW", reason=WHY)
    elif how == "crew":
        fresh.do(pybid.override_crew, "AA", 3, reason=WHY)
    else:
        fresh.set_rules(RULES | {"lines": [MIDWEEK | {"crews": [1]}]})
    assert shown(export("ics")) == ["AA 08-02 08-05 CONFIRMED", "AA 08-05 08-05 CANCELLED"]
    assert events(export("ics")).keys() == before.keys()


@on_sqlite
def test_a_calendar_that_takes_every_export_ends_with_just_the_leave_held(fresh, export):
    chance, calendar, month = random.Random(4), {}, days("2027-08-01..2027-08-21")
    fresh.grant("AA", "2027-03-01")
    for step in range(45):
        start, held = chance.randrange(len(month)), days(fresh.held()["AA"])
        some = month[start : start + chance.randint(3, 6)]
        if step % 9 == 8:
            fresh.do(pybid.override_line, "AA", "TW" if step % 2 else "SS", reason=WHY)
        elif step == 30:
            fresh.transfer("AA", "S")
        elif set(some) & set(held):
            fresh.cancel("AA", pybid.format_days(chance.sample(sorted(set(some) & set(held)), 1)))
        elif len(some) > 2:
            fresh.grant("AA", pybid.format_days(some))
        for uid, event in events(export("ics")).items():
            if uid not in calendar or event["sequence"] > calendar[uid]["sequence"]:
                calendar[uid] = event
        kept = [e for e in calendar.values() if e["status"] == "CONFIRMED"]
        held = days(fresh.held()["AA"])
        assert sum(int(e["description"].split()[0]) for e in kept) == len(held)
        assert all(any(e.start <= day < e.end for e in kept) for day in held)
    assert len(calendar) > len(kept) > 2


@on_sqlite
def test_leave_stays_in_its_area_through_a_transfer_and_a_dropped_pool(bidding, export):
    bidding.transfer("AA", "S")
    bidding.grant("AA", "2027-09-01")
    bidding.set_rules(RULES | {"pools": {}}, reason=WHY)
    for part, size in [({"area": "N"}, 7), ({"area": "S"}, 1), ({"user": "AA"}, 8)]:
        rows = json.loads(export("json", **part).read_bytes())
        assert [row["initials"] for row in rows].count("AA") == size
    assert shown(export("ics", area="S")) == ["AA 09-01 09-01 CONFIRMED", shown(export("ics"))[-1]]
    assert walls(export("html", area="N"))["N · Trainee"]["2027-07-09"] == ("over", "1/0 DD")
    assert len(table(export("html", user="AA"), "leave")) == 2


@on_sqlite
def test_a_void_year_says_so(bidding, export):
    before = events(export("ics"))
    assert "Void:" not in export("html").read_text()
    pybid.void_bid_year(bidding.db, bidding.id, reason=WHY, force=True)
    assert all("Void:" in export("html", **part).read_text() for part in ({}, {"user": "AA"}))
    after = events(export("ics"))
    assert after.keys() == before.keys()
    assert all(after[uid]["status"] == "CANCELLED" for uid in after)
    assert all(after[uid]["sequence"] > before[uid]["sequence"] for uid in after)


@on_sqlite
def test_the_command_and_a_stream_get_the_same(bidding, cli, tmp_path):
    path, stream = tmp_path / "part.csv", io.BytesIO()
    assert str(path) in cli("export 2027 --leave --area n --user bb", path).stdout
    part = {"user_id": bidding["BB"], "format": "csv"}
    assert pybid.export_leave(bidding.db, bidding.id, stream, **part) is None
    assert stream.getvalue() == path.read_bytes()
    assert stream.getvalue().count(b"\n") == 2
    assert "BB is in N" in cli("export 2027 --leave --area S --user BB", path, status=1).stderr


@on_sqlite
def test_a_year_with_no_leave_exports_all_but_a_calendar(fresh, export, tmp_path):
    assert json.loads(export("json").read_bytes()) == []
    assert export("csv").read_bytes().count(b"\n") == 1
    assert list(sheets(export("xlsx", area="NO BID"))) == ["Balances"]
    assert "Nobody bids" in export("html", area="NO BID").read_text()
    assert "None is held" in export("html", user="AA").read_text()
    with pytest.raises(pybid.RosterError, match="no leave to put in a calendar"):
        export("ics")
    assert not (tmp_path / "leave.ics").exists()


@on_sqlite
def test_what_does_not_exist_is_named(db, fresh, tmp_path):
    for year_id, part, error in [
        (pybid.create_bid_year(db, 2028).id, {}, pybid.LeaveRulesNotFound),
        (999, {}, pybid.BidYearNotFound),
        (fresh.id, {"area_id": 999}, pybid.AreaNotFound),
        (fresh.id, {"user_id": 999}, pybid.UserNotFound),
    ]:
        with pytest.raises(error):
            pybid.export_leave(db, year_id, tmp_path / "a.csv", **part)
