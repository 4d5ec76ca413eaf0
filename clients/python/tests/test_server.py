"""Stored graphs and jobs, through `connect`."""

import io
from concurrent.futures import ThreadPoolExecutor
from datetime import timedelta
from pathlib import Path
from typing import Any

import networkx
import pandas as pd
import pytest
from support import LETTERS, SAMPLES, assert_triangles, frame_of, refused, triangles

import coterie


def test_a_graph_is_found_again_by_its_name(server: coterie.Server, name: str) -> None:
    job = server.import_graph(name, frame_of(range(6))).start_job("leiden")
    assert name in [graph.name for graph in server.graphs()]
    assert job.id in [other.id for other in server.jobs()]
    assert_triangles(server.graph(name).detect(), range(6))
    with refused("graph-changed", "If-None-Match"):
        server.import_graph(name, frame_of(), if_absent=True)

    assert job.wait().state == "succeeded"
    server.graph(name).delete()
    with refused("unknown-graph", name[:20]):
        server.graph(name)
    assert_triangles(server.job(job.id).result(), range(6))
    job.delete()
    with refused("unknown-job", job.id):
        job.refresh()


def test_appends_are_read_as_the_import_was_and_keep_the_callers_vertices(server: coterie.Server, name: str) -> None:
    rows = pd.DataFrame({"amount": [2.0, 3.0], "kind": ["wire", "cash"], "x": ["1", "b"], "y": ["b", "c"]})
    graph = server.import_graph(name, rows, source_column="x", target_column="y", weight_column="amount", where="kind = wire")
    more = pd.DataFrame({"y": ["b", "b", "z"], "x": ["1", 1, 1], "kind": ["wire", "wire", "cash"], "amount": [1, 5, 9]})
    graph.append(more, idempotency_key="monday").append(more, idempotency_key="monday")
    assert graph.version == 2
    assert {frozenset(row[:2]): row[2] for row in graph.edges().to_numpy()} == {frozenset(["1", "b"]): 3, frozenset([1, "b"]): 5}
    assert graph.detect().labels.index.tolist() == ["1", "b", 1]


def test_appended_triples_keep_their_weights(server: coterie.Server, name: str) -> None:
    assert server.import_graph(name, [(1, 2)]).append([(2, 3, 5)]).edges()["weight"].tolist() == [1, 5]
    paid = pd.DataFrame({"payer": [1], "payee": [2], "amount": [4]})
    assert server.import_graph(name, paid, weight_column="amount").append([(2, 3, 5)]).edges()["weight"].tolist() == [4, 5]


def test_edits_make_versions(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles())
    before = graph.detect()
    graph.edit(add_edges=[((0, 1), "a", 2)], remove_edges=[("c", "d")], add_vertices=[7], remove_vertices=["f"])
    graph.edit(increase_edges=pd.DataFrame({"source": ["a"], "target": [(0, 1)], "weight": [3]}))
    assert graph.detect().labels.index.tolist() == [*"abcde", (0, 1), 7]
    assert graph.edges()["weight"].max() == 5
    assert [version.info["edges"] for version in graph.versions()] == [7, 5, 5]
    assert_triangles(graph.at(1).detect(), LETTERS)
    assert_triangles(before.at_level(before.level), LETTERS)
    with refused("graph-changed", "If-Match"):
        graph.at(1).edit(add_vertices=["late"])


def test_a_graph_follows_what_others_write(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles(range(6)))
    server.graph(name).append(io.StringIO("source,target\n5,6\n6,007\n"))
    assert graph.detect().labels.index.tolist() == [0, 1, 2, 3, 4, 5, 6, "007"]
    with refused("graph-changed", "If-Match"):
        graph.edit(add_vertices=[9], if_unchanged=True)
    assert graph.refresh().edit(add_vertices=[9], if_unchanged=True).version == 3


def test_a_graph_can_be_read_back(server: coterie.Server, name: str, tmp_path: Path) -> None:
    people = pd.DataFrame({"age": [30, 41.5], "tags": [["x", "y"], ["y"]]}, index=["f", "a"])
    graph = server.import_graph(name, triangles(), attributes=people, no_index=True)
    assert graph.attributes().dropna().to_dict("index") == people.to_dict("index")
    assert graph.vertices(limit=2) == ["a", "b"]
    assert graph.degrees().to_dict() == {2: 4, 3: 2}
    assert {vertex["name"] for vertex in graph.subgraph(["a"], fringe=5)["vertices"]} == {"a", "b", "c"}
    assert graph.index_status()["state"] == "none" != graph.build_index().index_status()["state"]
    assert graph.export(tmp_path / "graph.graphml") == []
    assert networkx.read_graphml(tmp_path / "graph.graphml").number_of_edges() == 7


