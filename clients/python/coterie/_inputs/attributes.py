"""Tables of vertex attributes on their way to the server."""

from collections.abc import Hashable, Mapping
from typing import Any, BinaryIO

import pandas as pd
import pyarrow as pa

from .._base.errors import bad_graph
from .._base.naming import Naming, OwnNaming
from .._base.spelling import Record
from .columns import find_column
from .frames import frame_of_arrow, is_arrow
from .parquet import to_array, unique_titles, write_parquet


def write_attributes(table: Any, naming: Naming, options: Record) -> tuple[BinaryIO, Record]:
    """The file, and the options with which to read it."""
    frame = _as_frame(table)
    key = find_column(frame, options["key_column"], "key_column") if "key_column" in options else _guess_key(frame, naming)
    titles = unique_titles([*frame.columns, "vertex"])
    columns = {title: to_array(frame.iloc[:, place]) for place, title in enumerate(titles[:-1])}
    options = {"file_name": "the attributes", **options}
    if key is None and _is_counter(frame.index) and not isinstance(naming, OwnNaming):
        # Only the server can tell which column has the vertices.
        return write_parquet(pa.table(columns)), options

    vertices = frame.index if key is None else frame.iloc[:, key]
    title = titles[-1 if key is None else key]
    has_sides = isinstance(naming, OwnNaming) and isinstance(naming.vertices, pd.MultiIndex)
    if key is None and has_sides and isinstance(vertices.name, str) and vertices.name not in columns:
        title = vertices.name
    # In a two-mode graph, a key column that is called as a side has the vertices of that side.
    listed = [(title, vertex) if has_sides and naming.knows((title, vertex)) else vertex for vertex in vertices.tolist()]
    columns.pop(title, None)
    names = pa.array([naming.name_of(vertex) for vertex in listed], pa.string())
    return write_parquet(pa.table({title: names, **columns})), {**options, "key_column": title}


def of_graph(values: pd.DataFrame, vertices: pd.Index) -> pd.DataFrame | None:
    """The attributes of a graph object that can describe its vertices, which positions and embeddings cannot."""
    useful = [name for name, column in values.items() if column.notna().any() and all(map(_is_value, column))]
    return values[useful].rename(columns=str).set_axis(vertices.rename("vertex")) if useful else None


def _is_value(cell: object) -> bool:
    is_set = isinstance(cell, list | tuple | set | frozenset) and all(isinstance(term, str) for term in cell)
    return is_set or pd.api.types.is_scalar(cell)


def _as_frame(table: Any) -> pd.DataFrame:
    if isinstance(table, Mapping):
        table = pd.Series(list(table.values()), pd.Index(list(table), dtype=object, tupleize_cols=False), dtype=object)
    if isinstance(table, pd.Series):
        frame = table.to_frame("value" if table.name is None else table.name)
        return frame.rename_axis("vertex") if _is_counter(frame.index) else frame
    if isinstance(table, pd.DataFrame):
        return table
    if is_arrow(table):
        return frame_of_arrow(table)
    raise bad_graph(f"Attributes are a frame, a Series, a dict by vertex or a file, and not a {type(table).__name__}.")


def _guess_key(frame: pd.DataFrame, naming: Naming) -> int | None:
    """The column that has the most vertices, or None for the index. A column wins a tie with an index that merely counts the rows."""
    if not isinstance(naming, OwnNaming):
        return None

    def count_known(name: Hashable, values: list[Any]) -> int:
        distinct = {value for value in values if isinstance(value, Hashable)}
        return sum(naming.knows(value) or naming.knows((name, value)) for value in distinct)

    in_index = count_known(frame.index.name, frame.index.tolist())
    if in_index == len(frame) and frame.index.name is not None:
        return None
    counts = [count_known(name, column.tolist()) for name, column in frame.items()]
    most = max(counts, default=0)
    return counts.index(most) if most > in_index or (most == in_index > 0 and frame.index.name is None) else None


def _is_counter(index: pd.Index) -> bool:
    return isinstance(index, pd.RangeIndex) and index.name is None
