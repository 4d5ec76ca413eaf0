"""Graphs and attributes as the bodies of requests."""

import contextlib
import functools
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, BinaryIO

from ._arguments import in_python, to_fields
from ._base.errors import InvalidInputError
from ._base.naming import Naming, OwnNaming
from ._base.spelling import Record
from ._connection import Connection, path_of
from ._inputs import GraphSource, read_edges
from ._inputs.attributes import write_attributes
from ._inputs.edges import Edges, wants_weights, with_rows
from ._inputs.files import is_file, open_file
from ._inputs.parquet import write_parquet
from ._transport import Request

_COLUMN_OPTIONS = ("source_column", "target_column", "weight_column", "time_column")


@dataclass(frozen=True)
class Upload:
    body: BinaryIO
    query: Record
    edges: Edges | None = None
    """This and the naming are None for a file."""
    naming: Naming | None = None

    def retell(self, notes: list[str]) -> tuple[str, ...]:
        return tuple(self.edges.retell(map(in_python, notes)) if self.edges else map(in_python, notes))


def edges_of(connection: Connection, source: GraphSource, reading: Record) -> Edges:
    return read_edges(source, reading, functools.partial(preview, connection))


def preview(connection: Connection, body: bytes | BinaryIO, reading: Record) -> Record:
    return dict(connection.ask(Request("POST", path_of("previews"), to_fields(reading), body=body)))


@contextlib.contextmanager
def open_graph(connection: Connection, source: GraphSource, reading: Record, naming: Naming | None = None) -> Iterator[Upload]:
    """A graph in memory gets a new naming, unless it adds to a graph that has one."""
    if is_file(source):
        with open_file(source) as (body, name):
            yield Upload(body, {"file_name": name, **reading})
        return

    edges = edges_of(connection, source, reading)
    if naming is None:
        naming = OwnNaming(edges.vertices)
    else:
        edges.number_ends()
        if "weight" in edges.columns and wants_weights(reading):
            # The server would look for the column that the graph's first rows had, if any.
            edges.reading.setdefault("weight_column", "weight")
    query = {"file_name": "the graph", **{name: value for name, value in reading.items() if name not in _COLUMN_OPTIONS}}
    query |= {"source_column": edges.titles[0], "target_column": edges.titles[1], **edges.reading}
    try:
        yield Upload(write_parquet(edges.to_table(naming)), query, edges, naming)
    except InvalidInputError as error:
        error.args = (with_rows(error.message),)
        raise


@contextlib.contextmanager
def open_attributes(table: Any, naming: Naming, options: Record) -> Iterator[Upload]:
    if is_file(table):
        with open_file(table) as (body, name):
            yield Upload(body, {"file_name": name, **options})
    else:
        yield Upload(*write_attributes(table, naming, options))
