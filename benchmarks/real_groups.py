"""Scores a Coterie server and igraph against the known groups of real graphs, and prints a table.

real_groups.py SERVER FILE...

The groups of FILE.edges are in FILE.truth.tsv: a header, and then a vertex and its group on each line.
Those of FILE.gml are in the attribute gt, and its weights, if any, in the attribute duration.
"""

import json
import random
import statistics
import sys
import tempfile
import urllib.request
from collections import Counter, defaultdict
from pathlib import Path
from typing import Any, Protocol

import igraph
from sklearn.metrics import adjusted_mutual_info_score

TITLES = ["From one seed", "From three", "The best scale on offer", "Told the size", "The default job", "Its best level"]
TRIPLES = 50
RESOLUTIONS = [1 / 8, 0.35, 1, 3, 9, 27]
LARGEST_ANSWER = 100_000

Group = frozenset[str]


class Finder(Protocol):
    def search(self, seeds: list[str]) -> Group: ...

    def list_scales(self, seed: str) -> list[Group]: ...

    def search_of_size(self, seed: str, size: int) -> Group: ...

    def list_partitions(self) -> list[list[Group]]:
        """The default answer comes first."""


class Coterie:
    def __init__(self, server: str, edges: Path) -> None:
        self._server = server
        self._opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        self._call("PUT", "graphs/real?fileName=real.edges", edges.read_bytes())

    def search(self, seeds: list[str]) -> Group:
        return Group(self._search(seeds=seeds)["members"])

    def list_scales(self, seed: str) -> list[Group]:
        scales = self._search(seeds=[seed])["details"]["scales"]
        return [self.search([seed])] + [Group(self._search(seeds=[seed], scale=entry["scale"], maxSize=LARGEST_ANSWER)["members"]) for entry in scales]

    def search_of_size(self, seed: str, size: int) -> Group:
        return Group(self._search(seeds=[seed], size=size, maxSize=LARGEST_ANSWER)["members"])

    def list_partitions(self) -> list[list[Group]]:
        job = f"jobs/{self._call('POST', 'graphs/real/jobs', b'{}')['id']}"
        self._call("GET", f"{job}?wait=300")
        answer = self._call("GET", f"{job}/result")
        results = [answer] + [self._call("GET", f"{job}/result?level={level}") for level in range(len(answer["levels"]))]
        return [[Group(community["members"]) for community in result["communities"]] for result in results]

    def _search(self, **request: object) -> Any:
        return self._call("POST", "graphs/real/local", json.dumps(request).encode())

    def _call(self, method: str, route: str, body: bytes | None = None) -> Any:
        with self._opener.open(urllib.request.Request(f"{self._server}/v1/{route}", body, method=method)) as response:
            return json.load(response)


class Igraph:
    """Looks seeds up in Leiden's partitions on the square roots of the weights, and ranks by personalised PageRank."""

    def __init__(self, edges: Path) -> None:
        self._graph = igraph.Graph.Read_Ncol(str(edges), directed=False)
        is_weighted = self._graph.is_weighted()
        self._graph.simplify(combine_edges="sum")
        self._graph.es["weight"] = [weight**0.5 for weight in self._graph.es["weight"]] if is_weighted else 1
        self.names: list[str] = self._graph.vs["name"]
        random.seed(1)
        self._partitions = {resolution: self._partition(resolution) for resolution in RESOLUTIONS}

    def search(self, seeds: list[str]) -> Group:
        return max(self._partitions[1], key=lambda community: len(community.intersection(seeds))).union(seeds)

    def list_scales(self, seed: str) -> list[Group]:
        return [community for partition in self._partitions.values() for community in partition if seed in community]

    def search_of_size(self, seed: str, size: int) -> Group:
        ranks = self._graph.personalized_pagerank(damping=0.9, reset_vertices=[seed], weights="weight")
        scores = Counter({name: rank / strength for name, rank, strength in zip(self.names, ranks, self._graph.strength(weights="weight")) if strength})
        return Group(name for name, _ in scores.most_common(size))

    def list_partitions(self) -> list[list[Group]]:
        return [self._partitions[1], *self._partitions.values()]

    def _partition(self, resolution: float) -> list[Group]:
        return [Group(self.names[vertex] for vertex in community) for community in self._graph.community_leiden("modularity", "weight", resolution)]


