"""The examples in the README and the docs run as written, and the docs name real things."""

import re
import shlex
import shutil
from contextlib import closing
from pathlib import Path

import pytest
from click.testing import CliRunner

import pybid
from pybid.cli.main import main
from pybid.db.admin.guards import defined_guards
from tests.cli.test_commands import commands
from tests.schema.test_leave_guards import LEAVE_GUARDS
from tests.support.engines import on_sqlite
from tests.support.raw import RawSql

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
BLOCK = re.compile(r"^```(python|console|sql)\n(.*?)^```", re.DOTALL | re.MULTILINE)


def run_console(block):
    """Run each `$ pybid` line. Each line shown after it must be in its output; ... is anything."""
    for example in re.split(r"^\$ ", block.replace("\\\n", " "), flags=re.MULTILINE)[1:]:
        line, *shown = example.splitlines()
        line, _, target = line.partition(" > ")
        program, *words = shlex.split(line, comments=True)
        assert program == "pybid"
        result = CliRunner().invoke(main, words, catch_exceptions=False)
        assert result.exit_code == (1 if "# refused" in line else 0), f"{line}\n{result.output}"
        if target:
            Path(target).write_text(result.stdout)
        for expected in shown:
            pattern = ".*".join(re.escape(part) for part in " ".join(expected.split()).split("..."))
            assert re.search(pattern, " ".join(result.output.split())), result.output


@pytest.mark.parametrize(
    "page", [p for p in PAGES if BLOCK.search(p.read_text())], ids=lambda p: p.name
)
def test_the_examples_run(page, tmp_path, monkeypatch):
    for folder in ("examples", "docs"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("PYBID_DB", raising=False)
    monkeypatch.setenv("PYBID_ACTOR", "rep")
    names = {}
    for language, block in BLOCK.findall(page.read_text()):
        if language == "python":
            exec(block, names)
        elif language == "sql":
            with closing(RawSql("pybid.db")) as raw:
                assert raw.execute(block)
        else:
            run_console(block)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), flags=re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def test_every_link_leads_somewhere():
    links = [
        (page.name, page.parent / (file or page.name), anchor)
        for page in PAGES
        for file, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text())
    ]
    assert len(links) > 10
    assert [(page, to) for page, to, _ in links if not to.exists()] == []
    assert [(page, at) for page, to, at in links if at and at not in anchors(to)] == []


def test_the_readme_lists_every_page():
    readme, *pages = PAGES
    assert [p.name for p in pages if f"](docs/{p.name}) |" not in readme.read_text()] == []


@on_sqlite
def test_every_table_view_operation_and_event_is_documented(raw_sql):
    text = "".join(page.read_text() for page in ROOT.glob("docs/schema*.md"))
    names = raw_sql.execute(
        "SELECT name FROM sqlite_master WHERE type IN ('table', 'view')"
        " UNION SELECT operation FROM lifecycle_permissions"
        " UNION SELECT code FROM audit_event_types"
    )
    not_listed = ("sqlite_", "_", "yoyo_", "BidYearTransitionedTo")
    assert [n for (n,) in names if f"`{n}`" not in text and not n.startswith(not_listed)] == []


def test_every_public_name_command_and_guard_is_documented():
    def missing(page, names):
        text = (ROOT / "docs" / page).read_text()
        return [name for name in names if not re.search(rf"{name}\b", text)]

    shared = r"^\w+_(?=insert_needs_event|no_update|no_delete)"  # every leave table has these
    guards = {
        re.sub(
            r"^canonical_(area_membership|eligibility|bid_\w+?|crew)_(?=insert|no|update|keys)",
            "",
            re.sub(shared, "", g) if g in LEAVE_GUARDS else g,
        )
        for g in defined_guards("sqlite")
    }
    assert missing("python.md", pybid.__all__) == []
    assert missing("commands.md", (f"pybid {name}" for name, _ in commands())) == []
    assert set(missing("schema.md", guards)) & set(missing("schema-leave.md", guards)) == set()
