"""`make generate`, on a copy of the SQL that each test spoils in one way."""

import inspect
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from pybid.generated.queries import Querier, Writer

ROOT = Path(__file__).parent.parent
QUERY = """
-- name: probe({})^
-- record: Probe
-- Only for a test.
SELECT {} FROM users WHERE id = :id;
"""


@pytest.fixture
def generate(tmp_path):
    for folder in ("sql", "migrations", "pybid/generated", "docs/schema"):
        shutil.copytree(ROOT / folder, tmp_path / folder)

    def generate(additions, *options):
        for name, text in additions.items():
            with (tmp_path / name).open("a") as file:
                file.write(text)
        command = [sys.executable, "-m", "pybid_codegen", *options]
        return subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)

    return generate


GOOD = QUERY.format("id", "name, bu_date")
SPOILED = {
    'probe: column "shoe_size" does not exist': {"sql/users.sql": QUERY.format("id", "shoe_size")},
    "probe is missing for mysql": {"sql/sqlite/audit.sql": GOOD},
    "probe is defined twice": {"sql/users.sql": GOOD, "sql/mysql/audit.sql": GOOD},
    "probe differs between the engines": {
        "sql/sqlite/audit.sql": GOOD,
        "sql/mysql/audit.sql": QUERY.format("id", "name, eod_date"),
    },
    "probe differs between the engines in parameters": {
        "sql/sqlite/audit.sql": GOOD.replace("= :id", "= :id AND crew = :crew").replace(
            "(id", "(id, crew"
        ),
        "sql/mysql/audit.sql": GOOD,
    },
    "sqlc cannot type guess": {
        "sql/users.sql": QUERY.format("id", "id, CASE WHEN crew THEN lottery END AS guess")
    },
    "needs a parameter list and a comment": {"sql/users.sql": "\n-- name: probe()\nSELECT 1;\n"},
    "probe must list exactly the parameters": {"sql/users.sql": QUERY.format("", "name, bu_date")},
    "probe writes, and so needs '!'": {
        "sql/users.sql": "\n-- name: probe()\n-- Only for a test.\nDELETE FROM users;\n"
    },
}


@pytest.mark.parametrize("message", SPOILED)
def test_generation_fails_and_names_the_query(generate, message):
    done = generate(SPOILED[message])
    assert done.returncode == 1
    assert message in done.stderr


def test_a_new_query_makes_the_output_stale_and_then_becomes_a_typed_method(generate, tmp_path):
    assert "Stale: pybid/generated/models.py" in generate({"sql/users.sql": GOOD}, "--check").stderr
    assert generate({}).returncode == 0
    queries, models = (tmp_path / f"pybid/generated/{n}.py" for n in ("queries", "models"))
    method = 'def probe(self, *, id: int) -> models.Probe | None:\n        """Only for a test."""'
    assert method in queries.read_text()
    assert "    name: str\n    bu_date: date | None\n" in models.read_text()


@pytest.mark.parametrize("group", [Querier, Writer])
def test_every_generated_method_is_keyword_only_documented_and_free_of_any(group):
    methods = [method for name, method in vars(group).items() if not name.startswith("_")]
    assert len(methods) > 20
    for method in methods:
        signature = inspect.signature(method)
        assert {p.kind for p in list(signature.parameters.values())[1:]} <= {
            inspect.Parameter.KEYWORD_ONLY
        }
        assert "Any" not in str(signature)
        assert method.__doc__
