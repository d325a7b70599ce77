"""Read the query files. docs/queries.md describes their format."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from .kinds import KINDS, Type
from .text import GenerationError, Place, code_only, outermost, read, split_list, without_comments

PARAMETER = re.compile(r"(?<![\w:]):([^\W\d]\w*)")
_NAME_LINE = re.compile(r"^[ \t]*--[ \t]*name[ \t]*:[ \t]*", re.MULTILINE)
_HEADER = re.compile(r"(?P<name>\w+)\((?P<parameters>[\w, ]*)\)(?P<suffix>|\^|\$|!|<!|\*!)")
_DECLARATION = re.compile(r"(:?\w+) +(?:(\w+)|('[^']*'(?: *\| *'[^']*')*))(\??)")
_VERB = re.compile(r"\b(SELECT|INSERT|UPDATE|DELETE|REPLACE)\b", re.IGNORECASE)


@dataclass(frozen=True)
class Declaration:
    type: Type
    place: Place


@dataclass(frozen=True)
class Query:
    name: str
    parameters: tuple[str, ...]
    suffix: str
    doc: str
    record: str | None
    """From `-- record:`, the dataclass of a result row, or of a batch's input row."""
    declared: dict[str, Declaration]
    """From `-- types:`, the types that sqlc cannot work out. `:name` is a parameter alone."""
    private: bool
    sql: str
    """With its comments blanked. It starts on the header's line, so that line numbers hold."""
    place: Place

    @property
    def writes(self) -> bool:
        return "!" in self.suffix

    def error(self, message: str, word: str = "") -> GenerationError:
        """A mistake at the first use of a word, or else in the header.

        The message follows the query's name: as the rest of a sentence, or after its own colon.
        """
        place = self.place.at_word(self.sql, word) if word else self.place
        return GenerationError(place, f"{self.name}{'' if message[0] == ':' else ' '}{message}")


def read_queries(folder: Path, engines: Sequence[str]) -> dict[str, dict[str, Query]]:
    """Each engine's queries by name: the shared ones, then its own."""
    found: dict[str, dict[str, Query]] = {engine: {} for engine in engines}
    for engine, queries in found.items():
        for path in [*sorted(folder.glob("*.sql")), *sorted(folder.glob(f"{engine}/*.sql"))]:
            for query in _read_file(path):
                first = queries.setdefault(query.name, query)
                if first is not query:
                    raise query.error(f"is defined twice for {engine}; see {first.place}")
    if not any(found.values()):
        raise GenerationError(folder, "there is no .sql file with a '-- name:' line here")
    for engine, queries in found.items():
        for query in (query for others in found.values() for query in others.values()):
            if query.name not in queries:
                raise query.error(f"is missing for {engine}; write it in {engine}/ too")
    return found


def _read_file(path: Path) -> Iterator[Query]:
    preamble, *blocks = _NAME_LINE.split(read(path))
    if stray := code_only(preamble).split():
        place = Place(path).at_word(code_only(preamble), stray[0])
        raise GenerationError(place, "a query starts with a line such as '-- name: list_notes()'")
    place = Place(path, preamble.count("\n") + 1)
    for block in blocks:
        query = _parse(block, place)
        _check(query)
        yield query
        place = place.below(block.count("\n"))


def _parse(block: str, place: Place) -> Query:
    header, *lines = block.split("\n")
    doc, record, private = [], None, False
    declared: dict[str, Declaration] = {}
    for number, line in enumerate(map(str.strip, lines), 1):
        if line and not line.startswith("--"):
            break
        comment = line.removeprefix("--").strip()
        if comment.startswith("record:"):
            record = comment.removeprefix("record:").strip()
        elif comment.startswith("types:"):
            declared |= _declarations(comment.removeprefix("types:"), place.below(number))
        elif comment == "private":
            private = True
        elif comment:
            doc.append(comment)
    match = _HEADER.fullmatch(header.strip())
    if not match or not doc:
        raise GenerationError(
            place,
            f"{header.strip()} needs a parameter list and a comment. After the list may come one"
            " of ^ $ ! <! *!, and the next line says what the query is for",
        )
    return Query(
        name=match["name"],
        parameters=tuple(re.findall(r"\w+", match["parameters"])),
        suffix=match["suffix"],
        doc="\n".join(doc),
        record=record,
        declared=declared,
        private=private,
        sql=without_comments("\n".join(["", *lines])).rstrip().removesuffix(";"),
        place=place,
    )


def _declarations(line: str, place: Place) -> Iterator[tuple[str, Declaration]]:
    for item in map(str.strip, split_list(line.strip())):
        match = _DECLARATION.fullmatch(item)
        if not match or (match[2] and match[2] not in KINDS):
            raise GenerationError(
                place,
                f'"{item}" is not a name and a type. A type is {", ".join(KINDS)} or a set such as'
                " 'a'|'b', with ? after it if it may be null",
            )
        literals = tuple(re.findall(r"'([^']*)'", match[3] or ""))
        yield match[1], Declaration(Type(match[2] or "str", bool(match[4]), literals), place)


def _check(query: Query) -> None:
    code = code_only(query.sql)
    if sorted(query.parameters) != (used := sorted(set(PARAMETER.findall(code)))):
        raise query.error(f"must list exactly the parameters that it uses: ({', '.join(used)})")
    if "?" in code:
        raise query.error("has a ?; write each parameter as :name", "?")
    verb = _VERB.search(outermost(code))
    if not verb or ";" in code or not re.match(rf"\s*({verb[1]}|WITH)\b", code, re.IGNORECASE):
        raise query.error("must be one SELECT, INSERT, UPDATE or DELETE")
    if verb[1].upper() != "SELECT" and not query.writes:
        raise query.error("writes, and so needs '!' after its parameters")
    if verb[1].upper() == "SELECT" and query.writes:
        raise query.error(f"only reads, and so takes no '{query.suffix}'")
    if query.suffix == "<!" and verb[1].upper() not in ("INSERT", "REPLACE"):
        raise query.error("inserts nothing, and so has no id to give; use '!'")
    if query.record is not None and query.suffix in ("$", "!", "<!"):
        raise query.error(f"gives one value for its '{query.suffix}', and so takes no record")
