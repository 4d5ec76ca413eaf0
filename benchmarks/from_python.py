"""Times one way from a frame of edges to a Series of labels, in a new interpreter, and prints JSON. Reading the file is left out.

from_python.py coterie FILE   with the start of the private server; and then later calls on karate
from_python.py igraph FILE    igraph's Leiden, with the frame's integers as its own vertex numbers
"""

import importlib
import json
import random
import statistics
import sys
import time

import pandas as pd


def run_coterie(frame: pd.DataFrame) -> dict[str, float]:
    import networkx

    start = time.perf_counter()
    coterie = importlib.import_module("coterie")
    result = coterie.detect(frame, method="leiden")
    figures = {"vertices": len(result.labels), "seconds": time.perf_counter() - start, "modularity": result.modularity}

    karate = networkx.karate_club_graph()
    for method in ["auto", "leiden"]:
        times = []
        for _ in range(21):
            start = time.perf_counter()
            coterie.detect(karate, method=method)
            times.append(time.perf_counter() - start)
        figures[method] = statistics.median(times)
    return figures


def run_igraph(frame: pd.DataFrame) -> dict[str, float]:
    start = time.perf_counter()
    igraph = importlib.import_module("igraph")
    random.seed(1)
    graph = igraph.Graph.DataFrame(frame, directed=False, use_vids=True)
    found = graph.community_leiden(objective_function="modularity", n_iterations=2)
    labels = pd.Series(found.membership)
    return {"vertices": len(labels), "seconds": time.perf_counter() - start, "modularity": graph.modularity(found.membership)}


def main(way: str, path: str) -> None:
    frame = pd.read_csv(path, sep=" ", names=["source", "target"])
    print(json.dumps(run_coterie(frame) if way == "coterie" else run_igraph(frame)))


if __name__ == "__main__":
    main(*sys.argv[1:])
