"""Applies each folder of manifests under Pod Security "restricted", and disturbs its pods during searches."""

import contextlib
import shutil
import subprocess
import sys
import time
from collections.abc import Callable
from pathlib import Path

from bucket import Bucket
from calls import Api, check, mistakes, wait_until
from hosts import HUB, KEY, run, start_hub
from monitoring import Prometheus
from node import Node
from plane import CORE, NAMESPACE, ControlPlane
from searches import Searches, search

FOLDER = Path("artifacts/kubernetes").resolve()
SILOS = 3
READ_KEY = "made-up-read-key"
REDIS_PASSWORD = "made-up-redis-password"
PATIENCE = 300
BUSY_SILOS = "pod:coterie_searches_running:avg2m > 0"


class Trial:
    def __init__(self, plane: ControlPlane, node: Node, product: Path, manifests: Path) -> None:
        self._plane = plane
        self._node = node
        self._coterie = str(product / "coterie")
        self._manifests = manifests
        self._folder = FOLDER / manifests.name
        self._folder.mkdir()
        self._team_key: str | None = None
        self._edges = 0

    def run(self) -> None:
        print(f"{self._manifests}:", flush=True)
        self._make_namespace()
        self._plane.kubectl(f"apply --warnings-as-errors --kustomize {self._manifests}")
        self._await_silos()
        self._edges = self._api().json("PUT graphs/club", Path("samples/karate.txt").read_bytes())["edges"]
        job = self._api().json("POST graphs/club/jobs", {"method": "leiden"})["id"]
        check(self._api().json(f"GET jobs/{job}?wait=25")["state"] == "succeeded", "the job did not succeed")
        if self._team_key:
            check("1" in search(next(iter(self._silos().values())), 1, self._team_key), "a named key cannot search")

        self._check_monitoring()
        self._disturb("a pod is deleted", self._delete_pod)
        self._disturb("a pod's node is lost", self._lose_pod)
        self._disturb("the deployment is rolled", lambda: self._roll("deployment/coterie"))
        if self._manifests.name == "replicated":
            self._disturb("the primary's node is lost, with its volume", self._lose_primary)
            self._disturb("Redis is rolled", lambda: self._roll("statefulset/redis"))

        if self._manifests.name == "k8s":
            self._remove_role_binding()
        self._clear_away()

    def _make_namespace(self) -> None:
        self._plane.kubectl(f"create namespace {NAMESPACE}")
        self._plane.kubectl(f"label namespace {NAMESPACE}", *(f"pod-security.kubernetes.io/{mode}=restricted" for mode in ("enforce", "warn")))
        for needed in ("configmap/kube-root-ca.crt", "serviceaccount/default"):
            self._plane.kubectl(f"wait --for=create --timeout={PATIENCE}s {needed}")
        try:
            self._plane.kubectl("run careless --image=coterie --dry-run=server")
            check(False, "Pod Security admits a pod without a security context")
        except RuntimeError as refusal:
            check("violates PodSecurity" in str(refusal), str(refusal))

        self._make_secret("coterie", {"api-key": KEY, "read-key": READ_KEY, "redis-password": REDIS_PASSWORD})
        if self._manifests.name == "external":
            settings = f"--bind {HUB} --requirepass {REDIS_PASSWORD} --appendonly yes --appendfsync always --logfile redis.log"
            subprocess.Popen(["redis-server", *settings.split(), "--dir", self._folder])
            bucket = Bucket(self._folder, self._coterie)
            self._make_secret("coterie-stores", {"COTERIE_REDIS": f"{HUB}:6379,password={REDIS_PASSWORD}", **bucket.variables})
            keys = str(self._folder / "keys.json")
            self._team_key = run(self._coterie, "keys", "add", "team", "--keys", keys, "--role", "read", "--graphs", "club").strip()
            self._plane.kubectl("create secret generic coterie-keys", f"--from-file={keys}")

    def _make_secret(self, name: str, entries: dict[str, str]) -> None:
        self._plane.kubectl(f"create secret generic {name}", *(f"--from-literal={key}={value}" for key, value in entries.items()))

    def _silos(self) -> dict[str, str]:
        return self._plane.endpoints("coterie")

    def _api(self) -> Api:
        return Api([f"http://{address}:7311" for address in self._silos().values()])

    def _await_silos(self) -> None:
        """The deployment names no number of replicas, so it is the autoscaler that asks for three."""

        def is_whole() -> bool:
            ready = set(self._silos().values())
            if len(ready) != SILOS or len(self._plane.items(f"{CORE}/pods?labelSelector=app=coterie")) != SILOS:
                return False
            return {silo["address"].split(":")[0] for silo in self._api().json("GET cluster")["silos"]} == ready

        wait_until(is_whole, "the ready pods are the cluster's silos", PATIENCE)

    def _check_monitoring(self) -> None:
        prometheus = Prometheus(self._plane, READ_KEY, self._folder / "prometheus")

        def find_empty_panels() -> list[str]:
            return [title for title in prometheus.find_empty_panels() if self._manifests.name == "external" or "S3" not in title]

        with Searches(self._plane), contextlib.suppress(RuntimeError):
            wait_until(lambda: len(prometheus.ask(BUSY_SILOS)) == SILOS and not find_empty_panels(), "Prometheus has it all", 60)
        check(len(prometheus.ask(BUSY_SILOS)) == SILOS, "the autoscaler's metric is missing")
        check(not find_empty_panels(), f"these panels of the dashboard have no data: {find_empty_panels()}")
        prometheus.stop()

    def _disturb(self, what: str, disturbance: Callable[[], str | None]) -> None:
        """The disturbance returns the pod whose own requests may fail, if there is one. An edit before and after must last."""
        self._add_edge()
        start = time.monotonic()
        with Searches(self._plane) as searches:
            excused = disturbance()
            self._await_silos()
        seconds = time.monotonic() - start
        self._add_edge()
        failed = searches.failures.total()
        print(f"  {what}: whole after {seconds:.0f} s; {searches.answered} searches answered, the slowest in {searches.slowest:.1f} s; {failed} failed")
        check(searches.answered > 0 and searches.failures.keys() <= {excused}, f"searches failed when {what}: {dict(searches.failures)}")

    def _add_edge(self) -> None:
        self._edges += 1
        edited = self._api().json("POST graphs/club/edits", {"addEdges": [{"source": "1", "target": f"new {self._edges}"}]})
        check(edited["edges"] == self._edges, "an acknowledged edit is lost")

    def _delete_pod(self) -> None:
        self._plane.kubectl(f"delete pod {next(iter(self._silos()))}")

    def _lose_pod(self) -> str:
        name = next(iter(self._silos()))
        self._node.find(name).crash()
        self._plane.kubectl(f"delete pod {name} --force")
        wait_until(lambda: name not in self._silos(), "the service has dropped the pod")
        return name

    def _roll(self, what: str) -> None:
        self._plane.kubectl(f"rollout restart {what}")
        self._plane.kubectl(f"rollout status {what} --timeout={PATIENCE}s")

    def _find_primaries(self) -> list[str]:
        def role(address: str) -> str:
            command = ["timeout", "2", "redis-cli", "-h", address, "-a", REDIS_PASSWORD, "--no-auth-warning", "role"]
            return subprocess.run(command, check=False, capture_output=True, text=True).stdout

        return [name for name, address in self._plane.endpoints("redis").items() if role(address).startswith("master")]

    def _lose_primary(self) -> None:
        self._plane.kubectl(f"rollout status statefulset/redis --timeout={PATIENCE}s")
        [primary] = self._find_primaries()
        self._node.find(primary).crash()
        shutil.rmtree(FOLDER / "claims" / f"data-{primary}")
        self._plane.kubectl(f"delete pod {primary} --force")
        wait_until(lambda: set(self._find_primaries()) - {primary} != set(), "there is another primary")
        self._plane.kubectl(f"rollout status statefulset/redis --timeout={PATIENCE}s")

    def _remove_role_binding(self) -> None:
        self._plane.kubectl("delete rolebinding coterie")
        earlier = set(self._node.pods)
        self._delete_pod()

        def has_said_why() -> bool:
            containers = [container for uid, pod in self._node.pods.items() if uid not in earlier for container in pod.containers]
            return any(container.exit_codes and "RoleBinding" in container.log.read_text().splitlines()[0] for container in containers)

        wait_until(has_said_why, "a silo without its RoleBinding ends and says why")
        print("  without its RoleBinding, a silo ends and says so")

    def _clear_away(self) -> None:
        for pod in self._node.pods.values():
            for container in pod.containers:
                log = container.log.read_text()
                check(REDIS_PASSWORD not in log and READ_KEY not in log, f"{container.log} shows a secret")
            pod.crash()
        self._plane.kubectl(f"delete namespace {NAMESPACE} --timeout={PATIENCE}s")
        shutil.rmtree(FOLDER / "claims", ignore_errors=True)


def main(product: Path, folders: list[str]) -> int:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    start_hub()
    plane = ControlPlane(FOLDER)
    node = Node(plane, product, FOLDER)
    for folder in folders:
        Trial(plane, node, product, Path(folder)).run()
    print(f"{len(mistakes)} things went wrong. The logs are in {FOLDER}.")
    return 1 if mistakes else 0


sys.exit(main(Path(sys.argv[1]).resolve(), sys.argv[2:]))
