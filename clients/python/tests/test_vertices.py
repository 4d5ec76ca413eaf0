"""Vertices come back as they went in, whatever the form of the graph."""

import datetime
import io
from collections.abc import Callable, Hashable
from pathlib import Path
from typing import Any

import igraph
import networkx
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
import scipy.sparse
import scipy.spatial
from support import LETTERS, SAMPLES, assert_triangles, frame_of, triangles

import coterie

VERTICES: dict[str, list[Hashable]] = {
    "integers": [50, 4, -3, 2**40, 0, 7],
    "huge": [2**53 + 1, 2**53, 2**63, 2**70, 1, -(2**63)],
    "awkward": ["007", "NA", "@ann", "7", "nan", "=1+1"],
    "titles": ["source", "target", "from", "to", "#a", "'=b"],
    "blanks": ["", " ", " a ", "a", "a\tb", 'a"b,c'],
    "controls": ["a\0b", "a\0c", "a\r\nb", "a\nb", "\ufeffz", "東京"],
    "long": ["x" * 5000, "x" * 5001, "x" * 1000, "y", "z", "w"],
    "tuples": [(0, 1), (1, 0), ("a", (1, 2)), (), (0,), (0, 1, 2)],
    "mixed": [1, "1", (1,), "(1,)", 2.5, frozenset({1})],
    "floats": [0.5, 1.0, 1e30, -2.0, 0.1, 3.0],
    "days": [datetime.date(2026, 1, day) for day in (6, 5, 4, 3, 2, 1)],
}

