"""Edges from the graphs of NetworkX and igraph, and from adjacency matrices. These may have vertices without edges."""

from collections.abc import Callable, Hashable
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import bad_graph, bad_option
from .._base.naming import index_of
from .._base.spelling import Record, shorten
from .edges import Edges, Integers, two_sides, wants_weights
from .parquet import to_array

EdgeAttributes = dict[Hashable, Callable[[], list[Any]]]
"""For each attribute, a way to list its values, with None where an edge lacks it."""


def from_networkx(graph: Any, reading: Record) -> Edges:
    places = {vertex: place for place, vertex in enumerate(graph)}
    rows = list(graph.edges(data=True))
    ends = [np.fromiter((places[row[end]] for row in rows), np.intp, len(rows)) for end in (0, 1)]

    def reader(name: Hashable) -> Callable[[], list[Any]]:
        return lambda: [row[2].get(name) for row in rows]

    attributes = {name: reader(name) for row in rows for name in row[2]}
    edges = _from_graph(index_of(list(places)), ends[0], ends[1], attributes, graph.is_directed(), reading)
    edges.read_attributes = lambda: pd.DataFrame([data for _, data in graph.nodes(data=True)], dtype=object)
    return edges


def from_igraph(graph: Any, reading: Record) -> Edges:
    """The vertices are the attribute `name` if each has its own, and otherwise igraph's numbers."""
    names = graph.vs["name"] if "name" in graph.vertex_attributes() else [None]
    is_named = all(name is not None and isinstance(name, Hashable) for name in names) and len(set(names)) == graph.vcount()
    vertices = index_of(names) if is_named else pd.RangeIndex(graph.vcount(), name="vertex")
    ends = np.array(graph.get_edgelist(), np.intp).reshape(-1, 2)

    def reader(name: Hashable) -> Callable[[], list[Any]]:
        return lambda: list(graph.es[name])

    attributes = {name: reader(name) for name in graph.edge_attributes()}
    edges = _from_graph(vertices, ends[:, 0], ends[:, 1], attributes, graph.is_directed(), reading)
    if "name" in graph.vertex_attributes() and not is_named:
        edges.notes.append("Not every vertex has a name of its own, so the vertices are igraph's numbers.")
    kept = [name for name in graph.vertex_attributes() if not (is_named and name == "name")]
    edges.read_attributes = lambda: pd.DataFrame({name: pd.Series(graph.vs[name], dtype=object) for name in kept})
    return edges


def from_sparse(matrix: Any, reading: Record) -> Edges:
    if matrix.ndim != 2:
        raise bad_graph(f"A matrix has two dimensions, not {matrix.ndim}.")
    # The copy keeps the caller's matrix as it is.
    by_rows = matrix.tocsr(copy=True)
    by_rows.sum_duplicates()
    by_rows.eliminate_zeros()
    is_symmetric = matrix.shape[0] == matrix.shape[1] and (by_rows != by_rows.T).nnz == 0
    cells = by_rows.tocoo()
    rows, columns = (pd.RangeIndex(length, name="vertex") for length in matrix.shape)
    return _from_cells(rows, columns, (cells.row, cells.col), cells.data, is_symmetric, reading)


def from_dense(matrix: pd.DataFrame, reading: Record) -> Edges:
    try:
        values = matrix.to_numpy(np.float64, na_value=np.nan)
    except (TypeError, ValueError):
        raise bad_graph("An adjacency matrix must hold numbers.") from None
    if not (matrix.index.is_unique and matrix.columns.is_unique):
        raise bad_graph("Each row of an adjacency matrix needs a label of its own.")
    rows, columns = (_labels_of(axis) for axis in matrix.axes)
    sources, targets = np.nonzero(values)
    return _from_cells(rows, columns, (sources, targets), values[sources, targets], np.array_equal(values, values.T), reading)


def _labels_of(axis: pd.Index) -> pd.Index:
    return axis.rename("vertex") if isinstance(axis, pd.RangeIndex) else index_of(axis.tolist())


