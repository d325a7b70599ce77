"""Every pair of state and transition, and every cell of the permission matrix."""

from datetime import datetime
from itertools import pairwise

import pytest

import pybid
from pybid import BidYearLifecycle as State
from tests.support.years import SCHEDULE, STEPS, WHY, fill_canonical_rows, make_year

STATES = list(State)


def test_a_year_moves_one_step_forward(db, year):
    pybid.mark_bootstrap_complete(db, year.id)
    for state, target in pairwise(STATES):
        STEPS[target](db, year.id)
        assert pybid.get_bid_year(db, year.id).lifecycle_state is target
        event = year.events()[-1]
        stamp = datetime.fromisoformat(event.payload.pop("timestamp"))
        assert 0 <= (event.occurred_at - stamp).total_seconds() < 60
        assert (event.event_type, event.payload) == (
            f"BidYearTransitionedTo{target}",
            {"bid_year_id": year.id, "previous_state": state, "new_state": target, "actor": "rep"},
        )


@pytest.mark.parametrize("state", STATES)
def test_a_year_moves_in_no_other_way(db, year, raw_sql, state):
    pybid.mark_bootstrap_complete(db, year.id)
    year.advance(state)
    before = raw_sql.dump()
    for target, step in STEPS.items():
        distance = STATES.index(target) - STATES.index(state)
        if target is State.CANONICALIZED and distance < 1:
            assert step(db, year.id).outcome == "already_canonicalized"
        elif distance != 1:
            with pytest.raises(pybid.InvalidStateTransition, match=f"from {state} to {target}"):
                step(db, year.id)
    assert raw_sql.dump() == before


def test_the_first_two_steps_need_the_flag(db, year):
    with pytest.raises(pybid.BootstrapIncomplete, match="pybid bootstrap 2027"):
        pybid.transition_to_bootstrap_complete(db, year.id)
    year.advance(State.BOOTSTRAP_COMPLETE)
    unmarked = pybid.mark_bootstrap_incomplete(db, year.id)
    assert (unmarked.bootstrap_complete, unmarked.lifecycle_state) == (False, "BootstrapComplete")
    with pytest.raises(pybid.BootstrapIncomplete):
        pybid.canonicalize_bid_year(db, year.id)


def test_only_one_year_is_active_but_years_share_other_states(db):
    first, second = (make_year(db, n).advance(State.CANONICALIZED) for n in (2026, 2027))
    first.advance(State.BIDDING_ACTIVE)
    with pytest.raises(pybid.AnotherBidYearAlreadyActive, match="pybid close 2026"):
        second.advance(State.BIDDING_ACTIVE)
    first.advance(State.BIDDING_CLOSED)
    second.advance(State.BIDDING_CLOSED)
    assert {y.lifecycle_state for y in pybid.list_bid_years(db)} == {"BiddingClosed"}


def call(function, *args, **kwargs):
    """A call on a year. An argument such as "@AB" stands for that id."""

    def run(year):
        ids = [year[a[1:]] if isinstance(a, str) and a[0] == "@" else a for a in args]
        return function(year.db, year.id, *ids, **kwargs)

    return run


