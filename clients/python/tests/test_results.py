"""What results and communities offer."""

import html
import json
import re
from pathlib import Path
from typing import Any, get_args

import networkx
import pandas as pd
import pytest
from support import refused, triangles

import coterie
from coterie.options import JobMethod, SearchMethod

KARATE = networkx.relabel_nodes(networkx.karate_club_graph(), lambda member: ("member", member))
HI, OFFICER = ("member", 0), ("member", 33)


@pytest.fixture(scope="module")
def club() -> coterie.Graph:
    return coterie.load(KARATE)


def test_the_modularity_is_that_of_the_sets() -> None:
    result = coterie.detect(KARATE, "leiden")
    assert result.modularity == pytest.approx(networkx.community.modularity(KARATE, result.sets()))
    assert result.communities["size"].to_dict() == result.labels.value_counts().to_dict()
    assert result.labels.dtype == "int64"


@pytest.mark.parametrize("method", get_args(JobMethod))
def test_every_job_method_labels_every_vertex(club: coterie.Graph, method: Any) -> None:
    result = club.detect(method)
    assert result.labels.index.tolist() == list(KARATE)
    assert result.labels.index[result.labels.isna()].tolist() == result.unassigned
    assert set(result.labels.dropna().items()) <= set(zip(result.members["vertex"], result.members["community"]))
    assert len(result.members) == result.communities["size"].sum()


@pytest.mark.parametrize("method", get_args(SearchMethod))
def test_every_search_gives_vertices_of_the_graph(club: coterie.Graph, method: Any) -> None:
    found = club.local(HI, method)
    assert [vertex for vertex in KARATE if vertex in found] == list(found) == found.members["vertex"].tolist()
    assert len(found) == len(found.evidence) > 1
    assert found.internal_edges == KARATE.subgraph(found).number_of_edges()


def test_of_several_communities_the_label_is_the_strongest(club: coterie.Graph) -> None:
    result = club.detect("bigclam", communities=3)
    assert result.members["vertex"].duplicated().any()
    strongest = result.members.sort_values("strength", ascending=False, kind="stable").drop_duplicates("vertex")
    assert dict(zip(strongest["vertex"], strongest["community"])) == result.labels.dropna().to_dict()


def test_levels_nest_and_can_be_read_together(club: coterie.Graph) -> None:
    result = club.detect("leiden", all_levels=True)
    hierarchy = result.hierarchy
    assert hierarchy.nunique().tolist() == result.levels["communities"].tolist()
    assert hierarchy[0].tolist() == result.at_level(0).labels.tolist() != result.labels.tolist()
    assert result.at_level(-1).level == len(result.levels) - 1
    assert hierarchy[0].map(result.communities["parent"].xs(0)).tolist() == hierarchy[1].tolist()
    assert len(result.members) == hierarchy.size


def test_descriptions_have_the_callers_vertices_and_attributes() -> None:
    graph = KARATE.copy()
    networkx.set_node_attributes(graph, dict(KARATE.nodes(data="club")), "sportsClub")
    communities = coterie.detect(graph, describe=True).communities
    assert communities["central"][0][0] == OFFICER
    assert communities["shares"][0]["sportsClub"] == {"Officer": 11, "Mr. Hi": 1}
    assert coterie.local(graph, HI, describe=True).central[0] == HI


def test_options_take_vertices_and_earlier_results(club: coterie.Graph) -> None:
    assert club.detect(exclude=HI).labels.isna().tolist() == [True] + [False] * 33
    first = club.detect("leiden", resolution=0.5)
    assert set(club.detect(within=(first, 1)).labels.dropna().index) == first.sets()[1]
    assert club.detect("leiden", resolution=0.5, from_=first).details["changes"]["changed_vertices"] == 0
    moved = coterie.detect(KARATE, "leiden", resolution=0.5, from_communities=first.labels + 10)
    assert moved.labels.tolist() == (first.labels + 10).tolist()
    assert coterie.detect(KARATE, "leiden", resolution=0.5, from_=moved).labels.tolist() == moved.labels.tolist()
    with refused("invalid-option", "coterie.load"):
        coterie.detect(KARATE, within=(first, 1))


def test_results_are_compared_drawn_and_exported(club: coterie.Graph, tmp_path: Path) -> None:
    coarse, fine = (club.detect("leiden", resolution=resolution) for resolution in (0.5, 1))
    comparison = coarse.compare(fine)
    assert 0 < comparison["ami"] < 1 and set(comparison["pairs"]["relation"]) == {"split"}
    assert len(fine.map()["communities"]) == 4
    assert {vertex["name"] for vertex in fine.subgraph(community=3)["vertices"]} == fine.sets()[3]
    fine.export(tmp_path / "fine.csv.gz")
    assert pd.read_csv(tmp_path / "fine.csv.gz")["community"].value_counts().tolist() == fine.communities["size"].tolist()
    with refused("invalid-option", "format must be one of"):
        fine.export(tmp_path / "fine.doc")
    assert [path.name for path in tmp_path.iterdir()] == ["fine.csv.gz"]


def test_tables_come_in_sorted_pages(club: coterie.Graph) -> None:
    hubs = club.vertex_table(sort="degree", descending=True, limit=2)
    assert (hubs["degree"].to_dict(), hubs.attrs["total"]) == ({OFFICER: 17, HI: 16}, 34)
    assert {link["vertex"] for link in club.vertex_table(vertices=HI, details=True)["links"].iloc[0]} < set(KARATE[HI])
    result = club.detect("leiden")
    ranked = result.vertex_table(community=0, sort="rank")
    assert (set(ranked.index), ranked["rank"].tolist()) == (result.sets()[0], list(range(1, 13)))
    assert set(result.community_table(sort="size", limit=1)["members"].iloc[0]) == result.sets()[-1]


def test_the_first_join_of_a_dendrogram_is_an_edge(club: coterie.Graph) -> None:
    leaves, joins = club.detect("greedy-modularity").dendrogram()
    assert len(joins) == 33 and KARATE.has_edge(leaves[joins["first"][0]], leaves[joins["second"][0]])


def test_a_notebook_gets_the_explorers_page_in_which_names_stay_text() -> None:
    pairs = triangles(['"><script>alert(1)</script>', "\x1b[2J", *"cdef"])
    answers: list[Any] = [coterie.detect(pairs), coterie.local(pairs, pairs[0])]
    for answer in answers:
        shown = answer._repr_html_()
        assert "<script" not in shown and "\x1b" not in repr(answer)
        page = html.unescape(re.findall('srcdoc="([^"]*)"', shown)[0])
        assert "alert(1)</script>" in json.dumps(json.loads(re.findall('id="plot">(.*?)</script>', page)[0]))
