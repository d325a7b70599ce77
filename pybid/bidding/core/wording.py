"""The phrases that messages share."""

from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from difflib import get_close_matches

from pybid.errors import PybidError


def some(names: Sequence[str], most: int = 20) -> str:
    """Names for a message, cut short if there are many."""
    more = f" and {len(names) - most} more" if len(names) > most else ""
    return ", ".join(names[:most]) + more


def nearest(typed: str, names: Collection[str], most: int = 20) -> str:
    """A hint for a name that is wrong: the right one that is most like it, or else them all."""
    folded = {name.casefold(): name for name in names}
    if alike := get_close_matches(typed[:200].casefold(), folded, n=1):
        return f"Did you mean {folded[alike[0]]}?"
    return f"Use one of: {some(list(names), most)}." if names and most else ""


def count(number: float, noun: str) -> str:
    """'1 user', '2 users' or '7.5 hours'."""
    return f"{number:,.12g} {noun}{'' if number == 1 else 's'}"


def count_users(number: int) -> str:
    """'1 user is' or '2 users are'."""
    return "1 user is" if number == 1 else f"{number} users are"


@contextmanager
def reworded(kind: type[PybidError], message: str, *, hint: str = "") -> Iterator[None]:
    """Add the names that a trigger's fixed message cannot hold."""
    try:
        yield
    except kind as error:
        raise kind(message, hint=hint) from error
