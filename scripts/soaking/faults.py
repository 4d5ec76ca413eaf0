"""The faults, one after another. Each returns the moment from which the cluster has to heal."""

import itertools
import random
import threading
import time
from collections import defaultdict
from collections.abc import Callable

from bucket import Bucket
from calls import Api, Refused, check, counts
from hosts import SENTINEL_PORT, SERVICE, Silo
from losses import Losses
from stores import Stores, ask

CALM_SECONDS = 15
LONGEST_HEALING = 30


class Faults:
    def __init__(self, silos: list[Silo], stores: Stores, bucket: Bucket | None, losses: Losses) -> None:
        self._silos = silos
        self._stores = stores
        self._bucket = bucket
        self._losses = losses
        self._cluster = Api([silo.url for silo in silos])
        self._probes = itertools.count()

        # For each kind of fault, the seconds that each healing took.
        self.healings: dict[str, list[float]] = defaultdict(list)
        self.kinds: dict[str, Callable[[], float]] = {
            "Redis restarts from an older snapshot": lambda: self._lose(keep_snapshot=True),
            "a silo is killed": self._kill,
            "the primary is killed": self._kill_primary,
            "Redis is full": self._fill,
            "a silo is paused for 20 s": lambda: self._pause(20),
            "Redis restarts empty": lambda: self._lose(keep_snapshot=False),
            "a planned FAILOVER": lambda: self._fail_over(by_sentinel=False),
            "a silo is cut off for 40 s": self._cut_off,
            "SENTINEL FAILOVER": lambda: self._fail_over(by_sentinel=True),
            "a silo is paused for 3 s": lambda: self._pause(3),
        }
        if bucket:
            # A full Redis refuses only blocks.
            del self.kinds["Redis is full"]
            self.kinds = {
                "the S3 server is killed for 10 s": lambda: bucket.kill_for(10),
                "the S3 server hangs for 20 s": lambda: bucket.pause(20),
                "the S3 server is full for 10 s": lambda: self._fill_bucket(bucket, 10),
                **self.kinds,
            }

    def run(self, end: float) -> None:
        for name, fault in itertools.cycle(self.kinds.items()):
            time.sleep(CALM_SECONDS)
            if time.monotonic() > end - LONGEST_HEALING:
                return
            print(time.strftime("%T"), f"{name}:", dict(counts), flush=True)
            try:
                since = fault()
                self._await_health()
                seconds = time.monotonic() - since
                self.healings[name].append(seconds)
                check(seconds <= LONGEST_HEALING, f"after {name}, the cluster took {seconds:.0f} s to heal")
                self._clear_up()
            except RuntimeError as error:
                check(False, f"{name}: {error}")
            finally:
                if self._losses.next.begun.is_set():
                    self._losses.end()

    def _await_health(self) -> None:
        """Every silo sees all the others, and takes an import, an edit, a search and a deletion."""
        for silo in self._silos:
            api = Api([silo.url])
            while len(api.json("GET cluster")["silos"]) != len(self._silos):
                time.sleep(0.2)
            graph = f"graphs/probe-{next(self._probes)}"
            api.text(f"PUT {graph}", b"a b")
            api.text(f"POST {graph}/edits", {"addEdges": [{"source": "b", "target": "c"}]})
            check("c" in api.json(f"POST {graph}/local", {"seeds": ["c"]})["members"], f"a search on {graph}")
            api.text(f"DELETE {graph}")

    def _clear_up(self) -> None:
        """Lifts the limit on memory, and deletes again what a snapshot has brought back."""
        for port in (6379, 6380):
            ask(port, "config", "set", "maxmemory", 0)
        loss, deleted = self._losses.next, dict(self._losses.deleted)
        for name in {graph["name"] for graph in self._cluster.json("GET graphs")} & deleted.keys():
            check(loss.begun.is_set() and loss.may_take(deleted[name]), f"{name} is back after its deletion")
            self._cluster.delete(f"graphs/{name}")
        for job in self._cluster.json("GET jobs"):
            if job["graph"] in deleted:
                self._cluster.delete(f"jobs/{job['id']}")
        if self._bucket and loss.begun.is_set():
            self._bucket.administer("hold --for 0")
            self._bucket.administer("sweep --delete")

    def _victim(self) -> Silo:
        """The first silo is spared, so that its memory can be followed from start to end."""
        return random.choice(self._silos[1:])

    def _kill(self) -> float:
        self._victim().kill()
        return time.monotonic()

    def _pause(self, seconds: float) -> float:
        """A short pause is over before the others notice. A long one, or a cut, gets the silo voted dead while it lives."""
        self._victim().pause(seconds)
        return time.monotonic()

    def _cut_off(self) -> float:
        victim = self._victim()
        victim.cut_off([silo for silo in self._silos if silo is not victim], 40)
        return time.monotonic()

    def _lose(self, keep_snapshot: bool) -> float:
        primary, replica = self._stores.settle()
        loss = self._losses.next
        if keep_snapshot:
            if self._bucket:
                # As for a backup. Otherwise the snapshot would name blocks that have been deleted since.
                self._bucket.administer("hold --for 1h")
            loss.snapshot_time = time.monotonic()
            self._stores.take_snapshot()
            time.sleep(CALM_SECONDS)
        loss.begun.set()
        loss.restart_time = self._stores.lose(primary, replica, keep_snapshot)
        return loss.restart_time

    def _kill_primary(self) -> float:
        """It comes back after Sentinel has replaced it, still believing that it is the primary."""
        primary, _ = self._stores.settle()
        primary.kill()
        threading.Timer(12, primary.start, [None]).start()
        return time.monotonic()

    def _fail_over(self, by_sentinel: bool) -> float:
        primary, replica = self._stores.settle()
        since = time.monotonic()
        answer = ask(SENTINEL_PORT, "sentinel", "failover", SERVICE) if by_sentinel else ask(primary.port, "failover")
        if answer.strip() != "OK":
            raise RuntimeError(answer)
        while not replica.is_primary() and time.monotonic() < since + LONGEST_HEALING:
            time.sleep(0.1)
        return since

    def _fill(self) -> float:
        """A large graph leaves Redis over its limit. A silo has to start there, and deleting the graph has to be enough."""
        primary, _ = self._stores.settle()
        before = primary.used_bytes()
        self._cluster.text("PUT graphs/filler", "".join(f"{vertex} {vertex + 1} 2\n" for vertex in range(1_500_000)).encode())
        ask(primary.port, "config", "set", "maxmemory", (before + primary.used_bytes()) // 2)
        victim = self._victim()
        victim.kill()
        time.sleep(3)
        Api([victim.url]).text("GET graphs/filler")
        self._expect_full()
        since = time.monotonic()
        self._cluster.text("DELETE graphs/filler")
        return since

    def _fill_bucket(self, bucket: Bucket, seconds: float) -> float:
        with bucket.filled():
            self._expect_full()
            time.sleep(seconds)
        return time.monotonic()

    def _expect_full(self) -> None:
        try:
            self._cluster.text("PUT graphs/late", b"a b", try_again=lambda answer: "The store is full" not in answer)
            check(False, "a full store took an import")
        except Refused as refusal:
            check(refusal.status == 503, str(refusal))
