"""A void year keeps all that it had, takes nothing more, and gives up its number."""

import time
from datetime import date

import pytest
from icalendar import Calendar

import pybid
from pybid import BidYearLifecycle as State
from pybid.generated.catalog import TABLES
from tests.support.july import opened
from tests.support.years import SCHEDULE, WHY, make_year


def void(year, **options):
    return pybid.void_bid_year(year.db, year.id, reason=WHY, **options)


def now(db):
    """A moment that SQLite's clock can tell from what came before and after."""
    time.sleep(0.002)
    moment = db.queries.read_clock()
    time.sleep(0.002)
    return moment


@pytest.mark.parametrize("state", State)
def test_a_void_year_keeps_its_state_rows_and_record(db, year, state):
    roster = pybid.get_roster(db, year.advance(state).id)
    voided = void(year)
    event = year.events()[-1]
    assert (voided.lifecycle_state, voided.voided_at) == (state, event.occurred_at)
    assert (event.event_type, event.payload["reason"]) == ("BidYearVoided", WHY)
    assert pybid.describe_event(event) == f"2027, which was {state}."
    assert pybid.get_roster(db, year.id) == roster
    assert pybid.allowed_operations(db, year.id) == []
    assert [problem.code for problem in pybid.check_readiness(db, year.id)] == ["year_void"]
    assert pybid.verify(db) == []


def test_a_void_year_gives_up_its_number_and_the_active_place(db, year, tmp_path, url):
    first = void(year.advance("BiddingActive"))
    assert pybid.find_bid_year(db, 2027) is None
    second = void(make_year(db).advance("BiddingActive"))
    live = make_year(db, 2030)
    pybid.update_bid_year(db, live.id, year=2027)
    live.schedule()
    assert pybid.check_readiness(db, live.id) == []
    live.advance("BiddingActive")
    assert pybid.list_bid_years(db) == [first, second, pybid.find_bid_year(db, 2027)]
    with pytest.raises(pybid.DuplicateBidYear):
        pybid.create_bid_year(db, 2027)
    with pytest.raises(pybid.AnotherBidYearAlreadyActive):
        make_year(db, 2028).advance("BiddingActive")
    pybid.copy_database(url, tmp_path / "copy.db")
    with pybid.connect(tmp_path / "copy.db") as copy:
        assert (pybid.list_bid_years(copy), pybid.verify(copy)) == (pybid.list_bid_years(db), [])


def test_the_unique_key_alone_keeps_a_live_number_to_one_year(db, year, raw_sql):
    raw_sql.execute("DROP TRIGGER bid_years_keys_on_insert")
    with pytest.raises(raw_sql.Error, match=r"live_year|bid_years_year_unique"):
        raw_sql.execute("INSERT INTO bid_years (year) VALUES (2027)")


def test_a_void_year_refuses_every_action(db, scheduled_year, raw_sql):
    year, ab = scheduled_year, scheduled_year["AB"]
    void(year)
    before = raw_sql.dump()
    for function, arguments, options in [
        (pybid.void_bid_year, [], {"reason": WHY}),
        (pybid.update_user_name, [ab, "Ada Lake"], {}),
        (pybid.override_crew, [ab, 2], {"reason": WHY}),
        (pybid.compute_bid_windows, [SCHEDULE], {}),
        (pybid.canonicalize_bid_year, [], {}),
        (pybid.transition_to_bidding_active, [], {}),
    ]:
        with pytest.raises(pybid.OperationNotAllowed, match="is void"):
            function(db, year.id, *arguments, **options)
    assert raw_sql.dump() == before


@pytest.mark.parametrize("state", [State.DRAFT, State.BIDDING_ACTIVE])
def test_no_row_of_a_void_year_can_be_changed_by_hand(db, year, raw_sql, state):
    if state is State.BIDDING_ACTIVE:
        pybid.override_seniority(db, year.schedule().id, year["AB"], lottery=1, reason=WHY)
    for address in ("2027", "2027/areas/NORTH", "2027/users/AB"):
        pybid.add_alias(db, address, f"alias of {address}")
    void(year.advance(state))
    before, newest = raw_sql.dump(), year.events()[-1].id
    own = [t for t in TABLES if "bid_year_id" in TABLES[t] and before[t]]
    alias = (
        "canonical_address_alias (id, alias_text, alias_kind, target_kind, target_id, created_by)"
    )
    for sql in [
        *(f"DELETE FROM {table}" for table in own),
        *(f"UPDATE {t} SET last_event_id = {newest}" for t in own if "last_event_id" in TABLES[t]),
        *(
            f"UPDATE bid_years SET {to}"
            for to in ("revision = 0", "label = 'x'", "voided_at = NULL")
        ),
        *(f"UPDATE users SET {to}" for to in ("name = 'X'", "initials = id", "crew = 9")),
        "UPDATE areas SET name = 'X' WHERE NOT is_system",
        f"INSERT INTO areas (bid_year_id, code) VALUES ({year.id}, 'EAST')",
        *(
            f"{verb} WHERE target_kind = '{kind}'"
            for kind in ("bid_year", "area", "user")
            for verb in (
                "DELETE FROM canonical_address_alias",
                "UPDATE canonical_address_alias SET target_id = 999",
            )
        ),
        f"REPLACE INTO {alias} VALUES ({before['canonical_address_alias'][0][0]}, 'x', 'redirect',"
        " 'user', 999, 'dba')",
    ]:
        with pytest.raises(raw_sql.Error, match=r"OperationNotAllowed|ImmutableRecord|Area"):
            raw_sql.execute(sql)
    with pytest.raises(raw_sql.Error, match="is void"):
        raw_sql.event(year.id, "UserCrewOverridden")
    assert raw_sql.dump() == before


