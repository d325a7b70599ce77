"""What the database refuses when the SQL is typed by hand."""

import re
import subprocess

import pytest

import pybid
from pybid.db.admin.guards import defined_guards
from tests.schema.cases import load_cases
from tests.schema.guard_cases import BUILT, FITTING, LOCKED, STALE, new_user, row, user, year
from tests.schema.test_leave_guards import LEAVE_GUARDS
from tests.support.clients import client_command
from tests.support.engines import on_sqlite
from tests.support.years import CANONICAL, WHY, fill_canonical_rows, make_year

CASES = load_cases()
# Triggers that do something, and are tested by what they do.
NOT_GUARDS = {
    "bid_years_touch",
    "bid_years_add_system_area",
    "bid_years_authority_follows_lock",
    "bid_years_leave_aliases",
    "areas_leave_alias",
    "users_leave_alias",
    "users_record_rename",
    "bid_years_clear_staged",
}
# Today's matrix always allows these, so their guards are tested against an altered one.
DORMANT = {
    "users_name_needs_permission": ("update_user_name", user("name = 'X'")),
    "users_initials_need_permission": ("update_user_initials", user("initials = 'X'")),
    "bid_years_mark_needs_permission": ("mark_bootstrap_complete", year("bootstrap_complete = 1")),
}


@pytest.fixture
def prepare(db, raw_sql):
    """Builds 2027 in a state, beside an active 2026. Returns what fills a statement in."""

    def prepare(state, event=None):
        other = make_year(db, 2026).advance("BiddingActive")
        pybid.override_crew(db, other.id, other["AB"], 2, reason=WHY, request_id="once")
        if state in ("BiddingActive", "BiddingClosed"):
            other.advance("BiddingClosed")
        this = make_year(db)
        empty = pybid.create_area(db, this.id, "EMPTY")
        this.advance(BUILT if state == STALE else state)
        if state == STALE:
            fill_canonical_rows(raw_sql, this)
        (override,) = other.events(event_type="UserCrewOverridden")
        return this.ids | {
            "year": this.id,
            "NO_BID": this["NO BID"],
            "EMPTY": empty.id,
            "other_year": other.id,
            "other_area": other["NORTH"],
            "other_user": other["AB"],
            "other_event": override.id,
            "other_uuid": override.uuid,
            "other_snapshot": other.events(event_type="BidYearCanonicalized")[0].id,
            "event": event and raw_sql.event(this.id, event, this["AB"]),
            "next_number": len(this.events()) + 1,
        }

    return prepare


def refusal(raw_sql, sql):
    try:
        raw_sql.execute(sql)
    except raw_sql.Error as error:
        return error.args[-1]
    return None


@pytest.mark.parametrize("state", sorted({case.state for case in CASES}))
def test_the_guards_refuse_hand_typed_sql(state, prepare, raw_sql, dialect, subtests):
    names, untouched = prepare(state), raw_sql.dump()
    for case in (case for case in CASES if case.state == state):
        raw_sql.execute("BEGIN")
        with subtests.test(case.guard, sql=case.sql):
            try_case(case, names, raw_sql, dialect)
        raw_sql.execute("ROLLBACK")
    assert raw_sql.dump() == untouched


def try_case(case, names, raw_sql, dialect):
    names = names | {
        "event": case.event and raw_sql.event(names["year"], case.event, names["AB"]),
        "next_number": names["next_number"] + bool(case.event),
    }
    for first in [case.first] if isinstance(case.first, str) else case.first or ():
        raw_sql.execute(first.format(**names))
    before = raw_sql.dump()
    message = refusal(raw_sql, case.sql.format(**names))
    assert message
    assert message.startswith(f"{case.error}: ")
    assert f"'{message}'" in defined_guards(dialect)[case.guard]
    assert raw_sql.dump() == before
    if dialect == "sqlite":  # where it is cheap, show that this guard, and no other, refused
        raw_sql.execute(f"DROP TRIGGER {case.guard}")
        assert refusal(raw_sql, case.sql.format(**names)) != message


def test_every_guard_has_a_case():
    tested = {case.guard for case in CASES} | DORMANT.keys() | LEAVE_GUARDS
    assert defined_guards("sqlite").keys() - NOT_GUARDS == tested


