"""Runs the callers and the small search against a server with a small heap, and judges what came of it."""

import http.client
import itertools
import re
import sys
import tempfile
import threading
import time
from collections import Counter, defaultdict
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

from catalogue import Request, list_requests
from inputs import Inputs, store_graphs
from server import Reply, Server, read_defaults, serve

HEAP = 768 << 20
CALLERS = 12
BUSY = 429
REFUSALS = {413, BUSY, 504}
RETRY_AFTER = 1
SLOWEST_P99 = 0.25
SEARCH_INTERVAL = 0.05


class Callers:
    """They take the requests in turn. One that is told to try again does so, until some request of its kind has been answered."""

    def __init__(self, server: Server, requests: list[Request], end: float) -> None:
        self._server = server
        self._end = end
        self._lock = threading.Lock()
        self._turns = itertools.cycle(mix(requests))
        self.statuses: defaultdict[Request, Counter[int]] = defaultdict(Counter)
        self.answered_kinds: set[str] = set()
        self.faults: list[str] = []

    def call(self) -> None:
        while self._goes_on():
            with self._lock:
                request = next(self._turns)
            while self._send(request) == BUSY and not request.refused_by and request.kind not in self.answered_kinds and self._goes_on():
                time.sleep(RETRY_AFTER)

    def _goes_on(self) -> bool:
        return time.monotonic() < self._end and self._server.process.poll() is None

    def _send(self, request: Request) -> int | None:
        try:
            reply = self._server.send(request.route, request.body, request.read_for)
        except (OSError, http.client.HTTPException) as error:
            self.faults.append(f"{request.kind}, {request.title}: {error!r}")
            return None
        with self._lock:
            self.statuses[request][reply.status] += 1
        if reply.status < 300:
            self.answered_kinds.add(request.kind)
        if fault := find_fault(request, reply):
            self.faults.append(f"{request.kind}, {request.title}: {fault}")
        return reply.status


def mix(requests: list[Request]) -> list[Request]:
    """The first request of each kind, then the second of each, and so on, so that even a short run has all kinds."""
    by_kind: defaultdict[str, list[Request]] = defaultdict(list)
    for request in requests:
        by_kind[request.kind].append(request)
    return [request for row in itertools.zip_longest(*by_kind.values()) for request in row if request]


def find_fault(request: Request, reply: Reply) -> str | None:
    text = reply.start[:500].decode(errors="replace")
    if reply.status in REFUSALS:
        names_limit = reply.status != 413 or (request.refused_by or "limit") in text
        return None if names_limit else f"the refusal does not name its limit: {text}"
    if reply.status >= 300:
        return f"{reply.status} {text}"
    if request.refused_by:
        return "it passes a limit, and was not refused"
    if b'"code":"internal"' in reply.start + reply.end or b'\n{"error":' in reply.end:
        return f"the answer has an error: {reply.end[-300:].decode(errors='replace')}"
    return None


def search_meanwhile(port: int, seconds: float) -> tuple[list[float], list[str]]:
    """Runs in a process of its own, so that the callers' threads do not delay it. Returns the times, and the answers that were not the first one."""
    connection = http.client.HTTPConnection("127.0.0.1", port, timeout=60)
    times: list[float] = []
    answers: list[str] = []
    end = time.monotonic() + seconds
    while (began := time.monotonic()) < end:
        try:
            connection.request("POST", "/v1/graphs/small/local", b'{"seeds":["1"]}')
            response = connection.getresponse()
            answers.append(f"{response.status} {response.read().decode()}")
        except (OSError, http.client.HTTPException) as error:
            return times, [repr(error)]
        times.append(time.monotonic() - began)
        time.sleep(max(0, SEARCH_INTERVAL - times[-1]))
    return times, sorted({answer for answer in answers if answer != answers[0] or not answer.startswith("200")})


def press(server: Server, requests: list[Request], seconds: float) -> list[str]:
    """Prints what happened, and returns the faults."""
    server.json("POST /v1/graphs/small/local", b'{"seeds":["1"]}')
    callers = Callers(server, requests, time.monotonic() + seconds)
    with ProcessPoolExecutor(1) as searcher, ThreadPoolExecutor(CALLERS) as threads:
        searches = searcher.submit(search_meanwhile, server.port, seconds)
        for caller in [threads.submit(callers.call) for _ in range(CALLERS)]:
            caller.result()
        times, wrong_answers = searches.result()

    for request in dict.fromkeys(requests):
        counts = ", ".join(f"{count} × {status}" for status, count in sorted(callers.statuses[request].items()))
        print(f"{request.kind:16} {request.title:42} {counts or 'not sent'}")
    times = sorted(times) or [float("inf")]
    median, p99 = times[len(times) // 2], times[len(times) * 99 // 100]
    print(f"The small search, {len(times)} times: median {median * 1000:.0f} ms, p99 {p99 * 1000:.0f} ms, slowest {times[-1] * 1000:.0f} ms.")
    print(f"The server's peak resident memory: {server.peak_memory()}.")

    faults = callers.faults + [f"the small search: {answer}" for answer in wrong_answers]
    faults += [f"no {kind} was answered" for kind in sorted({request.kind for request in requests} - callers.answered_kinds)]
    faults += [f"the log has: {line[:300]}" for line in re.findall(r".*(?:OutOfMemory|out of memory).*", server.log.read_text())]
    if p99 >= SLOWEST_P99:
        faults.append(f"the small search's p99 is not under {SLOWEST_P99 * 1000:.0f} ms")
    if server.process.poll() is not None:
        faults.append(f"the server ended with {server.process.returncode}")
    return faults


def main(minutes: float, coterie: str) -> int:
    limits = read_defaults(coterie, HEAP)
    log = Path("artifacts/pressure.log")
    log.parent.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory(prefix="coterie-pressure-") as folder:
        data, inputs = Path(folder, "data"), Inputs(Path(folder))

        # The small heap would refuse some of the jobs whose results it is then asked for.
        print("Storing the graphs and results, and writing the requests.", flush=True)
        with serve(coterie, data, log, None) as server:
            requests = list_requests(server, inputs, limits, store_graphs(server, inputs, limits["--max-name"]))

        print(f"Sending {len(requests)} requests in turn from {CALLERS} callers for {minutes:g} minutes.", flush=True)
        with serve(coterie, data, log, HEAP) as server:
            faults = press(server, requests, 60 * minutes)

    for fault in faults:
        print("FAULT:", fault, file=sys.stderr)
    print(f"{'Failed' if faults else 'Passed'}. The server's log is {log}.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main(float(sys.argv[1]), sys.argv[2]))
