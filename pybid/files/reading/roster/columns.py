"""The columns of a roster."""

import re
from collections.abc import Collection, Mapping, Sequence
from typing import ClassVar

from pybid.errors import RosterError
from pybid.files.reading import identity, notes, spellings
from pybid.files.reading.cells import VALUE_LENGTH, plain
from pybid.files.reading.dates import is_written_date, looks_like_date
from pybid.files.reading.headers import (
    NAME_FIELDS,
    Claim,
    Header,
    claim_personal,
    key,
    mostly,
    offer,
)
from pybid.files.reading.layout import Layout
from pybid.files.reading.sheets import Row, quoted

DATE_FIELDS = ("cumulative_bu_date", "bu_date", "eod_date", "scd_date")
_LESSER_DATES = ("hire_date", "service_date", "start_date", "rehire_date")
_JOB_TITLE = re.compile(r"^\D*$|^[^\W\d]{2}| [^\W\d]{2}")  # Captain, FF2, 1st Officer
_WATCHED = re.compile(f"{spellings.STATUS_HEADERS}|{spellings.LEAVING_HEADERS}")


class RosterLayout(Layout):
    noun = "a roster"
    unit = "users"
    needs = "name"
    advice = (
        "Put a row with Initials and Name above the people, or point to the columns with "
        "--column name=HEADER and --column initials=HEADER."
    )
    fields = tuple(field for field in spellings.HEADERS if field not in (*_LESSER_DATES, "rank"))
    stand_ins: ClassVar = {
        "name": ("first_name", "last_name", "suffix"),
        "first_name": ("name",),
        "last_name": ("name",),
        "cumulative_bu_date": _LESSER_DATES,
        "lottery": ("rank",),
        "excluded_from_bidding": ("can_bid",),
    }

    def claim(self, header: str) -> Claim | None:
        return claim_personal(header)

    def claim_column(self, header: str, values: list[str]) -> Claim | None:
        found = identity.check(claim_personal(header), header, values)
        if found and found[0] in _LESSER_DATES[1:]:
            return found if _holds_dates(header, values) else None
        if key(header) == "seniority" and values[:1] == ["1"]:
            return "rank", 1
        if re.search("seniority$|^sen$", key(header)) and mostly(is_written_date, values):
            return claim_personal(f"{header} date")
        if found and found[0] == "rank":
            is_other = mostly(_JOB_TITLE.search, values) or mostly(is_written_date, values)
            return None if is_other else found
        return found

    def weigh(self, header: Header) -> None:
        claims, chosen = header.claims, header.columns
        identity.weigh(header)
        if "initials" in self.choices and not self.choices["initials"]:
            header.id_in_name = False
            chosen.pop("initials", None)
        if "area" in self.choices and not self.choices["area"]:
            claims.pop("area_name", None)
        if "excluded_from_bidding" in claims:
            claims.pop("can_bid", None)
        _weigh_areas(claims, chosen)
        self._weigh_ranks(header)
        _weigh_dates(header)

    def _weigh_ranks(self, header: Header) -> None:
        """A rank is the lottery if there is none. Otherwise it is only compared with the dates."""
        if (at := header.columns.get("lottery")) is not None:
            found = self.claim_column(header.cells[at], header.values(at))
            if found and found[0] == "rank":
                header.columns["rank"] = at
        elif ranks := header.strongest("rank"):
            header.claims.setdefault("lottery", header.claims["rank"])
            header.claims["rank"] = {ranks[0]: 0}

    def match(self, cells: list[str], sample: Sequence[Row]) -> Header:
        header = super().match(cells, sample)
        header.watched = [at for at, cell in enumerate(header.cells) if _WATCHED.search(key(cell))]
        return header

    def is_usable(self, fields: Collection[str]) -> bool:
        return not NAME_FIELDS.isdisjoint(fields)

    def is_note(self, cells: list[str], texts: Mapping[str, str]) -> bool:
        dated = any(
            looks_like_date(plain(texts[f][:VALUE_LENGTH])) for f in DATE_FIELDS if f in texts
        )
        return notes.is_note(cells, texts, has_data=dated)

    def joins(self, above: str, below: str, *, works_alone: bool) -> bool:
        """Above a header that works alone there may be any text, so then only dates count."""
        found = claim_personal(f"{above} {below}")
        return found is not None and (found[0].endswith("_date") or not works_alone)


def _holds_dates(header: str, values: list[str]) -> bool:
    """Whether a column has dates. Bare numbers count only under a header that says so."""
    says_so = re.search("date|dt$", key(header))
    return mostly(looks_like_date if says_so else is_written_date, values)


def may_be_seniority(header: Header, at: int) -> bool:
    """Whether a column has dates that could rank people: not of birth or leaving, say."""
    cell = header.cells[at]
    ruled_out = re.search(f"{spellings.OTHER_DATES}|{spellings.LEAVING_HEADERS}", key(cell))
    return not ruled_out and _holds_dates(cell, header.values(at))


def _weigh_areas(claims: dict[str, dict[int, int]], chosen: dict[str, int]) -> None:
    """A label alone is the code. Beside "Area code", a plain "Area" is the label."""
    if "area" not in claims or ("area_name" in claims and min(claims["area"].values()) > 5):
        if "area_name" in claims and "area" not in chosen:
            claims["area"] = claims.pop("area_name")
    elif "area_name" not in claims | chosen and min(claims["area"].values()) == 0:
        claims["area_name"] = {at: weak for at, weak in claims["area"].items() if weak == 2}


def _weigh_dates(header: Header) -> None:
    """Let a lesser date stand in for the seniority date, where nothing says otherwise."""
    claims = header.claims
    hires = claims["hire_date"]
    first = {
        at: hires[at] for at in hires if not re.search(spellings.LATEST_HIRE, key(header.cells[at]))
    }
    if first or claims.get("service_date"):  # "Last Hire Date" is a rehire date by another name
        claims["hire_date"] = first
    hired, served, started, rehired = (header.strongest(field) for field in _LESSER_DATES)
    for field in _LESSER_DATES:
        claims.pop(field, None)
    others = [at for field in DATE_FIELDS for at in header.strongest(field)]
    if seniority := header.strongest("cumulative_bu_date"):
        # Seniority in one job may or may not be what counts, so the date of hire is its rival.
        is_narrow = re.search(spellings.NARROW_SENIORITY, key(header.cells[seniority[0]]))
        is_qualified = claims["cumulative_bu_date"][seniority[0]] > 2
        found = seniority + hired if is_narrow and is_qualified else seniority
    elif hired and others:
        label = header.labels[hired[0]]
        raise RosterError(
            f"It has {quoted(label)} beside {quoted(header.labels[others[0]])}.",
            hint=f"To rank by it first, add {offer('cumulative_bu_date', [label])}; "
            "to leave it out, add --column cumulative_bu_date=",
        )
    elif hired:
        found = hired
    elif others or not header.columns.keys().isdisjoint(DATE_FIELDS):
        found = []
    elif "lottery" in claims | header.columns:
        found = [] if served or started else _if_alone(header, rehired)
    else:
        found = served or started or _if_alone(header, rehired)
    if found:
        claims["cumulative_bu_date"] = dict.fromkeys(sorted(found), 0)


def _if_alone(header: Header, columns: list[int]) -> list[int]:
    """These columns, if most people have a value there and no other column could rank them."""
    rows = min(len(header.sample), 50)
    others = (at for at in range(len(header.cells)) if at not in columns)
    if any(may_be_seniority(header, at) for at in others):
        return []
    return [at for at in columns if 2 * len(header.values(at)) > rows]
