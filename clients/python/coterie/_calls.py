"""One call for one answer, on the private server."""

import uuid
from typing import TYPE_CHECKING, Any

from ._arguments import lists_options, split
from ._base.errors import bad_option
from ._base.spelling import Record
from ._community import Community
from ._graph import Graph, Seeds
from ._inputs import GraphSource
from ._private import private_server
from ._result import Result
from .options import DetectOptions, JobMethod, JobOptions, LocalOptions, ReadingOptions, SearchMethod, SearchOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

_OPTIONS_THAT_USE_ATTRIBUTES = {
    "exclude_where",
    "describe",
    "centrality",
    "centrality_gap",
    "centrality_samples",
    "min_share",
    "max_deviation",
}


@lists_options(JobOptions, ReadingOptions)
def detect(
    graph: GraphSource, method: JobMethod = "auto", *, attributes: Any = None, side: str | None = None, **options: "Unpack[DetectOptions]"
) -> Result:
    """Finds all communities of a graph. `result.labels` is a Series of them by vertex.

    graph: A file, a pandas or Arrow table of edges, a NetworkX or igraph graph, a SciPy or NumPy matrix, or a list of pairs.
    attributes: Those of the vertices, as a frame, a Series or a file. By default, the graph's own.
    side: In a two-mode graph, only the vertices of this side.
    """
    of_job, reading = split(options, JobOptions, ReadingOptions)
    return _open(graph, attributes, reading, of_job, needs_index=False).detect(method, side=side, **of_job)


@lists_options(SearchOptions, ReadingOptions)
def local(
    graph: GraphSource, seeds: Seeds, method: SearchMethod = "auto", *, attributes: Any = None, **options: "Unpack[LocalOptions]"
) -> Community:
    """Finds the community of one vertex, or of a list of them. For many searches on one graph, `load` it once.

    graph: A file, a pandas or Arrow table of edges, a NetworkX or igraph graph, a SciPy or NumPy matrix, or a list of pairs.
    attributes: Those of the vertices, as a frame, a Series or a file. By default, the graph's own.
    """
    of_search, reading = split(options, SearchOptions, ReadingOptions)
    return _open(graph, attributes, reading, of_search, needs_index=method == "auto").local(seeds, method, **of_search)


@lists_options(ReadingOptions)
def load(graph: GraphSource, *, attributes: Any = None, **options: "Unpack[ReadingOptions]") -> Graph:
    """Reads a graph once, for many calls. It stays on the private server for as long as it or a result of it is in use."""
    split(options, ReadingOptions)
    return private_server().import_graph(f"graph-{uuid.uuid4().hex[:8]}", graph, attributes=attributes, **options)


def _open(graph: GraphSource, attributes: Any, reading: Record, of_method: Record, needs_index: bool) -> Graph:
    if isinstance(graph, Graph):
        if reading or attributes is not None:
            raise bad_option(f"The graph has been read, so it is too late for {next(iter(reading), 'attributes')}.")
        return graph
    if attributes is None and not of_method.keys() & _OPTIONS_THAT_USE_ATTRIBUTES:
        attributes = False
    return load(graph, attributes=attributes, **{"no_index": not needs_index, **reading})
