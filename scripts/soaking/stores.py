"""Two Redis servers, one the replica of the other, and a Sentinel. They listen on the bridge of the silos."""

import shutil
import subprocess
import time
from pathlib import Path

from calls import wait_until
from hosts import HUB, SENTINEL_PORT, SERVICE


def ask(port: int, *command: object) -> str:
    words = ["redis-cli", "-h", HUB, "-p", str(port), *map(str, command)]
    return subprocess.run(words, check=False, capture_output=True, text=True).stdout


class Server:
    def __init__(self, port: int, folder: Path, primary: "Server | None") -> None:
        self.port = port
        self.folder = folder / f"redis-{port}"
        self._log = folder.resolve() / f"redis-{port}.log"
        self.start(primary)

    def start(self, primary: "Server | None") -> None:
        self.folder.mkdir(exist_ok=True)
        settings = f"--bind {HUB} --port {self.port} --protected-mode no --appendonly yes --appendfsync always --repl-diskless-sync-delay 0"
        role = ["--replicaof", HUB, str(primary.port)] if primary else []
        self._process = subprocess.Popen(["redis-server", *settings.split(), *role, "--save", "", "--dir", self.folder, "--logfile", self._log])

    def kill(self) -> None:
        self._process.kill()
        self._process.wait()

    def is_primary(self) -> bool:
        return ask(self.port, "role").startswith("master")

    def used_bytes(self) -> int:
        """Zero while it is down."""
        facts = ask(self.port, "info", "memory").partition("used_memory:")[2].split()
        return int(facts[0]) if facts else 0


class Stores:
    def __init__(self, folder: Path) -> None:
        first = Server(6379, folder, None)
        self._servers = [first, Server(6380, folder, first)]
        self._snapshot = folder / "snapshot.rdb"
        settings = folder / "sentinel.conf"
        settings.write_text(
            f"bind {HUB}\nport {SENTINEL_PORT}\nlogfile {(folder / 'sentinel.log').resolve()}\nsentinel monitor {SERVICE} {HUB} {first.port} 1\n"
            f"sentinel down-after-milliseconds {SERVICE} 5000\nsentinel failover-timeout {SERVICE} 10000\n"
        )
        wait_until(lambda: "state=online" in ask(first.port, "info", "replication"), "Redis has a replica")
        subprocess.Popen(["redis-server", settings, "--sentinel"])

    def settle(self) -> tuple[Server, Server]:
        """The primary and its replica, once Sentinel knows both and could fail over."""
        wait_until(self._is_settled, "Sentinel knows the primary and its replica")
        first, second = self._servers
        return (first, second) if first.is_primary() else (second, first)

    def megabytes(self) -> float:
        return max(server.used_bytes() for server in self._servers) / 1e6

    def take_snapshot(self) -> None:
        primary, _ = self.settle()
        wait_until(lambda: ask(primary.port, "save").strip() == "OK", "Redis has saved a snapshot")
        shutil.copy(primary.folder / "dump.rdb", self._snapshot)

    def lose(self, primary: Server, replica: Server, keep_snapshot: bool) -> float:
        """Both servers die with their files, and start again from the snapshot or from nothing. Returns the moment of that start."""
        for server in (primary, replica):
            server.kill()
            shutil.rmtree(server.folder)
        time.sleep(2)
        if keep_snapshot:
            # An append-only file may begin with a snapshot, and so be only that.
            primary.folder.mkdir()
            shutil.copy(self._snapshot, primary.folder / "appendonly.aof")
        restarted = time.monotonic()
        primary.start(None)
        replica.start(primary)
        return restarted

    def _is_settled(self) -> bool:
        primaries = [server for server in self._servers if server.is_primary()]
        named = ask(SENTINEL_PORT, "sentinel", "get-master-addr-by-name", SERVICE).split()
        facts = ask(SENTINEL_PORT, "sentinel", "master", SERVICE).split()
        replicas = ask(SENTINEL_PORT, "sentinel", "replicas", SERVICE).split()
        return (
            len(primaries) == 1
            and named == [HUB, str(primaries[0].port)]
            and "state=online" in ask(primaries[0].port, "info", "replication")
            and facts[facts.index("flags") + 1] == "master"
            and "ok" in replicas
            and replicas[replicas.index("flags") + 1] == "slave"
        )
