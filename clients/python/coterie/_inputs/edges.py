"""The one form to which all graphs in memory are brought, and its way to the server as Parquet."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from .._base.errors import bad_graph
from .._base.naming import Naming
from .._base.spelling import Record, count, shorten

Integers = NDArray[np.integer[Any]]

MISSING = -1

_QUOTE_OR_LINE = re.compile(r"(?<!\w)'[^']*'|\bline (\d+(?:,\d{3})*)")


@dataclass
class Edges:
    vertices: pd.Index
    """Distinct, and in the caller's order. Those of a two-mode graph are a MultiIndex of side and vertex."""
    sources: Integers
    targets: Integers
    ends_are_vertices: bool = False
    """Whether the ends are integer vertices themselves. Otherwise they are places in `vertices`, or MISSING."""
    titles: tuple[str, str] = ("source", "target")
    columns: dict[str, pa.Array] = field(default_factory=dict)
    """The weights, and what else the options of reading need."""
    reading: Record = field(default_factory=dict)
    """The options that say which column is which."""
    notes: list[str] = field(default_factory=list)
    lists_vertices: bool = False
    """Whether the caller has the vertices apart from the edges, so that each needs a label whatever becomes of its edges."""
    added_loops: int = 0
    """How many of the self-loops only stand for vertices without edges."""
    read_attributes: Callable[[], pd.DataFrame] = pd.DataFrame
    """A row for each vertex, in their order."""

    def add_weights(self, title: str, weights: pd.Series, reading: Record) -> None:
        """Refuses a bad weight here, where its edge can be named, unless the server may yet leave that row out."""
        numbers = _as_numbers(weights)
        if not may_skip_rows(reading):
            bad = np.flatnonzero(~((numbers >= 0) & np.isfinite(numbers)))
            if len(bad):
                row = int(bad[0])
                raise bad_graph(
                    f"The edge {self._describe(row)} has the weight {shorten(weights.iloc[row])}, but a weight must be a finite number "
                    f"that is not negative. Mend {'it' if len(bad) == 1 else f'those {len(bad):,} edges'}, "
                    'or give bad_rows="skip" or unweighted=True.'
                )
        self.columns[title] = pa.array(numbers)
        if title != "weight":
            self.reading["weight_column"] = title

    def number_ends(self) -> None:
        """Makes the ends places, so that a naming has its say in what they are called."""
        if self.ends_are_vertices:
            self.sources = self.vertices.get_indexer(pd.Index(self.sources))
            self.targets = self.vertices.get_indexer(pd.Index(self.targets))
            self.ends_are_vertices = False

    def to_table(self, naming: Naming) -> pa.Table:
        if self.ends_are_vertices:
            ends = [pa.array(self.sources), pa.array(self.targets)]
        else:
            names = naming.adopt(self.vertices)
            if isinstance(self.vertices, pd.MultiIndex):
                # The server puts the side in front again.
                names = [name[len(side) + 1 :] for side, name in zip(self.vertices.get_level_values(0), names)]
            distinct = pa.array(names, pa.large_string())
            ends = [distinct.take(pa.array(places, mask=places == MISSING)) for places in (self.sources, self.targets)]
        return pa.table({**dict(zip(self.titles, ends)), **self.columns})

    def retell(self, notes: Iterable[str]) -> list[str]:
        """All notes on the reading, in the caller's terms: the server has seen a file with lines, and with the added loops."""
        retold = {}
        if self.added_loops:
            loops = int((self.sources == self.targets).sum())
            own = loops - self.added_loops
            retold[f"Dropped {count(loops, 'self-loop')}."] = f"Dropped {count(own, 'self-loop')}." if own else ""
        return [*self.notes, *filter(None, (retold.get(note, with_rows(note)) for note in notes))]

    def _describe(self, row: int) -> str:
        ends = [int(self.sources[row]), int(self.targets[row])]
        return " - ".join(map(shorten, ends if self.ends_are_vertices else self.vertices.take(ends).tolist()))


def with_rows(message: str) -> str:
    """A line of the table that was sent is a row of the caller's, counted from 0 as iloc does."""
    return _QUOTE_OR_LINE.sub(lambda match: f"row {int(match[1].replace(',', '')) - 2:,}" if match[1] else match[0], message)


def may_skip_rows(reading: Record) -> bool:
    return "where" in reading or reading.get("bad_rows") == "skip"


def wants_weights(reading: Record) -> bool:
    return "weight_column" in reading or not (reading.get("unweighted") or reading.get("repeats") == "count")


def two_sides(titles: tuple[str, str], first: pd.Index, second: pd.Index) -> pd.MultiIndex:
    """The vertices of a two-mode graph, the first side first."""
    sides = np.repeat([0, 1], [len(first), len(second)])
    both = first.append(second) if first.dtype == second.dtype else first.astype(object).append(second.astype(object))
    places, distinct = both.factorize()
    levels: Any = [list(titles), distinct]
    codes: Any = [sides, places]
    return pd.MultiIndex(levels, codes, names=["side", "vertex"])


def _as_numbers(weights: pd.Series) -> NDArray[Any]:
    """NaN where a weight is missing or no number."""
    if isinstance(weights.dtype, np.dtype) and weights.dtype.kind in "iu":
        return weights.to_numpy()
    if weights.dtype.kind in "mMc":
        raise bad_graph(f"Weights must be real numbers, not {weights.dtype}.")
    if weights.dtype.kind not in "biuf":
        weights = pd.to_numeric(weights.astype(object), errors="coerce")
    return weights.to_numpy(np.float32 if weights.dtype == np.float32 else np.float64, na_value=np.nan)
