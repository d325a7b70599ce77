"""Write pybid's own generated files, or with `--check` only say which are stale."""

import sys
from pathlib import Path

from . import catalog, own_modules, schema_docs
from .migrations import read_migrations
from .project import check_project
from .python import tidy
from .text import ENGINES, GenerationError

NOTICE = "Written by `make generate` from migrations/ and sql/. Do not edit."


def generate(root: Path) -> dict[str, str]:
    """The text of every generated file, by path."""
    migrations = {engine: read_migrations(root / "migrations" / engine) for engine in ENGINES}
    with check_project(root / "sql", migrations) as project:
        database, signatures = project.database, project.signatures
        modules = {
            "models": own_modules.render_models(signatures, catalog.list_states(database)),
            "queries": own_modules.render_queries(signatures),
            "catalog": catalog.render_catalog(project),
        }
        files = {
            f"pybid/generated/{name}.py": tidy(f'"""{NOTICE}"""\n{code}')
            for name, code in modules.items()
        }
        for engine, schema in project.schemas.items():
            script = schema_docs.render_schema(schema, database)
            files[f"docs/schema/{engine}.sql"] = f"-- {NOTICE}\n{script}"
        diagram = schema_docs.render_diagram(project.schemas["sqlite"], database)
    return files | {
        "pybid/generated/__init__.py": f'"""{NOTICE}"""\n',
        "docs/schema/diagram.md": f"<!-- {NOTICE} -->\n{diagram}",
    }


def main() -> None:
    root = Path.cwd()
    try:
        files = generate(root)
    except GenerationError as error:
        sys.exit(str(error))
    stale = [
        name
        for name, text in files.items()
        if not (root / name).exists() or (root / name).read_bytes() != text.encode()
    ]
    if stale and "--check" in sys.argv:
        sys.exit(f"Stale: {', '.join(stale)}. Run: make generate")
    for name in stale:
        (root / name).parent.mkdir(parents=True, exist_ok=True)
        (root / name).write_bytes(files[name].encode())
        print(f"Wrote {name}")


if __name__ == "__main__":
    main()
