"""From the lock on, every rename is on the record, and only once."""

import pytest

import pybid
from tests.support.tampering import as_format_1, behind_the_guard
from tests.support.years import merge


def since(year, count):
    return [(e.event_type, e.actor) for e in year.events(after=count)]


def test_two_people_cannot_trade_places_off_the_record(db, scheduled_year, raw_sql, cli):
    year, count = scheduled_year, len(scheduled_year.events())
    for who, initials, name in (("AB", "X", "Ada Brook"), ("EF", "AB", "Ada Brook")):
        update = "UPDATE users SET initials = ?, name = ? WHERE id = ?"
        raw_sql.execute(update, initials, name, year[who])
    raw_sql.execute(update, "EF", "Eve Fairstead", year["AB"])
    assert year.order()["NORTH"] == ["EF", "CD", "AB"]
    assert [(e.actor, e.user_id, e.payload["before"]) for e in year.events(after=count)] == [
        ("database", year["AB"], {"initials": "AB"}),
        ("database", year["EF"], {"initials": "EF", "name": "Eve Fairstead"}),
        ("database", year["AB"], {"initials": "X", "name": "Ada Brook"}),
    ]
    assert pybid.get_roster(db, year.id, at=count)[0].name == "Ada Brook"
    assert pybid.get_roster(db, year.id, at=count + 3) == pybid.get_roster(db, year.id)
    story = cli("log 2027 --user AB").stdout
    for words in ("database changed their", "initials from EF to AB", "from Eve Fairstead to Ada"):
        assert words in story.splitlines()[-1]
    assert pybid.verify(db) == []


@pytest.mark.parametrize("name", ["Ada Brook ", "ada brook", 'Ἀδα "🛫" O\'Brook \\', '{"a": 1}'])
def test_the_event_has_the_name_exactly_and_the_account(db, locked_year, raw_sql, name):
    raw_sql.execute("UPDATE users SET name = ? WHERE initials = 'AB'", name)
    event = locked_year.events()[-1]
    account = None if raw_sql.is_sqlite else raw_sql.value("SELECT user()")
    assert event.payload == {
        **{"user_id": locked_year["AB"], "initials": "AB", "name": name, "account": account},
        **{"before": {"name": "Ada Brook"}, "after": {"name": name}},
    }
    assert pybid.describe_event(event).endswith(f"in SQL from {account}" if account else "in SQL")
    assert pybid.verify(db) == []


def test_one_statement_leaves_an_event_for_each_user_that_it_changes(db, locked_year, raw_sql):
    count = len(locked_year.advance("BiddingClosed").events())
    raw_sql.execute("UPDATE users SET name = 'Ada Brook'")
    assert since(locked_year, count) == [("UserUpdated", "database")] * 5
    assert pybid.verify(db) == []


def test_a_rename_by_pybid_has_one_event(db, locked_year):
    year, count = locked_year, len(locked_year.events())
    pybid.update_user_name(db, year.id, year["AB"], 'Ἀδα "🛫" O\'Lake')
    pybid.update_user_initials(db, year.id, year["AB"], "ÉL")
    pybid.update_user(db, year.id, year["AB"], initials="12", name="null")
    merge(db, year.id, [{"initials": i, "name": f"New {i}"} for i in ("CD", "EF")])
    with pytest.raises(pybid.DuplicateInitials):
        pybid.update_user_initials(db, year.id, year["AB"], "CD")
    assert since(year, count) == [*[("UserUpdated", "rep")] * 3, ("RosterImported", "rep")]
    assert pybid.verify(db) == []


def test_an_event_covers_only_the_rename_that_it_tells_of(db, locked_year, raw_sql):
    year, count = locked_year, len(locked_year.events())
    for assignment in ("name = 'Other'", "initials = 'OT'"):
        pybid.update_user_name(db, year.id, year["AB"], assignment)
        raw_sql.execute(f"UPDATE users SET {assignment} WHERE id = ?", year["AB"])
    assert [actor for _, actor in since(year, count)] == ["rep", "database"] * 2


def test_before_the_lock_a_hand_typed_rename_leaves_no_event(db, year, raw_sql):
    count = len(year.advance("BootstrapComplete").events())
    raw_sql.execute("UPDATE users SET name = 'Ada Lake' WHERE initials = 'AB'")
    assert since(year, count) == []
    assert pybid.verify(db, year.schedule().id) == []


def test_verify_finds_a_rename_that_got_past_the_trigger(db, locked_year, raw_sql):
    year = locked_year
    with behind_the_guard(raw_sql, "users_record_rename"):
        raw_sql.execute("UPDATE users SET initials = 'AL' WHERE id = ?", year["AB"])
    raw_sql.execute(
        "INSERT INTO staged_changes (bid_year_id, user_id, name) VALUES (?, ?, 'Cy Lake')",
        *(year.id, year["CD"]),
    )
    raw_sql.execute("UPDATE users SET name = 'Cy Lake' WHERE id = ?", year["CD"])
    assert sorted(map(str, pybid.verify(db))) == [
        "2027: AL (Ada Brook) has initials 'AL', but the record says 'AB'.",
        "2027: CD (Cy Lake) has name 'Cy Lake', but the record says 'Cy Dundale'.",
    ]


def test_a_rename_that_format_1_allowed_still_verifies(db, scheduled_year, raw_sql):
    def rename_off_the_record(name):
        with behind_the_guard(raw_sql, "users_record_rename"):
            raw_sql.execute("UPDATE users SET name = ? WHERE id = ?", name, scheduled_year["AB"])

    as_format_1(raw_sql, scheduled_year)
    pybid.update_user_name(db, scheduled_year.id, scheduled_year["AB"], "Ada Pond")
    rename_off_the_record("Ada Lake")
    assert pybid.verify(db) == []
    # The first event that the trigger writes has both values, so from then on they are known.
    raw_sql.execute("UPDATE users SET initials = 'AL' WHERE initials = 'AB'")
    assert pybid.verify(db) == []
    rename_off_the_record("Ada Mere")
    assert [problem.code for problem in pybid.verify(db)] == ["value_differs"]
