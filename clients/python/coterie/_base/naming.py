"""A server knows a vertex by a name in text. A naming turns the caller's vertices into names, and back."""

import abc
import contextlib
import numbers
import re
import threading
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import NDArray

from .errors import NotFoundError, bad_option
from .spelling import shorten

Places = NDArray[np.intp]

# A name may have 4KB, and a character four bytes.
_LONGEST_NAME = 1000
_UNFIT_FOR_A_TABLE = re.compile("[\0\r\ud800-\udfff\ufeff]")
_INTEGER = re.compile("0|-?[1-9][0-9]*")
_SAMPLED_NAMES = 1000
_TABLE_ENTRIES_PER_NAME = 2
_MOST_LISTED_NAMES = 1_000_000


class Naming(abc.ABC):
    @abc.abstractmethod
    def name_of(self, vertex: Hashable) -> str: ...

    @abc.abstractmethod
    def knows(self, vertex: Hashable) -> bool: ...

    @abc.abstractmethod
    def adopt(self, vertices: pd.Index) -> list[str]:
        """The names of vertices that are about to be added."""

    @abc.abstractmethod
    def arrange(self, names: pa.Array) -> tuple[pd.Index, Places]:
        """These vertices, and perhaps others, in the caller's order; and where each name is among them."""

    def vertices_of(self, names: Sequence[str]) -> pd.Index:
        vertices, places = self.arrange(pa.array(names, pa.string()))
        return vertices.take(places)

    def lists_of(self, lists: Sequence[Sequence[str]]) -> list[list[Any]]:
        vertices = iter(self.vertices_of([name for names in lists for name in names]).tolist())
        return [[next(vertices) for _ in names] for names in lists]

    def names_of(self, vertices: Hashable | Iterable[Hashable]) -> list[str]:
        """Takes one vertex or several. A tuple is several only if it is no vertex itself and its items are."""
        if isinstance(vertices, str | bytes) or not isinstance(vertices, Iterable):
            return [self.name_of(vertices)]
        if isinstance(vertices, pd.DataFrame):
            raise bad_option("Give the vertices as a list or as one column, and not as a frame.")
        several = list(vertices)
        for vertex in several:
            if not isinstance(vertex, Hashable):
                raise bad_option(f"{shorten(vertex)} cannot be a vertex.")
        if several and isinstance(vertices, tuple | frozenset) and self._is_one(vertices):
            return [self.name_of(vertices)]
        return [self.name_of(vertex) for vertex in several]

    def _is_one(self, collection: tuple[Hashable, ...] | frozenset[Hashable]) -> bool:
        return self.knows(collection)


class OwnNaming(Naming):
    """For a graph that came from the caller's objects. It only ever gains vertices, so earlier results stay right."""

    def __init__(self, vertices: pd.Index) -> None:
        """The vertices are distinct. In a two-mode graph they are a MultiIndex of side and vertex."""
        self._lock = threading.RLock()
        self._has_sides = isinstance(vertices, pd.MultiIndex)
        self._vertices: pd.Index | None = vertices
        # Integers are their own names, so these stay empty until they are needed.
        self._names: dict[Hashable, str] = {}
        self._taken: set[str] = set()
        self._listed_names: pd.Index | None = None

    @property
    def vertices(self) -> pd.Index:
        with self._lock:
            if self._vertices is None:
                vertices: list[Any] = list(self._names)
                self._vertices = pd.MultiIndex.from_tuples(vertices, names=["side", "vertex"]) if self._has_sides else index_of(vertices)
            return self._vertices

    def name_of(self, vertex: Hashable) -> str:
        return self._all_names().get(vertex) or self._plain_name(vertex)

    def knows(self, vertex: Hashable) -> bool:
        return vertex in self._all_names()

    def adopt(self, vertices: pd.Index) -> list[str]:
        with self._lock:
            names = self._all_names()
            listed = vertices.tolist()
            for vertex in listed:
                if vertex not in names:
                    self._add(vertex, self._plain_name(vertex))
                    self._vertices = self._listed_names = None
            return [names[vertex] for vertex in listed]

    def arrange(self, names: pa.Array) -> tuple[pd.Index, Places]:
        with self._lock:
            integers = as_integers(names) if self.vertices.dtype.kind == "i" else None
            places = self._find(names) if integers is None else _find_integers(self.vertices, integers)
            if (places < 0).any():
                self._learn(names.filter(pa.array(places < 0)).unique().to_pylist())
                places = self._find(names)
            return self.vertices, places

    def _is_one(self, collection: tuple[Hashable, ...] | frozenset[Hashable]) -> bool:
        return self.knows(collection) or not any(map(self.knows, collection))

    def _find(self, names: pa.Array) -> Places:
        if self._listed_names is None:
            self._listed_names = pd.Index(list(self._all_names().values()), dtype=object)
        return self._listed_names.get_indexer(pd.Index(names.to_pylist(), dtype=object))

    def _learn(self, names: list[str]) -> None:
        """Takes in vertices that another program has added."""
        are_integers = self.vertices.dtype.kind == "i"
        known = self._all_names()
        for name in names:
            vertex: Hashable = int(name) if are_integers and _INTEGER.fullmatch(name) else name
            if self._has_sides:
                vertex = name.partition(":")[::2]
            self._add((name, len(known)) if vertex in known else vertex, name)
        self._vertices = self._listed_names = None

    def _all_names(self) -> dict[Hashable, str]:
        with self._lock:
            if not self._names:
                for vertex in self.vertices.tolist():
                    self._add(vertex, self._plain_name(vertex))
            return self._names

    def _add(self, vertex: Hashable, name: str) -> None:
        # Such as 1 and "1", which print alike.
        while name in self._taken:
            name += f" #{len(self._taken)}"
        self._names[vertex] = name
        self._taken.add(name)

    def _plain_name(self, vertex: Hashable) -> str:
        return _sided_name(vertex) if self._has_sides else plain_name(vertex)


