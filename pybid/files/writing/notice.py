"""The notice for the wall: each area's bid order and windows."""

from dataclasses import dataclass
from datetime import datetime, tzinfo

from pybid.bidding.core.fields import SENIORITY_FIELDS
from pybid.bidding.record.roster import RosterEntry
from pybid.files.writing.document import AreaRoster, Document
from pybid.files.writing.pages import render
from pybid.files.writing.timeline import Timeline

_CAUTIONS = {
    "Draft": "Draft: the roster is not locked, and may still change.",
    "BootstrapComplete": "Draft: the roster is not locked, and may still change.",
    "BiddingClosed": "Bidding is closed.",
    "Void": "Void: this roster has been withdrawn, and no longer holds.",
}


@dataclass(frozen=True)
class _Page:
    """What the template shows of one area. Times are local."""

    area: AreaRoster
    bidders: list[RosterEntry]
    others: list[RosterEntry]
    windows: dict[int, tuple[datetime, datetime]]
    timeline: Timeline | None
    clocks: list[str]
    """The zone's abbreviations: two, if the clocks change during bidding."""


def write_html(document: Document) -> bytes:
    """An override is marked, but its reason is not shown: it may be private."""
    values = {
        "pages": [_page(area, document.zone) for area in document.areas],
        "zone": str(document.zone).replace("_", " "),
        "seniority_fields": SENIORITY_FIELDS,
        "digest": document.digest,
        "taken_at": document.taken_at.astimezone(document.zone),
    }
    return render("notice.html", document.year, _CAUTIONS, values)


def _page(area: AreaRoster, zone: tzinfo) -> _Page:
    windows = {
        entry.user_id: (entry.window_start.astimezone(zone), entry.window_end.astimezone(zone))
        for entry in area.entries
        if entry.window_start and entry.window_end
    }
    moments = sorted(moment for window in windows.values() for moment in window)
    return _Page(
        area=area,
        bidders=[entry for entry in area.entries if entry.can_bid],
        others=[entry for entry in area.entries if not entry.can_bid],
        windows=windows,
        timeline=Timeline(list(windows.values())) if windows else None,
        clocks=list(dict.fromkeys(moment.tzname() or "" for moment in moments)),
    )
