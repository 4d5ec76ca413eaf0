"""Times one of igraph's methods on a list of edges between whole numbers, and prints its figures as JSON.

igraph_times.py louvain|leiden|greedy-modularity|girvan-newman|cliques FILE
igraph_times.py pagerank FILE SEED...

`seconds` is the method's own time, and `readSeconds` that of reading the file.
"""

import json
import math
import random
import sys
import time
from collections.abc import Callable

import igraph

LONGEST_SWEEP = 1000

Figures = dict[str, float]

PARTITIONS: dict[str, Callable[[igraph.Graph], igraph.VertexClustering]] = {
    "louvain": igraph.Graph.community_multilevel,
    "leiden": lambda graph: graph.community_leiden("modularity", n_iterations=2),
    "greedy-modularity": lambda graph: graph.community_fastgreedy().as_clustering(),
    "girvan-newman": lambda graph: graph.community_edge_betweenness().as_clustering(),
}


def cut_by_pagerank(graph: igraph.Graph, degrees: list[int], seed: int) -> int:
    """The size of the prefix of least conductance, in the order of personalised PageRank over degree."""
    ranks = graph.personalized_pagerank(damping=0.9, reset_vertices=seed)
    scores = {vertex: ranks[vertex] / degree for vertex, degree in enumerate(degrees) if degree > 0}
    members: set[int] = set()
    inner_ends = 0
    volume = 0
    conductances = []
    for vertex in sorted(scores, key=scores.__getitem__, reverse=True)[:LONGEST_SWEEP]:
        inner_ends += 2 * len(members.intersection(graph.neighbors(vertex)))
        volume += degrees[vertex]
        members.add(vertex)
        smaller_side = min(volume, 2 * graph.ecount() - volume)
        conductances.append((volume - inner_ends) / smaller_side if smaller_side > 0 else math.inf)
    return 1 + conductances.index(min(conductances))


def run(method: str, graph: igraph.Graph, seeds: list[int]) -> Figures:
    if method == "pagerank":
        degrees = graph.degree()
        return {"queries": len(seeds), "members": sum(cut_by_pagerank(graph, degrees, seed) for seed in seeds)}
    if method == "cliques":
        return {"cliques": len(graph.maximal_cliques(min=3))}
    found = PARTITIONS[method](graph)
    return {"communities": len(found), "modularity": graph.modularity(found.membership)}


def main(method: str, path: str, *seeds: str) -> None:
    random.seed(1)
    began = time.perf_counter()
    graph = igraph.Graph.Read_Edgelist(path, directed=False).simplify()
    read_seconds = time.perf_counter() - began

    # igraph has a vertex for every number up to the highest, which would each count as a community.
    if not seeds:
        graph = graph.induced_subgraph(graph.vs.select(_degree_gt=0))

    began = time.perf_counter()
    figures = run(method, graph, [int(seed) for seed in seeds])
    print(json.dumps(figures | {"seconds": time.perf_counter() - began, "readSeconds": read_seconds}))


if __name__ == "__main__":
    main(*sys.argv[1:])
