"""The life of one graph. It is checked against a plain set of edges, and against a lone server that gets the same edits and no faults."""

import json
import math
import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from typing import Any

from calls import Api, Refused, check, count
from losses import Losses

# Just large enough for a job to be shared out among the silos.
VERTICES = 36_000
GROUP = 40

Edge = tuple[int, int]


def draw_edge(dice: random.Random) -> Edge:
    source = dice.randrange(VERTICES)
    target = dice.randrange(VERTICES) if dice.random() < 0.2 else source - source % GROUP + dice.randrange(GROUP)
    return (min(source, target), max(source, target)) if source != target else draw_edge(dice)


@dataclass
class Change:
    """An import, which only adds, or an edit."""

    added: list[Edge]
    removed: list[Edge]
    version: int = 0
    created: str = ""
    acknowledged: float = 0

    def apply(self, edges: set[Edge]) -> None:
        edges.difference_update(self.removed)
        edges.update(self.added)

    def send(self, api: Api, graph: str) -> Any:
        if not self.removed:
            return api.json(f"PUT {graph}", "".join(f"{source} {target}\n" for source, target in self.added).encode())
        fields = {"addEdges": self.added, "removeEdges": self.removed}
        return api.json(f"POST {graph}/edits", {field: [{"source": source, "target": target} for source, target in edges] for field, edges in fields.items()})


