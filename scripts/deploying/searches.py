"""Searches through a service, each sent once, as by a caller that never tries again."""

import contextlib
import http.client
import json
import random
import threading
import time
from collections import Counter

from calls import check
from hosts import KEY
from plane import ControlPlane

SEEDS = range(1, 35)


def search(address: str, seed: int, key: str = KEY) -> list[str]:
    # Packets to a lost pod vanish, and waiting long for it would hide what the others do meanwhile.
    with contextlib.closing(http.client.HTTPConnection(address, 7311, timeout=2)) as connection:
        connection.connect()
        connection.sock.settimeout(60)
        connection.request("POST", "/v1/graphs/club/local", json.dumps({"seeds": [str(seed)], "version": 1}), {"Authorization": f"Bearer {key}"})
        answer = connection.getresponse()
        if answer.status != 200:
            raise OSError(f"{answer.status}: {answer.read().decode()}")
        return list(json.load(answer)["members"])


class Searches:
    def __init__(self, plane: ControlPlane) -> None:
        self.answered = 0
        self.slowest = 0.0

        # By the pod that was asked.
        self.failures: Counter[str] = Counter()
        self._plane = plane
        self._expected = {seed: search(next(iter(plane.endpoints("coterie").values())), seed) for seed in SEEDS}
        self._stop = threading.Event()
        self._thread = threading.Thread(target=self._run, daemon=True)

    def __enter__(self) -> "Searches":
        self._thread.start()
        return self

    def __exit__(self, *_: object) -> None:
        self._stop.set()
        self._thread.join()

    def _run(self) -> None:
        while not self._stop.is_set():
            # A load balancer, too, learns of a change a little late.
            endpoints = list(self._plane.endpoints("coterie").items())
            end = time.monotonic() + 1
            while time.monotonic() < end:
                self._ask(*random.choice(endpoints or [("no pod", "127.0.0.1")]))
                time.sleep(0.03)

    def _ask(self, pod: str, address: str) -> None:
        seed = random.choice(SEEDS)
        start = time.monotonic()
        try:
            check(search(address, seed) == self._expected[seed], f"{pod} gave another answer for {seed}")
            self.answered += 1
            self.slowest = max(self.slowest, time.monotonic() - start)
        except (OSError, http.client.HTTPException):
            self.failures[pod] += 1
