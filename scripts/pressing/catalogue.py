"""The largest requests of every kind: just under and just over each limit, and others that take much memory."""

import itertools
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from inputs import HUB_LEAVES, LONG_NAMES, TABLE_ROWS, WIDE_VERTICES, Inputs, hubs, long_name, long_star, node_link, table, triangles
from server import Server

# A batch of millions of searches would outlast the run, so its caller hangs up.
BATCH_SECONDS = 5
GRAPH_FORMATS = ["csv", "gml", "graphml", "gexf", "pajek", "metis", "mtx", "dot", "json", "parquet"]


@dataclass(frozen=True)
class Request:
    kind: str
    title: str
    route: str
    body: Path | None = None
    refused_by: str | None = None  # The limit that a 413 must name, if the request must never succeed.
    read_for: float | None = None


def searches(inputs: Inputs, limits: dict[str, int]) -> Iterator[Request]:
    seeds, route = limits["--max-seeds"], "POST /v1/graphs/{}/local"
    longest = [long_name(vertex, limits["--max-name"]) for vertex in range(min(seeds, LONG_NAMES))]
    yield Request("search", "the most seeds", route.format("wide"), inputs.json({"seeds": list(range(seeds))}))
    yield Request("search", "a seed too many", route.format("wide"), inputs.json({"seeds": list(range(seeds + 1))}), "--max-seeds")
    yield Request("search", "59 MB of seeds", route.format("wide"), inputs.write(['{"seeds":[', '"1234567",' * 5_900_000, '"1"]}']), "--max-seeds")
    yield Request("search", "the most seeds with the longest names", route.format("long"), inputs.json({"seeds": longest, "method": "l-shell"}))
    yield Request("search", "a long answer", route.format("long"), inputs.json({"seeds": longest[:7000], "method": "l-shell", "maxSize": 7000}))
    for method in ("auto", "pagerank", "l-shell", "layers", "quasi-clique", "rnn", "alpha-beta"):
        body = {"seeds": [0, 1], "method": method, "maxSize": 1_000_000, "timeout": 5}
        yield Request("search", f"{method} from hubs", route.format("hubs"), inputs.json(body))


