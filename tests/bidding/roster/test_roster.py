"""Years, areas, users and user types."""

import dataclasses
from datetime import UTC, date, datetime
from pathlib import Path

import pytest

import pybid
from tests.support.years import WHY, make_year


def test_a_new_year_is_a_draft_with_its_system_area(db):
    year = pybid.create_bid_year(db, 2027, label=" Leave 2027 ", pay_periods=26)
    assert (year.lifecycle_state, year.label, year.authority) == ("Draft", "Leave 2027", "draft")
    assert [(a.code, a.is_system) for a in pybid.list_areas(db, year.id)] == [("NO BID", True)]
    assert pybid.find_bid_year(db, 2027) == pybid.get_bid_year(db, year.id) == year
    assert pybid.find_bid_year(db, 2028) is None
    with pytest.raises(dataclasses.FrozenInstanceError):
        year.year = 2028


def test_an_omitted_field_stays_and_none_clears_it(db, year):
    pybid.update_bid_year(db, year.id, label="Leave", pay_periods=27)
    edited = pybid.update_bid_year(db, year.id, label=None)
    assert (edited.label, edited.pay_periods) == (None, 27)
    user = pybid.update_user(db, year.id, year["AB"], crew=None, area_id=None, lottery=4)
    assert (user.crew, user.area_id, user.lottery) == (None, year["NO BID"], 4)
    assert user.cumulative_bu_date == date(2001, 3, 1)


def test_initials_and_codes_are_normalised_then_compared_exactly(db, year):
    accented = pybid.create_user(db, year.id, " e\u0301m ", "Émile Marshvale")
    plain = pybid.create_user(db, year.id, "em", "Emma Marshvale")
    assert (accented.initials, plain.initials) == ("ÉM", "EM")
    assert pybid.find_user(db, year.id, "ém") == accented
    assert plain.area_id == year["NO BID"]
    assert pybid.create_area(db, year.id, " tower é ").code == "TOWER É"


def test_each_change_is_on_the_record_with_its_values_before_and_after(db, year):
    seen = len(year.events())
    east = pybid.create_area(db, year.id, "EAST")
    pybid.rename_area(db, year.id, east.id, name="Eastern")
    pybid.delete_area(db, year.id, east.id)
    pybid.update_user(db, year.id, year["AB"], crew=2, name="Ada Brook")
    pybid.delete_user(db, year.id, year["AB"])
    pybid.update_bid_year(db, year.id, start_date=date(2027, 1, 10))
    events = year.events(after=seen)
    changes = [(e.event_type, e.payload["before"], e.payload["after"]) for e in events]
    assert changes[:4] == [
        ("AreaCreated", None, {"code": "EAST", "name": None}),
        ("AreaRenamed", {"name": None}, {"name": "Eastern"}),
        ("AreaDeleted", {"code": "EAST", "name": "Eastern"}, None),
        ("UserUpdated", {"crew": 1}, {"crew": 2}),
    ]
    assert events[4].payload["before"]["name"] == "Ada Brook"
    assert changes[5] == ("BidYearUpdated", {"start_date": None}, {"start_date": "2027-01-10"})
    assert [event.sequence_number for event in year.events()] == list(range(1, seen + 7))
    assert {event.actor for event in events} == {"rep"}


def test_an_action_that_changes_nothing_writes_nothing(db, year, raw_sql):
    before = raw_sql.dump()
    pybid.update_user(db, year.id, year["AB"], initials="ab", crew=1)
    pybid.rename_area(db, year.id, year["NORTH"], code="north")
    assert pybid.mark_bootstrap_incomplete(db, year.id) == pybid.get_bid_year(db, year.id)
    assert pybid.update_bid_year(db, year.id, label=None) == pybid.get_bid_year(db, year.id)
    assert raw_sql.dump() == before


def test_a_deleted_users_id_and_history_go_to_nobody_else(db, year):
    gone = pybid.create_user(db, year.id, "ZZ", "Zed Ashwick")
    pybid.delete_user(db, year.id, gone.id)
    assert pybid.create_user(db, year.id, "ZZ", "Zoë Ashwick").id > gone.id
    assert [e.event_type for e in year.events(user_id=gone.id)] == ["UserCreated", "UserDeleted"]


def test_a_user_type_must_be_defined_first(db, year):
    assert [t.code for t in db.queries.list_user_types()] == ["CPC", "CPC-IT", "Dev-D", "Dev-R"]
    with pytest.raises(pybid.InvalidValue, match="user type"):
        pybid.update_user(db, year.id, year["AB"], user_type="TMC")
    assert pybid.add_user_type(db, "TMC", "Traffic management").code == "TMC"
    assert pybid.update_user(db, year.id, year["AB"], user_type="TMC").user_type == "TMC"
    with pytest.raises(pybid.InvalidValue, match="already exists"):
        pybid.add_user_type(db, "TMC", "Again")


