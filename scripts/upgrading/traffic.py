"""Edits and searches on the cluster, each compared with a lone server that is left undisturbed."""

import json
import random
import threading
from collections.abc import Callable

from calls import Api, check, count, counts, wait_until

# Just large enough for a job to be shared out among the silos.
VERTICES = 36_000
GROUP = 40
GRAPH = "graphs/upgraded"


def draw_edge(dice: random.Random) -> tuple[int, int]:
    source = dice.randrange(VERTICES)
    group = source - source % GROUP
    target = group + dice.randrange(GROUP) if dice.random() < 0.7 else dice.randrange(VERTICES)
    return source, target


class Traffic:
    def __init__(self, cluster: Api, witness: Api) -> None:
        self._cluster = cluster
        self._witness = witness
        self._dice = random.Random(1)
        self._version = 1
        self._ending = threading.Event()
        steps = ((self._edit, 0.5), (self._search, 0.05), (self._batch, 1))
        self._threads = [threading.Thread(target=self._repeat, args=step, daemon=True) for step in steps]

    def import_graph(self) -> None:
        edges = [draw_edge(self._dice) for _ in range(10 * VERTICES)]
        for api in (self._witness, self._cluster):
            api.text(f"PUT {GRAPH}", "".join(f"{source} {target}\n" for source, target in edges).encode())

    def start(self) -> None:
        for thread in self._threads:
            thread.start()

    def await_answers(self) -> None:
        before = {what: counts[what] for what in ("edits", "single searches", "batches")}
        wait_until(lambda: all(counts[what] > number for what, number in before.items()), "all kinds of request are answered")

    def finish(self) -> None:
        self._ending.set()
        for thread in self._threads:
            thread.join()
        export = f"GET {GRAPH}/export?format=edges"
        check(self._cluster.text(export) == self._witness.text(export), "the graph differs from its acknowledged edits")

    def _repeat(self, step: Callable[[], None], rest: float) -> None:
        try:
            while not self._ending.wait(rest):
                step()
        except Exception as error:
            check(False, repr(error))
            raise

    def _edit(self) -> None:
        edges = [draw_edge(self._dice) for _ in range(50)]
        edit = {"addEdges": [{"source": source, "target": target} for source, target in edges if source != target]}

        # The witness goes first, so that it has every version that the cluster can show.
        expected = self._witness.json(f"POST {GRAPH}/edits", edit)
        made = self._cluster.json(f"POST {GRAPH}/edits", edit)
        check(all(made[field] == expected[field] for field in ("version", "edges")), f"an edit made {made} and not {expected}")
        self._version = made["version"]
        count("edits")

    def _search(self) -> None:
        # The answers of auto differ from one release to the next.
        self._compare("local", {"seeds": [random.randrange(VERTICES)], "method": random.choice(["l-shell", "pagerank", "rnn"])})
        count("single searches")

    def _batch(self) -> None:
        self._compare("local/batch", {"queries": [[random.randrange(VERTICES)] for _ in range(100)], "method": "rnn"})
        count("batches")

    def _compare(self, route: str, request: dict[str, object]) -> None:
        acknowledged = self._version
        answer = self._cluster.text(f"POST {GRAPH}/{route}", request)
        version = json.loads(answer.splitlines()[0])["version"]
        check(version >= acknowledged, f"a search saw version {version} after {acknowledged} was acknowledged")
        check(answer == self._witness.text(f"POST {GRAPH}/{route}", {**request, "version": version}), f"{request} on version {version}")
