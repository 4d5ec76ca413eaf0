"""The changes that an append or an edit makes, in the server's terms."""

from collections.abc import Hashable, Iterable

import pandas as pd

from ._base.errors import bad_option
from ._base.naming import index_of
from ._base.spelling import Record
from ._handle import Handle
from ._inputs import GraphSource
from ._inputs.files import is_file
from ._uploads import edges_of

_RULES = ("where", "bad_rows", "two_mode", "unweighted", "repeats")
_COLUMNS = ("source_column", "target_column", "weight_column", "time_column")


def remembered_reading(reading: Record, rows: GraphSource) -> Record:
    """What the server remembers of a graph's reading, as far as it says which columns of more rows to send."""
    if is_file(rows):
        return {}
    labels = list(getattr(rows, "column_names", None) or getattr(rows, "columns", []))
    columns = {option: reading[option] for option in _COLUMNS if reading.get(option) in labels}
    return {**columns, **{option: reading[option] for option in _RULES if reading.get(option)}}


def edge_changes(graph: Handle, source: GraphSource) -> list[Record]:
    if isinstance(source, list | tuple | set | pd.DataFrame) and len(source) == 0:
        return []
    if is_file(source):
        raise bad_option("An edit takes edges in memory; append takes a file.")
    edges = edges_of(graph.connection, source, {})
    edges.number_ends()
    table = edges.to_table(graph.naming)
    return list(table.rename_columns(["source", "target", "weight"][: table.num_columns]).to_pylist())


def vertex_changes(graph: Handle, vertices: Iterable[Hashable]) -> list[str]:
    return graph.naming.adopt(index_of([vertices] if isinstance(vertices, str) else list(vertices)))
