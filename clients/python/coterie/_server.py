"""A server, with its graphs and jobs."""

import os
import ssl
from dataclasses import replace
from typing import TYPE_CHECKING, Any, Literal

import pandas as pd

from ._arguments import lists_options, split, to_fields
from ._base.spelling import Record, to_python
from ._connection import Connection, Page, once, path_of
from ._graph import Graph, notes_of
from ._handle import Handle, stored_naming
from ._inputs import GraphSource
from ._inputs.attributes import of_graph
from ._inputs.edges import may_skip_rows
from ._job import Job
from ._temporary import Janitor
from ._transport import Address, Request, Transport
from ._uploads import open_graph, preview
from .options import GraphFilter, JobFilter, ReadingOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

_DEFAULT_URL = "http://localhost:7311"
_GREETING_SECONDS = 10


class Server:
    """A Coterie server. Threads may share it."""

    def __init__(self, connection: Connection, janitor: Janitor | None = None) -> None:
        self._connection = connection
        self._janitor = janitor

    @lists_options(ReadingOptions)
    def import_graph(
        self,
        name: str,
        graph: GraphSource,
        *,
        attributes: Any = None,
        idempotency_key: str | None = None,
        if_absent: bool = False,
        **options: "Unpack[ReadingOptions]",
    ) -> Graph:
        """Stores a graph under a name, or as the next version of that name, unless `if_absent` is set.

        `attributes` is a frame, a Series or a file. By default, a NetworkX or igraph graph brings its own, and False leaves those out.
        """
        [reading] = split(options, ReadingOptions)
        connection = self._connection
        headers = once(idempotency_key) | ({"If-None-Match": "*"} if if_absent else {})
        keeper = self._janitor and self._janitor.keep(path_of("graphs", name))
        with open_graph(connection, graph, reading) as upload:
            info = connection.upload(Request("PUT", path_of("graphs", name), to_fields(upload.query), headers, upload.body))

        naming = upload.naming or stored_naming(connection, name)
        handle = Handle(connection, name, naming, notes=upload.retell(info["notes"]), keeper=keeper)
        if upload.edges is not None:
            # A row that is left out adds no vertex.
            is_whole = not may_skip_rows(reading) and "window" not in reading
            expected = len(upload.edges.vertices) if is_whole or upload.edges.lists_vertices else 0
            handle = replace(handle, expected=expected)
            if attributes is None:
                attributes = of_graph(upload.edges.read_attributes(), upload.edges.vertices)

        stored = Graph(handle, info, self._janitor)
        if attributes is None or attributes is False:
            return stored
        return stored.set_attributes(
            attributes,
            idempotency_key=idempotency_key and f"{idempotency_key}/attributes",
            attribute_types=reading.get("attribute_types"),
            term_separator=reading.get("term_separator"),
        )

    @lists_options(ReadingOptions)
    def preview(self, graph: GraphSource, **options: "Unpack[ReadingOptions]") -> Record:
        """Says how a graph would be read, and stores nothing: the `format`, the `columns`, the first `edges` and the `notes`."""
        [reading] = split(options, ReadingOptions)
        with open_graph(self._connection, graph, reading) as upload:
            seen = preview(self._connection, upload.body, upload.query)
        return {**seen, "notes": list(upload.retell(seen["notes"]))}

    def graph(self, name: str, version: int | None = None) -> Graph:
        """A stored graph. Its vertices are integers if all their names are, and otherwise text."""
        return self._open(self._connection.get(path_of("graphs", name), to_fields({"version": version})), version)

    @lists_options(GraphFilter)
    def graphs(self, **options: "Unpack[GraphFilter]") -> Page[Graph]:
        """By name. With a limit, the list's `next` leads to the following page."""
        return self._connection.get_page(path_of("graphs"), to_fields(*split(options, GraphFilter)), self._open)

    def job(self, id: str) -> Job:
        return self._attach(self._connection.get(path_of("jobs", id)))

    @lists_options(JobFilter)
    def jobs(self, **options: "Unpack[JobFilter]") -> Page[Job]:
        """The oldest first. With a limit, the list's `next` leads to the following page."""
        return self._connection.get_page(path_of("jobs"), to_fields(*split(options, JobFilter)), self._attach)

    @lists_options(JobFilter)
    def delete_jobs(self, **options: "Unpack[JobFilter]") -> int:
        """Deletes the jobs that `jobs` would list, and counts them. It needs a filter, if only graph="*"."""
        request = Request("DELETE", path_of("jobs"), to_fields(*split(options, JobFilter)))

        # With a limit, a repeat would delete the next ones too.
        return int(replace(self._connection, repeats_calls=False).ask(request)["deleted"])

    def options(self, of: Literal["detect", "local", "reading", "attribute"] = "detect") -> pd.DataFrame:
        """The options that this server has for each method, or for reading a graph or its attributes."""
        if of in ("reading", "attribute"):
            methods = [{"name": None, "options": self._connection.get(path_of(f"{of}-options"))}]
        else:
            methods = self._connection.get(path_of("methods", of))
        rows = [{"method": own["name"], **option, "name": to_python(option["name"])} for own in methods for option in own["options"]]
        return pd.DataFrame(rows)

    def key(self) -> Record:
        """What the caller's key may do: its name, role, graphs and quotas."""
        return dict(self._connection.get(path_of("key")))

    def usage(self) -> pd.DataFrame:
        """The bytes that the caller's key stores, and for an admin those of every key."""
        return pd.DataFrame(self._connection.get(path_of("usage")))

    def cluster(self) -> Record:
        """The live silos, and the work that they have done."""
        return dict(self._connection.get(path_of("cluster")))

    def health(self, check: Literal["ready", "live"] = "ready") -> str:
        """Raises UnavailableError at once if the server fails the check."""
        return str(replace(self._connection, retry_seconds=0).ask(Request("GET", f"/health/{check}", timeout=_GREETING_SECONDS))["status"])

    def metrics(self) -> str:
        """In the text format of Prometheus."""
        return self._connection.read(Request("GET", "/metrics")).decode()

    def close(self) -> None:
        """Closes the idle connections. A later call opens another."""
        self._connection.transport.close()

    def __enter__(self) -> "Server":
        return self

    def __exit__(self, *error: object) -> None:
        self.close()

    def __repr__(self) -> str:
        return f"<Server {self._connection.locate().url}>"

    def _open(self, info: Record, version: int | None = None) -> Graph:
        naming = stored_naming(self._connection, info["name"])
        return Graph(Handle(self._connection, info["name"], naming, version, notes=notes_of(info)), info)

    def _attach(self, job: Record) -> Job:
        return Job(Handle(self._connection, job["graph"], stored_naming(self._connection, job["graph"]), job["version"]), job)


