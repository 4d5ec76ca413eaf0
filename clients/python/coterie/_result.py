"""The answer of a job."""

import json
from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from ._arguments import in_python, lists_options, split, to_fields
from ._base.errors import bad_option
from ._base.naming import Places
from ._base.spelling import Record, count, respell_fields, to_python
from ._connection import path_of, post
from ._display import as_html, as_text
from ._handle import Handle
from ._inputs.files import FilePath, create_file, format_of
from ._tables import community_page, frame_of_communities, table_fields, vertex_page
from ._transport import Request
from .options import CommunityTableOptions, CompareOptions, MapOptions, MemberTableOptions, PieceOptions, ResultOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

_NO_COMMUNITY = -1
_OPTIONS_THAT_CUT = {"vertex", "side", "max_communities", "max_members", "members"}
_COLUMNS_OF_MEMBERS = ["community", "level", "strength", "confidence", "central"]


class Result:
    """The communities of a whole graph, under the caller's own vertices. What is not a figure or the labels is fetched on first use."""

    def __init__(self, graph: Handle, job: Record, options: Record, keeper: object = None) -> None:
        self._graph = graph
        self._job = job
        self._options = options
        self._keeper = keeper
        self.job_id: str = job["id"]
        summary = graph.connection.get(self._path("result"), self._query(members=False, max_communities=0))
        self.method: str = summary["method"]
        self.version: int = summary["version"]
        self.level: int = summary["level"]
        """The level that the labels are of, from 0 for the finest."""
        self.modularity: float | None = summary["modularity"]
        """At the resolution that was asked for. None without edges, and where communities overlap."""
        self.standard_modularity: float | None = summary.get("standard_modularity")
        """At resolution 1, which ranks any results on one graph."""
        self.seconds: float = summary["seconds"]
        self.excluded: int = summary.get("excluded", 0)
        self.details: Record = summary["details"]
        """The method's own figures."""
        self.notes: list[str] = [*graph.notes, *map(in_python, job["notes"])]
        """What was guessed when the graph was read, and what the method has to say."""
        self._levels: list[Record] = summary["levels"]
        self._rows = self._read_rows(level=self.level, all_levels=False)
        self.labels: pd.Series = self._label(self._rows)
        """Each vertex's community, or <NA> if it has none. Of several it has the strongest, or else the largest."""

    @cached_property
    def members(self) -> pd.DataFrame:
        """A row for each vertex and community of it, with `strength`, `confidence` or `central` where the method has them."""
        rows = self._read_rows(level=None, all_levels=True) if self._has_all_levels else self._rows
        rows = rows.filter(rows["community"].is_valid())
        vertices, places = self._arrange(rows)
        order = np.argsort(places, kind="stable")
        members = vertices.take(places[order]).to_frame(index=False)
        for title in _COLUMNS_OF_MEMBERS:
            if title in rows.column_names:
                members[title] = rows[title].take(order).to_pandas()
        return members

    @cached_property
    def communities(self) -> pd.DataFrame:
        """A row for each community, the largest first: its size, parent, weights and conductance, and with describe=True its name."""
        lines = self._graph.connection.read(Request("GET", self._path("result"), self._query(format="jsonl", members=False)))
        return frame_of_communities(self._graph.naming, [respell_fields(json.loads(line)) for line in lines.splitlines()])

    @cached_property
    def levels(self) -> pd.DataFrame:
        """A row for each level, from 0 for the finest, with its number of communities and its modularity."""
        return pd.DataFrame(self._levels).rename_axis("level")

    @cached_property
    def hierarchy(self) -> pd.DataFrame:
        """The labels of every level, as a column for each."""
        levels = {level: self._label(self._read_rows(level=level, all_levels=False)) for level in range(len(self._levels))}
        return pd.DataFrame(levels).rename_axis(columns="level")

    @cached_property
    def unassigned(self) -> list[Any]:
        """The vertices that the method has left without a community."""
        vertices, places = self._arrange(self._rows.filter(self._rows["community"].is_null()))
        return vertices.take(np.sort(places)).tolist()

    def sets(self) -> list[set[Any]]:
        """The communities as NetworkX gives them, the largest first."""
        vertices, places = self._arrange(self._rows)
        sets: dict[int | None, set[Any]] = {}
        for community, vertex in zip(self._rows["community"].to_pylist(), vertices.take(places).tolist()):
            sets.setdefault(community, set()).add(vertex)
        sets.pop(None, None)
        return list(sets.values())

    def at_level(self, level: int) -> "Result":
        """The same result at another level. -1 is the coarsest."""
        level = level + len(self._levels) if isinstance(level, int) and level < 0 else level
        return Result(self._graph, self._job, {**self._options, "level": level, "all_levels": False}, self._keeper)

    @lists_options(CompareOptions)
    def compare(self, other: "Result", **options: "Unpack[CompareOptions]") -> Record:
        """Scores such as `ami` and `ari`, and as `pairs` a frame of the communities that match, split or merge."""
        if not isinstance(other, Result) or other._graph.connection.locate().url != self._graph.connection.locate().url:
            raise bad_option("A result can be compared only with another result on the same server.")
        [given] = split(options, CompareOptions)
        query = to_fields({"level": self.level, "other_level": other.level, **given})
        comparison: Record = self._graph.connection.get(self._path("compare", other.job_id), query)
        pairs = [{"relation": pair["relation"], **_side(pair, "first"), **_side(pair, "second"), **pair} for pair in comparison["pairs"]]
        numbers = ["first_id", "first_size", "second_id", "second_size", "shared"]
        return {**comparison, "pairs": pd.DataFrame(pairs, columns=["relation", *numbers]).astype(dict.fromkeys(numbers, "Int64"))}

    def dendrogram(self) -> tuple[list[Any], pd.DataFrame]:
        """The leaves, and the joins in their order. Clusters below n are those leaves, and join i makes cluster n + i."""
        joins = pd.DataFrame(self._graph.connection.get(self._path("dendrogram")), columns=["first", "second"])
        leaves = self._read_rows(level=0, all_levels=False, **dict.fromkeys(_OPTIONS_THAT_CUT))
        return self._graph.naming.vertices_of(leaves["vertex"].to_pylist()).tolist(), joins

    @lists_options(MemberTableOptions)
    def vertex_table(self, **options: "Unpack[MemberTableOptions]") -> pd.DataFrame:
        """One sorted page of the vertices with their communities, or of one community's ranked members."""
        [given] = split(options, MemberTableOptions)
        fields = table_fields(self._graph.naming, {"level": self.level, **given})
        return vertex_page(self._graph.naming, self._graph.connection.ask(post(self._path("vertex-table"), fields)))

    @lists_options(CommunityTableOptions)
    def community_table(self, **options: "Unpack[CommunityTableOptions]") -> pd.DataFrame:
        """One sorted page of the communities with their first members, or of the parts of one."""
        [given] = split(options, CommunityTableOptions)
        table = self._graph.connection.get(self._path("community-table"), to_fields({"level": self.level, **given}))
        return community_page(self._graph.naming, table)

    @lists_options(MapOptions)
    def map(self, **options: "Unpack[MapOptions]") -> Record:
        """What the picture of a large result is drawn from: the largest communities and their links. It has the server's names."""
        [given] = split(options, MapOptions)
        return dict(self._graph.connection.get(self._path("map"), to_fields({"level": self.level, **given})))

    @lists_options(PieceOptions)
    def subgraph(self, **options: "Unpack[PieceOptions]") -> Record:
        """A community or a dense piece of the graph, with each vertex's communities. Its edges join places among its vertices."""
        [given] = split(options, PieceOptions)
        if "around" in given:
            given["around"] = self._graph.naming.name_of(given["around"])
        return self._graph.decode_subgraph(self._graph.connection.get(self._path("subgraph"), to_fields({"level": self.level, **given})))

    @lists_options(ResultOptions)
    def export(self, path: FilePath, format: str | None = None, **options: "Unpack[ResultOptions]") -> list[str]:
        """Writes the result in the format of the file's extension, and returns notes on what that cannot hold."""
        [given] = split(options, ResultOptions)
        request = Request("GET", self._path("result"), self._query(**given, format=format or format_of(path)))
        with create_file(path) as file:
            return self._graph.connection.download(request, file)

    def save_plot(self, path: FilePath) -> None:
        """Writes the picture as a web page that needs no server."""
        with create_file(path) as file:
            file.write(self._draw().encode())

    def __repr__(self) -> str:
        communities = count(self._levels[self.level]["communities"], "community", "communities")
        modularity = "" if self.modularity is None else f", modularity {self.modularity:.4f}"
        headline = f"<Result of {self.method}: {communities} of {count(len(self.labels), 'vertex', 'vertices')}{modularity}>"
        return as_text(headline, self.notes)

    def _repr_html_(self) -> str:
        return as_html(repr(self), self._draw)

    @property
    def _has_all_levels(self) -> bool:
        by_default = "level" not in self._options and self._job["options"].get("all_levels", False)
        return bool(self._options.get("all_levels") or by_default)

    def _path(self, *parts: str) -> str:
        return path_of("jobs", self.job_id, *parts)

    def _query(self, **changes: Any) -> Record:
        options = {**self._options, **changes}
        if options.get("vertex") is not None:
            options["vertex"] = self._graph.naming.name_of(options["vertex"])
        return to_fields(options)

    def _draw(self) -> str:
        return self._graph.connection.read(Request("GET", self._path("plot"), {"level": self.level})).decode()

    def _read_rows(self, **changes: Any) -> pa.Table:
        query = self._query(**{**changes, "format": "parquet", "members": True})
        content = self._graph.connection.read(Request("GET", self._path("result"), query))
        rows = pq.ParquetFile(pa.BufferReader(content)).read(use_threads=False)
        return rows.rename_columns([to_python(title) for title in rows.column_names]).combine_chunks()

    def _arrange(self, rows: pa.Table) -> tuple[pd.Index, Places]:
        return self._graph.naming.arrange(pa.concat_arrays([*rows["vertex"].chunks, pa.array([], rows["vertex"].type)]))

    def _label(self, rows: pa.Table) -> pd.Series:
        vertices, places = self._arrange(rows)
        communities = rows["community"].fill_null(_NO_COMMUNITY).to_numpy()
        is_listed = np.zeros(len(vertices), bool)
        is_listed[places] = True
        if is_listed.sum() < len(places):
            # The rows come by falling size, so a vertex's first is its largest community.
            strengths = rows["strength"].fill_null(0).to_numpy() if "strength" in rows.column_names else np.zeros(len(places))
            order = np.argsort(-strengths, kind="stable")
            best = order[np.unique(places[order], return_index=True)[1]]
            places, communities = places[best], communities[best]

        values = np.full(len(vertices), _NO_COMMUNITY)
        values[places] = communities
        if not self._options.keys() & _OPTIONS_THAT_CUT:
            is_listed[: self._graph.expected] = True
        labels = pd.Series(values, vertices, name="community")
        labels = labels if is_listed.all() else labels[is_listed]
        has_none = labels == _NO_COMMUNITY
        return labels.astype("Int64").mask(has_none) if has_none.any() else labels


def _side(pair: Record, side: str) -> Record:
    return {f"{side}_{name}": value for name, value in (pair[side] or {}).items()}
