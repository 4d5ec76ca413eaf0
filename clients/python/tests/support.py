"""Graphs and helpers that several test modules share."""

import contextlib
import http.client
import http.server
import threading
import time
from collections.abc import Callable, Hashable, Iterator, Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pytest

import coterie

PACKAGE = Path(__file__).resolve().parent.parent
ROOT = PACKAGE.parent.parent
SAMPLES = ROOT / "samples"

LETTERS = list("abcdef")


def triangles(vertices: Sequence[Hashable] = LETTERS) -> list[tuple[Hashable, Hashable]]:
    """Two triangles with an edge between them. The best partition has the first three vertices and the last three, at Q = 5/14."""
    return [(vertices[one], vertices[other]) for one, other in [(0, 1), (1, 2), (0, 2), (3, 4), (4, 5), (3, 5), (2, 3)]]


def frame_of(vertices: Sequence[Hashable] = LETTERS, **columns: Any) -> pd.DataFrame:
    return pd.DataFrame(triangles(vertices), columns=["source", "target"]).assign(**columns)


def assert_triangles(result: coterie.Result, vertices: Sequence[Hashable], alone: Sequence[Hashable] = ()) -> None:
    """Checks the communities, and the order and the types of the vertices."""
    expected = [*vertices, *alone]
    assert [(type(vertex), vertex) for vertex in result.labels.index.tolist()] == [(type(vertex), vertex) for vertex in expected]
    assert result.labels.factorize()[0].tolist() == [0, 0, 0, 1, 1, 1, *range(2, 2 + len(alone))]
    assert result.modularity == pytest.approx(5 / 14)


def eventually(condition: Callable[[], bool]) -> None:
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline, "The condition never came true."
        time.sleep(0.01)


@contextlib.contextmanager
def refused(code: str, words: str) -> Iterator[None]:
    """Expects one exception, with no other in its traceback."""
    with pytest.raises(coterie.CoterieError) as caught:
        yield
    error = caught.value
    assert (error.code, words in str(error)) == (code, True), str(error)
    assert error.__cause__ is None and (error.__context__ is None or error.__suppress_context__)


Fault = Callable[[bytes], bytes | None]
"""Takes the server's answer, and gives as much of it as arrives before the connection breaks. None is a 503 from a proxy."""


class Relay(http.server.ThreadingHTTPServer):
    """Stands between the package and a real server, and spoils chosen answers after the server has acted on their requests."""

    def __init__(self, target: str, key: str) -> None:
        super().__init__(("127.0.0.1", 0), _RelayHandler)
        self.target = target
        self.faults: dict[str, list[Fault]] = {}
        """For the requests whose path ends so."""
        self.requests: list[str] = []
        threading.Thread(target=self.serve_forever, args=[0.01], daemon=True).start()
        self.client = coterie.connect(f"http://127.0.0.1:{self.server_port}", key)

    def __exit__(self, *error: object) -> None:
        self.shutdown()
        self.server_close()


class _RelayHandler(http.server.BaseHTTPRequestHandler):
    server: Relay

    def relay(self) -> None:
        with contextlib.closing(http.client.HTTPConnection(self.server.target.removeprefix("http://"))) as connection:
            connection.request(self.command, self.path, self.rfile.read(int(self.headers["Content-Length"])), dict(self.headers))
            response = connection.getresponse()
            whole = response.read()
        request = f"{self.command} {self.path.partition('?')[0]}"
        self.server.requests.append(request)
        faults = next((faults for end, faults in self.server.faults.items() if request.endswith(end) and faults), None)
        sent = faults.pop(0)(whole) if faults else whole
        with contextlib.suppress(ConnectionError):
            self.send_response(503 if sent is None else response.status)
            self.send_header("Content-Length", str(0 if sent is None else len(whole)))
            self.end_headers()
            self.wfile.write(sent or b"")

    do_GET = do_PUT = do_POST = do_DELETE = relay

    def log_message(self, format: str, *args: Any) -> None:
        pass
