"""Take a path or a stream alike."""

import os
from pathlib import Path
from typing import IO

File = str | os.PathLike[str] | IO[bytes]
"""A path, or a binary stream. A stream is read from where it stands, and is left open."""


def file_name(file: File) -> str:
    """What messages and the record call a file."""
    names = (file, getattr(file, "filename", None), getattr(file, "name", None))
    name = next((Path(n).name for n in names if isinstance(n, str | os.PathLike)), "")
    return name.encode(errors="replace").decode() or "The file"  # it need not be valid text


def read_at_most(file: File, limit: int) -> bytes | None:
    """A file's first bytes, or None if it is neither a path nor a binary stream."""
    if isinstance(file, str | os.PathLike):
        with Path(file).open("rb") as stream:
            return read_at_most(stream, limit)
    if not hasattr(file, "read") or not isinstance(file.read(0), bytes):
        return None
    chunks = []
    while limit > 0 and (chunk := file.read(limit)):  # a socket or a pipe takes several reads
        chunks.append(chunk)
        limit -= len(chunk)
    return b"".join(chunks)
