"""Requests that go on through faults, and the count of what happened."""

import http.client
import json
import random
import sys
import threading
import time
import urllib.error
import urllib.request
import uuid
from collections import Counter
from collections.abc import Callable
from typing import Any

from hosts import KEY

PATIENCE = 300
TRY_AGAIN = {429, 503, 504}

counts: Counter[str] = Counter()
mistakes: list[str] = []
_counting = threading.Lock()
_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def count(what: str, times: int = 1) -> None:
    with _counting:
        counts[what] += times


def check(holds: bool, what: str) -> None:
    if not holds:
        mistakes.append(what)
        print(time.strftime("%T"), "WRONG:", what, file=sys.stderr, flush=True)


def wait_until(holds: Callable[[], bool], what: str, seconds: float = 120) -> None:
    end = time.monotonic() + seconds
    while not holds():
        if time.monotonic() > end:
            raise RuntimeError(f"Gave up after {seconds} s of waiting until {what}.")
        time.sleep(0.2)


class Refused(RuntimeError):
    def __init__(self, status: int, text: str) -> None:
        super().__init__(text)
        self.status = status


class Api:
    def __init__(self, urls: list[str]) -> None:
        self._urls = urls

    def json(self, route: str, body: Any = None, missing: Any = None) -> Any:
        """If something is given for what is missing, it stands for the answer 404."""
        try:
            return json.loads(self.text(route, body) or "null")
        except Refused as refusal:
            if refusal.status != 404 or missing is None:
                raise
            return missing

    def delete(self, path: str) -> None:
        """A loss may have been first."""
        self.json(f"DELETE {path}", missing=True)

    def text(self, route: str, body: Any = None, try_again: Callable[[str], bool] = lambda _: True) -> str:
        """Tries any silo until one answers in full. The idempotency key stays the same, so a write must be applied once."""
        method, path = route.split(" ")
        data = body if body is None or isinstance(body, bytes) else json.dumps(body).encode()
        headers = {"Authorization": f"Bearer {KEY}", "Idempotency-Key": uuid.uuid4().hex}
        end = time.monotonic() + PATIENCE
        while time.monotonic() < end:
            try:
                with _direct.open(urllib.request.Request(f"{random.choice(self._urls)}/v1/{path}", data, headers, method=method), timeout=30) as response:
                    answer: str = response.read().decode()
                if '"error":{"code":"unavailable"' not in answer and '"error":{"code":"timeout"' not in answer:
                    return answer
            except urllib.error.HTTPError as error:
                problem = error.read().decode()
                if error.code not in TRY_AGAIN or not try_again(problem):
                    raise Refused(error.code, f"{route}: {problem}") from None
            except (OSError, http.client.HTTPException):
                pass
            count("requests sent again")
            time.sleep(0.2)
        raise RuntimeError(f"{route}: no answer in {PATIENCE} s")
