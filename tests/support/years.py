"""Years in any state, small enough to know by heart or as large as a test needs."""

from dataclasses import dataclass
from datetime import date, timedelta

import pybid
from pybid import BidYearLifecycle as State
from pybid.bidding.core.action import action
from pybid.bidding.roster.merge import merge_roster

WHY = "Agreed with the union on 3 May"
SCHEDULE = pybid.BidSchedule(date(2026, 10, 5), "America/New_York", bidders_per_day=1)
STEPS = {
    State.BOOTSTRAP_COMPLETE: pybid.transition_to_bootstrap_complete,
    State.CANONICALIZED: pybid.canonicalize_bid_year,
    State.BIDDING_ACTIVE: pybid.transition_to_bidding_active,
    State.BIDDING_CLOSED: pybid.transition_to_bidding_closed,
}
# Each canonical table's own column, and what the lock puts in it.
CANONICAL = {
    "canonical_area_membership": ("area_id", "area_id"),
    "canonical_eligibility": ("can_bid", "NOT excluded_from_bidding"),
    "canonical_bid_order": ("bid_order", "NULL"),
    "canonical_bid_windows": ("window_end_date", "NULL"),
    "canonical_crew": ("crew", "crew"),
}
# Most senior first. NORTH bids AB, CD, EF; SOUTH bids GH, IJ; KL is excluded.
PEOPLE = {
    "AB": ("Ada Brook", "NORTH"),
    "GH": ("Gus Holtvale", "SOUTH"),
    "CD": ("Cy Dundale", "NORTH"),
    "IJ": ("Ines Jarrowby", "SOUTH"),
    "EF": ("Eve Fairstead", "NORTH"),
    "KL": ("Kit Lowmere", "SOUTH"),
}


@dataclass
class Year:
    """A year, with its areas' and users' ids by code and initials: `year["AB"]`."""

    db: pybid.Database
    id: int
    ids: dict

    def __getitem__(self, name):
        return self.ids[name]

    def advance(self, state):
        states = list(State)
        now = pybid.get_bid_year(self.db, self.id).lifecycle_state
        for step in states[states.index(now) + 1 : states.index(State(state)) + 1]:
            if step is State.BOOTSTRAP_COMPLETE:
                pybid.mark_bootstrap_complete(self.db, self.id)
            STEPS[step](self.db, self.id)
        return self

    def schedule(self):
        """Lock the year, and compute its order and windows."""
        self.advance(State.CANONICALIZED)
        pybid.compute_bid_order(self.db, self.id)
        pybid.compute_bid_windows(self.db, self.id, SCHEDULE)
        return self

    def order(self):
        areas = {}
        for entry in pybid.get_roster(self.db, self.id):
            if entry.bid_order:
                areas.setdefault(entry.area, []).append(entry.initials)
                assert entry.bid_order == len(areas[entry.area])
        return areas

    def events(self, **filters):
        return pybid.list_audit_events(self.db, self.id, **filters)


@action
def merge(tx, bid_year_id, rows, *, prune=False, strict=False):
    source = {"file": "rows.csv"}
    return merge_roster(
        tx, bid_year_id, rows, area_names={}, source=source, strict=strict, prune=prune
    )


def make_year(db, number=2027, rows=None):
    """A Draft year with these rows, or with the six PEOPLE."""
    if rows is None:
        rows = [
            {
                "initials": initials,
                "name": name,
                "area": area,
                "crew": 1,
                "cumulative_bu_date": date(2001 + index, 3, 1),
                "excluded_from_bidding": initials == "KL",
            }
            for index, (initials, (name, area)) in enumerate(PEOPLE.items())
        ]
    year_id = pybid.create_bid_year(db, number).id
    merge(db, year_id, rows)
    ids = {area.code: area.id for area in pybid.list_areas(db, year_id)}
    return Year(db, year_id, ids | {u.initials: u.id for u in pybid.list_users(db, year_id)})


def crowd(size, areas=8):
    """Rows for `size` users, U0 the most senior, dealt in turn to the areas A0, A1 and so on."""
    return [
        {
            "initials": f"U{n}",
            "name": f"Invented Person {n}",
            "area": f"A{n % areas}",
            "crew": n % 7 + 1,
            "cumulative_bu_date": date(1990, 1, 1) + timedelta(days=n // 4),
            "lottery": n,
        }
        for n in range(size)
    ]


def fill_canonical_rows(raw_sql, year, tables=CANONICAL):
    """Do by hand what the lock does, short of its step. Returns the event's id."""
    event = raw_sql.event(year.id, "BidYearCanonicalized")
    for table in tables:
        column, value = CANONICAL[table]
        raw_sql.execute(
            f"INSERT INTO {table} (bid_year_id, user_id, audit_event_id, {column})"
            f" SELECT bid_year_id, id, {event}, {value} FROM users WHERE bid_year_id = {year.id}"
        )
    return event
