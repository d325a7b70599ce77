import uuid
from urllib.parse import quote, urlsplit

import pytest

from pybid.db.url import parse_url


@pytest.fixture
def account(request, server):
    """Makes a MySQL account with these rights on a database, and gives its URL."""
    users = []

    def account(rights=None, *, url=None, password="invented"):
        url = url or request.getfixturevalue("url")
        user = f"pybid_{uuid.uuid4().hex[:10]}"
        users.append(user)
        server.execute(f"CREATE USER {user} IDENTIFIED BY '{password}'")
        if rights:
            server.execute(f"GRANT {rights} ON {parse_url(url).database}.* TO {user}")
        parts = urlsplit(url)
        login = f"{user}:{quote(password, safe='')}@{parts.netloc.rpartition('@')[2]}"
        return parts._replace(netloc=login).geturl()

    yield account
    for user in users:
        server.execute(f"DROP USER {user}")