class StoredNaming(Naming):
    """For a file, or a graph that is opened by its name. The vertices are integers if all names are, and otherwise text."""

    def __init__(self, list_names: Callable[[int], list[str]]) -> None:
        """`list_names` gives the first so many names, where integers come first."""
        self._list_names = list_names
        self._are_integers: bool | None = None

    def name_of(self, vertex: Hashable) -> str:
        return vertex if isinstance(vertex, str) else plain_name(vertex)

    def knows(self, vertex: Hashable) -> bool:
        return False

    def adopt(self, vertices: pd.Index) -> list[str]:
        return [*map(_sided_name if isinstance(vertices, pd.MultiIndex) else plain_name, vertices.tolist())]

    def arrange(self, names: pa.Array) -> tuple[pd.Index, Places]:
        integers = as_integers(names)
        if integers is not None and self._has_only_integers():
            distinct, places = np.unique(integers, return_inverse=True)
            return pd.Index(distinct, name="vertex"), places
        ordered = sorted(names.unique().to_pylist(), key=lambda name: (0, int(name), "") if _is_integer(name) else (1, 0, name))
        return index_of(ordered), pc.index_in(names, pa.array(ordered, names.type)).to_numpy().astype(np.intp)

    def _has_only_integers(self) -> bool:
        if self._are_integers is None:
            try:
                names = self._list_names(_SAMPLED_NAMES)
                if len(names) == _SAMPLED_NAMES and _is_integer(names[-1]):
                    names = self._list_names(_MOST_LISTED_NAMES)
            except NotFoundError:
                # A result outlives its graph, and its own names then decide.
                return True
            self._are_integers = as_integers(pa.array(names, pa.string())) is not None
        return self._are_integers


def index_of(vertices: list[Any]) -> pd.Index:
    """An index that changes no vertex: a tuple stays one, and an integer beside a float stays an integer."""
    kinds = set(map(type, vertices))
    index: pd.Index = pd.Index(vertices, dtype=object, tupleize_cols=False, name="vertex")

    # An integer may be too large, and a text no valid Unicode.
    with contextlib.suppress(OverflowError, UnicodeError):
        if kinds and all(kind is int or issubclass(kind, np.integer) for kind in kinds):
            index = pd.Index(np.array([*map(int, vertices)], dtype=np.int64), name="vertex")
        elif len(kinds) == 1 and kinds <= {str, float, np.float64, pd.Timestamp}:
            index = pd.Index(vertices, name="vertex")
    return index


def plain_name(vertex: Hashable) -> str:
    """The vertex as it prints, so that pictures and messages show it. 5.0 and 5 are one vertex, as in a dict."""
    if type(vertex) is not str and isinstance(vertex, numbers.Real) and not isinstance(vertex, bool) and vertex % 1 == 0:
        return str(int(vertex // 1))
    name = str(vertex)
    if not name or _UNFIT_FOR_A_TABLE.search(name):
        name = ascii(name)
    return name[:_LONGEST_NAME]


def as_integers(names: pa.Array) -> NDArray[np.int64] | None:
    """None unless each name is an integer in its usual spelling, which 007 is not."""
    try:
        integers = names.cast(pa.int64())
    except pa.ArrowInvalid:
        return None
    return integers.to_numpy() if integers.cast(names.type).equals(names) else None


def _find_integers(vertices: pd.Index, wanted: NDArray[np.int64]) -> Places:
    """For all the vertices of a graph that counts them from about 0, a table is several times as fast as a hash."""
    known = vertices.to_numpy()
    limit = _TABLE_ENTRIES_PER_NAME * len(wanted)
    if len(known) > limit or not all(0 <= integers.min() and integers.max() < limit for integers in (known, wanted)):
        return vertices.get_indexer(pd.Index(wanted))
    places = np.full(limit, -1, np.intp)
    places[known] = np.arange(len(known))
    return places[wanted]


def _is_integer(name: str) -> bool:
    return len(name) <= _LONGEST_NAME and _INTEGER.fullmatch(name) is not None


def _sided_name(vertex: Hashable) -> str:
    return f"{vertex[0]}:{plain_name(vertex[1])}" if isinstance(vertex, tuple) and len(vertex) == 2 else plain_name(vertex)