def test_old_versions_are_deleted_and_jobs_are_labelled(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles()).edit(add_vertices=[1]).edit(add_vertices=[2]).edit(add_vertices=[3])
    graph.delete_version(3)
    graph.delete_versions(before=2)
    assert [version.version for version in graph.versions()] == [2, 4]
    job = graph.start_job(label="first")
    assert [job.info["label"], job.set_label("second").info["label"], job.set_label(None).info["label"]] == ["first", "second", None]


def test_lists_come_in_pages_and_jobs_are_deleted_by_filter(server: coterie.Server, name: str) -> None:
    graphs = [server.import_graph(f"{name}-{number}", triangles()) for number in range(3)]
    first = server.graphs(name=f"{name}-*", limit=2)
    rest = server.graphs(name=f"{name}-*", limit=2, after=first.next)
    assert ([graph.name for graph in first + rest], rest.next) == ([graph.name for graph in graphs], None)
    jobs = [graph.start_job(keep_for=timedelta(days=1), time_limit="10m").wait().id for graph in graphs]
    assert [job.id for job in server.jobs(graph=f"{name}-*", newest_first=True)] == jobs[::-1]
    assert server.delete_jobs(graph=f"{name}-*", older_than=timedelta(hours=1)) == 0
    assert server.delete_jobs(graph=f"{name}-*", limit=2) == 2
    assert server.usage()["stored_bytes"].sum() > 0


def test_retention_drops_old_versions(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles()).edit(add_vertices=[1])
    graph.set_retention(keep_versions=1, keep_results_for=timedelta(days=1))
    assert graph.retention() == {"keep_versions": 1, "keep_versions_for": None, "keep_results_for": 86_400}
    assert [version.version for version in graph.versions()] == [2]


def test_a_batch_answers_in_order_and_goes_on_past_a_failure(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles(range(6)))
    failed: list[Any] = []
    answers = graph.local_each(iter([5, "nobody", [0, 1]]), "pagerank", on_error=lambda seeds, error: failed.append((seeds, error.code)))
    assert [found.vertices for found in answers] == [[3, 4, 5], [0, 1, 2]]
    assert failed == [(["nobody"], "unknown-vertex")]
    assert [found.seeds for found in graph.local_each()] == [[vertex] for vertex in range(6)]
    with refused("unknown-vertex", "nobody"):
        list(graph.local_each(["nobody"]))


def test_a_batch_takes_its_queries_only_as_it_needs_them(server: coterie.Server, name: str) -> None:
    endless = iter(lambda: "a", None)
    assert next(server.import_graph(name, triangles()).local_each(endless, "pagerank")).vertices == ["a", "b", "c"]


def test_threads_share_a_server(server: coterie.Server, name: str) -> None:
    graph = server.import_graph(name, triangles())
    with ThreadPoolExecutor(4) as threads:
        assert list(threads.map(lambda seed: graph.local(seed).seeds[0], LETTERS * 10)) == LETTERS * 10


def test_the_server_describes_itself(server: coterie.Server) -> None:
    assert (server.health(), server.health("live"), len(server.cluster()["silos"])) == ("ready", "live", 1)
    assert server.key()["role"] == "admin"
    assert "coterie_queue_length" in server.metrics()
    assert "max_size" in server.options("local")["name"].tolist()
    assert "key_column" in server.options("attribute")["name"].tolist()
    assert server.preview(SAMPLES / "karate.txt")["edges"][0] == {"source": "1", "target": "2", "weight": 1}


def test_a_wrong_key_or_address_is_refused_at_once(address: dict[str, str], monkeypatch: pytest.MonkeyPatch) -> None:
    with refused("unauthorized", "key"):
        coterie.connect(address["url"], "wrong")
    with refused("invalid-option", "printable ASCII"):
        coterie.connect(address["url"], "two\nlines")
    with refused("invalid-option", "URL"):
        coterie.connect(address["url"].replace("http", "ftp"))
    monkeypatch.setenv("COTERIE_SERVER", address["url"])
    monkeypatch.setenv("COTERIE_API_KEY", address["key"])
    assert repr(coterie.connect()) == f"<Server {address['url']}>"


def test_progress_is_shown_on_request(address: dict[str, str], name: str, capsys: pytest.CaptureFixture[str]) -> None:
    coterie.connect(address["url"], address["key"]).import_graph(name, triangles()).detect()
    assert tuple(capsys.readouterr()) == ("", "")
    coterie.connect(address["url"], address["key"], progress=True).import_graph(name, triangles()).detect()
    assert "0% uploading" in capsys.readouterr().err
