"""Read a file of leave balances: a row a person, with accrued hours, carried hours or both."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from fractions import Fraction

from pybid.bidding.core.wording import some
from pybid.files.reading.cells import VALUE_LENGTH, BadCell, clean, has_no_value, refuse_error
from pybid.files.reading.headers import Claim, Header, offer, without_remarks
from pybid.files.reading.layout import Choices
from pybid.files.reading.leave import spellings
from pybid.files.reading.leave.layout import (
    IDENTITY,
    LeaveLayout,
    Who,
    read_who,
    require_key,
    words,
)
from pybid.files.reading.opening import File
from pybid.files.reading.reader import Reading, read_file
from pybid.files.reading.sheets import quoted
from pybid.files.reading.tables import Record

HOURS = ("accrued", "carried")
_MOST_HOURS = 9999
_UNSURE = 4  # the weakness of a header such as "Balance", which may not be the whole year's
_SIGNED = re.compile(r"\( ?(.*?) ?\)|- ?(.*)|(.*?) ?-")
_UNIT = re.compile(r" ?(?:hours?|hrs?|h)\.?$", re.IGNORECASE)
_CLOCK = re.compile(r"(\d+)(?::| ?h(?:rs?|ours?)? ?)([0-5]\d)(?::00| ?m(?:ins?)?)?", re.IGNORECASE)
_FRACTION = re.compile(r"(?:(\d+) )?([1-3]/[24])")
_GROUPED = re.compile(r"([1-9])([,. '])(\d{3})(?:(?!\2)[.,](\d+))?")
_DECIMAL = re.compile(r"(?:\d+[.,]?\d*|[.,]\d+)(?:[eE][-+]?\d\d?)?")
_GLYPHS = str.maketrans({"¼": " 1/4", "½": " 1/2", "¾": " 3/4"})


@dataclass(frozen=True)
class Balance:
    who: Who
    hours: dict[str, float]
    """`accrued` and `carried`, less those that are blank."""


class _BalancesLayout(LeaveLayout):
    noun = "a list of balances"
    needs = "accrued or carried hours"
    advice = (
        "Put a row with Initials, Accrued and Carried above the people, or point to the columns "
        "with --column accrued=HEADER and --column carried=HEADER."
    )
    fields = (*IDENTITY, *HOURS)

    def claim_words(self, header: str) -> Claim | None:
        text = words(header)
        figure = words(without_remarks(header))  # a remark may well give a rate or a limit
        if re.search(spellings.OTHER_LEAVE, text) or re.search(spellings.OTHER_FIGURES, figure):
            return None
        is_partial = re.search(spellings.PART_OF_THE_YEAR, text)
        weakness = _UNSURE if is_partial else 2 * bool(re.search(spellings.OTHER_UNITS, text))
        carried, accrued = (
            re.search(form, text) for form in (spellings.CARRIED, spellings.ACCRUED)
        )
        if carried and accrued and re.search(r"\+|\b(and|plus|incl\w*|total)\b", header.lower()):
            return None  # their sum
        if carried or accrued:
            return "carried" if carried else "accrued", weakness
        if len(text) < 40 and re.fullmatch(spellings.ONLY_HOURS, re.sub(r" ?\d+ ?", "", text)):
            return "accrued", _UNSURE
        return None

    def weigh(self, header: Header) -> None:
        super().weigh(header)
        if header.claims["carried"] or "carried" in header.columns:  # a balance includes those
            accrued = header.claims["accrued"]
            for at in [at for at in accrued if "bal" in header.cells[at].lower()]:
                if accrued[at] == _UNSURE:
                    del accrued[at]
        about = (re.search(spellings.ABOUT_A_ROW, words(cell)) for cell in header.cells)
        header.watched = [at for at, is_about in enumerate(about) if is_about]

    def is_usable(self, fields: Collection[str]) -> bool:
        return any(field in fields for field in HOURS)


def read_balances(
    file: File,
    *,
    columns: Choices | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
) -> tuple[Reading, list[Balance]]:
    """Read a file. One that cannot be read at all raises; bad rows are among its problems."""
    layout = _BalancesLayout(columns)
    reading = read_file(file, layout, sheet=sheet, encoding=encoding)
    require_key(reading)
    _check_headers(reading, layout)
    balances, others = [], []
    for table, record in reading.records():
        if kind := _row_says(record, spellings.OTHER_LEAVE):
            others.append(f"{record.where} ({quoted(kind)})")
            continue
        if unit := _row_says(record, f"^{spellings.OTHER_UNITS}$"):
            reading.problems.append(f"{record.where}: it counts {unit}; convert them to hours")
        who = read_who(reading, table, record)
        hours = {}
        for field in HOURS:
            text = clean(record.texts.get(field, "")[:VALUE_LENGTH])
            try:
                if (value := _read_hours(text, may_be_negative=field == "carried")) is not None:
                    hours[field] = value
            except BadCell as reason:
                reading.problems.append(table.problem(record, field, text, reason))
        if who:
            balances.append(Balance(who, hours))
    if others:
        reading.warnings.append(f"Left out, as another kind of leave: {some(others)}.")
    return reading, balances


def _row_says(record: Record, form: str) -> str | None:
    """A report may have a row for each kind of leave, and give its kind and unit beside it."""
    return next((cell for cell in record.watched.values() if re.search(form, words(cell))), None)


def _check_headers(reading: Reading, layout: _BalancesLayout) -> None:
    for field, label in reading.columns.items():
        if field not in HOURS or field in layout.choices:
            continue
        if unit := re.search(spellings.OTHER_UNITS, words(label)):
            reading.problems.append(
                f"The column {quoted(label)} counts {unit[0]}, and balances are in hours. "
                f"Convert it; or, if it does hold hours, add {offer(field, [label])}."
            )
        elif layout.claim(label) == ("accrued", _UNSURE):
            reading.warnings.append(
                f"{quoted(label)} was read as the hours that accrue in the whole year. "
                f"If they are carried over, add {offer('carried', [label])}."
            )


def _read_hours(text: str, *, may_be_negative: bool = True) -> float | None:
    """Read hours in quarters: `7.5`, `7,5`, `7:30` or `7 1/2`; below zero, `-8`, `(8)` or `8-`."""
    if has_no_value(text):
        return None
    refuse_error(text)
    signed = _SIGNED.fullmatch(text := _UNIT.sub("", text))
    size = _UNIT.sub("", "".join(filter(None, signed.groups()))) if signed else text.lstrip("+")
    hours = _size(" ".join(size.translate(_GLYPHS).split()))
    if hours > _MOST_HOURS:
        raise BadCell(f"is more than {_MOST_HOURS:,} hours")
    quarters = round(hours * 4)
    if abs(hours * 4 - quarters) > 1e-6:  # a formula's result may be a hair out
        raise BadCell("is not a whole number of quarter hours; round it, as in 7.25 or 7:15")
    if signed and quarters and not may_be_negative:
        raise BadCell("is below zero, which only carried hours can be")
    return (-quarters if signed else quarters) / 4


def _size(text: str) -> Fraction:
    if clock := _CLOCK.fullmatch(text):
        return int(clock[1]) + Fraction(int(clock[2]), 60)
    if fraction := _FRACTION.fullmatch(text):
        return int(fraction[1] or 0) + Fraction(fraction[2])
    if grouped := _GROUPED.fullmatch(text):
        thousands, mark, rest, decimals = grouped.groups()
        could_be_decimal = mark in ".," and decimals is None and int(rest) % 250 == 0
        if could_be_decimal and thousands == "1":  # nobody has 2,000 hours, but some have 1,000
            raise BadCell("may be one hour or so, or a thousand; write it as 1.25 or as 1250")
        if not could_be_decimal and (mark != "." or decimals is not None):
            return Fraction(f"{thousands}{rest}.{decimals or 0}")
    if _DECIMAL.fullmatch(text):
        return Fraction(text.replace(",", "."))
    raise BadCell("is not a number of hours; write it as 104, 7.5 or 7:30")
