"""Read a wishes file: long, with a row a wish, or wide, with a row a person."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from datetime import date

from pybid.bidding.core.wording import some
from pybid.files.reading.cells import unguard
from pybid.files.reading.dates import DateOrder, OrderEvidence, read_moment
from pybid.files.reading.headers import Header, mostly, offer
from pybid.files.reading.layout import Choices
from pybid.files.reading.leave import days
from pybid.files.reading.leave.answers import Answer, AnswerReader
from pybid.files.reading.leave.layout import require_key
from pybid.files.reading.leave.wish_columns import WishesLayout
from pybid.files.reading.leave.wish_groups import WishGroup, group_columns
from pybid.files.reading.opening import File
from pybid.files.reading.reader import Reading, read_file
from pybid.files.reading.sheets import quoted


@dataclass(frozen=True)
class WishesFile:
    reading: Reading
    is_wide: bool
    answers: list[Answer]


def read_wishes(
    file: File,
    first_day: date,
    last_day: date,
    line_codes: Collection[str],
    *,
    columns: Choices | None = None,
    sheet: str | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
) -> WishesFile:
    """Read a file. One that cannot be read at all raises; bad rows are among its problems."""
    layout = WishesLayout(columns, (first_day, last_day), line_codes)
    reading = read_file(file, layout, sheet=sheet, encoding=encoding)
    require_key(reading)
    wishes = group_columns(reading.header)
    if not wishes:
        raise layout.no_column()
    order = reading.date_order(date_order, _evidence(reading, wishes))
    reader = AnswerReader(reading, layout, wishes, order, _stamp_order(reading.header))
    answers = [each for table, record in reading.records() for each in reader.read(table, record)]
    for doubt, rows in reader.doubts.items():
        reading.warnings.append(doubt.format(some(list(dict.fromkeys(rows)))))
    if not columns:
        reading.warnings.extend(_wishes_left_out(reading.header, layout))
    return WishesFile(reading, any(wish.slot.is_wide for wish in wishes), answers)


def _evidence(reading: Reading, wishes: list[WishGroup]) -> OrderEvidence:
    evidence = OrderEvidence()
    fields = [name for wish in wishes if not wish.slot.is_line for name in wish.fields]
    for wish in wishes:
        days.add_evidence(evidence, wish.offered, "the header")
    for _, record in reading.records():
        for name in filter(record.texts.get, fields):
            days.add_evidence(evidence, unguard(record.texts[name]), record.where)
    return evidence


def _stamp_order(header: Header) -> DateOrder:
    """A form writes its time stamps its own way, and is open for days rather than months."""
    stamps = header.values(header.columns["submitted"]) if "submitted" in header.columns else []

    def spread(order: DateOrder) -> tuple[int, int]:
        found = [moment[0].toordinal() for text in stamps if (moment := read_moment(text, order))]
        return -len(found), max(found, default=0) - min(found, default=0)

    return "mdy" if spread("mdy") <= spread("dmy") else "dmy"


def _wishes_left_out(header: Header, layout: WishesLayout) -> Iterator[str]:
    """A column with days of the leave year may be a wish, under a header that is not known."""
    for at in header.left_out():
        if mostly(layout.is_days, header.values(at)):
            yield (
                f"The column {quoted(header.labels[at])} has days of the leave year, but was left "
                f"out. If a wish, add {offer('choice_N', [header.labels[at]])}; N is its rank."
            )