FORMS: dict[str, Callable[[list[Hashable]], Any]] = {
    "pairs": triangles,
    "frame": lambda vertices: pd.DataFrame(triangles(vertices), columns=["u", "v"], dtype=object),
    "networkx": lambda vertices: networkx.Graph(triangles(vertices)),
    "igraph": lambda vertices: igraph.Graph(triangles(range(6)), vertex_attrs={"name": vertices}),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize("kind", VERTICES)
def test_labels_and_members_have_the_callers_vertices(kind: str, form: str) -> None:
    vertices = VERTICES[kind]
    graph = coterie.load(FORMS[form](vertices))
    result = graph.detect("leiden")
    assert_triangles(result, vertices)
    assert result.members["vertex"].tolist() == vertices
    found = graph.local(vertices[0], "pagerank", explain=True)
    assert found.members["vertex"].tolist() == vertices[:3]
    assert found.seeds == vertices[:1]
    assert dict(zip(found.evidence["vertex"], found.evidence["path"]))[vertices[1]] == vertices[:2]


@pytest.mark.parametrize("kind", [networkx.Graph, networkx.DiGraph, networkx.MultiGraph, networkx.MultiDiGraph])
def test_vertices_without_edges_get_labels_and_no_note_of_loops(kind: Any) -> None:
    graph = kind(triangles())
    graph.add_nodes_from(["\ud800", 7, (1, 2)])
    result = coterie.detect(graph, "leiden")
    assert_triangles(result, LETTERS, alone=["\ud800", 7, (1, 2)])
    assert not any("loop" in note for note in result.notes)
    graph.add_edge("a", "a")
    assert "Dropped 1 self-loop." in coterie.detect(graph).notes


def test_a_graph_without_edges_has_a_community_for_each_vertex() -> None:
    for graph in [networkx.empty_graph(3), igraph.Graph(n=3), scipy.sparse.csr_matrix((3, 3))]:
        result = coterie.detect(graph)
        assert (result.labels.to_dict(), result.modularity) == ({0: 0, 1: 1, 2: 2}, None)


@pytest.mark.parametrize("dtype", ["int8", "int64", "uint32", "Int64", "category"])
def test_any_column_of_integers_gives_integers(dtype: Any) -> None:
    vertices = [5, 4, 3, 10, 0, 7]
    assert_triangles(coterie.detect(frame_of(vertices).astype(dtype)), vertices)


def test_a_column_that_has_had_a_gap_joins_one_of_integers() -> None:
    assert_triangles(coterie.detect(frame_of(range(6)).astype({"target": float})), range(6))


def test_large_integers_are_exact_in_frames_and_beside_gaps_in_arrow() -> None:
    vertices = [2**60 + offset for offset in range(6)]
    assert_triangles(coterie.detect(frame_of(vertices)), vertices)
    sources, targets = zip(*triangles(vertices), (None, vertices[0]))
    assert_triangles(coterie.detect(pa.table({"u": sources, "v": targets}), bad_rows="skip"), vertices)


def test_the_labels_of_a_knn_matrix_line_up_with_its_rows() -> None:
    random = np.random.default_rng(1)
    truth = random.integers(0, 4, 400)
    points = 20 * np.eye(4)[truth] + random.normal(size=(400, 4))
    neighbours = scipy.spatial.KDTree(points).query(points, k=31)[1][:, 1:]
    matrix = scipy.sparse.csr_matrix((np.ones(neighbours.size), (np.repeat(np.arange(400), 30), neighbours.ravel())), (401, 401))
    labels = coterie.detect(matrix, "leiden", resolution=0.5).labels
    assert labels.index.tolist() == list(range(401))
    assert pd.factorize(labels.to_numpy())[0].tolist() == [*pd.factorize(truth)[0], 4]


def test_a_matrix_counts_an_edge_once_if_it_is_symmetric_and_else_adds_up() -> None:
    upper = scipy.sparse.coo_matrix(([2.0, 3.0], ([0, 1], [1, 2])), (3, 3))
    for matrix in [upper, upper + upper.T, (upper + upper.T).toarray()]:
        assert coterie.load(matrix).edges().to_numpy().tolist() == [[0, 1, 2], [1, 2, 3]]
    assert coterie.load(upper + 2 * upper.T).edges()["weight"].tolist() == [6, 9]
    assert_triangles(coterie.detect(networkx.to_pandas_adjacency(networkx.Graph(triangles()))), LETTERS)


def test_two_mode_vertices_are_pairs_of_side_and_vertex() -> None:
    bought = pd.DataFrame({"user": [1, 1, 2, 2, 3, 3, 4, 4, 2], "item": [1, 2, 1, 2, 3, 4, 3, 4, 3]})
    graph = coterie.load(bought, two_mode=True)
    labels = graph.detect().labels
    assert labels["user"].to_dict() == labels["item"].to_dict() == {1: 0, 2: 0, 3: 1, 4: 1}
    assert graph.local(("item", 1), "pagerank", side="item").vertices == [("item", 1), ("item", 2)]
    graph.append(pd.DataFrame({"item": [4], "user": [9]})).set_attributes(pd.DataFrame({"user": [9], "age": [30.5]}))
    assert graph.attributes()["age"].dropna().to_dict() == {("user", 9): 30.5}
    matrix = scipy.sparse.coo_matrix((np.ones(9), (bought["user"] - 1, bought["item"] - 1)), (5, 4))
    assert coterie.detect(matrix, two_mode=True).labels["row"].fillna(-1).tolist() == [0, 0, 1, 1, -1]


def test_a_file_gives_integers_only_if_all_its_names_are(tmp_path: Path) -> None:
    assert coterie.detect(SAMPLES / "karate.txt").labels.index.tolist() == list(range(1, 35))
    text = "".join(f"{one} {other}\n" for one, other in triangles(["2", "7", "10", "007", "@ann", "NA"]))
    assert_triangles(coterie.detect(io.StringIO(text)), ["2", "7", "10", "007", "@ann", "NA"])
    assert coterie.local(io.StringIO(text), 2, "pagerank").vertices == ["2", "7", "10"]
    frame_of().iloc[:3].to_parquet(tmp_path / "part-0.parquet", index=False)
    frame_of().iloc[3:].to_parquet(tmp_path / "part-1.parquet", index=False)
    assert_triangles(coterie.detect(tmp_path), LETTERS)


def test_a_frame_and_its_file_give_the_same_answer() -> None:
    path = SAMPLES / "les-miserables.csv"
    assert coterie.detect(pd.read_csv(path)).labels.to_dict() == coterie.detect(path).labels.to_dict()
