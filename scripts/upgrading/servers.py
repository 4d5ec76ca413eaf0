"""Redis and Coterie servers on loopback."""

import os
import socket
import subprocess
import urllib.request
from pathlib import Path

from calls import wait_until
from hosts import KEY

PATIENCE = 180

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return int(probe.getsockname()[1])


class Redis:
    def __init__(self, folder: Path) -> None:
        self._port = free_port()
        self.address = f"127.0.0.1:{self._port}"
        settings = f"--bind 127.0.0.1 --port {self._port} --appendonly yes --appendfsync always --logfile redis.log"
        self._process = subprocess.Popen(["redis-server", *settings.split(), "--save", "", "--dir", folder])

    def listens(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self._port)) == 0

    def close(self) -> None:
        self._process.kill()
        self._process.wait()


class Server:
    """Keeps its address and its log from one build to the next."""

    def __init__(self, log: Path, *settings: str) -> None:
        self.url = f"http://127.0.0.1:{free_port()}"
        self._log = log
        self._settings = settings
        self._process: subprocess.Popen[bytes] | None = None

    def start(self, product: Path) -> None:
        with self._log.open("ab") as log:
            command = [str(product), "serve", "--urls", self.url, *self._settings]
            self._process = subprocess.Popen(command, stderr=log, env={**os.environ, "COTERIE_API_KEY": KEY})
        wait_until(self._is_ready, f"the server of {self._log} is ready")

    def stop(self) -> int:
        """Lets it drain, and returns its exit code."""
        assert self._process is not None
        self._process.terminate()
        return self._process.wait(PATIENCE)

    def close(self) -> None:
        if self._process is not None:
            self._process.kill()
            self._process.wait()

    def _is_ready(self) -> bool:
        if self._process is None or self._process.poll() is not None:
            raise RuntimeError(f"A server ended at its start; see {self._log}.")
        try:
            with _direct.open(f"{self.url}/health/ready", timeout=5):
                return True
        except OSError:
            return False
