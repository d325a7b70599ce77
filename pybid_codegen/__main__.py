"""Write the generated files, or with `--check` only say which are stale."""

import subprocess
import sys
from contextlib import closing
from pathlib import Path

from . import ENGINES, GenerationError, catalog, python, schema_docs, sources, sqlc
from .signatures import build_signatures

NOTICE = "Written by `make generate` from migrations/ and sql/. Do not edit."


def generate(root: Path) -> dict[str, str]:
    """The text of every generated file, by path."""
    queries = sources.read_queries(root)
    schemas = {engine: sources.read_schema(root, engine) for engine in ENGINES}
    analyses = {e: sqlc.analyse(e, schemas[e], queries[e].values()) for e in ENGINES}
    signatures = build_signatures(queries, analyses)
    with closing(catalog.build_database(schemas["sqlite"])) as database:
        modules = {
            "models": python.render_models(signatures, catalog.list_states(database)),
            "queries": python.render_queries(signatures),
            "catalog": catalog.render_catalog(database, queries["mysql"].values()),
        }
        diagram = schema_docs.render_diagram(database)
    files = {f"pybid/generated/{name}.py": _format(code) for name, code in modules.items()}
    for engine, schema in schemas.items():
        files[f"docs/schema/{engine}.sql"] = f"-- {NOTICE}\n{schema_docs.render_schema(schema)}"
    return files | {"docs/schema/diagram.md": f"<!-- {NOTICE} -->\n{diagram}"}


def _format(code: str) -> str:
    command = [sys.executable, "-m", "ruff", "format", "--isolated", "--line-length", "100", "-"]
    return subprocess.check_output(command, input=f'"""{NOTICE}"""\n{code}', encoding="utf-8")


def main() -> None:
    root = Path.cwd()
    try:
        files = generate(root)
    except GenerationError as error:
        sys.exit(str(error))
    stale = [
        name
        for name, text in files.items()
        if not (root / name).exists() or (root / name).read_text("utf-8") != text
    ]
    if stale and "--check" in sys.argv:
        sys.exit(f"Stale: {', '.join(stale)}. Run: make generate")
    for name in stale:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_text(files[name], "utf-8", newline="\n")
        print(f"Wrote {name}")


if __name__ == "__main__":
    main()
