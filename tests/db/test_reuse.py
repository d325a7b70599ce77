"""The tests share a server's database, so none may inherit what another did to it."""

from contextlib import closing

import pytest

from tests.support.engines import on_servers
from tests.support.raw import RawSql
from tests.support.years import make_year

pytestmark = on_servers


@pytest.fixture
def reused(engine, request):
    return request.getfixturevalue(f"reused_{engine}")


def test_a_database_whose_schema_is_whole_is_emptied_and_kept(reused, url, db, raw_sql):
    empty = raw_sql.dump()
    make_year(db).schedule()
    raw_sql.execute("CREATE TABLE passing (id INT PRIMARY KEY)")
    raw_sql.execute("DROP TABLE passing")
    assert reused.fresh_url() == url
    assert raw_sql.dump() == empty


def test_a_database_with_a_replaced_view_is_not(reused, url):
    with closing(RawSql(url)) as raw:
        raw.execute("CREATE OR REPLACE VIEW effective_crew AS SELECT 1 AS crew")
    assert reused.fresh_url() != url
