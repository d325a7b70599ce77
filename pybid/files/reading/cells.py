"""Read one cell. Each reader returns a value, or raises `BadCell` with the reason."""

import re
import unicodedata
from decimal import Decimal

from pybid.files.reading import spellings

VALUE_LENGTH = 300
"""How much of a cell is studied for one value. A longer name, code, date or number is refused."""

_LARGEST_NUMBER = 2**31 - 1

# Soft hyphens, zero-width spaces, direction marks and padding. Joiners shape some scripts, so
# they stay inside a name.
_INVISIBLE = re.compile("[\x00\x1a\xad\u200b\u200e\u200f\u202a-\u202e\u2060\u2066-\u2069\ufeff]")
_JOINERS = "\u200c\u200d"
_PLAIN_FORMS = {
    **{wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)},  # full-width ASCII
    **dict.fromkeys([*range(0x2010, 0x2016), 0x2212], ord("-")),
    **dict.fromkeys(map(ord, _JOINERS)),
}
_GUARDED_FORMULA = re.compile(r"'+[=+\-@\t\r]")
_TEXT_FORMULA = re.compile(r'="([^"]*)"')
_SPREADSHEET_ERROR = re.compile(r"#(REF!|VALUE!|DIV/0!|NAME\?|NUM!|NULL!|SPILL!|CALC!|#+)")
_WHOLE = re.compile(r"(?:#|crew )? ?(\d{1,15})(?:[.,]0{0,2}|\.0{4,}|st|nd|rd|th)?", re.IGNORECASE)
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:[, ']\d{3}){1,3}")
_EXPONENT = re.compile(r"\d(?:\.\d{1,15})?E\+?\d{1,2}", re.IGNORECASE)
_LABEL = r"(?:(?i:(?:id|no|emp|employee|badge)\b[.:]? ?)+)?#?"
_ID = r"(?P<id>[A-Za-z]{0,3}-?\d[A-Za-z\d]*(?:-\d+)*)"
_BESIDE = r"(?: ?[-\u2013\u2014:/|,] ?| ?#| )"
_NAME_WITH_ID = [
    re.compile(form)
    for form in (
        rf"(?P<name>\D+?) ?[(\[<]{_LABEL}{_ID}[)\]>](?P<tag> ?[(\[]\D+[)\]])?",
        rf"[(\[#]?{_ID}[)\]]?{_BESIDE}(?P<name>\D+)",
        rf"(?P<name>\D+?){_BESIDE}{_LABEL}{_ID}",
        r"(?P<name>\D+?) ?[(\[](?P<id>[A-Z]{2,3})[)\]]",
        r"(?P<id>[A-Z]{2}) - (?P<name>\D+)",
    )
]


class BadCell(Exception):
    """The message finishes a sentence about the cell, such as "is not a date"."""


def unguard(cell: str) -> str:
    """Undo what a CSV writer adds so that a spreadsheet keeps a cell as text."""
    if _GUARDED_FORMULA.match(cell):
        return cell[1:]
    return formula[1] if (formula := _TEXT_FORMULA.fullmatch(cell)) else cell


def tidy(cell: str) -> str:
    """Drop what cannot be seen, and make each run of white space one plain space."""
    if cell.isascii() and cell.isprintable():
        return " ".join(cell.split())
    text = " ".join(_INVISIBLE.sub("", cell).split()).strip(_JOINERS + " ")
    return unicodedata.normalize("NFC", text)


def plain(cell: str) -> str:
    """Tidy a code, number or date, whose dashes and letters have only one meaning."""
    text = tidy(cell)
    return text if text.isascii() else text.translate(_PLAIN_FORMS)


def clean(cell: str) -> str:
    """A code, number or date as it is to be read."""
    return plain(unguard(cell))


def is_nothing(text: str) -> bool:
    """Whether the text is one of the marks that people put in a cell to leave it blank."""
    return not text.strip(".-?_ ") or text.lower() in spellings.NOTHING


def has_no_value(text: str) -> bool:
    """Whether a date or number is blank. Words such as NA count here, but not as initials."""
    return is_nothing(text) or text.lower() in spellings.NO_DATE_OR_NUMBER


def is_lost(text: str) -> bool:
    """Whether the text is what is left of a name that was saved in too narrow an encoding."""
    return text.count("?") + text.count("\ufffd") > 1 and not any(map(str.isalpha, text))


def split_id(text: str) -> tuple[str, str]:
    """Part a cell such as `Orla Venn (004417)` into the name and the id, which may be blank."""
    for form in _NAME_WITH_ID:
        if found := form.fullmatch(tidy(text[:VALUE_LENGTH])):
            return found["name"] + (found.groupdict().get("tag") or ""), found["id"]
    return text, ""


def refuse_error(text: str) -> None:
    """Refuse what a broken formula, or too narrow a column, left in place of the value."""
    if _SPREADSHEET_ERROR.fullmatch(text):
        raise BadCell("is a spreadsheet error, not a value")


def read_identifier(text: str) -> str:
    """Read initials or an employee number, which may have been through a number cell."""
    if "+" in text and _EXPONENT.fullmatch(text):
        raise BadCell("is a number that a spreadsheet has rounded; format the column as text")
    return whole[1] if (whole := re.fullmatch(r"(\d+)\.0+", text)) else text


def read_number(text: str, smallest: int = 0) -> int | None:
    """Read a whole number. `1.000` is refused, as it is a thousand in half the world."""
    if has_no_value(text):
        return None
    if _GROUPED.fullmatch(text):
        number = Decimal(re.sub(r"\D", "", text))
    elif whole := _WHOLE.fullmatch(text):
        number = Decimal(whole[1])
    elif _EXPONENT.fullmatch(text):
        number = Decimal(text)
    else:
        number = Decimal(-1)
    if not smallest <= number <= _LARGEST_NUMBER or number % 1:
        raise BadCell(f"is not a whole number from {smallest} to {_LARGEST_NUMBER:,}")
    return int(number)


def read_flag(text: str) -> bool | None:
    """Read yes or no, in any of their spellings."""
    if has_no_value(text):
        return None
    word = text.lower().removesuffix(".")
    if word not in spellings.YES and word not in spellings.NO:
        raise BadCell("is neither yes nor no")
    return word in spellings.YES