def _from_cells(
    rows: pd.Index, columns: pd.Index, places: tuple[Integers, Integers], values: Any, is_symmetric: bool, reading: Record
) -> Edges:
    """As for a matrix in a file: a symmetric one has each edge once, mirrored cells of another add up, and ones are no weights."""
    _refuse(reading, "a matrix", "source_column", "target_column", "weight_column", "time_column", "where")
    sources, targets = places
    if reading.get("two_mode"):
        titles = ("row", "column")
        edges = Edges(two_sides(titles, rows, columns), sources, targets.astype(np.intp) + len(rows), titles=titles)
    elif len(rows) != len(columns):
        raise bad_graph(
            f"An adjacency matrix must be square, not {len(rows):,} by {len(columns):,}. "
            "If its rows and its columns are two kinds of vertex, give two_mode=True."
        )
    else:
        kept = sources <= targets if is_symmetric else slice(None)
        values = values[kept]
        edges = Edges(rows, sources[kept], targets[kept], ends_are_vertices=rows.equals(pd.RangeIndex(len(rows))))
        if not is_symmetric:
            edges.notes.append("The matrix is not symmetric, so an edge joins two rows if either has a cell for the other.")

    weights = values if wants_weights(reading) and (values != 1).any() else None
    return _complete(edges, "weight", None if weights is None else pd.Series(weights), reading)


def _from_graph(
    vertices: pd.Index, sources: Integers, targets: Integers, attributes: EdgeAttributes, is_directed: bool, reading: Record
) -> Edges:
    _refuse(reading, "a graph object", "source_column", "target_column", "two_mode")
    for option in ("weight_column", "time_column"):
        if option in reading and not (isinstance(reading[option], Hashable) and reading[option] in attributes):
            known = ", ".join(map(shorten, attributes)) or "none"
            raise bad_graph(f"{option} asks for {shorten(reading[option])}, but the attributes of the edges are {known}.")

    edges = Edges(vertices, sources, targets, ends_are_vertices=vertices.equals(pd.RangeIndex(len(vertices))))
    if is_directed:
        edges.notes.append("The directions of the edges were ignored.")
    weight = reading.get("weight_column", "weight")
    for name, read in attributes.items():
        if name != weight and name not in edges.titles and (name == reading.get("time_column") or "where" in reading):
            edges.columns[str(name)] = to_array(pd.Series(read(), dtype=object))
    if "time_column" in reading:
        edges.reading["time_column"] = str(reading["time_column"])

    weights = None
    if weight in attributes and wants_weights(reading):
        weights = pd.Series([1 if value is None else value for value in attributes[weight]()], dtype=object)
    return _complete(edges, "weight" if weight in edges.titles else str(weight), weights, reading)


def _complete(edges: Edges, title: str, weights: pd.Series | None, reading: Record) -> Edges:
    """A table holds only edges, so a vertex without any is sent as a self-loop, of which the server keeps only the vertex."""
    if len(edges.vertices) == 0:
        raise bad_graph("The graph is empty.")
    edges.lists_vertices = True
    is_alone = np.ones(len(edges.vertices), bool)
    is_alone[edges.sources] = is_alone[edges.targets] = False
    alone = np.flatnonzero(is_alone)

    # A loop would be on both sides, and has no time and nothing for a condition.
    if len(alone) and not (reading.get("two_mode") or edges.columns or "where" in reading):
        edges.sources = np.concatenate([edges.sources, alone])
        edges.targets = np.concatenate([edges.targets, alone])
        edges.added_loops = len(alone)
        if weights is not None:
            weights = pd.Series(np.concatenate([weights.to_numpy(), np.ones(len(alone), weights.to_numpy().dtype)]))
    if weights is not None:
        edges.add_weights(title, weights, reading)
    return edges


def _refuse(reading: Record, kind: str, *options: str) -> None:
    for option in options:
        if reading.get(option, False) is not False:
            raise bad_option(f"{option} is for a table of edges, and not for {kind}.")
