"""One table's definition, with each ALTER worked into it."""

import re
from dataclasses import dataclass, field, replace

from .migrations import Statement
from .text import NAME, GenerationError, code_only, match, outermost, split_list, without_comments

_KEY = re.compile(
    rf"(?:CONSTRAINT|(?:UNIQUE\s+|FULLTEXT\s+)?(?:KEY|INDEX))\s+{NAME}"
    r"|(?:PRIMARY|FOREIGN|UNIQUE|CHECK|KEY|INDEX|FULLTEXT)\b",
    re.IGNORECASE,
)
# On SQLite, a column may be called key.
_COLUMN_NAMED_KEY = re.compile(r"KEY\s+(TEXT|INT|INTEGER|BLOB|(VAR)?CHAR\s*\(\s*\d)", re.IGNORECASE)


@dataclass(frozen=True)
class Part:
    """A column, a key or a check."""

    name: str
    is_column: bool
    source: Statement


@dataclass
class Table:
    name: str
    source: Statement
    parts: list[Part] = field(default_factory=list)
    """Empty if the table is made LIKE another, or AS a query."""
    options: str = ""
    indexes: dict[str, Statement] = field(default_factory=dict)
    alterations: list[Statement] = field(default_factory=list)
    """The first ALTER that could not be worked in, and all that came after it."""

    @property
    def columns(self) -> list[Part]:
        return [part for part in self.parts if part.is_column]

    @property
    def parents(self) -> list[str]:
        sql = without_comments("\n".join(part.source.sql for part in self.parts))
        return [name.lower() for name in re.findall(rf"(?i)\bREFERENCES\s+{NAME}", sql)]

    def alter(self, statement: Statement, start: int) -> None:
        """Apply the clauses that begin at an offset of an ALTER TABLE."""
        for clause in _items(statement, start, len(statement.sql)):
            if self.alterations or not self.parts or not self._apply(clause, statement.comment):
                sql = f"ALTER TABLE {self.name} {clause.sql}"
                self.alterations.append(replace(clause, sql=sql))
            statement = replace(statement, comment="")

    def drop_key(self, name: str) -> None:
        self.indexes.pop(name, None)
        self.parts = [part for part in self.parts if part.is_column or part.name != name]

    def _apply(self, clause: Statement, comment: str) -> bool:
        sql, keys = clause.sql, "CONSTRAINT|CHECK|KEY|INDEX|FOREIGN KEY"
        if found := match(r"ADD (?:COLUMN )?(?:IF NOT EXISTS )?(?!\(|COLUMN\b)(.*)", sql):
            self._put(Statement(clause.comment or comment, found[1], clause.place))
        elif found := match(rf"MODIFY (?:COLUMN )?({NAME}.*)", sql):
            self._put(Statement(clause.comment or comment, found[1], clause.place), found[2])
        elif found := match(rf"CHANGE (?:COLUMN )?{NAME} (.*)", sql):
            self._put(Statement(clause.comment or comment, found[2], clause.place), found[1])
        elif found := match(rf"RENAME (?:COLUMN )?{NAME} TO {NAME}", sql):
            old = self.parts[self._find(found[1], clause)].source
            self._put(replace(old, sql=re.sub(NAME, found[2], old.sql, count=1)), found[1])
        elif match("DROP PRIMARY KEY", sql):
            self.drop_key("primary")
        elif found := match(rf"DROP (?:{keys}) (?:IF EXISTS )?{NAME}", sql):
            self.drop_key(found[1].lower())
        elif found := match(rf"DROP (?:COLUMN )?(?:IF EXISTS )?{NAME}", sql):
            del self.parts[self._find(found[1], clause)]
            self._follow(found[1], None)
        else:
            return bool(match(r"(ALGORITHM|LOCK)\b", sql))
        return True

    def _put(self, definition: Statement, old_name: str | None = None) -> None:
        """Add a part, or put a column in the place of an old one."""
        position = match(rf"(.*) (?:FIRST|AFTER {NAME})$", definition.sql)
        sql = (position[1] if position else definition.sql).replace("\n", "\n    ")
        part = _part(replace(definition, sql=sql))
        index = len(self.columns if part.is_column else self.parts)
        if old_name:
            index = self._find(old_name, definition)
            comment = self.parts.pop(index).source.comment
            part = replace(part, source=replace(part.source, comment=definition.comment or comment))
            self._follow(old_name, part.name)
        if position:
            index = self._find(position[2], definition) + 1 if position[2] else 0
        self.parts.insert(index, part)

    def _follow(self, column: str, new_name: str | None) -> None:
        """Make the keys follow a column that is renamed or dropped. Some go with it."""
        word = rf"(?i)\b{column}\b"

        def follow(key: Statement) -> Statement | None:
            own, *target = re.split(r"(?i)(?=\bREFERENCES\b)", key.sql)
            if not re.search(word, code_only(own)):
                return key
            if new_name:
                return replace(key, sql="".join([re.sub(word, new_name, own), *target]))
            shorter = re.sub(rf"(?i), *{column}(?=[,)])|(?<=\(){column}, *", "", own)
            return None if shorter == own or target else replace(key, sql=shorter)

        self.parts = [
            replace(part, source=source)
            for part in self.parts
            if (source := part.source if part.is_column else follow(part.source))
        ]
        self.indexes = {name: new for name, old in self.indexes.items() if (new := follow(old))}

    def _find(self, column: str, clause: Statement) -> int:
        for index, part in enumerate(self.parts):
            if part.is_column and part.name == column.lower():
                return index
        raise GenerationError(clause.place, f"{self.name} has no column {column}")


def create_table(name: str, statement: Statement, start: int) -> Table:
    """Read a CREATE TABLE, whose name ends at an offset."""
    body = re.compile(r"\s*\((\s*)\)").match(outermost(statement.sql), start)
    if not body:
        return Table(name, statement)
    parts = [_part(item) for item in _items(statement, *body.span(1))]
    return Table(name, statement, parts, statement.sql[body.end() :])


def _items(statement: Statement, start: int, end: int) -> list[Statement]:
    """What stands between the commas of a stretch, each with the comment above it."""
    items = []
    for text in split_list(statement.sql[start:end]):
        code = code_only(text)
        lead = len(code) - len(code.lstrip())
        comment = "".join(f"{line.strip()}\n" for line in text[:lead].split("\n") if line.strip())
        place = statement.place.below(statement.sql.count("\n", 0, start + lead))
        items.append(Statement(comment, text[lead : len(code.rstrip())], place))
        start += len(text) + 1
    return items


def _part(source: Statement) -> Part:
    if (key := _KEY.match(source.sql)) and not _COLUMN_NAMED_KEY.match(source.sql):
        return Part((key[1] or key[0]).lower(), False, source)
    if column := re.match(NAME, source.sql):
        return Part(column[1].lower(), True, source)
    raise GenerationError(
        source.place, "a column or a key is missing here; is there a spare comma?"
    )
