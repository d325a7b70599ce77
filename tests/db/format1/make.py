"""How the databases beside this file were made, once, by pybid 1.0.0. They never change.

`python make.py URL > ENGINE.json` filled an empty database and noted what that version read from
it. ENGINE.dump is the output of the engine's own dump program, less its DEFINER clauses.
"""

import json
import sys
import tempfile
from dataclasses import asdict
from datetime import UTC, date, datetime
from pathlib import Path

import pybid

WHY = "Agreed with the union on 3 May"
ROSTER = """Initials,Name,Area,Crew,Cumulative BU Date
AB,Ada Brook,NORTH,1,2001-03-01
CD,Cy Dundale,NORTH,2,2002-03-01
EF,Eve Fairstead,NORTH,3,2003-03-01
GH,Gus Holtvale,SOUTH,1,2004-03-01
IJ,Ines Jarrowby,SOUTH,2,2005-03-01
"""


def fill(db):
    """Years in every state, with events of every type."""
    year = pybid.create_bid_year(db, 2020).id
    pybid.update_bid_year(db, year, year=2025, label="100% 'ours'", start_date=date(2025, 1, 12))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "roster.csv").write_text(ROSTER)
        pybid.import_roster(db, year, Path(folder, "roster.csv"))
    pybid.add_user_type(db, "TMC", "Traffic management")
    east = pybid.rename_area(db, year, pybid.create_area(db, year, "E").id, code="EAST").id
    pybid.create_user(db, year, "KL", "Kit Lowmere", area_id=east, excluded_from_bidding=True)
    pybid.create_user(db, year, "MN", "Mo Northey", area_id=east, user_type="TMC", lottery=1)
    pybid.mark_bootstrap_complete(db, year)
    pybid.mark_bootstrap_incomplete(db, year)
    for number in (2025, 2026, 2027):
        lock_and_override(db, year, number)
        if number < 2027:
            pybid.transition_to_bidding_active(db, year)
        if number < 2026:
            pybid.transition_to_bidding_closed(db, year)
        pybid.roll_over_bid_year(db, year, number + 1)
        year = pybid.find_bid_year(db, number + 1).id
    pybid.mark_bootstrap_complete(db, year)
    pybid.transition_to_bootstrap_complete(db, year)
    draft = pybid.create_bid_year(db, 2029).id
    pybid.create_user(db, draft, "OP", "Oda Pellam")
    # The newest of each, so that the id counters stand above every row.
    pybid.delete_user(db, draft, pybid.create_user(db, draft, "ZZ", "Zed Ashwick").id)
    pybid.delete_area(db, draft, pybid.create_area(db, draft, "WEST").id)


def lock_and_override(db, year, number):
    pybid.mark_bootstrap_complete(db, year)
    pybid.transition_to_bootstrap_complete(db, year)
    pybid.canonicalize_bid_year(db, year)
    pybid.compute_bid_order(db, year)
    schedule = pybid.BidSchedule(date(number - 1, 10, 5), "America/New_York", bidders_per_day=2)
    pybid.compute_bid_windows(db, year, schedule)
    if number == 2027:
        return
    first, second, third, *_ = (user.user_id for user in pybid.get_roster(db, year)[2:])
    south = next(area.id for area in pybid.list_areas(db, year) if area.code == "SOUTH")
    window = [datetime(number - 1, 12, 1, hour, tzinfo=UTC) for hour in (13, 15)]
    pybid.override_bid_order(db, year, second, 1, reason=WHY, request_id=f"order-{number}")
    pybid.override_crew(db, year, first, number - 2020, reason=WHY)
    for user in (first, second):
        pybid.override_bid_window(db, year, user, *window, reason=WHY)
    pybid.clear_bid_window_override(db, year, second, reason=WHY)
    if number == 2026:
        pybid.override_area_membership(db, year, second, south, reason=WHY)
        pybid.override_eligibility(db, year, third, False, reason=WHY)
        pybid.update_user(db, year, first, initials="ÅB", name="Åda 'O\\Brook' 🛫")
        pybid.add_alias(db, "2026/users/ÅB", "pay-1")


def read(db):
    """What a program sees of each year, as JSON has it."""
    years = []
    for year in pybid.list_bid_years(db):
        events = pybid.list_audit_events(db, year.id)
        lock = [e.sequence_number for e in events if e.event_type == "BidOrderComputed"]
        years += [
            year,
            pybid.list_areas(db, year.id),
            pybid.list_users(db, year.id),
            pybid.get_roster(db, year.id),
            [pybid.get_roster(db, year.id, at=number) for number in lock],
            events,
        ]
    found = [years, pybid.list_aliases(db, "2026/users/ÅB"), pybid.resolve_address(db, "2020")]
    return json.loads(json.dumps(found, default=_plain))


def _plain(value):
    return value.isoformat() if isinstance(value, date) else asdict(value)


if __name__ == "__main__":
    pybid.migrate(sys.argv[1])
    with pybid.connect(sys.argv[1], actor="rep") as db:
        fill(db)
        print(json.dumps(read(db), ensure_ascii=False, separators=(",", ":")))
