"""The notice and the leave pages in Chromium: on a phone, on a desk and on paper."""

import shutil
from datetime import UTC, date, datetime, timedelta

import pytest

import pybid
from tests.support import browser as chromium
from tests.support.bidding import FIVE, Bidding, rules
from tests.support.years import WHY, crowd, make_year

NAME = '<img src=x>Bo &amp; "Al"</td>'
INITIALS = "<I>"
AREA = "<U>A&B</U>"
LONG = "Wm" * 100
PAGES = ("notice", "wall", "own")


@pytest.fixture(scope="module")
def browser(require):
    require(chromium.CHROMIUM and chromium.DRIVER, "Install chromium and chromium-driver.")
    with chromium.start_browser() as browser:
        yield browser


def write_pages(template, folder, people, given, prepare, label=None):
    with pybid.connect(shutil.copy(template, folder / "bids.db")) as db:
        rows = [{"name": "A Name", "lottery": n} | row for n, row in enumerate(people)]
        draft = make_year(db, rows=rows)
        pybid.update_bid_year(db, draft.id, label=label)
        year = Bidding(db, draft.id, draft.ids).schedule()
        year.set_rules(given)
        prepare(year.advance("BiddingActive"))
        user_id = year[people[0]["initials"]]
        return {
            "notice": pybid.export_roster(db, year.id, folder / "notice.html"),
            "wall": pybid.export_leave(db, year.id, folder / "wall.html"),
            "own": pybid.export_leave(db, year.id, folder / "own.html", user_id=user_id),
        }


@pytest.fixture(scope="module")
def awkward(sqlite_template, tmp_path_factory):
    """Markup in every kind of name, the longest names allowed, and a crowded day."""
    people = [
        FIVE[0] | {"initials": INITIALS, "name": NAME, "area": AREA},
        FIVE[1] | {"initials": "WWW", "name": LONG, "area": AREA},
        FIVE[2] | {"initials": "W" * 16, "name": LONG, "area": "W" * 64},
        FIVE[3] | {"initials": "MMMMM", "area": AREA},
        FIVE[4] | {"name": LONG, "area": AREA, "excluded_from_bidding": True},
        *crowd(20, areas=1),
    ]
    top = {"holidays": "US", "pools": {"<s>" + "W" * 29: ["Dev-R"]}}
    top |= {"first_day": date(2027, 11, 1), "last_day": date(2028, 1, 8)}
    lines = [{"code": "<Q>" + "W" * 13, "off": "mon", "seats": 0}]
    given = rules(per_day=2, top=top, lines=lines, awards="both")
    given["rounds"][0] |= {"name": "<em>First", "max_days": 5}

    def prepare(year):
        noon = datetime(2026, 12, 1, 17, tzinfo=UTC)
        year.do(pybid.override_bid_window, "WWW", noon, noon + timedelta(2), reason=WHY)
        wishes = ("2027-11-22..2027-11-26", "2027-12-01..2028-01-08 2027-11-05")
        year.wish(INITIALS, *wishes, lines=[lines[0]["code"]])
        year.open().award()
        for who in people[1:]:
            year.grant(who["initials"], "2027-11-24..2027-11-25", over_capacity=True)

    folder = tmp_path_factory.mktemp("awkward")
    return write_pages(sqlite_template, folder, people, given, prepare, "<del>" + "W" * 60)


@pytest.fixture(scope="module")
def ordinary(sqlite_template, tmp_path_factory):
    """Two areas of 30, each with two off on every day of the year."""
    people = [row | {"crew": 3} for row in crowd(60, areas=2)]

    def prepare(year):
        for number in range(4):
            year.grant(f"U{number}", "2027-01-10..2028-01-08")

    given = rules(per_day=2, top={"holidays": "US"})
    return write_pages(sqlite_template, tmp_path_factory.mktemp("ordinary"), people, given, prepare)


@pytest.mark.parametrize("page", PAGES)
@pytest.mark.parametrize(
    ("width", "media"),
    [(320, "screen"), (900, "screen"), (1400, "screen"), (chromium.A4_WIDTH, "print")],
)
def test_nothing_is_cut_off(browser, awkward, ordinary, page, width, media):
    for pages in (awkward, ordinary):
        browser.show(pages[page], width, media)
        assert browser.cut_off() == []


def test_text_that_is_cut_off_would_be_noticed(browser, awkward, tmp_path):
    path = tmp_path / "broken.html"
    path.write_text(awkward["wall"].read_text().replace("overflow-wrap: anywhere", ""))
    browser.show(path, 320)
    assert {LONG, "the page scrolls sideways"} <= set(browser.cut_off())


@pytest.mark.parametrize("page", PAGES)
def test_markup_shows_as_typed_on_a_phone_and_on_paper(browser, awkward, page):
    typed = [NAME, INITIALS, AREA, "<DEL>"]
    typed += {"notice": [LONG], "wall": [LONG, "<s>W"], "own": ["<Q>W", "<em>First"]}[page]
    browser.show(awkward[page], 360)
    assert [text for text in typed if text not in browser.text()] == []
    assert browser.count("img, u, s, q, em, del, bdi i") == 0
    printed = "".join(browser.print(awkward[page], "A4"))
    assert [text for text in typed if text.replace(" ", "") not in printed] == []


@pytest.mark.parametrize("paper", chromium.PAPER)
@pytest.mark.parametrize("page", ["notice", "wall"])
def test_an_ordinary_area_prints_whole_on_one_sheet(browser, ordinary, page, paper):
    sheets = browser.print(ordinary[page], paper)
    assert len(sheets) == 2
    for area, sheet in enumerate(sheets):
        assert all(f"InventedPerson{number}" in sheet for number in range(area, 60, 2))
        assert "Record" in sheet
        if page == "wall":
            assert sheet.count(f"2/2U{area}U{area + 2}") == 364
