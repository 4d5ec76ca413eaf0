"""Which columns and rows are read, and what bad input raises."""

import datetime
import pickle
from typing import Any

import networkx
import numpy as np
import pandas as pd
import pytest
import scipy.sparse
from support import LETTERS, SAMPLES, assert_triangles, frame_of, refused, triangles

import coterie

KARATE = networkx.karate_club_graph()
PAYMENTS = pd.read_csv(SAMPLES / "payments" / "payments.csv")


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        (frame_of(), {"weight_column": "amount"}, "weight_column asks for 'amount', but the columns are 'source' and 'target'"),
        (frame_of()[["source"]].assign(weight=2), {}, "An edge needs a column for each end"),
        (KARATE, {"weight_column": "w"}, "the attributes of the edges are 'weight'"),
        (SAMPLES / "les-miserables.csv", {"source_column": "who"}, "source_column asks for 'who'"),
        (frame_of(weight=[1, 1, 1, -2, 1, 1, 1]), {}, "The edge 'd' - 'e' has the weight -2"),
        (frame_of(weight=[1, 1, 1, -2, 1, 1, 1]), {"where": "weight != 0"}, "row 3 of the graph: the weight '-2'"),
        (frame_of(weight=[1, 1, 1, None, 1, 1, 1]), {}, "has the weight nan"),
        ([(1, 2, "heavy")], {}, "has the weight 'heavy'"),
        (networkx.Graph([(1, 2, {"weight": np.inf})]), {}, "The edge 1 - 2 has the weight inf"),
        (scipy.sparse.csr_matrix([[0, -1], [-1, 0]]), {}, "The edge 0 - 1 has the weight -1"),
        (frame_of([0, 1, 2, 3, 4, np.nan]), {}, "'target' has no vertex in 2 rows, the first at index 4"),
        (pd.concat([frame_of(), frame_of()], axis="columns"), {}, "2 columns are called 'source'"),
        (scipy.sparse.csr_matrix(np.ones((2, 3))), {}, "must be square, not 2 by 3"),
        (np.array([[0, 1], [1, 2]]), {}, "could be a matrix or a list of edges"),
        (networkx.Graph(), {}, "The graph is empty"),
        (frame_of().iloc[:0], {}, "The graph is empty"),
        (["ab", "cd"], {}, "An edge is a pair of vertices"),
        ([([1], 2)], {}, "cannot be a vertex"),
        ({1: [2]}, {}, "A dict cannot be read as a graph"),
        ("missing.csv", {}, "Cannot read the file 'missing.csv'"),
    ],
)
def test_a_bad_graph_is_refused_with_its_cause(graph: Any, options: Any, words: str) -> None:
    with refused("invalid-file", words):
        coterie.detect(graph, **options)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"maxsize": 3}, "did you mean max_size?"),
        ({"seed": 3}, "did you mean random_seed?"),
        ({"weights": "weight"}, "weight_column says where they are"),
        ({"max_size": -3}, "max_size must be a whole number of at least 1, not -3"),
        ({"method": "lieden"}, "There is no method 'lieden'"),
        ({"method": "infomap", "max_size": 3}, "infomap does not take max_size"),
        ({"method": "leiden", "resolution": np.nan}, "resolution must be finite"),
        ({"repeats": "max", "unweighted": True}, 'repeats="max" chooses among weights, which unweighted=True ignores'),
        ({"separator": "tab"}, "separator is for a file"),
    ],
)
def test_a_wrong_option_is_named_as_in_python(options: Any, words: str) -> None:
    with refused("invalid-option", words):
        coterie.detect(KARATE, **options)


def test_an_error_is_of_a_standard_kind_and_can_leave_a_worker_process() -> None:
    with pytest.raises(ValueError) as caught:
        coterie.local(KARATE, 99)
    copy = pickle.loads(pickle.dumps(caught.value))
    assert (type(copy), copy.code, str(copy)) == (coterie.InvalidInputError, "unknown-vertex", str(caught.value))


def test_the_ends_are_found_as_in_a_file() -> None:
    plain = frame_of()
    for frame in [
        plain.set_axis(["id", "id"], axis="columns"),
        plain.set_axis([0, 1], axis="columns"),
        plain.set_axis(["sender", "receiver"], axis="columns").reset_index().assign(remark="x"),
        plain.assign(rows=1, total=2).groupby(["source", "target"], sort=False).sum(),
        plain.groupby(["source", "target"], sort=False).size(),
        plain.to_numpy(),
    ]:
        assert_triangles(coterie.detect(frame), LETTERS)


def test_weights_come_from_where_the_caller_says() -> None:
    def weights(graph: Any, **options: Any) -> list[float]:
        return coterie.load(graph, **options).edges().get("weight", pd.Series(dtype=float)).tolist()

    frame = pd.DataFrame({"source": [1, 2, 2], "target": [2, 1, 3], "amount": pd.array([2, 3, 4], "Int64")})
    assert weights(frame) == []
    assert "The edges have no weights; weight_column could name 'amount'." in coterie.load(frame).notes
    assert weights(frame, weight_column="amount") == weights(frame.set_axis([0, 1, 2], axis="columns")) == [5, 4]
    assert weights(frame, weight_column="amount", repeats="max") == [3, 4]
    assert weights(frame, repeats="count") == [2, 1]
    multi = networkx.MultiDiGraph([(1, 2, {"weight": 0.5, "cost": 7}), (2, 1, {}), (2, 3, {"weight": 2})])
    assert weights(multi) == weights(list(multi.edges(data=True))) == [1.5, 2]
    assert weights(multi, weight_column="cost") == [8, 1]
    assert weights(multi, unweighted=True) == []


def test_skipped_rows_add_no_vertex_and_are_counted() -> None:
    frame = pd.DataFrame([*((*edge, 1) for edge in triangles()), (None, "x", 1), ("y", "a", -1)], columns=["source", "target", "weight"])
    result = coterie.detect(frame, bad_rows="skip")
    assert_triangles(result, LETTERS)
    assert "Skipped 2 bad rows: 1 with an empty end (first on row 7)" in result.notes[0]


def test_a_frame_is_filtered_and_windowed_as_its_file_is() -> None:
    options: Any = {"weight_column": "amount", "where": "type != declined", "time_column": "time"}
    expected = coterie.load(SAMPLES / "payments" / "payments.csv", window="30d", **options).edges()
    typed = PAYMENTS.astype({"type": "category"}).assign(time=pd.to_datetime(PAYMENTS["time"], utc=True).dt.tz_convert("Asia/Tokyo"))
    pd.testing.assert_frame_equal(coterie.load(typed, window=datetime.timedelta(days=30), **options).edges(), expected)


def test_attributes_come_from_the_graph_or_from_a_table() -> None:
    clubs = pd.Series(dict(KARATE.nodes(data="club")), name="club")
    officers = clubs.index[clubs == "Officer"].tolist()
    shuffled = clubs.sample(frac=1, random_state=1)
    edges = list(KARATE.edges)
    for graph, attributes in [(KARATE, None), (edges, shuffled), (edges, shuffled.to_frame()), (edges, shuffled.reset_index())]:
        assert sorted(coterie.detect(graph, attributes=attributes, exclude_where="club != Officer").labels.dropna().index) == officers


def test_the_callers_graph_is_left_as_it_was() -> None:
    matrix = scipy.sparse.csr_matrix(([1.0, 0.0, 1.0], [1, 2, 1], [0, 3, 3, 3]), (3, 3))
    coterie.detect(matrix)
    assert matrix.data.tolist() == [1, 0, 1]
