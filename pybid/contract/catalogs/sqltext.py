"""Pick apart the SQL text in which a catalog keeps checks and triggers."""

import re
from collections.abc import Iterator
from itertools import pairwise

_TOKEN = r"""--[^\n]*|/\*(?!!).*?\*/|{string}|"(?:[^"]|"")*"|`(?:[^`]|``)*`|{more}[\w$]+|\s+|."""
_TOKENS = {
    "sqlite": _TOKEN.format(string="'(?:[^']|'')*'", more=r"\[[^\]]*\]|"),
    "mysql": _TOKEN.format(string=r"'(?:[^'\\]|''|\\.)*'", more=r"\#[^\n]*|"),
    "postgres": _TOKEN.format(string="'(?:[^']|'')*'", more=""),
}
_CLOSED_BY = {"between": "and", "case": "end"}


class Sql:
    """A stretch of SQL as tokens, with its comments blanked."""

    def __init__(self, tokens: list[str]) -> None:
        self._tokens = tokens
        self._solid = [token for token in tokens if not token.isspace()]

    @classmethod
    def parse(cls, text: str, dialect: str) -> "Sql":
        tokens = re.findall(_TOKENS[dialect], text, re.DOTALL)
        is_comment = re.compile(r"--|/\*|#" if dialect == "mysql" else r"--|/\*").match
        return cls([" " if is_comment(token) else token for token in tokens])

    def __str__(self) -> str:
        return "".join(self._tokens)

    @property
    def outline(self) -> str:
        """The keywords and punctuation in lower case, one space apart. All that is quoted is ?."""
        return " ".join("?" if token[0] in "'\"`[" else token.lower() for token in self._solid)

    @property
    def first_name(self) -> str:
        return _unquote(self._solid[0]).lower()

    def names(self) -> set[str]:
        """Every identifier, in lower case. That of a function is left out."""
        pairs = pairwise([*self._solid, ""])
        return {_unquote(t).lower() for t, after in pairs if t[0] != "'" and after != "("}

    def values(self) -> list[str]:
        """Every whole number, and every string less the backslashes that MySQL prints."""
        signed = pairwise(["", *(t for t in self._solid if t != "(")])  # MySQL prints -(7)
        numbers = [f"-{t}" if sign == "-" else t for sign, t in signed if t.isdecimal()]
        strings = [_unquote(token) for token in self._solid if token[0] == "'"]
        return [re.sub(r"\\(['\\])", r"\1", text) for text in strings] + numbers

    def assigns(self, column: str) -> bool:
        """Whether a statement or a SET list starts with `column =`, or `NEW.column :=`."""
        words = " ".join("?" if t[0] == "'" else _unquote(t).lower() for t in self._solid)
        target = rf"(set|,|begin|then|else|;) (new \. )?{re.escape(column.lower())} (: )?="
        return re.search(target, words) is not None

    def groups(self, after: str | None = None) -> Iterator["Sql"]:
        """What stands in each outermost pair of parentheses, or in those after a keyword."""
        start, previous = 0, ""
        for index, token, depth in self._depths():
            if token == "(" and depth == 0:
                start = index + 1
            elif token == ")" and depth == 0:
                if after in (None, previous):
                    yield Sql(self._tokens[start:index])
                previous = ""
            elif depth == 0 and not token.isspace():
                previous = token.lower()

    def split(self, separator: str) -> list["Sql"]:
        """The pieces between a separator's uses outside parentheses, BETWEEN and CASE."""
        cuts: list[int] = []
        awaited: list[str] = []
        for index, word in ((i, token.lower()) for i, token, depth in self._depths() if not depth):
            if word in _CLOSED_BY:
                awaited.append(_CLOSED_BY[word])
            elif awaited[-1:] == [word]:
                awaited.pop()
            elif word == separator and not awaited:
                cuts.append(index)
        spans = zip([-1, *cuts], [*cuts, len(self._tokens)], strict=True)
        return [Sql(self._tokens[start + 1 : end]) for start, end in spans]

    def unwrapped(self) -> "Sql":
        """The same, less any parentheses that stand around the whole."""
        outermost = [token for _, token, depth in self._depths() if not depth and token.strip()]
        return next(self.groups()).unwrapped() if outermost == ["(", ")"] else self

    def definitions(self) -> list["Sql"]:
        """The columns and constraints of a CREATE TABLE."""
        return next(self.groups(), Sql([])).split(",")

    def _depths(self) -> Iterator[tuple[int, str, int]]:
        depth = 0
        for index, token in enumerate(self._tokens):
            depth -= token == ")"
            yield index, token, depth
            depth += token == "("


def _unquote(token: str) -> str:
    return token[1:-1].replace(token[0] * 2, token[0]) if token[0] in "'\"`[" else token