def test_each_refusal_has_its_own_error_and_changes_nothing(db, year, raw_sql):
    other, ab = make_year(db, 2026), year["AB"]
    before = raw_sql.dump()
    for error, words, function, *arguments in [
        (pybid.DuplicateArea, "NORTH", pybid.create_area, year.id, "north"),
        (pybid.DuplicateArea, "NO BID", pybid.create_area, year.id, "no bid"),
        (pybid.DuplicateInitials, "AB", pybid.create_user, year.id, "ab", "Twin"),
        (pybid.DuplicateInitials, "CD", pybid.update_user_initials, year.id, ab, "cd"),
        (pybid.DuplicateBidYear, "2027", pybid.create_bid_year, 2027),
        (pybid.AreaNotEmpty, "NORTH", pybid.delete_area, year.id, year["NORTH"]),
        (pybid.SystemAreaProtected, "NO BID", pybid.delete_area, year.id, year["NO BID"]),
        (pybid.AreaNotFound, "2027", pybid.assign_user_to_area, year.id, ab, other["NORTH"]),
        (pybid.UserNotFound, "2026", pybid.delete_user, other.id, ab),
        (pybid.UserNotFound, "2026", pybid.get_effective_crew, other.id, ab),
        (pybid.BidYearNotFound, "999", pybid.create_area, 999, "EAST"),
        (pybid.BidYearNotFound, "999", pybid.list_users, 999),
        (pybid.BidYearNotFound, "999", pybid.get_effective_crew, 999, ab),
        (pybid.InvalidValue, "1900 to 2200", pybid.create_bid_year, 1899),
        (pybid.InvalidValue, "1900 to 2200", pybid.create_bid_year, 10**12),
        (pybid.InvalidValue, "whole number", pybid.create_bid_year, "2030"),
        (pybid.InvalidValue, "too large", pybid.find_bid_year, 10**30),
        *(
            (pybid.InvalidValue, None, pybid.get_effective_crew, year.id, wrong)
            for wrong in (f"{ab}th", [ab], {}, year)
        ),
        (pybid.InvalidValue, "1 to 64", pybid.create_area, year.id, "E" * 65),
        (pybid.InvalidValue, "1 to 64", pybid.create_area, year.id, " "),
    ]:
        with pytest.raises(error, match=words):
            function(db, *arguments)
    with pytest.raises(pybid.SystemAreaProtected):
        pybid.rename_area(db, year.id, year["NO BID"], code="NORTH")
    assert raw_sql.dump() == before


def test_an_object_never_reaches_a_query_as_its_text(db, year):
    with pytest.raises(pybid.InvalidValue):
        db.queries.find_user(bid_year_id=year.id, initials=Path("' OR ''='"))


def test_a_year_takes_no_user_past_the_limit(db, year, monkeypatch):
    monkeypatch.setattr("pybid.bidding.roster.users.MAX_USERS", 7)
    pybid.create_user(db, year.id, "Y", "Yael Ashwick")
    with pytest.raises(pybid.LimitExceeded, match="at most 7"):
        pybid.create_user(db, year.id, "Z", "Zed Ashwick")


BAD_FIELDS = [
    ("initials", "A B", "1 to 16"),
    ("initials", "A" * 17, "1 to 16"),
    ("initials", "A\u00a0B", "invisible"),
    ("initials", None, "must be text"),
    ("name", "n" * 201, "1 to 200"),
    ("name", "  ", "1 to 200"),
    ("name", "A\0B", "NUL"),
    ("name", "A\ud800", "Unicode"),
    ("crew", 0, "1 to 2147483647"),
    ("crew", 2**31, "1 to 2147483647"),
    ("crew", 10**30, "too large"),
    ("crew", 1.5, "whole number"),
    ("crew", True, "whole number"),
    ("lottery", -1, "0 to 2147483647"),
    ("bu_date", "2004-03-15", "datetime.date"),
    ("bu_date", datetime(2004, 3, 15, tzinfo=UTC), "datetime.date"),
    ("excluded_from_bidding", "no", "True or False"),
]


def test_a_bad_value_gets_one_clear_sentence(db, year):
    for field, value, words in BAD_FIELDS:
        with pytest.raises(pybid.InvalidValue, match=words):
            pybid.update_user(db, year.id, year["AB"], **{field: value})


def test_text_stays_text(db, year):
    for name in ("'; DROP TABLE users; --", "100% :name %(x)s ?", "back\\slash\\", "名" * 200):
        assert pybid.update_user_name(db, year.id, year["AB"], name).name == name
        assert year.events()[-1].payload["after"] == {"name": name}


def test_next_year_starts_from_this_years_effective_values(db, scheduled_year):
    old = scheduled_year
    pybid.override_area_membership(db, old.id, old["AB"], old["SOUTH"], reason=WHY)
    pybid.override_crew(db, old.id, old["CD"], 5, reason=WHY)
    pybid.override_eligibility(db, old.id, old["KL"], True, reason=WHY)
    new = pybid.roll_over_bid_year(db, old.id, 2028)
    blank = {"user_id": 0, "bid_order": None, "window_start": None, "window_end": None}

    def carried(year_id):
        entries = pybid.get_roster(db, year_id)
        return {e.initials: dataclasses.replace(e, **blank, overridden=[]) for e in entries}

    assert (new.year, new.lifecycle_state) == (2028, "Draft")
    assert carried(new.id) == carried(old.id)
    ada = pybid.find_user(db, new.id, "AB")
    (event,) = pybid.list_audit_events(db, new.id, user_id=ada.id)
    assert (event.event_type, event.payload["from_year"]) == ("BidYearRolledOver", 2027)
    with pytest.raises(pybid.DuplicateBidYear):
        pybid.roll_over_bid_year(db, old.id, 2028)