# Each operation: where it is allowed, from Draft to BiddingClosed, and calls that make it.
# Where it can, one call sets the value already held, which is refused all the same.
MATRIX = {
    "create_area": ("yy---", call(pybid.create_area, "EAST")),
    "rename_area": (
        "yy---",
        call(pybid.rename_area, "@NORTH", code="NORTH"),
        call(pybid.rename_area, "@NORTH", code="N"),
    ),
    "delete_area": ("yy---", call(pybid.delete_area, "@EMPTY")),
    "create_user": ("yy---", call(pybid.create_user, "ZZ", "Zed Ashwick")),
    "delete_user": ("yy---", call(pybid.delete_user, "@KL")),
    "update_user_name": ("yyyyy", call(pybid.update_user_name, "@AB", "Ada Lake")),
    "update_user_initials": ("yyyyy", call(pybid.update_user_initials, "@AB", "AL")),
    "assign_user_to_area": (
        "yy---",
        call(pybid.assign_user_to_area, "@AB", "@NORTH"),
        call(pybid.assign_user_to_area, "@AB", "@SOUTH"),
    ),
    "assign_user_to_crew": (
        "yy---",
        call(pybid.assign_user_to_crew, "@AB", 1),
        call(pybid.update_user, "@AB", crew=2),
    ),
    "update_user": (
        "yy---",
        call(pybid.update_user, "@AB", lottery=None),
        call(pybid.update_user, "@AB", name="Ada Lake", excluded_from_bidding=True),
    ),
    "update_bid_year": (
        "yy---",
        call(pybid.update_bid_year, year=2027),
        call(pybid.update_bid_year, year=2028, label="Next"),
    ),
    "mark_bootstrap_complete": ("yy---", call(pybid.mark_bootstrap_complete)),
    "mark_bootstrap_incomplete": ("yy---", call(pybid.mark_bootstrap_incomplete)),
    "override": (
        "--yy-",
        call(pybid.override_crew, "@CD", 1, reason=WHY),
        call(pybid.override_crew, "@CD", 2, reason=WHY),
        call(pybid.override_area_membership, "@CD", "@SOUTH", reason=WHY),
        call(pybid.override_eligibility, "@EF", False, reason=WHY),
        call(pybid.override_bid_window, "@CD", None, None, reason=WHY),
        call(pybid.clear_bid_window_override, "@CD", reason=WHY),
    ),
    "compute_bid_order": ("--yy-", call(pybid.compute_bid_order)),
    "compute_bid_windows": ("--yy-", call(pybid.compute_bid_windows, SCHEDULE)),
}


@pytest.mark.parametrize("state", STATES)
def test_every_cell_of_the_matrix(db, year, raw_sql, state):
    year.ids["EMPTY"] = pybid.create_area(db, year.id, "EMPTY").id
    year.advance(state)
    allowed = [name for name, (cells, *_) in MATRIX.items() if cells[STATES.index(state)] == "y"]
    assert pybid.allowed_operations(db, year.id) == sorted(allowed)
    for operation, (_, *calls) in MATRIX.items():
        before = raw_sql.dump()
        for make in calls:
            if operation in allowed:
                make(year)
            else:
                with pytest.raises(pybid.OperationNotAllowed, match=f"{operation} .* {state}"):
                    make(year)
        is_marked = (operation, state) == ("mark_bootstrap_complete", "BootstrapComplete")
        assert (raw_sql.dump() != before) == (operation in allowed and not is_marked), operation


def test_an_active_year_computes_its_order_and_windows_only_once(db, scheduled_year):
    year = scheduled_year.advance(State.BIDDING_ACTIVE)
    with pytest.raises(pybid.OperationNotAllowed, match="override_bid_order"):
        pybid.compute_bid_order(db, year.id)
    with pytest.raises(pybid.OperationNotAllowed, match="override_bid_window"):
        pybid.compute_bid_windows(db, year.id, SCHEDULE)


def test_a_refusal_names_the_override_to_use_only_while_there_is_one(db, locked_year):
    year = locked_year
    with pytest.raises(pybid.OperationNotAllowed, match="override_area_membership"):
        pybid.assign_user_to_area(db, year.id, year["AB"], year["SOUTH"])
    year.advance(State.BIDDING_CLOSED)
    with pytest.raises(pybid.OperationNotAllowed, match="Only names and initials"):
        pybid.assign_user_to_area(db, year.id, year["AB"], year["SOUTH"])


def test_structural_edits_stop_at_the_first_canonical_row(db, year, raw_sql):
    fill_canonical_rows(raw_sql, year.advance(State.BOOTSTRAP_COMPLETE), ["canonical_crew"])
    with pytest.raises(pybid.OperationNotAllowed, match="already has canonical rows"):
        pybid.create_user(db, year.id, "ZZ", "Zed Ashwick")
    assert pybid.update_user_name(db, year.id, year["AB"], "Ada Lake").name == "Ada Lake"
