"""The graphs and files that the callers use. All are made here, the same each time."""

import gzip
import itertools
import json
import random
from collections.abc import Iterable, Iterator
from pathlib import Path

from server import Server

WIDE_VERTICES = 3_000_000
HUB_LEAVES = 500_000
LONG_NAMES = 10_000
TABLE_ROWS = 1_000_000


class Inputs:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._numbers = itertools.count()

    def write(self, pieces: Iterable[str], packed: bool = False) -> Path:
        path = self._folder / f"input-{next(self._numbers)}"
        with gzip.open(path, "wt", compresslevel=1) if packed else path.open("w") as file:
            file.writelines(pieces)
        return path

    def json(self, body: object) -> Path:
        return self.write([json.dumps(body, separators=(",", ":"))])


def long_name(number: int, length: int) -> str:
    return f"v{number:07}".ljust(length, "x")


def triangles(vertices: int) -> Iterator[str]:
    return (f"{v} {v + 1}\n{v} {v + 2}\n{v + 1} {v + 2}\n" for v in range(0, vertices, 3))


def hubs() -> Iterator[str]:
    """Vertex 0 knows everyone, and 1 to 3 a quarter each. The others also have one neighbour at random."""
    dice = random.Random(1)
    for leaf in range(4, HUB_LEAVES):
        yield f"0 {leaf}\n{leaf % 4} {leaf}\n{leaf} {dice.randrange(4, HUB_LEAVES)}\n"


def long_star(vertices: int, length: int) -> Iterator[str]:
    return (f"{long_name(0, length)} {long_name(leaf, length)}\n" for leaf in range(1, vertices))


def table(rows: int, width: int) -> Iterator[str]:
    yield "vertex,kind,amount,remark\n"
    for row in range(rows):
        yield f"{row},kind{row % 50},{row * 7 % 1000}.5,".ljust(width - 1, "r") + "\n"


def node_link(kind: str, vertices: int) -> Iterator[str]:
    """A path, in one of the formats that list their nodes."""
    opening, node, middle, edge, closing = {
        "graphml": ("<graphml><graph>\n", '<node id="u{0}"/>\n', "", '<edge source="u{0}" target="u{1}"/>\n', "</graph></graphml>"),
        "gexf": ("<gexf><graph><nodes>\n", '<node id="u{0}"/>\n', "</nodes><edges>", '<edge source="u{0}" target="u{1}"/>\n', "</edges></graph></gexf>"),
        "gml": ("graph [\n", 'node [ id {0} label "u{0}" ]\n', "", "edge [ source {0} target {1} ]\n", "]"),
        "dot": ("graph {\n", "u{0};\n", "", "u{0} -- u{1};\n", "}"),
        "json": ('{"nodes":[', '{{"id":"u{0}"}},\n', '],"links":[', '{{"source":"u{0}","target":"u{1}"}},\n', "]}"),
        "pajek": (f"*Vertices {vertices}\n", '{0} "u{0}"\n', "*Edges\n", "{0} {1}\n", ""),
    }[kind]
    yield opening
    yield from (node.format(vertex) for vertex in range(1, vertices + 1))
    yield middle
    yield from (edge.format(vertex, vertex + 1) for vertex in range(1, vertices))
    yield closing


def store_graphs(server: Server, inputs: Inputs, longest_name: int) -> dict[str, str]:
    """Stores the graphs, and returns the id of a finished job on some of them."""
    graphs = {
        "small": Path("samples/karate.txt"),
        "wide": inputs.write(triangles(WIDE_VERTICES)),
        "hubs": inputs.write(hubs()),
        "long": inputs.write(long_star(LONG_NAMES, longest_name)),
        "people": inputs.write(triangles(TABLE_ROWS)),
        "tree": inputs.write(triangles(150_000)),
    }
    for name, file in graphs.items():
        server.json(f"PUT /v1/graphs/{name}", file)
    server.json("PUT /v1/graphs/tree/attributes", inputs.write(table(150_000, 200)))
    jobs = {}
    for name, method in {"wide": "louvain", "hubs": "louvain", "long": "louvain", "tree": "greedy-modularity"}.items():
        job = server.json(f"POST /v1/graphs/{name}/jobs", json.dumps({"method": method}).encode())
        while job["state"] in ("queued", "running"):
            job = server.json(f"GET /v1/jobs/{job['id']}?wait=60")
        if job["state"] != "succeeded":
            raise RuntimeError(f"The job on {name} did not succeed: {job}")
        jobs[name] = job["id"]
    return jobs