class Life:
    def __init__(self, number: int, cluster: Api, witness: Api, losses: Losses) -> None:
        self._name = f"g{number}"
        self._graph = f"graphs/{self._name}"
        self._cluster = cluster
        self._witness = witness
        self._losses = losses
        self._loss = losses.next
        self._dice = random.Random(number)
        self._first_edges = sorted({draw_edge(self._dice) for _ in range(9 * VERTICES)})
        self._removable = self._dice.sample(self._first_edges, 50_000)
        self._edges: set[Edge] = set()
        self._changes: list[Change] = []
        self._last_jobs: list[str] = []

        # Answers that came during a loss and do not fit the graph as it was. They have to fit it as it is afterwards.
        self._undecided: list[tuple[Callable[[], bool], str]] = []

    def live(self, seconds: float) -> None:
        end = time.monotonic() + seconds
        while True:
            if not self._changes:
                self._attempt(lambda: self._make(Change(self._first_edges, [])))
            with ThreadPoolExecutor() as threads:
                steps = ((self._edit, 0.5), (self._search, 0.05), (self._batch, 2), (self._job, 8))
                for loop in [threads.submit(self._repeat, step, rest, end) for step, rest in steps]:
                    loop.result()
            self._attempt(self._compare_whole)
            if not self._loss.begun.is_set():
                break
            self._recover()

        self._replace_jobs([])
        self._witness.delete(self._graph)
        self._cluster.delete(self._graph)
        self._losses.deleted[self._name] = time.monotonic()
        count("graphs imported, compared whole and deleted")

    def _repeat(self, step: Callable[[], None], rest: float, end: float) -> None:
        while not self._loss.begun.wait(rest) and time.monotonic() < end:
            self._attempt(step)

    def _attempt(self, step: Callable[[], None]) -> None:
        """During a loss, a request may find that what it needs is gone."""
        try:
            if not self._loss.begun.is_set():
                step()
        except Refused:
            if not self._loss.begun.is_set():
                raise
            count("requests cut short by a loss")

    def _expect(self, holds: Callable[[], bool], what: str) -> None:
        if not self._holds(holds):
            if self._loss.begun.is_set():
                self._undecided.append((holds, what))
            else:
                check(False, what)

    @staticmethod
    def _holds(condition: Callable[[], bool]) -> bool:
        try:
            return condition()
        except Refused:
            return False

    def _recover(self) -> None:
        """Checks what the loss has taken, and starts the witness again from what is left. Later edits then reuse the lost versions' numbers."""
        loss = self._loss
        loss.over.wait()
        self._loss = self._losses.next
        versions = self._cluster.json(f"GET {self._graph}/versions", missing=[])
        times = {version["created"] for version in versions}
        oldest = versions[0]["version"] if versions else -math.inf
        kept = [change for change in self._changes if change.created in times or change.version < oldest]
        lost = [change for change in self._changes if change.created not in times and change.version >= oldest]
        check(all(loss.may_take(change.acknowledged) for change in lost), f"{self._graph} has lost more than the snapshot lacked")
        check(len(kept) == (versions[-1]["version"] if versions else 0), f"{self._graph} has versions that nobody made")
        count("changes that a loss took, as it may", len(lost))

        self._witness.delete(self._graph)
        self._changes = kept
        self._edges = set()
        for change in kept:
            change.apply(self._edges)
            change.send(self._witness, self._graph)
        for holds, what in self._undecided:
            check(self._holds(holds), f"during a loss, {what}")
        self._undecided = []
        self._replace_jobs([])
        if kept:
            self._attempt(self._compare_whole)

    def _compare_whole(self) -> None:
        stored = {tuple(map(int, line.split())) for line in self._cluster.text(f"GET {self._graph}/export?format=edges").splitlines()}
        self._expect(lambda: stored == self._edges, f"{self._graph} differs from its acknowledged edits in {len(stored ^ self._edges)} edges")

    def _make(self, change: Change) -> None:
        # The witness goes first, so that it has every version that the cluster can show.
        change.send(self._witness, self._graph)
        made = change.send(self._cluster, self._graph)
        change.version = made["version"]
        change.created = made["created"]
        change.acknowledged = time.monotonic()
        change.apply(self._edges)
        self._changes.append(change)
        self._expect(lambda: (made["version"], made["edges"]) == (len(self._changes), len(self._edges)), f"a change of {self._graph} made {made}")

    def _edit(self) -> None:
        self._make(Change([draw_edge(self._dice) for _ in range(100)], [self._removable.pop() for _ in range(100)]))
        count("edits")

    def _search(self) -> None:
        acknowledged = len(self._changes)
        search = {"seeds": [random.randrange(VERTICES)], "method": random.choice(["auto", "pagerank", "rnn"])}
        found = self._cluster.json(f"POST {self._graph}/local", search)
        is_current = found["version"] >= acknowledged or self._loss.begun.is_set()
        check(is_current, f"a search saw version {found['version']} of {self._graph} after {acknowledged} was acknowledged")
        twin = {**search, "version": found["version"]}
        self._expect(lambda: found == self._witness.json(f"POST {self._graph}/local", twin), f"{twin} on {self._graph}")
        count("single searches")

    def _batch(self) -> None:
        batch = {"queries": [[random.randrange(VERTICES)] for _ in range(200)], "method": "rnn"}
        lines = self._cluster.text(f"POST {self._graph}/local/batch", batch)
        if '"error":' in lines:
            raise Refused(200, lines[:500])
        twin = {**batch, "version": json.loads(lines.partition("\n")[0])["version"]}
        self._expect(lambda: lines == self._witness.text(f"POST {self._graph}/local/batch", twin), f"a batch on {self._graph}@{twin['version']}")
        count("searches in batches", 200)

    def _job(self) -> None:
        method = {"method": random.choice(["louvain", "leiden", "auto"])}
        starts = [{"from": job} for job in self._last_jobs] if self._last_jobs and random.random() < 0.5 else [{}, {}]
        job, result = self._finish(self._cluster, {**method, **starts[0]})
        twins = []

        def has_twin() -> bool:
            twin, expected = self._finish(self._witness, {**method, **starts[1], "version": job["version"]})
            twins.append(twin["id"])
            return bool(result == expected)

        self._expect(has_twin, f"job {job['id']} on {self._graph}")
        if not self._loss.begun.is_set():
            self._replace_jobs([job["id"], *twins])
        count("jobs")
        count("resumes of jobs", job["resumes"])

    def _finish(self, api: Api, request: dict[str, Any]) -> tuple[Any, Any]:
        job = api.json(f"POST {self._graph}/jobs", request)
        while job["state"] in ("queued", "running"):
            job = api.json(f"GET jobs/{job['id']}?wait=5")
        return job, {**api.json(f"GET jobs/{job['id']}/result"), "seconds": 0}

    def _replace_jobs(self, jobs: list[str]) -> None:
        for api, job in zip((self._cluster, self._witness), self._last_jobs):
            api.delete(f"jobs/{job}")
        self._last_jobs = jobs