def test_a_million_days_are_counted_in_digits():
    event = pybid.AuditEvent(1, "", 1, 1, "BidYearVoided", "rep", None, None, None, {})
    event.payload.update(year=2027, state="BiddingClosed", leave_days=1_234_567)
    assert "1,234,567 days of leave" in pybid.describe_event(event)


def test_a_refused_or_rehearsed_voiding_changes_nothing(db, locked_year, raw_sql):
    before = raw_sql.dump()
    with pytest.raises(pybid.InvalidOverrideReason):
        pybid.void_bid_year(db, locked_year.id, reason="oops")
    assert void(locked_year, dry_run=True).voided_at
    assert raw_sql.dump() == before


def test_a_voiding_begun_by_hand_can_be_finished(db, locked_year, raw_sql):
    raw_sql.execute(
        "INSERT INTO audit_events (bid_year_id, sequence_number, event_type, actor, payload)"
        " VALUES (?, ?, 'BidYearVoided', 'dba', ?)",
        *(locked_year.id, len(locked_year.events()) + 1, f'{{"reason": "{WHY}"}}'),
    )
    assert void(locked_year).voided_at == locked_year.events()[-1].occurred_at
    assert pybid.find_bid_year(db, 2027) is None


def test_an_address_means_the_live_year_and_meant_the_void_one_in_its_time(db):
    old = make_year(db, 2026)
    as_2026 = now(db)
    pybid.update_bid_year(db, old.id, year=2027)
    pybid.add_alias(db, "2027/users/AB", "pay-1")
    as_ab = now(db)
    pybid.update_user_initials(db, old.id, old["AB"], "AL")
    as_al = now(db)
    void(old)
    between = now(db)
    new = make_year(db)

    def holder(address, at=None):
        try:
            return pybid.resolve_address(db, address, at=at).id
        except pybid.AddressNotFound:
            return None

    moments = [as_2026, as_ab, as_al, between, now(db), None]
    was, ab = old["AB"], new["AB"]
    assert [holder("2027", at) for at in moments] == [None, old.id, old.id, None, new.id, new.id]
    assert [holder("2027/users/AB", at) for at in moments] == [None, was, None, None, ab, ab]
    assert [holder("2027/users/AL", at) for at in moments] == [None, None, was, None, None, None]
    assert [holder("2026/users/AB", at) for at in moments] == [was, None, None, None, None, None]
    assert [holder("pay-1", at) for at in moments] == [None, was, was, None, None, None]
    pybid.add_alias(db, "2027/users/AB", "pay-1")
    assert (holder("pay-1"), holder("pay-1", as_al)) == (ab, was)
    pybid.update_bid_year(db, new.id, year=2028)
    assert holder("2027/users/AB") == ab


def test_the_calendar_of_a_void_year_cancels_every_window(db, scheduled_year, tmp_path):
    void(scheduled_year)
    path = pybid.export_roster(db, scheduled_year.id, tmp_path / "void.ics")
    events = Calendar.from_ical(path.read_bytes()).walk("VEVENT")
    assert [event["status"] for event in events] == ["CANCELLED"] * 5


def test_the_command_asks_first_and_can_start_a_new_draft(db, year, cli):
    pybid.update_bid_year(db, year.id, label="Ours", start_date=date(2027, 1, 10))
    pybid.override_crew(db, year.schedule().id, year["AB"], 4, reason=WHY)
    assert "--yes" in cli("year void 2027 --reason", WHY, status=1).stderr
    assert pybid.get_bid_year(db, year.id).voided_at is None
    assert f"pybid log {year.id}" in cli("year void 2027 --yes --redraft --reason", WHY).stdout
    draft = pybid.find_bid_year(db, 2027)
    assert (draft.lifecycle_state, draft.label, draft.start_date.day) == ("Draft", "Ours", 10)
    assert pybid.find_user(db, draft.id, "AB").crew == 4
    assert f"Void (id {year.id}), was Canonicalized" in cli("year list").stdout
    assert WHY in cli("log", year.id).stdout
    assert "no bid year" in cli("log", draft.id, status=1).stderr
    cli("year void 2027 --yes --reason", WHY)
    assert f"year create 2027 --from {draft.id}" in cli("roster 2027", status=1).stderr
    assert "6 users" in cli("year create 2027 --from", draft.id).stdout


def test_the_status_of_a_void_year_offers_no_next_step_and_calls_nobody_to_bid(db):
    status = pybid.get_status(db, void(opened(db)).id)
    assert (status.next_command, status.rounds) == (None, ())


def test_verify_notices_a_year_that_was_brought_back(db, locked_year, raw_sql):
    void(locked_year)
    raw_sql.execute("DROP TRIGGER bid_years_void_no_update")
    raw_sql.execute("UPDATE bid_years SET voided_at = NULL")
    assert "state_differs" in [problem.code for problem in pybid.verify(db)]