def test_the_guards_and_the_actions_read_the_matrix_rows(prepare, raw_sql, db):
    names = prepare("Draft")
    raw_sql.execute("DROP TRIGGER lifecycle_permissions_no_update")
    for operation, sql in DORMANT.values():
        raw_sql.execute(
            "UPDATE lifecycle_permissions SET verdict = 'no' WHERE operation = ?", operation
        )
        assert refusal(raw_sql, sql.format(**names)).startswith("OperationNotAllowed")
        assert operation not in pybid.allowed_operations(db, names["year"])


BAD_VALUES = [
    *map(year, ["year = 1899", "year = 2201", "pay_periods = 25", "bootstrap_complete = 2"]),
    *map(year, ["updated_at = 'now'", "start_date = '0000-01-01'"]),
    *map(year, ["lifecycle_state = 'Draft '", "start_date = '2027-02-30'"]),
    *(user(f"initials = '{text}'") for text in ("ab", "A B", "AB ", "", "A\tB", "A" * 17)),
    *map(user, ["name = ''", "name = '  '", f"name = '{'n' * 201}'", "user_type = 'CPC '"]),
    *map(user, ["crew = 0", "crew = 'two'", "crew = 2147483648", "lottery = -1"]),
    *map(user, ["bu_date = '2004-02-30'", "eod_date = '2004-00-00'", "scd_date = 'soon'"]),
    *map(user, ["excluded_from_bidding = 2", "cumulative_bu_date = '0000-01-01'"]),
    "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, payload,"
    " occurred_at) VALUES ({year}, {next_number}, 'UserUpdated', 'dba', '{{}}', '16:27:61')",
    "INSERT INTO canonical_address_alias (alias_text, alias_kind, target_kind, target_id,"
    " created_by, valid_until) VALUES ('x', 'redirect', 'user', 1, 'dba', 'never')",
    *(
        f"UPDATE areas SET code = '{text}' WHERE id = {{EMPTY}}"
        for text in ("east", " EAST", "EAST ", "", "E" * 65)
    ),
    "UPDATE areas SET is_system = 1 WHERE id = {EMPTY}",
    "UPDATE areas SET is_system = 0 WHERE id = {NO_BID}",
    *(
        "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, payload)"
        f" VALUES ({{year}}, {{next_number}}, {values})"
        for values in (
            "'UserUpdated', 'dba', 'not json'",
            "'UserUpdated', 'dba', '[]'",
            "'UserUpdated', '', '{{}}'",
            "'UserUpdated ', 'dba', '{{}}'",
        )
    ),
]


def test_a_value_out_of_range_is_refused(prepare, raw_sql):
    names = prepare("Draft")
    assert [sql for sql in BAD_VALUES if not refusal(raw_sql, sql.format(**names))] == []


@pytest.mark.parametrize("table", CANONICAL)
def test_an_overridden_row_needs_a_reason(prepare, raw_sql, table):
    names = prepare(LOCKED, FITTING[table])
    update = row(table, "last_event_id = {event}, is_overridden = 1, override_reason = {reason}")
    for reason in ("NULL", "'too short'", "'   short        '"):
        assert "override_reason_valid" in refusal(raw_sql, update.format(**names, reason=reason))
    assert refusal(raw_sql, update.format(**names, reason="'long enough'")) is None


@pytest.mark.parametrize(
    "table", ["canonical_area_membership", "canonical_eligibility", "canonical_crew"]
)
def test_an_area_an_eligibility_or_a_crew_changes_only_by_override(prepare, raw_sql, table):
    update = row(table, "last_event_id = {event}").format(**prepare(LOCKED, FITTING[table]))
    assert "is_overridden_valid" in refusal(raw_sql, update)


@on_sqlite
def test_no_row_takes_the_id_that_sqlite_shows_for_a_new_one(prepare, raw_sql):
    sql = "INSERT " + new_user("{year}, 'ZZ', 'Zed', {NORTH}, -1", ", id")
    assert "id_valid" in refusal(raw_sql, sql.format(**prepare("Draft")))


def test_a_window_has_two_ends_in_order(prepare, raw_sql):
    names = prepare(LOCKED, "UserBidWindowOverridden")
    early, late = "'2027-03-01T13:00:00Z'", "'2027-03-01T14:00:00Z'"

    def set_window(start, end):
        ends = f"window_start_date = {start}, window_end_date = {end}"
        sql = row("canonical_bid_windows", f"last_event_id = {{event}}, {ends}")
        return refusal(raw_sql, sql.format(**names))

    for ends in ((early, "NULL"), ("NULL", late), (late, early), ("'2027-03-01 13:00'", late)):
        assert "window_valid" in set_window(*ends)
    for impossible in (
        "'2027-04-31T13:00:00Z'",
        "'2027-03-01T24:00:00Z'",
        "'2027-13-01T13:00:00Z'",
    ):
        assert set_window(early, impossible)
    assert set_window(early, late) is None


