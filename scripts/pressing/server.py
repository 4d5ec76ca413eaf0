"""One server on loopback, and single requests to it."""

import contextlib
import http.client
import json
import os
import re
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

LONGEST_SILENCE = 180
START_PATIENCE = 120
PIECE = 1 << 20


@dataclass(frozen=True)
class Reply:
    status: int
    start: bytes  # Up to a megabyte of the body.
    end: bytes  # Its last few kilobytes.


@dataclass(frozen=True)
class Server:
    process: subprocess.Popen[bytes]
    port: int
    log: Path

    def send(self, route: str, body: bytes | Path | None = None, read_for: float | None = None) -> Reply:
        """Reads the whole answer, or hangs up after read_for seconds of it. An answer that is cut off raises an error."""
        method, path = route.split(" ")
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=LONGEST_SILENCE, blocksize=PIECE)) as connection:
            # A server that refuses a body early may stop reading it, and its answer is still there to be read.
            with contextlib.suppress(BrokenPipeError, ConnectionResetError):
                if isinstance(body, Path):
                    with body.open("rb") as file:
                        connection.request(method, path, file, {"Content-Length": str(body.stat().st_size)})
                else:
                    connection.request(method, path, body)
            response = connection.getresponse()
            began = time.monotonic()
            start = end = b""
            while piece := response.read1(PIECE):
                start += piece[: PIECE - len(start)]
                end = (end + piece[-4096:])[-4096:]
                if read_for is not None and time.monotonic() - began > read_for:
                    break
            return Reply(response.status, start, end)

    def json(self, route: str, body: bytes | Path | None = None) -> Any:
        reply = self.send(route, body)
        if reply.status >= 300:
            raise RuntimeError(f"{route}: {reply.start.decode()}")
        return json.loads(reply.start)

    def download(self, path: str, target: Path) -> None:
        with contextlib.closing(http.client.HTTPConnection("127.0.0.1", self.port, timeout=LONGEST_SILENCE)) as connection:
            connection.request("GET", path)
            target.write_bytes(connection.getresponse().read())

    def peak_memory(self) -> str:
        """The most that the process has had resident, where the system tells."""
        status = Path(f"/proc/{self.process.pid}/status")
        found = re.search(r"VmHWM:\s*(\d+) kB", status.read_text()) if status.exists() else None
        return f"{int(found[1]) >> 10} MB" if found else "unknown"


def environment(heap: int | None) -> dict[str, str]:
    variables = {name: value for name, value in os.environ.items() if not name.startswith("COTERIE_")}
    return variables if heap is None else variables | {"DOTNET_GCHeapHardLimit": f"{heap:X}"}


def read_defaults(coterie: str, heap: int) -> dict[str, int]:
    """The default of each numeric flag under this heap, from the command's own help."""
    text = subprocess.run([coterie, "serve", "--help"], env=environment(heap), capture_output=True, text=True, check=True).stdout
    defaults = {}
    for entry in re.split(r"\n  (?=--)", text):
        if found := re.search(r"\[default:\s+(\d+(?:\.\d+)?)([KMG]?)B?\]", entry):
            defaults[entry.split()[0]] = int(float(found[1]) * 1024 ** " KMG".index(found[2] or " "))
    return defaults


@contextlib.contextmanager
def serve(coterie: str, data: Path, log: Path, heap: int | None, *flags: str) -> Iterator[Server]:
    with log.open("wb") as errors:
        command = [coterie, "serve", "--urls", "http://127.0.0.1:0", "--data", str(data), *flags]
        process = subprocess.Popen(command, env=environment(heap), stdout=errors, stderr=errors)
    try:
        deadline = time.monotonic() + START_PATIENCE
        while not (found := re.search(r"listening on http://127\.0\.0\.1:(\d+)", log.read_text())):
            if process.poll() is not None or time.monotonic() > deadline:
                raise RuntimeError(f"The server did not start: {log.read_text()}")
            time.sleep(0.1)
        yield Server(process, int(found[1]), log)
    finally:
        process.kill()
        process.wait()
