"""SQL as text: where a piece of it stands, and which of it is code."""

import os
import re
from dataclasses import dataclass
from pathlib import Path

ENGINES = ("mysql", "sqlite")

_COMMENT = r"--[^\n]*|/\*.*?\*/"
STRING = r"'(?:[^']|'')*'"
NAME = r"""["`\[]?(\w+)["`\]]?"""
_NOT_CODE = re.compile(rf"{_COMMENT}|{STRING}|\"[^\"]*\"|`[^`]*`", re.DOTALL)


@dataclass(frozen=True)
class Place:
    path: Path
    line: int = 1

    def below(self, lines: int) -> "Place":
        return Place(self.path, self.line + lines)

    def at_word(self, text: str, word: str) -> "Place":
        """Where a word first stands in a text that starts here; or here, if it does not."""
        found = re.search(rf"(?<![\w:]){re.escape(word)}(?!\w)", text, re.IGNORECASE)
        return self.below(text.count("\n", 0, found.start()) if found else 0)

    def __str__(self) -> str:
        return f"{str(self.path).removeprefix(f'{Path.cwd()}{os.sep}')}:{self.line}"


class GenerationError(Exception):
    """The SQL is wrong, or the engines disagree. The message starts with the file and the line."""

    def __init__(self, place: Place | Path, message: str) -> None:
        super().__init__(f"{place}: {message}")


def read(path: Path) -> str:
    try:
        return path.read_text("utf-8-sig")
    except UnicodeDecodeError as fault:
        place = Place(path, fault.object.count(b"\n", 0, fault.start) + 1)
        raise GenerationError(place, "this is not UTF-8; save the file as UTF-8") from None


def _blank(text: str) -> str:
    """As many spaces as the text is long, on as many lines."""
    return re.sub(r"[^\n]", " ", text)


def code_only(sql: str) -> str:
    """The SQL with its comments and the inside of its quotes blanked. Every offset is kept."""
    return _NOT_CODE.sub(
        lambda m: _blank(m[0]) if m[0][0] in "-/" else m[0][0] + _blank(m[0][1:-1]) + m[0][-1], sql
    )


def without_comments(sql: str) -> str:
    """The SQL with its comments blanked. Every offset is kept."""
    return _NOT_CODE.sub(lambda m: _blank(m[0]) if m[0][0] in "-/" else m[0], sql)


def outermost(sql: str) -> str:
    """The code with the inside of its parentheses blanked too. Every offset is kept."""
    depth, kept = 0, []
    for piece in re.split(r"([()])", code_only(sql)):
        depth -= piece == ")"
        kept.append(_blank(piece) if depth > 0 else piece)
        depth += piece == "("
    return "".join(kept)


def match(pattern: str, sql: str) -> re.Match[str] | None:
    """Match at the start, whatever the case and the spacing."""
    return re.match(pattern.replace(" ", r"\s+"), sql, re.IGNORECASE | re.DOTALL)


def split_list(sql: str) -> list[str]:
    """The pieces between the commas that are in no parentheses, quotes or comments."""
    return [sql[m.start(1) : m.end(1)] for m in re.finditer(r"([^,]+),?", outermost(sql))]
