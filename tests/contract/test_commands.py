import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from pybid.cli.contract import contract
from pybid.contract import load
from tests.contract.schemas import CASES, EXAMPLE, NUMBER, enum, obj


def run(*words, status=0):
    result = CliRunner().invoke(contract, list(map(str, words)), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def test_the_printed_ddl_passes_check_until_a_guard_goes(empty):
    empty.run_in_client(run("ddl", EXAMPLE, "--dialect", empty.dialect).stdout)
    assert "matches" in run("check", EXAMPLE, "--db", empty.url).stdout
    empty.drop_trigger("charge", "charge_no_update")
    finding = "charge: no trigger refuses every UPDATE"
    assert run("check", EXAMPLE, "--db", empty.url, status=1).stdout == f"{finding}\n"
    assert json.loads(run("check", EXAMPLE, "--db", empty.url, "--json", status=1).stdout) == [
        finding
    ]
    run("check", EXAMPLE, "--db", empty.url, "--schema", "Area")


@pytest.mark.parametrize("dialect", ["sqlite", "mysql", "postgres"])
def test_printing_alters_no_value_and_sends_no_control_code(tmp_path, dialect):
    schemas = {"T": obj({"a": enum("\x1b[2J", "a\tb")})}
    path = tmp_path / "contract.json"
    path.write_text(json.dumps({"openapi": "3.1.0", "components": {"schemas": schemas}}))
    printed = run("ddl", path, "--dialect", dialect).stdout
    assert printed == load(path).ddl(dialect)
    assert "\x1b" not in printed


def test_the_manifest_is_json_for_the_picked_schemas_and_engine():
    manifest = json.loads(run("manifest", EXAMPLE, "--dialect", "mysql", "--schema", "Area").stdout)
    season, area = manifest["tables"]
    assert (manifest["format_version"], season["name"]) == (1, "season")
    assert area["foreign_keys"][0]["on_update"] == {"mysql": "restrict"}


@pytest.mark.parametrize(
    ("name", "words", "options"),
    [
        ("ref-without-id", ["--embed"], {"embed": True}),
        ("key-not-named-id", ["--natural-keys"], {"natural_keys": True}),
        ("item-id-is-global-key", ["--local-ids"], {"local_ids": True}),
        ("disjoint-enums", ["--exclude", "Halt"], {"exclude": ["Halt"]}),
    ],
)
def test_every_command_takes_the_options_of_load(empty, name, words, options):
    path = CASES / f"{name}.yaml"
    assert json.loads(run("manifest", path, *words).stdout) == load(path, **options).manifest()
    empty.run_in_client(run("ddl", path, *words, "--dialect", empty.dialect).stdout)
    assert "matches" in run("check", path, *words, "--db", empty.url).stdout


def test_a_note_goes_to_standard_error_and_stops_nothing(tmp_path):
    path, schemas = tmp_path / "contract.json", {"T": obj({"price": NUMBER})}
    path.write_text(json.dumps({"openapi": "3.1.0", "components": {"schemas": schemas}}))
    result = run("ddl", path, "--dialect", "sqlite")
    assert result.stdout == load(path).ddl("sqlite")
    assert result.stderr.startswith("Note: #/components/schemas/T/properties/price: looks like")
    assert run("manifest", EXAMPLE).stderr == ""


def test_a_fault_is_one_sentence_and_wrong_usage_is_status_two(tmp_path):
    result = run("manifest", tmp_path / "gone.yaml", status=1)
    assert (result.stdout, result.stderr.count("\n")) == ("", 1)
    run("ddl", EXAMPLE, status=2)


def test_a_url_given_as_the_file_is_neither_opened_nor_repeated():
    refusal = run("check", "postgresql://me:hunter2@example.invalid/name", status=1).stderr
    assert "must be a file" in refusal
    assert "hunter2" not in refusal


def run_without(package, *words):
    """Run pybid in a Python in which a package cannot be imported."""
    program = f"import sys; sys.modules[{package!r}] = None\n"
    program += "from pybid.cli.contract import contract; contract()"
    command = [sys.executable, "-c", program, *words]
    return subprocess.run(command, capture_output=True, text=True)


@pytest.mark.parametrize("package", ["yaml", "psycopg"])
def test_a_missing_extra_is_named(tmp_path, package):
    done = run_without(package, "check", EXAMPLE, "--db", f"postgresql:///name?host={tmp_path}")
    assert (done.returncode, done.stderr.count("\n")) == (1, 1)
    assert "pybid[contract]" in done.stderr


def test_only_a_postgres_url_needs_psycopg(tmp_path):
    (tmp_path / "empty.db").touch()
    done = run_without("psycopg", "check", EXAMPLE, "--db", tmp_path / "empty.db")
    assert "season: the table is missing" in done.stdout
