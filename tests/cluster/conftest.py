"""Three Galera nodes on loopback."""

from contextlib import ExitStack
from pathlib import Path

import pymysql
import pytest

from tests.support import servers

PROVIDERS = [
    Path(f"/usr/{lib}/{name}/libgalera_smm.so")
    for lib in ("lib", "lib64")
    for name in ("galera", "galera-4")
]


class Node(servers.Mariadb):
    def __init__(self, provider, group_port, group):
        super().__init__()
        addresses = (
            f"gmcast.listen_addr=tcp://127.0.0.1:{group_port}",
            f"ist.recv_addr=127.0.0.1:{servers.free_port()}",
        )
        self.options = (
            "--binlog-format=ROW",
            "--innodb-autoinc-lock-mode=2",
            "--wsrep-on",
            f"--wsrep-provider={provider}",
            f"--wsrep-provider-options={';'.join(addresses)};gcache.size=32M",
            "--wsrep-cluster-address=gcomm://" + ",".join(f"127.0.0.1:{port}" for port in group),
            f"--wsrep-node-name=node-{group_port}",
            f"--wsrep-node-address=127.0.0.1:{group_port}",
            "--wsrep-sst-method=rsync",
            f"--wsrep-sst-receive-address=127.0.0.1:{servers.free_port()}",
            *(["--wsrep-new-cluster"] if group_port == group[0] else []),
        )

    def is_ready(self):
        try:
            return self.execute("SHOW STATUS LIKE 'wsrep_local_state_comment'")[0][1] == "Synced"
        except pymysql.MySQLError:
            return False


@pytest.fixture(scope="module")
def nodes():
    provider = next((path for path in PROVIDERS if path.exists()), None)
    if not (provider and servers.Mariadb.is_installed() and servers.find_program("rsync")):
        pytest.fail("The cluster needs: apt install mariadb-server galera-4 rsync")
    group = [servers.free_port() for _ in range(3)]
    with ExitStack() as stack:
        yield [stack.enter_context(Node(provider, port, group)) for port in group]
