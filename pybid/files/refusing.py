"""How every import says no."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from pybid.bidding.core.wording import count
from pybid.errors import RosterError, worded
from pybid.files.reading.opening import File, file_name


@contextmanager
def naming(file: File) -> Iterator[str]:
    """Give the file's name, and put it at the start of any refusal."""
    name = file_name(file)
    try:
        yield name
    except RosterError as error:
        named = type(error)(f"{name} was not imported. {error.detail}", hint=error.hint)
        raise worded(named, f"{name} was not imported. {error}") from error


def refuse_any(problems: Sequence[str], advice: Sequence[str] = ()) -> None:
    """Stop the import if there are problems, and list them all."""
    if problems:
        listed = "\n  ".join([f"It has {count(len(problems), 'problem')}:", *problems])
        raise RosterError(listed + "\n" * bool(advice), hint="\n".join(advice))
