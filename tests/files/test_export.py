"""The five exports, each read back by a parser."""

import csv
import io
import json
import re
import sys
import zipfile
from dataclasses import replace
from datetime import UTC, date, datetime, timedelta
from html.parser import HTMLParser
from itertools import count

import pytest
from hypothesis import example, given, settings
from hypothesis import strategies as st
from python_calamine import CalamineWorkbook

import pybid
from pybid.bidding.core import values as rules
from pybid.bidding.core.action import action
from pybid.bidding.order.windows import restart_windows
from pybid.files.exporting import export_roster
from pybid.files.importing import import_roster
from pybid.files.writing.timeline import Timeline
from tests.support.engines import on_sqlite
from tests.support.pages import events
from tests.support.years import WHY, make_year

AWKWARD = [
    *("=1+1", "+1", "-", "@x", "'=A1", '="x"', "{=1}", "007", "1841.0", "1E+5", "N/A", "#REF!"),
    *("<b>Bo</b>", "<r>x</r>", "_x0041_", "http://x.example", "Total", "Name", "a\nb", "a\rb"),
    *("a  b", "a\xa0b", "\x1b[0m", 'a"b', "a,b;c", "\ufeffa", "History", "a/b", "a:b", "'"),
]
NOON = datetime(2026, 12, 1, 17, tzinfo=UTC)


@pytest.fixture
def export(db, tmp_path):
    return lambda year, ending: export_roster(db, year.id, tmp_path / f"roster.{ending}")


def texts(longest, normalise):
    letters = st.characters(exclude_categories=["Cs"], exclude_characters="\0")
    raw = st.sampled_from(AWKWARD) | st.text(letters, min_size=1, max_size=12)
    return raw.map(normalise).filter(lambda text: 0 < len(text) <= longest)


def person(initials, name, area="N"):
    return {"initials": initials, "name": name, "area": area}


ROSTERS = st.lists(
    st.fixed_dictionaries(
        {
            "initials": texts(16, rules.code).filter(lambda t: t.isprintable() and " " not in t),
            "name": texts(200, rules.text),
            "area": st.none() | texts(64, rules.code),
            "crew": st.none() | st.integers(1, 2**31 - 1),
            "user_type": st.none() | texts(64, rules.text),
            "cumulative_bu_date": st.none() | st.dates(date(1000, 1, 1)),
            "scd_date": st.none() | st.dates(date(1899, 12, 1), date(1900, 4, 1)),
            "lottery": st.none() | st.integers(0, 2**31 - 1),
            "excluded_from_bidding": st.booleans(),
        }
    ),
    min_size=1,
    max_size=6,
    unique_by=lambda row: row["initials"],
)


@on_sqlite
@pytest.mark.parametrize(("ending", "examples"), [("csv", 60), ("xlsx", 20)])
def test_any_roster_comes_back_equal(db, export, ending, examples):
    numbers = count(1900)

    def roster(year_id):
        return [replace(entry, user_id=0) for entry in pybid.get_roster(db, year_id)]

    @settings(max_examples=examples)
    @given(ROSTERS)
    @example([person(f"P{at}", rules.text(t), rules.code(t)) for at, t in enumerate(AWKWARD)])
    def round_trip(rows):
        old = make_year(db, next(numbers), rows)
        new = pybid.create_bid_year(db, next(numbers))
        import_roster(db, new.id, export(old, ending))
        assert roster(new.id) == roster(old.id)

    round_trip()


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_an_export_with_overrides_imports_into_its_own_year_unchanged(db, year, export, ending):
    pybid.rename_area(db, year.id, year["NORTH"], name="North Ridge")
    year.schedule()
    pybid.override_area_membership(db, year.id, year["AB"], year["SOUTH"], reason=WHY)
    assert import_roster(db, year.id, export(year, ending)).unchanged == 6
    fresh = pybid.create_bid_year(db, 2028)
    import_roster(db, fresh.id, export(year, ending))
    assert "North Ridge" in [area.name for area in pybid.list_areas(db, fresh.id)]


@on_sqlite
def test_csv_is_marked_as_utf8_and_holds_no_formula(db, export):
    names = ["=SUM(A1)", "+1", "-1", "@A1", "Zoë"]
    path = export(make_year(db, rows=[person(f"P{at}", n) for at, n in enumerate(names)]), "csv")
    assert path.read_bytes().startswith(b"\xef\xbb\xbfinitials,")
    rows = csv.DictReader(path.read_text("utf-8-sig").splitlines())
    assert [row["name"] for row in rows] == ["'=SUM(A1)", "'+1", "'-1", "'@A1", "Zoë"]


def test_json_is_what_the_roster_command_prints(cli, scheduled_year, tmp_path):
    path = tmp_path / "roster.JSON"
    assert str(path) in cli(["export", 2027, path]).stdout
    assert json.loads(path.read_bytes()) == cli("roster 2027 --json").data


