"""Runs one peer on an edge list, and prints its value and its time without reading as JSON.

peers.py infomap FILE        Infomap's two-level codelength, in one trial
peers.py limited FILE SIZE   leidenalg's modularity with at most so many members in a community
peers.py cpm FILE DENSITY    igraph's Leiden under the constant Potts model
"""

import json
import random
import sys
import time

import igraph
import infomap
import leidenalg


def run_infomap(graph: igraph.Graph) -> tuple[float, float]:
    search = infomap.Infomap(two_level=True, silent=True, num_trials=1, seed=1)
    search.add_links(graph.get_edgelist())
    start = time.perf_counter()
    search.run()
    return search.codelength, start


def run_limited(graph: igraph.Graph, size: str) -> tuple[float, float]:
    start = time.perf_counter()
    found = leidenalg.find_partition(graph, leidenalg.ModularityVertexPartition, max_comm_size=int(size), seed=1)
    return found.modularity, start


def run_cpm(graph: igraph.Graph, density: str) -> tuple[float, float]:
    random.seed(1)
    start = time.perf_counter()
    found = graph.community_leiden("CPM", resolution=float(density))
    pairs = sum(size * (size - 1) / 2 for size in found.sizes())
    return graph.ecount() - sum(found.crossing()) - float(density) * pairs, start


def main(peer: str, path: str, *options: str) -> None:
    graph = igraph.Graph.Read_Ncol(path, weights=False, directed=False).simplify()
    if peer == "infomap":
        value, start = run_infomap(graph)
    else:
        value, start = {"limited": run_limited, "cpm": run_cpm}[peer](graph, *options)
    print(json.dumps({"value": value, "seconds": time.perf_counter() - start}))


if __name__ == "__main__":
    main(*sys.argv[1:])
