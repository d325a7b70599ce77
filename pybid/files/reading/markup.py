"""Read the tables of a web page, or of Excel's XML of 2003. Systems export both as `.xls`.

Only a table's own tags matter, so one pattern finds them: `html.parser` is several times slower,
too slow to refuse a file that is past a limit at once.
"""

import html
import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, pairwise

from pybid.errors import RosterError
from pybid.files.reading.cells import unguard
from pybid.files.reading.sheets import MAX_COLUMNS, USE_A_SPREADSHEET, Row, Sheet, check_row_count

_START = re.compile(
    r"\s*<(?:\?xml|!doctype|!--|html|table|meta|head|body|style|div|title|link|h\d|p\b|center)"
    r"|\s*<(?:script|form|font|span)\b[^,;\t]*>|[^,;\t|\"]{0,2000}<table\b",
    re.IGNORECASE,
)
# The look-aheads of `_UNSEEN` and `_ROW` only save time: they pass over a cell's tags at once.
_UNSEEN = re.compile(
    r"<(?=[!sc])(?:!--.*?(?:-->|\Z)|(script|style|comment)\b[^<>]*(?<!/)>.*?(?:</\1|\Z))",
    re.IGNORECASE | re.DOTALL,
)
_WORKSHEET = re.compile(r"<(?:ss:)?Worksheet\b([^<>]*)>")
_ROW = re.compile(
    r"<(?!/?td)(?:(?:tr|(?:ss:)?row|thead(?=[^<>]*>\s*<t[dh]\b))\b([^<>]*)>|/(?:ss:)?table\b)",
    re.IGNORECASE,
)
_ROW_TAGS = ("<tr", "<TR", "<Row", "<ss:Row")
_CELL = re.compile(r"<(?:t[dh]|(?:ss:)?cell)\b([^<>]*)>", re.IGNORECASE)
_PLAIN_CELL = re.compile(r"<td(?:>| [^<>]*>)([^<&=\n\t\r]*)</td>")  # as most are, and quick to read
_END = re.compile(r"</(?:ss:)?(?:table|body|html)\b", re.IGNORECASE)
_BREAK = re.compile(r"<(?:br|/p|/div|/li)\b[^<>]*>", re.IGNORECASE)
_TAG = re.compile(r"<[/!?a-zA-Z][^<>]*>")
_NUMBER = re.compile(
    r"\b(colspan|rowspan|index|mergeacross|mergedown) ?= ?[\"']?(\d{1,7})", re.IGNORECASE
)
_HIDDEN = re.compile(
    r"display: ?none|(?<!overflow:)[ :\"']hidden(?![\w-]|=.0)(?<!overflow:hidden)", re.IGNORECASE
)


def is_markup(text: str) -> bool:
    return bool(_START.match(text))


def read_sheets(text: str) -> list[Sheet]:
    """A web page is one sheet, with the rows of all its tables."""
    text = _UNSEEN.sub("", text)
    if not _ROW.search(text) or not _END.search(text, max(map(text.rfind, _ROW_TAGS)) + 1):
        raise RosterError(
            "It is a web page or an XML file, and holds no whole table.", hint=USE_A_SPREADSHEET
        )
    _, *parts = _WORKSHEET.split(text) if "Worksheet" in text else [text]
    return [
        Sheet(_rows(body), html.unescape("".join(re.findall('Name="([^"]*)', tag))), _hides(body))
        for tag, body in zip(parts[::2], parts[1::2], strict=True)
    ] or [Sheet(_rows(text))]


def _hides(worksheet: str) -> bool:
    return "SheetHidden<" in worksheet or "SheetVeryHidden<" in worksheet


@lru_cache(maxsize=256)
def _numbers(attributes: str) -> dict[str, int]:
    return {name.lower(): int(number) for name, number in _NUMBER.findall(attributes)}


def _rows(text: str) -> Iterator[Row]:
    check_row_count(sum(map(text.count, _ROW_TAGS)))
    number = 0
    merged: dict[int, tuple[int, str]] = {}  # by column: the last row that a cell spans, its text
    for tag, following in pairwise(chain(_ROW.finditer(text), [None])):
        if not tag or (attributes := tag[1]) is None:  # the end of a table
            merged = {}
            continue
        number = _numbers(attributes).get("index", number + 1)
        merged = {at: cell for at, cell in merged.items() if cell[0] >= number}
        cells = _cells(text[tag.end() : following and following.start()], number, merged)
        if any(map(str.strip, cells)):
            yield Row(number, cells, hidden=bool(_HIDDEN.search(attributes)))


def _cells(row: str, number: int, merged: dict[int, tuple[int, str]]) -> list[str]:
    """A row's cells, each in its column. One that is merged down counts in each of its rows."""
    if not merged and "span" not in row:
        texts = _PLAIN_CELL.findall(row)
        if 2 * len(texts) + 1 == row.count("<") and row.rstrip().endswith("</tr>"):
            return texts
    _, *parts = _CELL.split(row)
    if not merged and not any(map(_numbers, parts[::2])):
        return list(map(_text, parts[1::2]))
    cells = {at: text for at, (_, text) in merged.items()}
    at = 0
    for attributes, body in zip(parts[::2], parts[1::2], strict=True):
        while at in cells:
            at += 1
        given = _numbers(attributes)
        at = min(max(given.get("index", 0) - 1, at), MAX_COLUMNS)
        width = min(given.get("colspan", given.get("mergeacross", 0) + 1), MAX_COLUMNS)
        last_row = number + given.get("rowspan", given.get("mergedown", 0) + 1) - 1
        for column, text in enumerate([_text(body), *[""] * (width - 1)], at):
            cells[column] = text
            if last_row > number:
                merged[column] = (last_row, text)
    return [cells.get(at, "") for at in range(max(cells, default=-1) + 1)]


def _text(body: str) -> str:
    text = " ".join(body.split()).removesuffix("</td>")
    if "<" in text:
        text = _TAG.sub("", _BREAK.sub("\n", text))
    text = (html.unescape(text) if "&" in text else text).strip()
    return unguard(text) if text.startswith("=") else text