def test_xlsx_has_a_sheet_for_each_area_with_real_dates_and_no_formula(db, scheduled_year, export):
    pybid.update_user_name(db, scheduled_year.id, scheduled_year["AB"], "=SUM(A1)")
    path = export(scheduled_year, "xlsx")
    book = CalamineWorkbook.from_path(path)
    first = dict(zip(*book.get_sheet_by_name("NORTH").to_python()[:2], strict=True))
    assert book.sheet_names == ["NORTH", "SOUTH"]
    assert (first["Name"], first["Cumulative BU date"]) == ("=SUM(A1)", date(2001, 3, 1))
    assert first["Window start"].isoformat() == "2026-10-05T08:00:00"
    with zipfile.ZipFile(path) as archive:
        xml = archive.read("xl/worksheets/sheet1.xml")
    assert b'state="frozen"' in xml
    assert b"customWidth" in xml
    assert b"<f>" not in xml


def test_the_calendar_has_each_window(db, scheduled_year, export):
    pybid.update_user_name(db, scheduled_year.id, scheduled_year["AB"], "BROOK, Ada;\r\nEND:VEVENT")
    found = list(events(export(scheduled_year, "ics")).values())
    roster = pybid.get_roster(db, scheduled_year.id)
    assert [(event.start, event.end) for event in found] == [
        (entry.window_start, entry.window_end) for entry in roster if entry.can_bid
    ]
    assert found[0]["summary"] == "Bid window: BROOK, Ada;  END:VEVENT (AB)"


def test_an_event_keeps_its_id_when_its_window_and_initials_change(db, scheduled_year, export):
    year, before = scheduled_year, events(export(scheduled_year, "ics"))
    pybid.override_bid_window(db, year.id, year["AB"], NOON, NOON + timedelta(hours=1), reason=WHY)
    pybid.update_user_initials(db, year.id, year["AB"], "ZZ")
    after = events(export(year, "ics"))
    (moved,) = [uid for uid in after if after[uid].start != before[uid].start]
    assert after[moved].start == NOON
    assert after[moved]["sequence"] > before[moved]["sequence"]


@pytest.mark.parametrize("how", ["eligibility", "override", "round"])
def test_a_window_that_is_taken_away_is_cancelled(db, scheduled_year, export, how):
    year, (ab, cd, ef, *_) = scheduled_year, events(export(scheduled_year, "ics"))
    pybid.override_bid_window(db, year.id, year["AB"], NOON, NOON + timedelta(hours=1), reason=WHY)
    before = events(export(year, "ics"))
    if how == "eligibility":
        pybid.override_eligibility(db, year.id, year["AB"], False, reason=WHY)
    elif how == "override":
        pybid.override_bid_window(db, year.id, year["AB"], None, None, reason=WHY)
    else:
        action(restart_windows)(db, year.id, [year["NORTH"]], None, round_number=2)
    after = events(export(year, "ics"))
    cancelled = {uid for uid in after if after[uid]["status"] == "CANCELLED"}
    assert after.keys() == before.keys()  # KL never had a window, and so has no event
    assert cancelled == ({ab, cd, ef} if how == "round" else {ab})
    assert after[ab].start == NOON
    assert after[ab]["sequence"] > before[ab]["sequence"]
    pybid.override_eligibility(db, year.id, year["AB"], True, reason=WHY)
    pybid.override_bid_window(db, year.id, year["AB"], NOON, NOON + timedelta(hours=2), reason=WHY)
    assert events(export(year, "ics"))[ab]["status"] == "CONFIRMED"


@on_sqlite
def test_a_backslash_in_a_name_survives_the_calendar(db, scheduled_year, export):
    pybid.update_user_name(db, scheduled_year.id, scheduled_year["AB"], r"A\N B\n, C\;")
    assert rb"Bid window: A\\N B\\n\, C\\\; (AB)" in export(scheduled_year, "ics").read_bytes()


def test_one_users_or_one_areas_file(cli, scheduled_year, export, tmp_path):
    path, calendar = tmp_path / "part.json", tmp_path / "part.ics"
    for options, expected in [("--area north", "AB CD EF"), ("--user gh --area SOUTH", "GH")]:
        cli(f"export 2027 {options}", path)
        assert [entry["initials"] for entry in json.loads(path.read_bytes())] == expected.split()
    cli("export 2027 --user AB", calendar)
    assert list(events(calendar)) == list(events(export(scheduled_year, "ics")))[:1]
    assert "AB is in NORTH" in cli("export 2027 --user AB --area SOUTH", path, status=1).stderr
    for wrong, error in [("user_id", pybid.UserNotFound), ("area_id", pybid.AreaNotFound)]:
        with pytest.raises(error):
            export_roster(scheduled_year.db, scheduled_year.id, path, **{wrong: 999})


class Trickle(io.RawIOBase):
    taken = b""

    def write(self, content):
        self.taken += content[:7]
        return len(content[:7])


