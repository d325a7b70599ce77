"""`make generate`, and the code that it writes for pybid."""

import inspect
import shutil
import subprocess
import sys
from datetime import UTC, datetime
from pathlib import Path
from types import ModuleType, SimpleNamespace
from typing import Literal, get_type_hints

import aiosql
import pytest

import pybid
from pybid.generated import models
from pybid.generated.queries import Querier, Reader, Writer

ROOT = Path(__file__).parents[2]
PROBES = """
-- name: probe_label(id)$
-- A value that may be null.
SELECT start_date FROM bid_years WHERE id = :id;

-- name: probe_year(id)$
-- A row that may be missing.
SELECT year FROM bid_years WHERE id = :id;

-- name: probe_count(id)$
-- A count always has its row.
SELECT count(*) AS n FROM users WHERE bid_year_id = :id;

-- name: probe_grouped(id)$
-- A grouped one does not.
SELECT count(*) AS n FROM users WHERE bid_year_id = :id GROUP BY bid_year_id;

-- name: probe_nested(id)$
-- types: n int
-- Nor does one in a subquery.
SELECT (SELECT count(*) FROM users) AS n FROM bid_years WHERE bid_years.id = :id;

-- name: probe_latest(id)$
-- types: latest datetime
-- The greatest of no rows is null.
SELECT max(created_at) AS latest FROM users WHERE bid_year_id = :id;

-- name: probe_subquery(id)$
-- So is a subquery that finds nothing.
SELECT (SELECT year FROM bid_years WHERE id = :id) AS year;

-- name: probe_initials(id)^
-- private
-- One column.
SELECT initials FROM users WHERE id = :id;

-- name: probe_sums(id, hours)^
-- record: Sums
-- types: whole int, half float, hours float, source 'a, b'|'c'?
-- MySQL gives these as decimals.
SELECT sum(2) AS whole, sum(0.25) AS half, :hours AS hours, 'c' AS source
FROM users WHERE bid_year_id = :id;

-- name: probe_cut_short()$
-- types: n int
-- A fraction under the wrong name.
SELECT 1.5 AS n;
"""


def make_generate(folder, *options):
    command = [sys.executable, "-m", "pybid_codegen", *options]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True)


@pytest.fixture(scope="module")
def probed(copy_project, tmp_path_factory):
    """The code for pybid's queries and the PROBES, written over a package that cannot load."""
    folder = copy_project(tmp_path_factory.mktemp("probed"), {"sql/probes.sql": PROBES})
    shutil.copytree(ROOT / "pybid", folder / "pybid", ignore=shutil.ignore_patterns("__pycache__"))
    (folder / "pybid/generated/queries.py").write_bytes(b"<<<<<<< broken \xff")
    (folder / "pybid/generated/catalog.py").unlink()
    stale = make_generate(folder, "--check")
    assert stale.returncode == 1
    assert "Stale: pybid/generated/models.py, pybid/generated/queries.py" in stale.stderr
    assert make_generate(folder).stderr == ""
    code = {"models": ModuleType(__name__)}
    exec((folder / "pybid/generated/models.py").read_text(), vars(code["models"]))
    text = (folder / "pybid/generated/queries.py").read_text()
    exec(text.replace("from pybid.generated import models", ""), code)
    return SimpleNamespace(**code)


@pytest.fixture
def reader(probed, db):
    engine = db._session.engine
    loaded = aiosql.from_str(PROBES, engine.adapter)
    return probed.Reader(lambda name, **values: getattr(loaded, name)(engine.connection, **values))


def test_a_value_is_optional_exactly_when_it_can_be_missing(probed, reader, year):
    for name in ("label", "year", "grouped", "nested", "latest", "subquery", "initials"):
        method = getattr(reader, f"probe_{name}")
        assert method(id=-1) is None
        assert isinstance(None, get_type_hints(method)["return"])
    assert get_type_hints(reader.probe_count)["return"] is int
    assert (reader.probe_count(id=-1), reader.probe_count(id=year.id)) == (0, 6)
    assert (reader.probe_label(id=year.id), reader.probe_year(id=year.id)) == (None, 2027)
    assert reader.probe_initials(id=year["AB"]) == "AB"


def test_sums_and_fractions_are_plain_numbers(reader, year):
    for hours in (0.1 + 0.2, 8, 1e-9):
        sums = reader.probe_sums(id=year.id, hours=hours)
        assert repr((sums.whole, sums.half, sums.hours)) == repr((12, 1.5, float(hours)))
    with pytest.raises(pybid.InvalidValue, match="only finite numbers"):
        reader.probe_sums(id=year.id, hours=float("nan"))
    with pytest.raises(pybid.InvalidValue, match="Declare it a float"):
        reader.probe_cut_short()


def test_an_unknown_id_has_no_canonical_rows_and_no_address(db, locked_year):
    assert db.queries.count_canonical_rows(bid_year_id=-1) == 0
    assert repr(db.queries.count_canonical_rows(bid_year_id=locked_year.id)) == "30"
    assert db.queries.get_held_since(kind="user", target_id=-1) is None
    assert db.queries.get_held_since(kind="user", target_id=locked_year["AB"]) <= datetime.now(UTC)


def test_a_private_read_is_kept_out_of_querier(probed):
    assert not hasattr(probed.Querier, "probe_initials")
    assert probed.Reader.probe_initials.__doc__ == "One column."
    assert probed.Reader.probe_year is probed.Querier.probe_year


def test_a_set_of_texts_is_a_literal_in_results_and_a_str_in_parameters(probed):
    assert get_type_hints(probed.models.Sums)["source"] == Literal["a, b", "c"] | None
    assert get_type_hints(models.Address)["kind"] == Literal["bid_year", "area", "user"]
    assert get_type_hints(Querier.find_address)["kind"] is str


def test_every_generated_method_is_keyword_only_documented_and_free_of_any():
    members = vars(Querier) | vars(Reader) | vars(Writer)
    methods = [method for name, method in members.items() if not name.startswith("_")]
    assert len(methods) > 60
    for method in methods:
        signature = inspect.signature(method)
        assert {p.kind for p in list(signature.parameters.values())[1:]} <= {
            inspect.Parameter.KEYWORD_ONLY
        }
        assert "Any" not in str(signature)
        assert method.__doc__
