"""The answer of a search."""

from collections.abc import Hashable, Iterator
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from ._base.spelling import Record, count, shorten
from ._connection import post
from ._display import as_html, as_text
from ._handle import Handle
from ._inputs.files import FilePath, create_file

_EVIDENCE_COLUMNS = ["vertex", "rank", "score", "weight_inside", "weight_outside", "path"]
_SHOWN_SEEDS = 5


class Community:
    """The community of some seeds. Like a set of its members, it has a length, can be iterated, and answers `in`."""

    def __init__(self, graph: Handle, options: Record, answer: Record) -> None:
        self._graph = replace(graph, version=answer["version"])
        self._request = {**options, "seeds": answer["seeds"], "version": answer["version"]}
        self._answer = answer
        self.method: str = answer["method"]
        self.version: int = answer["version"]
        self.status: str = answer["status"]
        """complete, limit-reached or not-found."""
        self.size: int = answer["size"]
        self.contains_seeds: bool = answer["contains_seeds"]
        self.internal_edges: int = answer["internal_edges"]
        self.boundary_edges: int = answer["boundary_edges"]
        self.density: float | None = answer["density"]
        self.conductance: float | None = answer["conductance"]
        """The weight of the cut over the smaller side's volume. Lower is better separated."""
        self.excluded: int = answer.get("excluded", 0)
        self.name: str | None = answer.get("name")
        """This, the keys and the shares need describe=True."""
        self.keys: Record | None = answer.get("keys")
        self.shares: Record | None = answer.get("shares")
        self.notes: list[str] = list(graph.notes)

    @cached_property
    def seeds(self) -> list[Any]:
        return self._graph.naming.vertices_of(self._answer["seeds"]).tolist()

    @cached_property
    def vertices(self) -> list[Any]:
        """The members as a list, in the order of the graph's vertices."""
        return self._members.tolist()

    @cached_property
    def members(self) -> pd.DataFrame:
        """A row for each member, with the column `vertex`; and `central` if the search describes."""
        members = self._members.to_frame(index=False)
        if "central" in self._answer:
            central = set(self.central)
            members["central"] = [vertex in central for vertex in self.vertices]
        return members

    @cached_property
    def central(self) -> list[Any]:
        """The most central members, with describe=True."""
        return self._graph.naming.vertices_of(self._answer.get("central", [])).tolist()

    @cached_property
    def evidence(self) -> pd.DataFrame:
        """The members from the best down, with their scores and their paths from a seed. Without explain=True, this searches again."""
        answer = self._answer
        if not self._request.get("explain"):
            answer = self._graph.connection.ask(post(self._graph.path("local"), {**self._request, "explain": True}))
        evidence = pd.DataFrame(answer.get("evidence", []), columns=_EVIDENCE_COLUMNS)
        evidence["path"] = pd.Series(self._graph.naming.lists_of(evidence["path"].tolist()), dtype=object)
        vertices = self._graph.naming.vertices_of(evidence.pop("vertex").tolist())
        return pd.concat([vertices.to_frame(index=False), evidence], axis="columns")

    @cached_property
    def scales(self) -> pd.DataFrame:
        """The sizes that `auto` offers, from tight to broad. The option `scale` picks one."""
        return pd.DataFrame(self._answer["details"].get("scales", []), columns=["scale", "size", "conductance"]).set_index("scale")

    @cached_property
    def details(self) -> Record:
        """The method's own figures."""
        details = dict(self._answer["details"])
        if "alternatives" in details:
            members = self._graph.naming.lists_of([other["members"] for other in details["alternatives"]])
            details["alternatives"] = [{**other, "members": own} for other, own in zip(details["alternatives"], members)]
        return details

    def save_plot(self, path: FilePath) -> None:
        """Writes the picture as a web page that needs no server."""
        with create_file(path) as file:
            file.write(self._draw().encode())

    def __len__(self) -> int:
        return self.size

    def __iter__(self) -> Iterator[Any]:
        return iter(self.vertices)

    def __contains__(self, vertex: Hashable) -> bool:
        return vertex in self._member_set

    def __repr__(self) -> str:
        seeds = ", ".join(map(shorten, self.seeds[:_SHOWN_SEEDS])) + (", …" if len(self.seeds) > _SHOWN_SEEDS else "")
        conductance = "" if self.conductance is None else f", conductance {self.conductance:.3f}"
        status = "" if self.status == "complete" else f", {self.status}"
        return as_text(f"<Community of {seeds} by {self.method}: {count(self.size, 'member')}{conductance}{status}>", self.notes)

    def _repr_html_(self) -> str:
        return as_html(repr(self), self._draw)

    @cached_property
    def _members(self) -> pd.Index:
        vertices, places = self._graph.naming.arrange(pa.array(self._answer["members"], pa.string()))
        return vertices.take(np.sort(places))

    @cached_property
    def _member_set(self) -> set[Any]:
        return set(self.vertices)

    def _draw(self) -> str:
        return self._graph.connection.read(post(self._graph.path("local", "plot"), self._request)).decode()
