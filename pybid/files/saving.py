"""Pick an export's format, and put its bytes in a file or a stream."""

import io
import os
import secrets
import shutil
from collections.abc import Callable, Collection
from contextlib import suppress
from pathlib import Path
from typing import Protocol

from pybid.errors import RosterError

FilePath = str | os.PathLike[str]


class Stream(Protocol):
    """Anything that takes bytes, such as an open file or a web response."""

    def write(self, content: bytes, /) -> object: ...


def save(
    target: FilePath | Stream,
    format: str | None,
    formats: Collection[str],
    render: Callable[[str], bytes],
) -> Path | None:
    """Write what `render` makes of the format that is named, or else of the path's ending.

    Nothing is written until all is rendered. It returns the path, if it was given one.
    """
    if isinstance(target, str | os.PathLike):
        path = Path(target)
        _write_file(path, render(_pick(path, format, formats)))
        return path
    if isinstance(target, io.TextIOBase) or not hasattr(target, "write"):
        raise RosterError(
            f"An export cannot be written to a {type(target).__name__}.",
            hint="Give a path, or a binary stream such as open(name, 'wb') or io.BytesIO().",
        )
    _write_stream(target, render(_pick(None, format, formats)))
    return None


def _pick(path: Path | None, format: str | None, formats: Collection[str]) -> str:
    named = path.suffix if path and format is None else str(format)
    if (ending := named.lower().removeprefix(".")) in formats:
        return ending
    if path and format is None:
        endings = ", ".join(f".{each}" for each in formats)
        raise RosterError(
            f"{path.name!r} does not name a format.", hint=f"End it in one of: {endings}."
        )
    cause = "A stream needs a format." if format is None else f"{format!r} is not a format."
    raise RosterError(cause, hint=f"Give format= one of: {', '.join(formats)}.")


def _write_file(path: Path, content: bytes) -> None:
    try:
        _replace(Path(os.path.realpath(path)), content)
    except (OSError, ValueError) as error:
        raise RosterError(
            f"{str(path)!r} cannot be written: {getattr(error, 'strerror', None) or error}.",
            hint="Check that its folder exists and has room, and that no program has it open.",
        ) from error


def _replace(target: Path, content: bytes) -> None:
    partial = target.with_name(f".pybid-{secrets.token_hex(8)}.partial")
    try:
        with partial.open("xb") as file:
            with suppress(FileNotFoundError):
                shutil.copymode(target, partial)  # a private roster stays private
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        partial.replace(target)
    finally:
        partial.unlink(missing_ok=True)


def _write_stream(stream: Stream, content: bytes) -> None:
    try:
        if not isinstance(stream, io.RawIOBase):
            stream.write(content)
            return
        rest = memoryview(content)
        while rest:  # an unbuffered stream may take only a part
            if not (taken := stream.write(rest)):
                raise BlockingIOError("it takes no more")
            rest = rest[taken:]
    except (OSError, TypeError, ValueError) as error:
        raise RosterError(
            f"The stream cannot be written: {error}.", hint="It must be open, and take bytes."
        ) from error