def connect(
    url: str | None = None,
    key: str | None = None,
    *,
    retry_seconds: float = 15,
    timeout: float | None = None,
    tls: ssl.SSLContext | None = None,
    progress: bool | None = None,
) -> Server:
    """Connects to a server, and fails at once if it does not answer or refuses the key.

    url: By default COTERIE_SERVER, or else http://localhost:7311.
    key: By default COTERIE_API_KEY, or else COTERIE_READ_KEY.
    retry_seconds: For how long a later call is repeated while the server is away or busy. A write is applied only once.
    timeout: The longest silence of the server, in seconds. By default there is no limit, since a search may wait for an index.
    tls: For a server whose certificate the system does not trust.
    progress: Whether to show progress bars. By default, in a terminal or a notebook.
    """
    url = str(url or os.environ.get("COTERIE_SERVER") or _DEFAULT_URL)
    key = key or os.environ.get("COTERIE_API_KEY") or os.environ.get("COTERIE_READ_KEY")
    address = Address(url if "://" in url else f"http://{url}", key)
    connection = Connection(lambda: address, Transport(timeout, tls), retry_seconds, progress)
    replace(connection, retry_seconds=0).ask(Request("GET", path_of("reading-options"), timeout=timeout or _GREETING_SECONDS))
    return Server(connection)