@pytest.mark.parametrize("table", CANONICAL)
def test_a_canonical_row_cannot_point_into_another_year(prepare, raw_sql, table):
    names = prepare(BUILT, "BidYearCanonicalized")
    insert = (
        f"INSERT INTO {table} (bid_year_id, audit_event_id, user_id, {CANONICAL[table][0]})"
        " VALUES ({year}, {event}, {who}, {value})"
    )
    value = {"canonical_area_membership": names["NORTH"], "canonical_eligibility": 1}.get(table)
    good = names | {"who": names["AB"], "value": value or "NULL"}
    wrong = [{"who": names["other_user"]}]
    wrong += [{"value": names["other_area"]}] if table == "canonical_area_membership" else []
    for change in wrong:
        assert re.search("NotFound|foreign key", refusal(raw_sql, insert.format(**good | change)))
    assert refusal(raw_sql, insert.format(**good)) is None
    assert refusal(raw_sql, insert.format(**good))  # and only one row a user


@on_sqlite
def test_sqlite_replace_cannot_remove_a_row_behind_the_guards(prepare, raw_sql):
    names = prepare(STALE, "BidYearCanonicalized")
    raw_sql.execute("DELETE FROM canonical_crew WHERE user_id = {AB}".format(**names))
    before = raw_sql.dump()
    for sql in (
        "REPLACE INTO canonical_crew (id, bid_year_id, user_id, audit_event_id)"
        " VALUES (1, {year}, {AB}, {event})",
        "UPDATE OR REPLACE users SET initials = 'CD' WHERE id = {AB}",
        "UPDATE OR REPLACE users SET id = {other_user} WHERE id = {AB}",
        "UPDATE OR REPLACE bid_years SET year = 2026 WHERE id = {year}",
    ):
        assert refusal(raw_sql, sql.format(**names))
    assert raw_sql.dump() == before


def test_the_unique_index_alone_keeps_one_year_active(prepare, raw_sql, db):
    names = prepare(LOCKED)
    raw_sql.execute("DROP TRIGGER bid_years_one_active")
    with pytest.raises(pybid.PybidError):
        pybid.transition_to_bidding_active(db, names["year"])
    assert pybid.get_bid_year(db, names["year"]).lifecycle_state == LOCKED


def test_the_engines_own_client_is_refused_too(prepare, url, require):
    command = client_command(url)
    require(command[0], "The engine's command-line client is not installed.")
    names = prepare(LOCKED)
    sql = f"{user('name = ' + repr('Ada Lake'))}; INSERT {new_user()};".format(**names)
    done = subprocess.run(command, input=sql, capture_output=True, text=True)
    assert "OperationNotAllowed: a locked year takes no new user" in done.stderr
    with pybid.connect(url) as db:
        assert pybid.get_user(db, names["year"], names["AB"]).name == "Ada Lake"


def test_a_whole_year_can_be_taken_through_its_steps_by_hand(raw_sql, db):
    raw_sql.execute("INSERT INTO bid_years (year, bootstrap_complete) VALUES (2027, 1)")
    made = pybid.find_bid_year(db, 2027)
    raw_sql.execute("INSERT INTO areas (bid_year_id, code) VALUES (?, 'NORTH')", made.id)
    north, no_bid = pybid.list_areas(db, made.id)
    raw_sql.execute("INSERT " + new_user().format(year=made.id, NORTH=north.id))
    for state in list(pybid.BidYearLifecycle)[1:]:
        if state == LOCKED:
            fill_canonical_rows(raw_sql, made)
        raw_sql.event(made.id, f"BidYearTransitionedTo{state}")
        raw_sql.execute("UPDATE bid_years SET lifecycle_state = ?", state.value)
    closed = pybid.get_bid_year(db, made.id)
    assert (closed.lifecycle_state, closed.authority) == ("BiddingClosed", "enacted")
    assert (no_bid.code, no_bid.is_system) == ("NO BID", True)
    assert closed.updated_at > made.updated_at
