"""Tell a person from a total, a footnote or a section heading.

In doubt, a row is a person: a wrong person is refused or reported, but a lost one is not missed.
"""

import re
from collections.abc import Mapping

from pybid.files.reading import spellings
from pybid.files.reading.cells import VALUE_LENGTH, is_lost, is_nothing, plain

_TOTAL = re.compile(rf"(?:{spellings.TOTAL_LABELS})\b[:= ]*(?:\d.*)?", re.IGNORECASE)
_NOTE = re.compile(rf"(?:{spellings.NOTE_OPENINGS})(?:$|[ :])|[*#†(]|.*:(?: |$)", re.IGNORECASE)
_SECTION = re.compile(rf"{spellings.HEADINGS}|page 1", re.IGNORECASE)
_HEADING = re.compile(rf"{spellings.HEADINGS}|.*\d.*", re.IGNORECASE)
_PARTS = ("first_name", "last_name")
_COULD_BE_INITIALS = re.compile(r"[^\W\d_]{1,4}|[^\W_]?\d{3,}")


def is_note(cells: list[str], values: Mapping[str, str], *, has_data: bool) -> bool:
    """Whether a row is not a person. `values` has the cells that feed a field.

    `has_data` says that it holds what the file is about: a seniority date, hours or a wish.
    """
    initials = _text(values, "initials")
    name = _text(values, "name") or _text(values, "last_name") or _text(values, "first_name")
    if has_data and name and (initials or all(_text(values, part).isalpha() for part in _PARTS)):
        return False
    if not name and is_lost("".join(values.get(field, "") for field in ("name", *_PARTS))):
        return False

    texts = [text for cell in cells if not is_nothing(text := plain(cell[:VALUE_LENGTH]))]
    if not texts or _is_sum(texts, name):
        return True
    opens_as_note, alone = bool(_NOTE.match(texts[0])), len(texts) == 1
    if initials and name:
        return opens_as_note and (" " in initials or initials.endswith(":") or name.endswith(":"))
    if initials:
        is_prose = not has_data and (alone or " " in initials)
        is_caption = opens_as_note and texts[0] == initials
        return is_caption or (is_prose and not _COULD_BE_INITIALS.fullmatch(initials))
    if name:
        is_prose = alone and (len(name.split()) > 6 or bool(_HEADING.fullmatch(name)))
        is_caption = opens_as_note and texts[0] == name and (len(texts) <= 2 or not has_data)
        is_vacancy = not has_data and name.lower() in spellings.VACANCIES
        return is_prose or is_caption or is_vacancy or not any(map(str.isalpha, name))
    return not has_data or alone or opens_as_note


def is_label(text: str) -> bool:
    """Whether a text begins a total, a note or a heading, as "Total" and "Crew" do."""
    text = plain(text[:VALUE_LENGTH])
    return bool(_TOTAL.fullmatch(text) or _NOTE.match(text) or _SECTION.fullmatch(f"{text} 1"))


def _text(values: Mapping[str, str], field: str) -> str:
    if field not in values:
        return ""
    text = plain(values[field][:VALUE_LENGTH])
    return "" if is_nothing(text) or is_lost(text) else text


def _is_sum(texts: list[str], name: str) -> bool:
    """Whether the row is a total, or a line of a small summary such as "CPC, 17"."""
    if texts[1:] == [name] and (name.isdigit() or (name.isalpha() and _TOTAL.fullmatch(name))):
        return True
    return bool(_TOTAL.fullmatch(texts[0])) and (name == texts[0] or not name[:1].isalpha())
