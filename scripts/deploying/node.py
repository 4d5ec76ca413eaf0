"""Stands in for the scheduler, the kubelet and the cluster's DNS."""

import itertools
import threading
import time
from pathlib import Path
from typing import Any

from calls import check
from containers import Network
from plane import CORE, ControlPlane
from pods import Pod

NAME = "trial"
HOSTS_BYTES = 2048


class Node:
    def __init__(self, plane: ControlPlane, product: Path, folder: Path) -> None:
        # By their uids, and with those that have ended.
        self.pods: dict[str, Pod] = {}
        self._plane = plane
        self._folder = folder
        self._hosts = folder / "hosts"
        self._hosts.touch()
        self._mounts = [f"{product}:/app:ro", f"{self._hosts}:/etc/hosts:ro"]
        self._numbers = itertools.count(10)
        plane.call("POST", "/api/v1/nodes", {"metadata": {"name": NAME}})
        threading.Thread(target=self._watch, daemon=True).start()

    def find(self, name: str) -> Pod:
        return next(pod for pod in self.pods.values() if pod.name == name and not pod.is_deleted)

    def _watch(self) -> None:
        while True:
            try:
                pods = {pod["metadata"]["uid"]: pod for pod in self._plane.items(f"{CORE}/pods")}
                self._write_hosts(list(pods.values()))
                for uid, running in self.pods.items():
                    running.is_deleted = uid not in pods or "deletionTimestamp" in pods[uid]["metadata"]
                for uid in pods.keys() - self.pods.keys():
                    self._admit(pods[uid])
            except OSError as error:
                print("The node will try again:", error, flush=True)
            time.sleep(0.3)

    def _admit(self, pod: Any) -> None:
        name = pod["metadata"]["name"]
        self._plane.call("POST", f"{CORE}/pods/{name}/binding", {"metadata": {"name": name}, "target": {"kind": "Node", "name": NAME}})
        admitted = Pod(self._plane, pod, Network(next(self._numbers)), self._folder, self._mounts)
        self.pods = {**self.pods, pod["metadata"]["uid"]: admitted}
        threading.Thread(target=self._run, args=(admitted,), daemon=True).start()

    @staticmethod
    def _run(pod: Pod) -> None:
        try:
            pod.live()
        except Exception as error:
            check(False, f"{pod.name} cannot be run: {error!r}")

    def _write_hosts(self, pods: list[Any]) -> None:
        """A service's name leads straight to its pods. Those of a headless one have names of their own."""
        host_names = {pod["metadata"]["name"]: pod["spec"].get("hostname") for pod in pods}
        lines = ["127.0.0.1 localhost"]
        for service in self._plane.items(f"{CORE}/services"):
            name = service["metadata"]["name"]
            for pod, address in self._plane.endpoints(name).items():
                is_named = service["spec"]["clusterIP"] == "None" and host_names.get(pod)
                lines.append(f"{address} {host_names[pod]}.{name}" if is_named else f"{address} {name}")

        # In place and at one length, since the pods have it mounted and may be reading.
        with self._hosts.open("r+") as file:
            file.write("\n".join([*lines, ""]).ljust(HOSTS_BYTES, "\n"))