def batches(inputs: Inputs, limits: dict[str, int]) -> Iterator[Request]:
    def batch(title: str, graph: str, body: Path, refused_by: str | None = None) -> Request:
        return Request("batch", title, f"POST /v1/graphs/{graph}/local/batch", body, refused_by, BATCH_SECONDS)

    def queries(size: int) -> Path:
        return inputs.write(['{"queries":[', "[1]," * ((size - 17) // 4), "[1]]}"])

    yield batch("14 MB", "small", queries(14_000_000))
    yield batch("the longest body", "wide", queries(limits["--max-request"]))
    yield batch("a body too long", "wide", queries(limits["--max-request"] + 4), "--max-request")
    yield batch("a query of 30 MB", "small", inputs.write(['{"queries":[[', "1," * 15_000_000, "1],[1]]}"]))
    yield batch("each vertex", "hubs", inputs.json({"eachVertex": True, "timeout": 2}))
    yield batch("each vertex with the longest names", "long", inputs.json({"eachVertex": True, "maxSize": 7000}))


def edits(inputs: Inputs, limits: dict[str, int]) -> Iterator[Request]:
    def new_edges(prefix: str, count: int) -> Path:
        return inputs.json({"addEdges": [{"source": f"{prefix}{i}", "target": f"{prefix}-{i}", "weight": 2} for i in range(count)]})

    most, route = limits["--max-edit"], "POST /v1/graphs/{}/edits"
    yield Request("edit", "the most new edges", route.format("edited"), new_edges("a", most))
    yield Request("edit", "as many others", route.format("edited"), new_edges("b", most))
    yield Request("edit", "a change too many", route.format("edited"), new_edges("c", most + 1), "--max-edit")
    yield Request("edit", "a million changes", route.format("edited"), new_edges("d", 1_000_000), "--max-edit")
    yield Request("edit", "the most removals", route.format("edited"), inputs.json({"removeVertices": [f"a{i}" for i in range(most)]}))
    yield Request("edit", "the longest names", route.format("edited"), inputs.json({"addVertices": [long_name(i, limits["--max-name"]) for i in range(4000)]}))
    yield Request("edit", "the removal of a hub", route.format("edited-hubs"), inputs.json({"removeVertices": [0]}))
    yield Request("edit", "edges at a hub", route.format("edited-hubs"), inputs.json({"addEdges": [{"source": 0, "target": 4 + i} for i in range(most)]}))


def imports(inputs: Inputs, limits: dict[str, int], server: Server) -> Iterator[Request]:
    def upload(title: str, body: Path, refused_by: str | None = None) -> Request:
        return Request("import", title, "PUT /v1/graphs/imported", body, refused_by)

    name, line = limits["--max-name"], limits["--max-line"]
    yield upload("3 million vertices", inputs.write(triangles(WIDE_VERTICES)))
    yield upload("hubs", inputs.write(hubs()))
    yield upload("100,000 edges with the longest names", inputs.write(long_star(100_001, name), packed=True), "--request-memory")
    yield upload("10,000 edges with the longest names", inputs.write(long_star(10_001, name), packed=True))
    yield upload("a name too long", inputs.write(long_star(2, name + 1)), "--max-name")
    yield upload("the longest line", inputs.write(["graph [\n", "node [ id 1 ]".ljust(line), "\n]"]))
    yield upload("a line of empty cells", inputs.write(["a,b\n", "b,c".ljust(line, ","), "\n"]))
    yield upload("a line too long", inputs.write(["a,b\n", "b,c".ljust(line + 1, ","), "\n"]), "--max-line")
    for kind in ("graphml", "gexf", "gml", "dot", "json", "pajek"):
        yield upload(f"{kind} of 300,000 nodes", inputs.write(node_link(kind, 300_000), packed=True))
    yield upload("graphml of 2 million nodes", inputs.write(node_link("graphml", 2_000_000), packed=True), "--request-memory")
    for kind in ("metis", "mtx", "parquet"):
        file = inputs.write([])
        server.download(f"/v1/graphs/hubs/export?format={kind}", file)
        yield upload(f"{kind} with hubs", file)


def attributes(inputs: Inputs, limits: dict[str, int]) -> Iterator[Request]:
    route, width = "PUT /v1/graphs/people/attributes?replace=true&keyColumn=vertex", 2000
    yield Request("attributes", "74 MB", route, inputs.write(table(TABLE_ROWS, 74)))
    yield Request("attributes", "15 MB", route, inputs.write(table(TABLE_ROWS // 5, 74)))
    yield Request("attributes", "too many", route, inputs.write(table(limits["--max-attributes"] // width + 1, width), packed=True), "limit --")
    for kind in ("csv", "jsonl"):
        yield Request("attribute table", kind, f"GET /v1/graphs/tree/attributes?format={kind}")


def reads(inputs: Inputs, jobs: dict[str, str]) -> Iterator[Request]:
    for kind, graph in [*zip(GRAPH_FORMATS, itertools.cycle(["wide", "hubs"]), strict=False), ("gml", "long"), ("parquet", "long"), ("graphml", "tree")]:
        yield Request("export", f"{kind} of {graph}", f"GET /v1/graphs/{graph}/export?format={kind}")
    for kind, graph in [("graphml", "wide")] * 3 + [("json", "wide"), ("jsonl", "hubs"), ("csv", "hubs"), ("json", "long"), ("gml", "hubs")]:
        yield Request("result", f"{kind} of {graph}", f"GET /v1/jobs/{jobs[graph]}/result?format={kind}")
    for kind in ("newick", "linkage"):
        yield Request("dendrogram", kind, f"GET /v1/jobs/{jobs['tree']}/result?format={kind}")
    for graph in ("wide", "long"):
        yield Request("names", f"a million of {graph}", f"GET /v1/graphs/{graph}/vertices?limit=1000000")
    for graph in ("hubs", "long"):
        yield Request("subgraph", f"of {graph}", f"POST /v1/graphs/{graph}/subgraph", inputs.json({"limit": 2000, "fringe": 500}))
    yield Request("subgraph", "a name too many", "POST /v1/graphs/hubs/subgraph", inputs.json({"vertices": list(range(HUB_LEAVES))}), "10,000 names")
    for graph in ("wide", "hubs", "tree"):
        yield Request("picture", f"a map of {graph}", f"GET /v1/jobs/{jobs[graph]}/map?limit=500")
        yield Request("picture", f"a piece of {graph}", f"GET /v1/jobs/{jobs[graph]}/subgraph?limit=2000&fringe=500")
    for graph, refused_by in (("people", None), ("hubs", None), ("wide", "--job-memory")):
        yield Request("job", f"louvain on {graph}", f"POST /v1/graphs/{graph}/jobs", inputs.json({"method": "louvain"}), refused_by)


def list_requests(server: Server, inputs: Inputs, limits: dict[str, int], jobs: dict[str, str]) -> list[Request]:
    server.json("PUT /v1/graphs/edited", b"a b\n")
    server.json("PUT /v1/graphs/edited-hubs", inputs.write(hubs()))
    return [
        *searches(inputs, limits),
        *batches(inputs, limits),
        *edits(inputs, limits),
        *imports(inputs, limits, server),
        *attributes(inputs, limits),
        *reads(inputs, jobs),
    ]
