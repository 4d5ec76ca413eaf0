"""Edges from a frame with one on each row."""

from collections.abc import Iterable, Mapping, Sized
from typing import Any, cast

import numpy as np
import pandas as pd
import pyarrow as pa

from .._base.errors import bad_graph
from .._base.naming import index_of
from .._base.spelling import Record, count, shorten
from .columns import Preview, choose_roles
from .edges import MISSING, Edges, Integers, may_skip_rows, two_sides
from .parquet import to_array, unique_titles

_PAIR_COLUMNS = ["source", "target", "weight"]


def from_frame(frame: pd.DataFrame, reading: Record, preview: Preview) -> Edges:
    frame = _with_index_as_columns(frame, reading)
    if len(frame) == 0:
        raise bad_graph("The graph is empty.")
    titles = unique_titles(frame.columns.tolist())
    roles = choose_roles(frame, titles, reading, preview)
    ends = frame.iloc[:, roles.source], frame.iloc[:, roles.target]
    if not may_skip_rows(reading):
        _check_ends(ends)

    end_titles = titles[roles.source], titles[roles.target]
    edges = _two_mode_edges(ends, end_titles) if reading.get("two_mode") else _one_mode_edges(ends, end_titles)
    edges.notes += roles.notes
    if roles.weight is not None:
        edges.add_weights(titles[roles.weight], frame.iloc[:, roles.weight], reading)
    if roles.time is not None:
        edges.reading["time_column"] = titles[roles.time]
    for place, title in enumerate(titles):
        is_used = place == roles.time or "where" in reading
        if is_used and place not in (roles.source, roles.target, roles.weight):
            edges.columns[title] = to_array(frame.iloc[:, place])
    return edges


def is_arrow(source: object) -> bool:
    """Also the tables of other libraries that can give themselves as Arrow, such as Polars."""
    return isinstance(source, pa.Table | pa.RecordBatch) or hasattr(source, "__arrow_c_stream__")


def frame_of_arrow(source: Any) -> pd.DataFrame:
    """An integer column with gaps stays one of integers."""
    table = source if isinstance(source, pa.Table | pa.RecordBatch) else pa.table(source)
    columns = [column.to_pandas(integer_object_nulls=True) for column in table.columns]
    return pd.DataFrame(dict(enumerate(columns))).set_axis(table.schema.names, axis="columns")


def frame_of_pairs(pairs: Iterable[Any]) -> pd.DataFrame:
    """Takes pairs, and triples that end in a weight or in NetworkX's data of an edge."""
    rows = []
    for pair in pairs:
        if isinstance(pair, str | bytes | Mapping) or not isinstance(pair, Sized) or len(pair) not in (2, 3):
            raise bad_graph(f"An edge is a pair of vertices, perhaps with a weight, and not {shorten(pair)}.")
        source, target, *rest = cast(Iterable[Any], pair)
        if rest and isinstance(rest[0], Mapping):
            rest = [rest[0]["weight"]] if "weight" in rest[0] else []
        rows.append((source, target, *rest))

    width = max(map(len, rows), default=2)
    columns = [np.fromiter((row[place] if place < len(row) else 1 for row in rows), object, len(rows)) for place in range(width)]
    return pd.DataFrame({title: pd.Series(column, dtype=object) for title, column in zip(_PAIR_COLUMNS, columns)})


def _with_index_as_columns(frame: pd.DataFrame, reading: Record) -> pd.DataFrame:
    """groupby leaves the ends in the index."""
    levels = [name for name in frame.index.names if name is not None and name not in frame.columns]
    is_named = any(reading.get(f"{end}_column") in levels for end in ("source", "target"))
    return frame.reset_index(levels) if len(levels) > 1 or is_named else frame


def _check_ends(ends: tuple[pd.Series, pd.Series]) -> None:
    for end in ends:
        if end.hasnans:
            rows = end.index[end.isna()]
            raise bad_graph(
                f"The column {shorten(end.name)} has no vertex in {count(len(rows), 'row')}, the first at index {shorten(rows[0])}. "
                'Drop such rows, or give bad_rows="skip".'
            )


def _one_mode_edges(ends: tuple[pd.Series, pd.Series], titles: tuple[str, str]) -> Edges:
    """The vertices come in the order in which the rows first have them."""
    if all(isinstance(end.dtype, np.dtype) and end.dtype.kind == "i" for end in ends):
        sources, targets = (_narrow(end.to_numpy()) for end in ends)
        vertices = pd.Index(pd.unique(_interleave(sources, targets)).astype(np.int64), name="vertex")
        return Edges(vertices, sources, targets, ends_are_vertices=True, titles=titles)

    (sources, first), (targets, second) = map(_number, ends)
    if {end.dtype.kind for end in ends} == {"i", "f"}:
        # pandas makes floats of an integer column that has once had a gap.
        first, second = ([int(vertex) if _is_whole_float(vertex) else vertex for vertex in side] for side in (first, second))
    places = {vertex: place for place, vertex in enumerate(first)}
    of_second = np.array([*(places.setdefault(vertex, len(places)) for vertex in second), MISSING])
    targets = of_second[targets]

    order = pd.unique(_interleave(sources, targets))
    order = order[order != MISSING]
    new_places = np.full(len(order) + 1, MISSING)
    new_places[order] = np.arange(len(order))
    return Edges(index_of(list(places)).take(order), new_places[sources], new_places[targets], titles=titles)


def _two_mode_edges(ends: tuple[pd.Series, pd.Series], titles: tuple[str, str]) -> Edges:
    if any(":" in title for title in titles):
        raise bad_graph("The columns of a two-mode graph name its sides, so they cannot have a colon.")
    (sources, first), (targets, second) = map(_number, ends)
    vertices = two_sides(titles, index_of(first), index_of(second))
    return Edges(vertices, sources, np.where(targets == MISSING, MISSING, targets + len(first)), titles=titles)


def _number(end: pd.Series) -> tuple[Integers, list[Any]]:
    """For each row its place among the distinct vertices, or MISSING."""
    try:
        if end.dtype == object:
            # In an array of nothing but text, pandas compares only as far as a zero byte.
            places, distinct = pd.factorize(np.append(end.to_numpy(), [None]))
            return places[:-1], distinct.tolist()
        places, index = end.factorize()
        return places, index.tolist()
    except (TypeError, NotImplementedError) as error:
        raise bad_graph(f"The column {shorten(end.name)} has a value that cannot be a vertex ({error}).") from None


def _narrow(integers: Integers) -> Integers:
    """Half the bytes take less time to hash and to send."""
    limits = np.iinfo(np.int32)
    return integers.astype(np.int32, copy=False) if limits.min <= integers.min() and integers.max() <= limits.max else integers


def _interleave(sources: Integers, targets: Integers) -> Integers:
    return np.column_stack([sources, targets]).ravel()


def _is_whole_float(vertex: object) -> bool:
    return isinstance(vertex, float) and vertex.is_integer()
