"""Each engine's own command-line client, and its dump program."""

import shutil
import subprocess
from contextlib import closing

from pybid.db.url import SqliteUrl, parse_url
from tests.support.servers import find_mysql, find_program, open_mysql


def client_command(url, *, dump=False):
    """The command line of the engine's own client, or of its dump program, on a database."""
    parts = parse_url(url)
    if isinstance(parts, SqliteUrl):
        return [find_program("sqlite3"), str(parts.path), *[".dump"] * dump]
    with closing(open_mysql(url)) as connection:
        is_mariadb = "MariaDB" in connection.get_server_info()
    if is_mariadb:
        program = find_program("mariadb-dump" if dump else "mariadb")
    else:
        name = "mysqldump" if dump else "mysql"
        program = shutil.which(name, path=find_mysql()) or find_program(name)
    host, port = parts.hosts[0]
    where = [f"-S{parts.unix_socket}"] if parts.unix_socket else [f"-h{host}", f"-P{port}"]
    login = [f"-u{parts.user}", *[f"--password={parts.password}"] * bool(parts.password)]
    return [program, "--no-defaults", *where, *login, parts.database]


def run_client(url, script=None, *, dump_options=None):
    """Feed a script to the engine's own client, or dump with options. Fail if it complains."""
    command = [*client_command(url, dump=dump_options is not None), *(dump_options or ())]
    done = subprocess.run(command, input=script, capture_output=True, text=True)
    complaints = [line for line in done.stderr.splitlines() if "Using a password" not in line]
    assert (done.returncode, complaints) == (0, [])
    return done.stdout