class Truth:
    """The known groups of one graph, and seeds that are drawn from them."""

    def __init__(self, path: Path, vertices: list[str]) -> None:
        members = defaultdict(set)
        for line in path.read_text().splitlines()[1:]:
            vertex, title = line.split("\t")
            members[title].add(vertex)
        self._groups = [Group(group.intersection(vertices)) for _, group in sorted(members.items())]
        self._memberships = Counter(vertex for group in self._groups for vertex in group)
        self._vertices = len(vertices)

        # Where groups overlap, a vertex without one is a true outsider. Elsewhere its group is merely unknown.
        self._judged = set(vertices if max(self._memberships.values()) > 1 else self._memberships)

        draw = random.Random(1)
        large = [group for group in self._groups if len(group) >= 3]
        chosen = draw.choices(large, weights=[len(group) for group in large], k=TRIPLES)
        self._samples = [(draw.sample(sorted(group), 3), len(group)) for group in chosen]

    def score(self, finder: Finder) -> list[float]:
        """In the order of the titles."""
        singles = [seed for triple, _ in self._samples for seed in triple]
        scale = self._vertices / len(self._judged)
        agreements = [self._agreement(partition) for partition in finder.list_partitions()]
        return [
            statistics.mean(self._f1([seed], finder.search([seed])) for seed in singles),
            statistics.mean(self._f1(triple, finder.search(triple)) for triple, _ in self._samples),
            statistics.mean(max(self._f1([seed], found) for found in finder.list_scales(seed)) for seed in singles),
            statistics.mean(self._f1(triple[:1], finder.search_of_size(triple[0], round(scale * size))) for triple, size in self._samples),
            agreements[0],
            max(agreements),
        ]

    def _f1(self, seeds: list[str], found: Group) -> float:
        """The best with any group that holds all the seeds."""
        judged = found & self._judged
        return max(2 * len(judged & group) / (len(judged) + len(group)) for group in self._groups if group.issuperset(seeds))

    def _agreement(self, partition: list[Group]) -> float:
        """The adjusted mutual information, on the vertices that are in exactly one group."""
        found = {vertex: number for number, community in enumerate(partition) for vertex in community}
        pairs = [(number, found[vertex]) for number, group in enumerate(self._groups) for vertex in group if self._memberships[vertex] == 1]
        return float(adjusted_mutual_info_score(*zip(*pairs)))


def unpack(gml: Path, folder: Path) -> Path:
    """Writes a graph's edge list and its table of groups, and returns the former."""
    graph = igraph.Graph.Read_GML(str(gml))
    edges = folder / gml.with_suffix(".edges").name
    edges.write_text("".join(f"{edge.source} {edge.target} {edge.attributes().get('duration', '')}\n" for edge in graph.es))
    edges.with_suffix(".truth.tsv").write_text("vertex\tgroup\n" + "".join(f"{vertex.index}\t{vertex['gt']}\n" for vertex in graph.vs))
    return edges


def print_row(title: str, own: list[float], peer: list[float]) -> None:
    print(f"| {title} |", *(f"{ours:.3f} ({theirs:.3f}) |" for ours, theirs in zip(own, peer)), flush=True)


def main(server: str, *files: str) -> None:
    print("| Coterie (igraph) |", *(f"{title} |" for title in TITLES))
    print("| --- " * (1 + len(TITLES)) + "|")
    own = []
    peers = []
    for file in map(Path, files):
        with tempfile.TemporaryDirectory() as folder:
            edges = unpack(file, Path(folder)) if file.suffix == ".gml" else file
            peer = Igraph(edges)
            truth = Truth(edges.with_suffix(".truth.tsv"), peer.names)
            own.append(truth.score(Coterie(server, edges)))
        peers.append(truth.score(peer))
        print_row(file.stem, own[-1], peers[-1])
    print_row("Mean", [statistics.mean(column) for column in zip(*own)], [statistics.mean(column) for column in zip(*peers)])


if __name__ == "__main__":
    main(*sys.argv[1:])
