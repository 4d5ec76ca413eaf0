"""Silos, each in a network namespace of its own, on a bridge that also has Redis and the callers."""

import os
import signal
import subprocess
import time
from pathlib import Path

HUB = "10.73.0.1"
SENTINEL_PORT = 26379
SERVICE = "store"
REDIS = f"{HUB}:{SENTINEL_PORT},serviceName={SERVICE}"
KEY = "soak"
NOBODY = "02:00:00:00:00:ff"


def run(*command: str) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def start_hub() -> None:
    for words in ("link set lo up", "link add hub type bridge", f"address add {HUB}/24 dev hub", "link set hub up"):
        run("ip", *words.split())


class Silo:
    def __init__(self, number: int, product: str, folder: Path, variables: dict[str, str]) -> None:
        self.address = f"10.73.0.{10 + number}"
        self.url = f"http://{self.address}:7311"
        self.starts = 0
        self._product = product
        self._variables = {**os.environ, "COTERIE_API_KEY": KEY, "COTERIE_REDIS": REDIS, **variables}
        self._log = folder / f"silo-{number}.log"
        self._holder = subprocess.Popen(["unshare", "--net", "sleep", "infinity"])
        while os.readlink(f"/proc/{self._holder.pid}/ns/net") == os.readlink("/proc/self/ns/net"):
            time.sleep(0.01)
        run("ip", *f"link add port{number} type veth peer name wire netns {self._holder.pid}".split())
        run("ip", *f"link set port{number} master hub up".split())
        for words in ("link set lo up", f"address add {self.address}/24 dev wire", "link set wire up"):
            self._ip(words)
        self._process = self._start()

    def keep_alive(self) -> None:
        """As an orchestrator would. A silo that learns that it was voted dead ends by itself."""
        if self._process.poll() is not None:
            self._process = self._start()

    def megabytes(self) -> float:
        return int(Path(f"/proc/{self._process.pid}/statm").read_text().split()[1]) * os.sysconf("SC_PAGE_SIZE") / 1e6

    def kill(self) -> None:
        self._process.kill()

    def pause(self, seconds: float) -> None:
        self._process.send_signal(signal.SIGSTOP)
        time.sleep(seconds)
        self._process.send_signal(signal.SIGCONT)

    def cut_off(self, others: list["Silo"], seconds: float) -> None:
        """Packets to and from the other silos vanish. Callers and Redis still reach it, so for a while it believes that it is a member."""
        pairs = [pair for other in others for pair in ((self, other), (other, self))]
        for sender, receiver in pairs:
            sender._ip(f"neighbour replace {receiver.address} lladdr {NOBODY} dev wire nud permanent")
        time.sleep(seconds)
        for sender, receiver in pairs:
            sender._ip(f"neighbour delete {receiver.address} dev wire")

    def _inside(self) -> list[str]:
        return ["nsenter", "--target", str(self._holder.pid), "--net"]

    def _ip(self, words: str) -> None:
        run(*self._inside(), "ip", *words.split())

    def _start(self) -> "subprocess.Popen[bytes]":
        self.starts += 1
        settings = f"--urls {self.url} --silo-address {self.address} --cache-size 64MB --keep-versions 50"
        with self._log.open("ab") as log:
            return subprocess.Popen([*self._inside(), self._product, "serve", *settings.split()], stderr=log, env=self._variables)
