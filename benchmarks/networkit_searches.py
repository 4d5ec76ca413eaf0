"""Searches with NetworKit on one core, saves the answers as Coterie saves a batch, and prints the mean time of a search as JSON.

networkit_searches.py METHOD EDGES.csv ANSWERS.jsonl [SEEDS]

The method is nibble or clique-tce. Without a file of seeds, every vertex is one.
"""

import csv
import json
import sys
import time
from pathlib import Path

import networkit
from networkit import scd

NIBBLE_ALPHA = 0.1
NIBBLE_EPSILON = 1e-4


def read_graph(path: str) -> tuple[networkit.Graph, list[str]]:
    with Path(path).open(newline="") as table:
        edges = [(row["source"], row["target"]) for row in csv.DictReader(table) if row["target"]]
    names = list(dict.fromkeys(name for edge in edges for name in edge))
    numbers = {name: number for number, name in enumerate(names)}
    graph = networkit.Graph(len(names))
    for source, target in edges:
        graph.addEdge(numbers[source], numbers[target])
    return graph, names


def main(method: str, edges: str, answers: str, seeds_file: str | None = None) -> None:
    networkit.setNumberOfThreads(1)
    networkit.setSeed(1, useThreadId=False)
    graph, names = read_graph(edges)
    numbers = {name: number for number, name in enumerate(names)}
    seeds = Path(seeds_file).read_text().splitlines() if seeds_file else names

    # The combination does not keep its parts alive.
    clique = scd.CliqueDetect(graph)
    expansion = scd.TCE(graph)
    finders = {"nibble": scd.PageRankNibble(graph, NIBBLE_ALPHA, NIBBLE_EPSILON), "clique-tce": scd.CombinedSCD(graph, clique, expansion)}

    start = time.perf_counter()
    found = [finders[method].expandOneCommunity(numbers[seed]) for seed in seeds]
    seconds = time.perf_counter() - start

    with Path(answers).open("w") as lines:
        for seed, community in zip(seeds, found):
            print(json.dumps({"seeds": [seed], "members": [names[member] for member in community]}), file=lines)
    print(json.dumps({"seconds": seconds / len(seeds)}))


if __name__ == "__main__":
    main(*sys.argv[1:])
