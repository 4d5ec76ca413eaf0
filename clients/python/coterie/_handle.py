"""What a graph, its jobs and its results all need to know."""

from dataclasses import dataclass
from typing import Any

from ._base.naming import Naming, StoredNaming
from ._base.spelling import Record
from ._connection import Connection, path_of


@dataclass(frozen=True)
class Handle:
    connection: Connection
    name: str
    naming: Naming
    version: int | None = None
    """None for the latest."""
    expected: int = 0
    """So many of the naming's first vertices get a row in the labels, even if a result lacks them."""
    notes: tuple[str, ...] = ()
    """What was guessed when the graph was read."""
    keeper: object = None
    """Keeps a temporary graph on the server for as long as something refers to it."""

    def path(self, *parts: str) -> str:
        return path_of("graphs", self.name, *parts)

    def at_version(self, **fields: Any) -> Record:
        return fields if self.version is None else {**fields, "version": self.version}

    def decode_subgraph(self, subgraph: Record) -> Record:
        vertices = self.naming.vertices_of([vertex["name"] for vertex in subgraph["vertices"]]).tolist()
        return {**subgraph, "vertices": [{**fields, "name": vertex} for fields, vertex in zip(subgraph["vertices"], vertices)]}


def stored_naming(connection: Connection, name: str) -> StoredNaming:
    return StoredNaming(lambda limit: connection.get(path_of("graphs", name, "vertices"), {"limit": limit}))
