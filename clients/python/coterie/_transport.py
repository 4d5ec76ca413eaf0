"""Single requests over connections that are kept open."""

import contextlib
import http.client
import json
import os
import socket
import ssl
import urllib.parse
import weakref
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, BinaryIO

from ._arguments import in_python
from ._base.errors import CoterieError, bad_option, error_of

_CONNECT_SECONDS = 10
_PIECE_BYTES = 1 << 20


@dataclass(frozen=True)
class Address:
    url: str
    key: str | None = field(repr=False)

    def __post_init__(self) -> None:
        try:
            parts = urllib.parse.urlsplit(self.url)
            is_valid = parts.scheme in ("http", "https") and bool(parts.hostname) and parts.port != 0 and " " not in self.url
        except ValueError:
            is_valid = False
        if not is_valid or "@" in parts.netloc or parts.query or parts.fragment:
            raise bad_option("A server's address is a URL such as http://localhost:7311, without a password or a query.")
        check_header("key", self.key)


@dataclass(frozen=True)
class Request:
    method: str
    path: str
    query: Mapping[str, Any] = field(default_factory=dict)
    headers: Mapping[str, str] = field(default_factory=dict)
    body: bytes | BinaryIO = b""
    """A file must be seekable, and is sent from its start."""
    timeout: float | None = None
    """The longest silence to wait through, if it is not the connection's own."""
    on_sent: Callable[[float], None] = lambda fraction: None


class Transport:
    def __init__(self, timeout: float | None, tls: ssl.SSLContext | None) -> None:
        self._timeout = timeout
        self._tls = tls
        self._idle: list[http.client.HTTPConnection] = []
        self._process = os.getpid()
        weakref.finalize(self, _close_all, self._idle)

    @contextlib.contextmanager
    def send(self, address: Address, request: Request) -> Iterator[http.client.HTTPResponse]:
        """Unless the answer is read to its end, the connection is closed, and that cancels a search or an import."""
        connection = self._take(address)
        is_reusable = False
        try:
            with self._exchange(connection, address, request) as response:
                if response.status >= 300:
                    raise _refusal(address, response)
                yield response
                is_reusable = response.isclosed() and not response.will_close
        except CoterieError:
            raise
        except (OSError, http.client.HTTPException) as error:
            # The other connections have most likely been lost too.
            self.close()
            cause = getattr(error, "strerror", None) or str(error) or type(error).__name__
            raise error_of("unavailable", f"No answer from the Coterie server at {address.url}: {cause}.") from None
        finally:
            if is_reusable:
                self._idle.append(connection)
            else:
                connection.close()

    def close(self) -> None:
        _close_all(self._idle)

    def _take(self, address: Address) -> http.client.HTTPConnection:
        if self._process != os.getpid():
            # A forked child must not speak over its parent's connections.
            self.close()
            self._process = os.getpid()
        with contextlib.suppress(IndexError):
            return self._idle.pop()
        parts = urllib.parse.urlsplit(address.url)
        if parts.scheme == "https":
            return http.client.HTTPSConnection(parts.netloc, timeout=_CONNECT_SECONDS, context=self._tls)
        return http.client.HTTPConnection(parts.netloc, timeout=_CONNECT_SECONDS)

    def _exchange(self, connection: http.client.HTTPConnection, address: Address, request: Request) -> http.client.HTTPResponse:
        if connection.sock is None:
            connection.connect()
        connection.sock.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)
        connection.sock.settimeout(request.timeout or self._timeout)
        query = {name: str(value).lower() if isinstance(value, bool) else value for name, value in request.query.items()}
        target = urllib.parse.urlsplit(address.url).path.rstrip("/") + request.path
        target += "?" + urllib.parse.urlencode(query, errors="replace") if query else ""
        body = request.body
        length = len(body) if isinstance(body, bytes) else body.seek(0, os.SEEK_END)
        headers = {"Content-Length": str(length), **request.headers}
        if address.key:
            headers["Authorization"] = f"Bearer {address.key}"

        # A server that refuses an upload stops reading it, and its answer says why.
        with contextlib.suppress(BrokenPipeError, ConnectionResetError):
            pieces = body if isinstance(body, bytes) else _read_pieces(body, length, request.on_sent)
            connection.request(request.method, target, pieces, headers)
        return connection.getresponse()


def check_header(name: str, value: str | None) -> None:
    if value is not None and not (isinstance(value, str) and value.isascii() and value.isprintable()):
        raise bad_option(f"The {name} must be text of printable ASCII characters.")


def _close_all(connections: list[http.client.HTTPConnection]) -> None:
    with contextlib.suppress(IndexError):
        while True:
            connections.pop().close()


def _read_pieces(file: BinaryIO, length: int, on_sent: Callable[[float], None]) -> Iterator[bytes]:
    file.seek(0)
    for sent in range(0, length, _PIECE_BYTES):
        on_sent(sent / length)
        yield file.read(min(_PIECE_BYTES, length - sent))


def _refusal(address: Address, response: http.client.HTTPResponse) -> CoterieError:
    text = response.read(_PIECE_BYTES)
    with contextlib.suppress(ValueError, KeyError, TypeError):
        problem = json.loads(text)
        return error_of(problem["code"], in_python(problem["detail"]))

    # A proxy, or some other server, has answered.
    code = {401: "unauthorized", 403: "forbidden", 429: "busy"}.get(response.status, "unavailable")
    return error_of(code, f"{address.url} has answered with the status {response.status}, and not as Coterie does.")
