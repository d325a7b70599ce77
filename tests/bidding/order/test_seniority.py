"""Correcting seniority after the lock, and keeping a tie as it was settled."""

from datetime import date

import pytest

import pybid
from tests.support.years import WHY, make_year

EARLY = date(1999, 1, 4)


def correct(year, initials, **values):
    return pybid.override_seniority(year.db, year.id, year[initials], reason=WHY, **values)


def entry(year, initials, **point):
    return next(e for e in pybid.get_roster(year.db, year.id, **point) if e.initials == initials)


def test_a_corrected_date_moves_the_bidder_and_leaves_users_alone(db, scheduled_year, raw_sql):
    year = scheduled_year
    users, before = pybid.list_users(db, year.id), entry(year, "EF")
    result = correct(year, "EF", cumulative_bu_date=EARLY, lottery=7)
    assert result == pybid.EffectiveSeniority(EARLY, None, None, None, 7, "canonical", True, WHY)
    assert year.order()["NORTH"] == ["EF", "AB", "CD"]
    after = entry(year, "EF")
    assert (after.cumulative_bu_date, after.window_start) == (EARLY, before.window_start)
    assert [override.name for override in after.overrides] == ["seniority"]
    assert pybid.preview_bid_order(db, year.id)[0].initials == "EF"
    key = raw_sql.value("SELECT seniority_key FROM seniority WHERE user_id = ?", year["EF"])
    assert key == "1999-01-04xxx0000000007"
    assert pybid.list_users(db, year.id) == users
    assert pybid.verify(db, year.id) == []
    assert pybid.describe_event(year.events()[-1], user_id=year["AB"]) == (
        f'shifted their bid order from 1 to 2, by overriding EF\'s seniority. Reason: "{WHY}"'
    )
    correct(year, "EF", cumulative_bu_date=None)
    assert (entry(year, "EF").lottery, year.order()["NORTH"]) == (7, ["AB", "CD", "EF"])
    assert pybid.verify(db, year.id) == []


def test_a_correction_before_the_order_counts_in_it_but_not_in_the_past(db, locked_year):
    year, lock = locked_year, len(locked_year.events())
    before = entry(year, "CD")
    correct(year, "CD", cumulative_bu_date=EARLY)
    pybid.compute_bid_order(db, year.id)
    assert year.order()["NORTH"] == ["CD", "AB", "EF"]
    assert entry(year, "CD", at=lock) == before
    assert entry(year, "CD", at=lock + 1).cumulative_bu_date == EARLY
    assert pybid.verify(db, year.id) == []


def test_the_next_year_takes_the_new_values(db, scheduled_year):
    year = scheduled_year
    correct(year, "KL", scd_date=EARLY, cumulative_bu_date=None)
    rolled = pybid.find_user(db, pybid.roll_over_bid_year(db, year.id, 2028).id, "KL")
    assert (rolled.scd_date, rolled.cumulative_bu_date) == (EARLY, None)


def test_a_file_that_has_the_new_values_imports_unchanged(db, scheduled_year, tmp_path):
    year = scheduled_year
    correct(year, "KL", scd_date=EARLY)
    exported = pybid.export_roster(db, year.id, tmp_path / "roster.csv")
    assert "1999-01-04" in exported.read_text("utf-8-sig")
    assert pybid.import_roster(db, year.id, exported).unchanged == 6


def test_a_wrong_or_repeated_correction_changes_nothing(db, scheduled_year, raw_sql):
    year = scheduled_year
    correct(year, "AB", bu_date=EARLY, request_id="once")
    correct(year, "AB", bu_date=None)
    before = raw_sql.dump()
    assert correct(year, "AB", bu_date=EARLY, request_id="once").bu_date is None
    assert not correct(year, "CD", lottery=None).is_overridden
    for error, words, values in [
        (pybid.InvalidValue, "Give any of", {}),
        (pybid.InvalidValue, "datetime.date", {"scd_date": "1999-01-04"}),
        (pybid.InvalidValue, "A lottery value", {"lottery": -1}),
        (pybid.IdempotencyConflict, "once", {"eod_date": EARLY, "request_id": "once"}),
    ]:
        with pytest.raises(error, match=words):
            correct(year, "AB", **values)
    assert raw_sql.dump() == before


def test_verify_notices_a_correction_that_is_not_on_the_record(db, locked_year, raw_sql):
    correct(locked_year, "AB", lottery=1)
    raw_sql.execute("DROP TRIGGER seniority_overrides_update_needs_event")
    raw_sql.execute("UPDATE seniority_overrides SET lottery = 2")
    assert any("has lottery 2" in str(problem) for problem in pybid.verify(db, locked_year.id))


def test_the_command_says_what_moved(scheduled_year, cli):
    line = ["override", "seniority", 2027, "ab", "--reason", WHY]
    assert "at least one option" in cli(line, status=2).stderr
    assert cli(line, "--scd-date", EARLY).stdout == "AB: SCD date from none to 1999-01-04.\n"
    assert "This shifted 2 other users." in cli(line, "--clear", "cumulative-bu-date").stdout


@pytest.mark.parametrize("initials", ["AA", "BB", "CC"])
def test_the_recorded_tie_break_holds_for_one_who_comes_back(db, initials):
    areas = {"AA": "N", "BB": "N", "CC": "N", "DD": "S"}
    rows = [{"initials": i, "name": "Invented Person", "area": area} for i, area in areas.items()]
    year = make_year(db, rows=rows).advance("Canonicalized")
    pybid.compute_bid_order(db, year.id, tie_break=[year["CC"], year["AA"]])
    settled, who = {"N": ["CC", "AA", "BB"], "S": ["DD"]}, (db, year.id, year[initials])
    for can_bid in (False, True):
        pybid.override_eligibility(*who, can_bid, reason=WHY)
    assert year.order() == settled
    pybid.override_area_membership(*who, year["S"], reason=WHY)
    assert year.order()["S"] == ["DD", initials]  # no tie-break ever set them against DD
    pybid.override_area_membership(*who, year["N"], reason=WHY)
    assert year.order() == settled
    for lottery in (1, None):
        correct(year, initials, lottery=lottery)
    assert year.order() == settled
    assert pybid.verify(db, year.id) == []
