"""A graph on a server."""

import contextlib
import json
from collections.abc import Callable, Hashable, Iterable, Iterator, Sized
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ._arguments import in_python, lists_options, split, to_fields
from ._base.errors import CoterieError, bad_option
from ._base.spelling import Record, count
from ._batch import search_each, search_each_vertex
from ._community import Community
from ._connection import once, path_of, post, put, reported
from ._display import as_text
from ._edits import edge_changes, remembered_reading, vertex_changes
from ._handle import Handle
from ._inputs import GraphSource
from ._inputs.files import FilePath, create_file, format_of
from ._job import Job
from ._progress import ProgressBar
from ._result import Result
from ._starts import method_fields
from ._tables import table_fields, vertex_page
from ._temporary import Janitor
from ._transport import Request
from ._uploads import Upload, open_attributes, open_graph
from .options import (
    AttributeOptions,
    JobMethod,
    JobOptions,
    ReadingOptions,
    RetentionOptions,
    SearchMethod,
    SearchOptions,
    VertexTableOptions,
)

if TYPE_CHECKING:
    from typing_extensions import Unpack

Seeds = Hashable | Iterable[Hashable]
"""One vertex or several."""

_MOST_LISTED_NAMES = 1_000_000


class Graph:
    """A stored graph. It follows the latest version, unless it comes from `at` or `versions`."""

    def __init__(self, handle: Handle, info: Record, janitor: Janitor | None = None) -> None:
        self._handle = handle
        self._janitor = janitor
        self.name = handle.name
        self.info = info
        """The fields of the version that was last seen, such as `vertices`, `edges`, `degrees` and `attributes`."""

    @property
    def version(self) -> int:
        """The version that was last seen."""
        return int(self.info["version"])

    @property
    def notes(self) -> list[str]:
        """What was guessed, merged or dropped when the graph was read."""
        return list(self._handle.notes)

    @lists_options(JobOptions)
    def detect(self, method: JobMethod = "auto", *, side: str | None = None, **options: "Unpack[JobOptions]") -> Result:
        """Finds all communities. Ctrl-C cancels the job. In a two-mode graph, `side` keeps the result to one side."""
        request = self._job_request(method, options, None)
        job = None
        try:
            job = self._start(request)
            job.wait()
        except KeyboardInterrupt:
            # If the answer was lost, the request's key leads to the job that it has started.
            with contextlib.suppress(CoterieError):
                (job or self._start(request)).cancel()
            raise
        return job.result(side=side)

    @lists_options(JobOptions)
    def start_job(self, method: JobMethod = "auto", *, idempotency_key: str | None = None, **options: "Unpack[JobOptions]") -> Job:
        """Starts the work of `detect`, and returns at once."""
        return self._start(self._job_request(method, options, idempotency_key))

    @lists_options(SearchOptions)
    def local(self, seeds: Seeds, method: SearchMethod = "auto", **options: "Unpack[SearchOptions]") -> Community:
        """Finds the community of one vertex, or of a list of them."""
        handle = self._handle
        fields = method_fields(handle, method, *split(options, SearchOptions))
        answer = handle.connection.ask(post(handle.path("local"), handle.at_version(**fields, seeds=handle.naming.names_of(seeds))))
        return Community(handle, fields, answer)

    @lists_options(SearchOptions)
    def local_each(
        self,
        queries: Iterable[Seeds] | None = None,
        method: SearchMethod = "auto",
        *,
        on_error: Callable[[list[Any], CoterieError], object] | None = None,
        **options: "Unpack[SearchOptions]",
    ) -> Iterator[Community]:
        """Searches from each vertex or list of vertices, or else from every vertex, and yields the answers in order as they come.

        A search that fails raises its error. With `on_error`, that is called with the seeds and the error instead, and the rest go on.
        """
        if isinstance(queries, str | pd.DataFrame) or not isinstance(queries, Iterable | None):
            raise bad_option("The queries are a list, with a vertex or a list of vertices for each search.")
        handle = replace(self._handle, version=self.refresh().version)
        fields = method_fields(handle, method, *split(options, SearchOptions))
        if queries is None:
            total = self.info["vertices"]
            lines = search_each_vertex(handle, fields, total)
        else:
            total = len(queries) if isinstance(queries, Sized) else None
            lines = search_each(handle, fields, map(handle.naming.names_of, queries))

        def answer_all() -> Iterator[Community]:
            with contextlib.closing(lines), ProgressBar(handle.connection.progress) as bar:
                for done, line in enumerate(lines):
                    bar.show(count(done, "search", "searches"), done / total if total else 0)
                    if "error" not in line:
                        yield Community(handle, fields, line)
                    elif on_error is None:
                        raise reported(line["error"])
                    else:
                        on_error(line["seeds"], reported(line["error"]))

        return answer_all()

    @lists_options(ReadingOptions)
    def append(
        self, rows: GraphSource, *, idempotency_key: str | None = None, if_unchanged: bool = False, **options: "Unpack[ReadingOptions]"
    ) -> "Graph":
        """Adds rows, which are read as the graph's first were. With `if_unchanged`, it fails if `version` is no longer the latest."""
        [given] = split(options, ReadingOptions)
        reading = {**remembered_reading(self.info.get("reading") or {}, rows), **given}
        with open_graph(self._handle.connection, rows, reading, self._handle.naming) as upload:
            info = self._upload("POST", "append", upload, idempotency_key, if_unchanged)
        self._advance(info)
        self._handle = replace(self._handle, notes=upload.retell(info["notes"]))
        return self

    def edit(
        self,
        *,
        add_edges: GraphSource = (),
        remove_edges: GraphSource = (),
        increase_edges: GraphSource = (),
        add_vertices: Iterable[Hashable] = (),
        remove_vertices: Iterable[Hashable] = (),
        idempotency_key: str | None = None,
        if_unchanged: bool = False,
    ) -> "Graph":
        """Makes one new version. Removals come first, and increases last. Edges are pairs, triples with a weight, or a frame."""
        handle = self._handle
        changes = {
            "addEdges": edge_changes(handle, add_edges),
            "removeEdges": edge_changes(handle, remove_edges),
            "increaseEdges": edge_changes(handle, increase_edges),
            "addVertices": vertex_changes(handle, add_vertices),
            "removeVertices": handle.naming.names_of(remove_vertices),
        }
        return self._advance(handle.connection.ask(post(handle.path("edits"), changes, self._guards(idempotency_key, if_unchanged))))

    @lists_options(AttributeOptions)
    def set_attributes(
        self, table: Any, *, idempotency_key: str | None = None, if_unchanged: bool = False, **options: "Unpack[AttributeOptions]"
    ) -> "Graph":
        """Gives the vertices the attributes in a frame, a Series or a file, as one new version."""
        with open_attributes(table, self._handle.naming, *split(options, AttributeOptions)) as upload:
            return self._advance(self._upload("PUT", "attributes", upload, idempotency_key, if_unchanged), keeps_edges=True)

    def build_index(self, *, idempotency_key: str | None = None, if_unchanged: bool = False) -> "Graph":
        """Makes a version with a community index of its own, which is then built in the background."""
        request = Request("POST", self._handle.path("index"), headers=self._guards(idempotency_key, if_unchanged))
        return self._advance(self._handle.connection.ask(request), keeps_edges=True)

    def index_status(self) -> Record:
        return dict(self._get("index"))

    def vertices(self, prefix: str = "", limit: int = _MOST_LISTED_NAMES) -> list[Any]:
        """The first vertices whose names start so, in name order."""
        return self._handle.naming.vertices_of(self._get("vertices", prefix=prefix, limit=limit)).tolist()

    @lists_options(VertexTableOptions)
    def vertex_table(self, **options: "Unpack[VertexTableOptions]") -> pd.DataFrame:
        """One sorted page of the vertices, with their degrees and attributes."""
        handle = self._handle
        fields = handle.at_version(**table_fields(handle.naming, *split(options, VertexTableOptions)))
        return vertex_page(handle.naming, handle.connection.ask(post(handle.path("vertex-table"), fields)))

    def edges(self) -> pd.DataFrame:
        """Each edge once, as `source`, `target` and perhaps `weight`."""
        edges = pq.ParquetFile(pa.BufferReader(self._read("export", format="parquet"))).read()
        ends = pa.concat_arrays([*edges["source"].chunks, *edges["target"].chunks, pa.array([], edges["source"].type)]).dictionary_encode()
        vertices, places = self._handle.naming.arrange(ends.dictionary)
        both = (vertices.to_flat_index() if isinstance(vertices, pd.MultiIndex) else vertices).take(places[ends.indices.to_numpy()])
        weights = {"weight": edges["weight"].to_numpy()} if "weight" in edges.column_names else {}
        return pd.DataFrame({"source": both[: len(edges)], "target": both[len(edges) :], **weights})

    def attributes(self) -> pd.DataFrame:
        """A row for each vertex."""
        rows = [json.loads(line) for line in self._read("attributes", format="jsonl").splitlines()]
        vertices, places = self._handle.naming.arrange(pa.array([row["vertex"] for row in rows], pa.string()))
        order = places.argsort()
        return pd.DataFrame([rows[place]["values"] for place in order], vertices.take(places[order]))

    def degrees(self) -> pd.Series:
        """How many vertices have each degree."""
        return pd.DataFrame(self._get("degrees"), columns=["degree", "vertices"]).set_index("degree")["vertices"]

    def subgraph(
        self, vertices: Iterable[Hashable] | None = None, *, seeds: Seeds | None = None, limit: int | None = None, fringe: int | None = None
    ) -> Record:
        """Some vertices with their edges and their fringe, or a dense piece around the seeds. Its edges join places among its vertices."""
        handle = self._handle
        lists = {name: handle.naming.names_of(given) for name, given in [("vertices", vertices), ("seeds", seeds)] if given is not None}
        fields = handle.at_version(**lists, **to_fields({"limit": limit, "fringe": fringe}))
        return handle.decode_subgraph(handle.connection.ask(post(handle.path("subgraph"), fields)))

    def export(self, path: FilePath, format: str | None = None, *, verbatim: bool = False) -> list[str]:
        """Writes the graph in the format of the file's extension, and returns notes on what that cannot hold."""
        query = self._handle.at_version(format=format or format_of(path), verbatim=verbatim)
        with create_file(path) as file:
            return self._handle.connection.download(Request("GET", self._handle.path("export"), query), file)

    def refresh(self) -> "Graph":
        """Reads `info` anew."""
        self.info = self._get()
        return self

    def at(self, version: int) -> "Graph":
        """One version of the graph, which always gives the same answers."""
        return self._pinned(self._handle.connection.get(self._handle.path(), to_fields({"version": version})))

    def versions(self) -> list["Graph"]:
        """The oldest first."""
        return [self._pinned(info) for info in self._handle.connection.get(self._handle.path("versions"))]

    def retention(self) -> Record:
        """How long old versions and results are kept. Times are in seconds."""
        return dict(self._handle.connection.get(self._handle.path("retention")))

    @lists_options(RetentionOptions)
    def set_retention(self, **options: "Unpack[RetentionOptions]") -> Record:
        """Replaces all those rules, and deletes the versions that the new ones do not keep."""
        return dict(self._handle.connection.ask(put(self._handle.path("retention"), to_fields(*split(options, RetentionOptions)))))

    def delete_version(self, version: int) -> None:
        """Deletes one version, which must not be the latest."""
        self._handle.connection.ask(Request("DELETE", self._handle.path("versions", str(version)), headers=once()))

    def delete_versions(self, *, before: int) -> None:
        self._handle.connection.ask(Request("DELETE", self._handle.path("versions"), to_fields({"before": before})))

    def delete(self, *, if_unchanged: bool = False) -> None:
        """Deletes all versions. The results of its jobs stay."""
        self._handle.connection.ask(Request("DELETE", self._handle.path(), headers=self._guards(None, if_unchanged)))

    def __repr__(self) -> str:
        size = f"{count(self.info['vertices'], 'vertex', 'vertices')}, {count(self.info['edges'], 'edge')}"
        return as_text(f"<Graph {self.name}@{self.version}: {size}{', weighted' if self.info['weighted'] else ''}>", self.notes)

    def _get(self, *parts: str, **query: Any) -> Any:
        return self._handle.connection.get(self._handle.path(*parts), self._handle.at_version(**query))

    def _read(self, part: str, **query: Any) -> bytes:
        return self._handle.connection.read(Request("GET", self._handle.path(part), self._handle.at_version(**query)))

    def _pinned(self, info: Record) -> "Graph":
        handle = replace(self._handle, version=info["version"], expected=0, notes=notes_of(info))
        return Graph(handle, info, self._janitor)

    def _job_request(self, method: str, options: Any, idempotency_key: str | None) -> Request:
        fields = method_fields(self._handle, method, *split(options, JobOptions))
        return post(self._handle.path("jobs"), self._handle.at_version(**fields), once(idempotency_key))

    def _start(self, request: Request) -> Job:
        info = self._handle.connection.ask(request)
        return Job(self._handle, info, self._janitor and self._janitor.keep(path_of("jobs", info["id"])))

    def _guards(self, idempotency_key: str | None, if_unchanged: bool) -> dict[str, str]:
        """A write to one version of a graph fails unless that is the latest, as on the command line."""
        headers = once(idempotency_key)
        if if_unchanged or self._handle.version is not None:
            headers["If-Match"] = f'"{self.info["id"].replace("-", "")}-{self.version}"'
        return headers

    def _upload(self, method: str, part: str, upload: Upload, idempotency_key: str | None, if_unchanged: bool) -> Record:
        headers = self._guards(idempotency_key, if_unchanged)
        return self._handle.connection.upload(Request(method, self._handle.path(part), to_fields(upload.query), headers, upload.body))

    def _advance(self, info: Record, keeps_edges: bool = False) -> "Graph":
        handle = self._handle
        self.info = info
        self._handle = replace(
            handle,
            version=handle.version and info["version"],
            expected=handle.expected if keeps_edges else 0,
            notes=(*(handle.notes if keeps_edges else ()), *notes_of(info)),
        )
        return self


def notes_of(info: Record) -> tuple[str, ...]:
    return tuple(map(in_python, info["notes"]))
