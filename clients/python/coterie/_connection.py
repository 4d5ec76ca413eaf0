"""Calls to one server, which are repeated while a failure may pass."""

import json
import shutil
import time
import urllib.parse
import uuid
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from http.client import HTTPResponse
from typing import Any, BinaryIO, NoReturn, TypeVar

from ._arguments import in_python
from ._base.errors import CoterieError, UnavailableError, error_of
from ._base.spelling import Record, respell_fields
from ._progress import ProgressBar
from ._transport import Address, Request, Transport, check_header

Answer = TypeVar("Answer")

_LONGEST_PAUSE = 2.0
# What a server asks for in Retry-After.
_BUSY_PAUSE = 1.0


class Page(list[Answer]):
    """A list, which is whole unless it was asked for with a limit."""

    next: str | None = None
    """What to give as `after` for the next page. None on the last."""


class Backoff:
    """The pauses after failures in a row. The first repeat comes at once, since a server may close an idle connection."""

    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._deadline: float | None = None
        self._pause = 0.0

    def allows_another(self, error: UnavailableError) -> bool:
        if self._deadline is None:
            self._deadline = time.monotonic() + self._seconds
        pause = max(self._pause, _BUSY_PAUSE if error.code == "busy" else 0)
        if pause > 0 and time.monotonic() + pause > self._deadline:
            return False
        time.sleep(pause)
        self._pause = min(_LONGEST_PAUSE, max(0.1, 2 * pause))
        return True


@dataclass(frozen=True)
class Connection:
    locate: Callable[[], Address]
    """Waits for a private server to start, and raises an error once it has ended."""
    transport: Transport
    retry_seconds: float
    progress: bool | None = None
    repeats_calls: bool = True

    def __reduce__(self) -> NoReturn:
        raise TypeError("An object that is tied to a Coterie server cannot be pickled; pickle its frames, such as result.labels.")

    def call(self, request: Request, read: Callable[[HTTPResponse], Answer]) -> Answer:
        backoff = Backoff(self.retry_seconds)
        if not self.repeats_calls:
            # The server may have closed an idle connection.
            self.transport.close()
        while True:
            address = self.locate()
            try:
                with self.transport.send(address, request) as response:
                    return read(response)
            except UnavailableError as error:
                if not (self.repeats_calls and backoff.allows_another(error)):
                    raise

    def ask(self, request: Request) -> Any:
        """The answer's JSON, or None if there is none."""
        text = self.read(request)
        try:
            return respell_fields(json.loads(text)) if text else None
        except ValueError:
            raise error_of("unavailable", f"{self.locate().url} does not answer as Coterie does.") from None

    def get(self, path: str, query: Mapping[str, Any] | None = None) -> Any:
        return self.ask(Request("GET", path, query or {}))

    def get_page(self, path: str, query: Mapping[str, Any], open_item: Callable[[Record], Answer]) -> Page[Answer]:
        def read(response: HTTPResponse) -> Page[Answer]:
            page = Page(map(open_item, respell_fields(json.loads(response.read()))))
            page.next = response.headers.get("Coterie-Next")
            return page

        return self.call(Request("GET", path, query), read)

    def read(self, request: Request) -> bytes:
        return self.call(request, HTTPResponse.read)

    def download(self, request: Request, file: BinaryIO) -> list[str]:
        """Returns the notes on what the format cannot hold."""

        def copy(response: HTTPResponse) -> list[str]:
            file.seek(0)
            file.truncate()
            shutil.copyfileobj(response, file)
            if response.length:
                raise error_of("unavailable", "The download was cut off.")
            return [in_python(note) for note in response.headers.get_all("Coterie-Note", [])]

        return self.call(request, copy)

    def upload(self, request: Request) -> Record:
        """Sends a file that makes a version, and returns that version."""
        with ProgressBar(self.progress) as bar:

            def follow(response: HTTPResponse) -> Record:
                for line in read_lines(response):
                    if "error" in line:
                        raise reported(line["error"])
                    if "graph" in line:
                        response.read()
                        return dict(line["graph"])
                    bar.show(line["progress"]["phase"], line["progress"]["fraction"])
                raise error_of("unavailable", "The server's answer was cut off.")

            headers = {**request.headers, "Accept": "application/x-ndjson"}
            return self.call(replace(request, headers=headers, on_sent=lambda fraction: bar.show("uploading", fraction)), follow)


def path_of(*parts: object) -> str:
    return "/v1/" + "/".join(urllib.parse.quote(str(part), safe="", errors="replace") for part in parts)


def post(path: str, fields: Mapping[str, Any], headers: Mapping[str, str] | None = None) -> Request:
    return Request("POST", path, headers={"Content-Type": "application/json", **(headers or {})}, body=json.dumps(fields).encode())


def put(path: str, fields: Mapping[str, Any]) -> Request:
    return replace(post(path, fields), method="PUT")


def once(idempotency_key: str | None = None) -> dict[str, str]:
    """The header that keeps a write from being applied twice, however often it is sent."""
    check_header("idempotency_key", idempotency_key)
    return {"Idempotency-Key": idempotency_key or uuid.uuid4().hex}


def read_lines(response: HTTPResponse) -> Iterator[Record]:
    for line in response:
        if not line.endswith(b"\n"):
            raise error_of("unavailable", "The server's answer was cut off.")
        yield respell_fields(json.loads(line))


def reported(error: Record) -> CoterieError:
    """The error in a job or in a line of a long answer."""
    return error_of(error["code"], in_python(error["message"]))
