"""The package as it is installed, and what importing it costs."""

import csv
import inspect
import json
import os
import re
import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

import pybid
from tests.support.engines import on_sqlite
from tests.support.years import make_year

ROOT = Path(__file__).parent.parent
FACILITY = ROOT / "tests/files/cases/facility.csv"
SOURCES = "pybid pybid_codegen sql migrations pyproject.toml README.md .gitignore"
HEAVY = (
    "yoyo sqlparse pymysql psycopg yaml pybid.contract pybid_codegen"
    " python_calamine charset_normalizer xlsxwriter jinja2 icalendar"
)


def run(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="session")
def installed(request, tmp_path_factory):
    """The `pybid` command of a new environment, with its dependencies borrowed from this one."""
    folder = tmp_path_factory.mktemp("installed")
    source = folder / "source"
    source.mkdir()
    for name in SOURCES.split():
        (shutil.copytree if (ROOT / name).is_dir() else shutil.copy)(ROOT / name, source / name)
    if request.param == "wheel":  # by way of the source distribution, as a release is built
        run(sys.executable, "-m", "build", "--no-isolation", "--outdir", folder, source)
        (package,) = folder.glob("*.whl")
    else:
        git = ("git", "-C", source, "-c", "user.name=test", "-c", "user.email=test@example.org")
        for step in ("init", "add .", "commit --no-gpg-sign -m test"):
            run(*git, *step.split())
        package = f"git+{source.as_uri()}"
    venv.create(folder / "env", symlinks=True)
    (site,) = folder.glob("env/lib/python*/site-packages")
    # A folder named in a .pth file is searched after the environment's own, and its .pth files,
    # which lead to this checkout, are not read.
    (site / "borrowed.pth").write_text(sysconfig.get_path("purelib"))
    pip = (folder / "env/bin/python", "-m", "pip", "install", "--no-index", "--ignore-installed")
    run(*pip, "--no-deps", "--no-build-isolation", package, cwd=folder)
    shutil.rmtree(source)
    assert (site / "pybid/py.typed").exists()
    return folder / "env/bin/pybid"


@pytest.mark.parametrize(
    ("installed", "engine"),
    [("git", "sqlite"), ("wheel", "sqlite"), ("wheel", "mariadb"), ("wheel", "mysql")],
    indirect=["installed"],
)
def test_a_facility_is_locked_by_the_installed_command(installed, empty_url, tmp_path):
    def command(*words):
        return run(installed, *words, cwd=tmp_path, env=os.environ | {"PYBID_DB": empty_url})

    command("migrate")
    command("year", "create", 2027)
    command("import", 2027, FACILITY)
    command("bootstrap", 2027)
    assert "locked, with 320 users" in command("canonicalize", 2027, "--yes")
    order = {e["initials"]: e["bid_order"] for e in json.loads(command("order", 2027, "--json"))}
    with FACILITY.open(encoding="utf-8-sig", newline="") as file:
        assert order == {row["Initials"]: int(row["Rank"]) for row in csv.DictReader(file)}
    command("export", 2027, "notice.html")
    assert "Holtvale" in (tmp_path / "notice.html").read_text()


@pytest.mark.parametrize("installed", ["wheel"], indirect=True)
def test_the_manuals_own_queries_work_from_the_installed_wheel(installed, empty_url, tmp_path):
    page = (ROOT / "docs/queries.md").read_text()
    for name, text in re.findall(r"`(\S+\.(?:sql|py))`:\n\n```\w+\n(.*?)^```", page, re.S | re.M):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text)
    options = {"cwd": tmp_path, "env": os.environ | {"PYBID_DB": empty_url}}
    (line,) = re.findall(r"^pybid (generate .*)", page, re.MULTILINE)
    run(installed, *line.split(), **options)
    pybid.migrate(empty_url)
    with pybid.connect(empty_url) as db:
        make_year(db)
        db.execute((tmp_path / "migrations/0001_notes.sql").read_text())
    output = run(installed.with_name("python"), "app.py", **options)
    assert output == "[Note(initials='AB', day=datetime.date(2027, 7, 5), body='Wedding')]\n"


@on_sqlite
def test_status_on_sqlite_loads_no_heavy_library(url, scheduled_year):
    program = (
        "import sys, pybid.cli.main as cli;"
        " cli.main(['status', '--db', sys.argv[1]], standalone_mode=False); print(*sys.modules)"
    )
    output = run(sys.executable, "-c", program, url)
    assert "2027 is Canonicalized" in output
    assert set(HEAVY.split()) & set(output.split()) == set()


@on_sqlite
def test_the_roster_command_loads_only_what_it_uses(url, scheduled_year):
    program = (
        "import sys, pybid.cli.main as cli; cli.main(['roster', '2027', '--db', sys.argv[1]],"
        " standalone_mode=False); print(*sys.modules)"
    )
    output = run(sys.executable, "-c", program, url).split()
    assert "Initials" in output
    unused = "rich pybid.files pybid.bidding.leave pybid.bidding.record.events pybid.cli.deploy"
    assert set(f"{HEAVY} {unused}".split()) & set(output) == set()


def test_names_that_are_imported_late_behave_like_any_others():
    program = "import pybid; print(set(pybid.__all__) - set(dir(pybid))); from pybid import *"
    assert run(sys.executable, "-c", program) == "set()\n"
    with pytest.raises(AttributeError, match="module 'pybid' has no attribute 'conect'"):
        _ = pybid.conect


def describe(name, thing):
    """One line for each thing that a program could come to rely on."""
    if inspect.isclass(thing):
        members = [*getattr(thing, "__dataclass_fields__", ()), *vars(thing)]
        yield name
        for member in dict.fromkeys(m for m in members if not m.startswith("_")):
            yield from describe(f"{name}.{member}", getattr(thing, member, None))
    elif inspect.isfunction(thing):
        parameters = inspect.signature(thing).parameters.values()
        names = [p.name + "=" * (p.kind is p.KEYWORD_ONLY) for p in parameters if p.name != "self"]
        yield f"{name}({', '.join(names)})"
    else:
        yield name


def test_the_public_names_are_those_that_were_promised():
    """A line of public_api.txt may be added, or gain an optional argument. None may go."""
    found = [line for name in pybid.__all__ for line in describe(name, getattr(pybid, name))]
    assert found == (ROOT / "tests/public_api.txt").read_text().splitlines()
    assert all(getattr(pybid, name).__doc__ for name in pybid.__all__ if not name.isupper())
