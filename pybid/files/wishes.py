"""Read a wishes file, and file its wishes: all of them, or none."""

from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from pybid.bidding.core import values
from pybid.bidding.core.wording import some
from pybid.bidding.leave.rules.storing import get_leave_rules
from pybid.bidding.leave.wishes import WishList, apply_wishes, list_wishes, next_round_number
from pybid.db.database import Database
from pybid.errors import InvalidValue
from pybid.files.matching import match_users
from pybid.files.reading.dates import DateOrder
from pybid.files.reading.leave.answers import Answer
from pybid.files.reading.leave.wishes import WishesFile, read_wishes
from pybid.files.reading.opening import File
from pybid.files.refusing import naming, refuse_any
from pybid.generated.models import User


@dataclass(frozen=True)
class WishesReport:
    """What an import of wishes filed, or in a dry run would file, and how it read the file."""

    filed: list[str]
    """The initials of those who have wishes in the file."""
    not_filed: list[str]
    """Those of the bidders who have none for these rounds, in the file or from before."""
    wish_count: int
    round_numbers: list[int]
    dry_run: bool
    columns: dict[str, str]
    """The header that fed each field."""
    left_out_columns: list[str]
    sheets: list[str]
    left_out_sheets: list[str]
    warnings: list[str]


def import_wishes(
    db: Database,
    bid_year_id: int,
    path: File,
    *,
    round_number: int | None = None,
    columns: Mapping[str, str | None] | None = None,
    sheet: str | None = None,
    date_order: DateOrder | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
) -> WishesReport:
    """File the wishes in a long or wide file, each bidder's in place of their earlier ones.

    The file is read as a roster is. A wish goes to the round that the file names, else to
    `round_number`, else to the bidder's open or next round.
    """
    round_number = values.optional(values.integer)(round_number, "round_number")
    rules = get_leave_rules(db, bid_year_id)
    next_rounds = next_round_number(db, bid_year_id)
    counts = {(w.user_id, w.round_number): 1 for w in list_wishes(db, bid_year_id)}
    with naming(path) as name:
        file = read_wishes(
            path,
            rules.first_day,
            rules.last_day,
            [line.code for line in rules.lines],
            columns=columns,
            sheet=sheet,
            date_order=date_order,
            encoding=encoding,
        )
        reading = file.reading
        users = match_users(db, bid_year_id, reading, [answer.who for answer in file.answers])
        rows: dict[tuple[User, int], list[Answer]] = defaultdict(list)
        for answer in file.answers:
            if user := users.get(answer.who):
                default = next_rounds.get(user.id, 1) if round_number is None else round_number
                rows[user, answer.round_number or default].append(answer)
        lists = _lists(file, rows)
        try:  # even with bad rows, so that one refusal lists every problem
            source = {"file": name, "sha256": reading.sha256}
            rehearsal = dry_run or bool(reading.problems)
            warnings = apply_wishes(db, bid_year_id, lists, source=source, dry_run=rehearsal)
        except InvalidValue as error:
            reading.problems.extend(str(error).splitlines())
        refuse_any(reading.problems)

    numbers = sorted({number for _, number in rows})
    if round_number is not None and (others := [str(n) for n in numbers if n != round_number]):
        warnings.append(f"Wishes that the file gives to round {some(others)} went to that round.")
    counts |= {(w.user_id, w.round_number): len(w.leave) + len(w.lines) for w in lists}
    in_file = {wished.user_id for wished in lists if wished.leave or wished.lines}
    everyone = sorted(db.queries.list_users(bid_year_id=bid_year_id), key=lambda u: u.initials)
    return WishesReport(
        filed=[user.initials for user in everyone if user.id in in_file],
        not_filed=[
            user.initials
            for user in everyone
            if user.id in next_rounds and not any(counts.get((user.id, n)) for n in numbers)
        ],
        wish_count=sum(len(wished.leave) + len(wished.lines) for wished in lists),
        round_numbers=numbers,
        dry_run=dry_run,
        columns=reading.columns,
        left_out_columns=reading.left_out_columns,
        sheets=reading.sheets,
        left_out_sheets=reading.left_out_sheets,
        warnings=reading.warnings + warnings,
    )


def _lists(file: WishesFile, rows: dict[tuple[User, int], list[Answer]]) -> list[WishList]:
    """Each bidder's list for each round. One with only blank rows keeps what they filed before."""
    lists, replaced, tied = [], [], []
    stamps = [answer.submitted for answer in file.answers if answer.submitted]
    is_newest_first = bool(stamps) and stamps[0] > stamps[-1]
    for (user, number), answers in rows.items():
        if not any(answer.leave or answer.lines for answer in answers):
            continue
        if not file.is_wide:
            answers.sort(key=lambda answer: (answer.rank is None, answer.rank))
            ranks = [(a.rank, bool(a.leave)) for a in answers if a.rank and (a.leave or a.lines)]
            tied += [user.initials] if len(set(ranks)) < len(ranks) else []
        elif len(answers) > 1:
            if is_newest_first:
                answers.reverse()
            if all(answer.submitted for answer in answers):
                answers.sort(key=lambda answer: answer.submitted or ())
            answers = answers[-1:]
            replaced.append(f"{user.initials} ({answers[0].who.where})")
        leave = [days for answer in answers for days in answer.leave]
        lines = list(dict.fromkeys(code for answer in answers for code in answer.lines))
        lists.append(WishList(user.id, number, leave, lines))
    if replaced:
        file.reading.warnings.append(
            f"These have more than one row, and only the later counts: {some(replaced)}."
        )
    if tied:
        file.reading.warnings.append(
            f"These gave two wishes one rank, so the upper row comes first: {some(tied)}."
        )
    return lists
