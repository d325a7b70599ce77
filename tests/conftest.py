"""One suite for three engines: a test that takes a database runs once on each."""

import json
import os
import shlex
import shutil
from contextlib import ExitStack, closing
from itertools import count

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

import pybid
from pybid.cli.main import main
from tests.support import servers
from tests.support.raw import RawSql
from tests.support.reuse import ReusedDatabase
from tests.support.years import make_year

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
# Hypothesis also draws from the literals of whichever modules are loaded, so a seed alone would
# give other examples when other tests had run first.
providers._get_local_constants = providers.Constants


def pytest_terminal_summary(terminalreporter):
    for engine, kind in servers.KINDS.items():
        if not servers.is_available(engine):
            terminalreporter.write_line(kind.HOW_TO_GET_ONE)


@pytest.fixture(scope="session")
def require():
    """Skip a test whose server or program is missing; in CI, fail it."""

    def require(present, why):
        if not present:
            (pytest.fail if os.environ.get("PYBID_TEST_REQUIRE_ENGINES") else pytest.skip)(why)

    return require


def _shared_server(engine, require, *options, **more):
    kind = servers.KINDS[engine]
    require(servers.is_available(engine), kind.HOW_TO_GET_ONE)
    with servers.any_server(engine, *kind.NO_WAIT_FOR_DISK, *options, **more) as server:
        yield server


@pytest.fixture(scope="session")
def mariadb_server(require):
    # With these two, MariaDB 10.11's use of freed memory in a trigger crashes every time.
    option, environment = "--query-prealloc-size=1024", {"MALLOC_PERTURB_": "165"}
    yield from _shared_server("mariadb", require, option, environment=environment)


@pytest.fixture(scope="session")
def mysql_server(require):
    yield from _shared_server("mysql", require)


@pytest.fixture(params=["sqlite", "mariadb", "mysql"])
def engine(request):
    return request.param


@pytest.fixture
def dialect(engine):
    """The folder of the engine's SQL: MariaDB runs MySQL's."""
    return "sqlite" if engine == "sqlite" else "mysql"


@pytest.fixture
def server(engine, request):
    return request.getfixturevalue(f"{engine}_server")


@pytest.fixture
def new_url(request, tmp_path):
    """Makes the URL of an empty database on the engine that it is given."""
    numbers = count()
    with ExitStack() as stack:

        def new_url(engine):
            if engine == "sqlite":
                return f"sqlite:///{tmp_path}/{next(numbers)}.db"
            return stack.enter_context(request.getfixturevalue(f"{engine}_server").database())

        yield new_url


@pytest.fixture
def empty_url(engine, new_url):
    """An empty database."""
    return new_url(engine)


@pytest.fixture(scope="session")
def sqlite_template(tmp_path_factory):
    path = tmp_path_factory.mktemp("template") / "template.db"
    pybid.migrate(path)
    return path


@pytest.fixture(scope="session")
def reused_mariadb(mariadb_server):
    with closing(ReusedDatabase(mariadb_server)) as reused:
        yield reused


@pytest.fixture(scope="session")
def reused_mysql(mysql_server):
    with closing(ReusedDatabase(mysql_server)) as reused:
        yield reused


@pytest.fixture
def url(engine, request, sqlite_template, tmp_path):
    """A migrated database with no years."""
    if engine == "sqlite":
        return f"sqlite:///{shutil.copy(sqlite_template, tmp_path / 'bids.db')}"
    return request.getfixturevalue(f"reused_{engine}").fresh_url()


@pytest.fixture
def db(url):
    with pybid.connect(url, actor="rep") as db:
        yield db


@pytest.fixture
def raw_sql(url):
    with closing(RawSql(url)) as raw_sql:
        yield raw_sql


@pytest.fixture
def year(db):
    """A Draft year with the six PEOPLE."""
    return make_year(db)


@pytest.fixture
def locked_year(year):
    return year.advance("Canonicalized")


@pytest.fixture
def scheduled_year(year):
    """Canonicalized, with its order and windows."""
    return year.schedule()


@pytest.fixture
def cli(url):
    """Runs `pybid` on the test's database: `cli("roster 2027")`, or with a list of arguments.

    It checks the exit status, and returns click's result; with --json, its `data` is the output.
    """

    def cli(line, *more, status=0):
        words = [*(shlex.split(line) if isinstance(line, str) else line), *more]
        env = {"PYBID_DB": url, "PYBID_ACTOR": "rep"}
        result = CliRunner().invoke(main, list(map(str, words)), env=env, catch_exceptions=False)
        assert result.exit_code == status, result.output
        result.data = json.loads(result.stdout) if "--json" in words and result.stdout else None
        return result

    return cli
