"""Takes a graph in any of the forms that Python has for one."""

import sys
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from .._base.errors import bad_graph, bad_option
from .._base.spelling import Record
from .columns import Preview
from .edges import Edges
from .frames import frame_of_arrow, frame_of_pairs, from_frame, is_arrow
from .objects import from_dense, from_igraph, from_networkx, from_sparse

GraphSource = Any
"""A file, a pandas or Arrow table, a NetworkX or igraph graph, a SciPy or NumPy matrix, or a list of pairs."""

_OPTIONS_OF_FILES = ("input_format", "header", "separator")
_WIDEST_EDGE = 3


def read_edges(source: GraphSource, reading: Record, preview: Preview) -> Edges:
    for option in _OPTIONS_OF_FILES:
        if option in reading:
            raise bad_option(f"{option} is for a file, and not for a {type(source).__name__}.")

    if _is_instance(source, "networkx", "Graph"):
        return from_networkx(source, reading)
    if _is_instance(source, "igraph", "Graph"):
        return from_igraph(source, reading)
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(source):
        return from_sparse(source, reading)
    frame = _as_frame(source)
    names_ends = "source_column" in reading or "target_column" in reading
    is_matrix = _is_dense_matrix(source) if isinstance(source, np.ndarray) else _is_labelled_matrix(frame)
    if is_matrix and not names_ends:
        return from_dense(frame if isinstance(source, np.ndarray) else frame[frame.index], reading)
    return from_frame(frame, reading, preview)


def _is_instance(value: object, module: str, kind: str) -> bool:
    """A library that has not been imported cannot have made the value, so none need be installed."""
    return module in sys.modules and isinstance(value, getattr(sys.modules[module], kind, ()))


def _as_frame(source: GraphSource) -> pd.DataFrame:
    if isinstance(source, pd.DataFrame):
        return source
    if isinstance(source, pd.Series):
        # Such as the sizes of a groupby on both ends.
        if source.index.nlevels == 2:
            names = [name or end for name, end in zip(source.index.names, ("source", "target"))]
            return source.rename_axis(names).to_frame("weight")
        return frame_of_pairs(source)
    if is_arrow(source):
        return frame_of_arrow(source)
    if isinstance(source, np.ndarray) and (source.ndim == 2 or source.dtype.names):
        return pd.DataFrame(np.asarray(source))
    if isinstance(source, Iterable) and not isinstance(source, Mapping | bytes) and getattr(source, "ndim", 1) == 1:
        return frame_of_pairs(source)
    raise bad_graph(
        f"A {type(source).__name__} cannot be read as a graph. Give a file, a pandas or Arrow table of edges, "
        "a NetworkX or igraph graph, a SciPy matrix or a list of pairs."
    )


def _is_dense_matrix(array: np.ndarray[Any, Any]) -> bool:
    """An array of two or three columns is a list of edges."""
    if array.ndim != 2 or array.dtype.kind not in "biuf":
        return False
    rows, columns = array.shape
    if rows == columns <= _WIDEST_EDGE and not _is_plain_matrix(array):
        raise bad_graph(f"An array of {rows} by {columns} could be a matrix or a list of edges; give a SciPy matrix or a list.")
    return bool(rows == columns or columns > _WIDEST_EDGE)


def _is_labelled_matrix(frame: pd.DataFrame) -> bool:
    """Such as what corr() and NetworkX's to_pandas_adjacency give. A few edges without labels have that shape by chance."""
    rows, columns = frame.shape
    if rows == 0 or rows != columns or set(frame.index) != set(frame.columns):
        return False
    may_be_edges = columns <= _WIDEST_EDGE and frame.columns.equals(pd.RangeIndex(columns))
    return not may_be_edges or _is_plain_matrix(frame.to_numpy())


def _is_plain_matrix(cells: np.ndarray[Any, Any]) -> bool:
    return cells.dtype.kind in "biuf" and not cells.diagonal().any() and np.array_equal(cells, cells.T)