@on_sqlite
def test_a_stream_gets_what_a_file_would(db, year, export, tmp_path):
    stream, trickle, expected = io.BytesIO(), Trickle(), export(year, "csv").read_bytes()
    assert export_roster(db, year.id, stream, format="CSV") is None
    export_roster(db, year.id, trickle, format=".csv")
    named = export_roster(db, year.id, tmp_path / "roster.txt", format="csv")
    assert stream.getvalue() == trickle.taken == named.read_bytes() == expected
    stream.close()
    for target, ending, words in [
        (io.BytesIO(), None, "needs a format"),
        (io.BytesIO(), "pdf", "'pdf' is not a format"),
        (io.StringIO(), "csv", "binary stream"),
        (7, "csv", "binary stream"),
        (stream, "csv", "must be open"),
    ]:
        with pytest.raises(pybid.RosterError, match=words):
            export_roster(db, year.id, target, format=ending)


class Page(HTMLParser):
    """The tags of a page, and the text of each row of its tables."""

    def __init__(self, path):
        super().__init__()
        self.html, self.tags = path.read_text("utf-8"), []
        self.feed(self.html)
        rows = re.findall(r"<tr>(.*?)</tr>", self.html.replace("<td", " <td"), re.DOTALL)
        self.rows = [" ".join(re.sub("<[^>]*>", "", row).split()) for row in rows]

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)


def test_the_notice_shows_order_local_times_and_overrides(db, scheduled_year, export):
    year = scheduled_year
    pybid.override_bid_window(db, year.id, year["CD"], NOON, NOON + timedelta(1), reason=WHY)
    pybid.override_bid_window(db, year.id, year["EF"], None, None, reason=WHY)
    page = Page(export(year, "html"))
    assert page.rows[1:4] == [
        "1 AB Ada Brook Crew 1 1 Mar 2001 Mon 5 Oct 08:00\u201318:00",
        "2 CD Cy Dundale Crew 1 1 Mar 2003 Tue 1 Dec 12:00\u2013Wed 2 Dec 12:00◆",
        "3 EF Eve Fairstead Crew 1 1 Mar 2005 No window◆",
    ]
    assert (page.tags.count("section"), page.tags.count("rect")) == (2, 4)
    assert "America/New York (EDT, then EST)" in page.html
    assert "Kit Lowmere" in page.html.partition("Not bidding")[2]
    assert WHY not in page.html
    assert not re.search(r'src=|href="[^#]|url\(|@import', page.html)


@on_sqlite
def test_a_notice_before_the_lock_says_so_and_keeps_text_as_text(db, export):
    year = make_year(db, rows=[person("<I>", "<script>Bo\x1b</script>", "<IMG>")])
    pybid.update_bid_year(db, year.id, label="<u>")
    page = Page(export(year, "html"))
    assert "Draft" in page.html
    assert "&lt;script&gt;Bo &lt;/script&gt;" in page.html
    assert {"script", "img", "i", "u"}.isdisjoint(page.tags)


def test_the_timeline_leaves_out_nights_and_days_off():
    friday = datetime(2026, 10, 9, 8, tzinfo=UTC)
    windows = [(friday + timedelta(hours=h), friday + timedelta(hours=h + 5)) for h in (0, 5, 72)]
    timeline = Timeline(windows)
    assert [timeline.bar(*window) for window in windows] == [(0, 25), (25, 25), (50, 25)]
    assert timeline.lines() == [(50, True)]


@on_sqlite
@pytest.mark.parametrize("ending", ["csv", "json", "xlsx", "html"])
def test_a_year_with_no_users_still_exports(db, export, ending):
    assert export(pybid.create_bid_year(db, 2027), ending).stat().st_size


@on_sqlite
@pytest.mark.parametrize(
    ("name", "words"),
    [("a.pdf", r"\.html"), ("a.ics", "pybid windows 2027"), ("lost/a.csv", "cannot be written")],
)
def test_an_export_that_cannot_be_made_says_why(db, year, tmp_path, name, words):
    with pytest.raises(pybid.RosterError, match=words):
        export_roster(db, year.id, tmp_path / name)
    assert not (tmp_path / name).exists()


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on file size")
@on_sqlite
def test_a_write_that_fails_midway_leaves_the_old_file(year, export, tmp_path):
    import resource

    path = export(year, "html")
    path.write_text("last week")
    files, limits = set(tmp_path.iterdir()), resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (2000, limits[1]))
    try:
        with pytest.raises(pybid.RosterError, match="cannot be written"):
            export(year, "html")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (path.read_text(), set(tmp_path.iterdir())) == ("last week", files)


@pytest.mark.skipif(sys.platform == "win32", reason="needs file modes")
@on_sqlite
def test_a_private_file_stays_private(year, export):
    export(year, "csv").chmod(0o600)
    assert export(year, "csv").stat().st_mode & 0o777 == 0o600
