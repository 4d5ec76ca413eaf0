"""One pod's life: its volumes and variables from the API server, its containers, its status and its end."""

import base64
import contextlib
import datetime
import functools
import time
import urllib.error
from pathlib import Path
from typing import Any

from calls import check
from containers import Container, Network, expand
from hosts import HUB
from plane import CORE, PORT, ControlPlane

# .NET would take this share of the container's limit for its heap.
HEAP_SHARE = 0.75


class Pod:
    def __init__(self, plane: ControlPlane, pod: Any, network: Network, folder: Path, shared_mounts: list[str]) -> None:
        self.name: str = pod["metadata"]["name"]
        self.containers: list[Container] = []
        self.is_deleted = False
        self._has_crashed = False
        self._plane = plane
        self._pod = pod
        self._network = network
        self._claims = folder / "claims"
        self._folder = folder / "pods" / f"{self.name}-{network.address}"
        self._shared_mounts = shared_mounts
        self._path = f"{CORE}/pods/{self.name}"

    def live(self) -> None:
        """Returns when the pod has been deleted and its containers have ended."""
        self._pod["status"]["podIP"] = self._network.address
        self._report(is_ready=False)
        volumes = {volume["name"]: self._make_volume(volume) for volume in self._pod["spec"]["volumes"]}
        for spec in self._pod["spec"]["containers"]:
            mounts = [f"{volumes[each['name']]}:{each['mountPath']}:{'ro' if each.get('readOnly') else 'rw'}" for each in spec["volumeMounts"]]
            variables = self._resolve(spec)
            self.containers.append(Container(spec, self._pod, self._network.enter, self._shared_mounts + mounts, variables, self._folder))

        was_ready = False
        while not self.is_deleted:
            for container in self.containers if not self._has_crashed else []:
                container.tend()
            if (is_ready := all(container.is_ready for container in self.containers)) != was_ready:
                self._report(is_ready)
                was_ready = is_ready
            time.sleep(0.3)
        self._end()

    def crash(self) -> None:
        """As if its node had died: nothing is started again, and nobody is told."""
        self._has_crashed = True
        for container in self.containers:
            container.kill()

    def _end(self) -> None:
        for container in self.containers:
            container.terminate()
        codes = [container.wait(self._pod["spec"]["terminationGracePeriodSeconds"]) for container in self.containers]
        if all(container.is_ready for container in self.containers) and not self._has_crashed:
            check(not any(codes), f"{self.name} ended with {codes} when it was deleted")
        self._network.close()
        with contextlib.suppress(urllib.error.HTTPError):
            self._plane.call("DELETE", self._path, {"gracePeriodSeconds": 0, "preconditions": {"uid": self._pod["metadata"]["uid"]}})

    def _report(self, is_ready: bool) -> None:
        now = datetime.datetime.now(datetime.UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
        address = self._network.address
        conditions = [{"type": "Ready", "status": str(is_ready), "lastTransitionTime": now}]
        status = {"phase": "Running", "podIP": address, "podIPs": [{"ip": address}], "conditions": conditions}
        with contextlib.suppress(urllib.error.HTTPError):
            self._plane.call("PATCH", f"{self._path}/status", {"metadata": {"uid": self._pod["metadata"]["uid"]}, "status": status})

    def _secret(self, name: str) -> dict[str, str]:
        return {key: base64.b64decode(value).decode() for key, value in self._plane.call("GET", f"{CORE}/secrets/{name}")["data"].items()}

    def _field(self, path: str) -> str:
        """Such as metadata.name or metadata.labels['app']."""
        dotted, _, key = path.partition("['")
        steps = dotted.split(".") + ([key.removesuffix("']")] if key else [])
        return str(functools.reduce(lambda part, step: part[step], steps, self._pod))

    def _resolve(self, spec: Any) -> dict[str, str]:
        variables = {"KUBERNETES_SERVICE_HOST": HUB, "KUBERNETES_SERVICE_PORT": str(PORT)}
        if (limit := spec["resources"]["limits"]["memory"]).endswith("Gi"):
            variables["DOTNET_GCHeapHardLimit"] = f"{int(HEAP_SHARE * (int(limit[:-2]) << 30)):x}"
        for source in spec.get("envFrom", []):
            variables |= self._secret(source["secretRef"]["name"])
        for variable in spec.get("env", []):
            match variable:
                case {"valueFrom": {"fieldRef": field}}:
                    variables[variable["name"]] = self._field(field["fieldPath"])
                case {"valueFrom": {"secretKeyRef": entry}}:
                    secret = self._secret(entry["name"])
                    if entry["key"] in secret or not entry.get("optional"):
                        variables[variable["name"]] = secret[entry["key"]]
                case _:
                    variables[variable["name"]] = expand(variable["value"], variables)
        return variables

    def _make_volume(self, volume: Any) -> Path:
        claim = volume.get("persistentVolumeClaim")
        folder: Path = self._claims / claim["claimName"] if claim else self._folder / "volumes" / volume["name"]
        folder.mkdir(parents=True, exist_ok=True)
        self._folder.mkdir(parents=True, exist_ok=True)
        for source in volume["projected"]["sources"] if "projected" in volume else [volume]:
            for name, text in self._files_of(source).items():
                (folder / name).write_text(text)
        return folder

    def _files_of(self, source: Any) -> dict[str, str]:
        match source:
            case {"secret": secret}:
                return self._secret(secret["secretName"])
            case {"configMap": settings}:
                return dict(self._plane.call("GET", f"{CORE}/configmaps/{settings['name']}")["data"])
            case {"downwardAPI": fields}:
                return {item["path"]: self._field(item["fieldRef"]["fieldPath"]) for item in fields["items"]}
            case {"serviceAccountToken": token}:
                owner = {"kind": "Pod", "apiVersion": "v1", "name": self.name, "uid": self._pod["metadata"]["uid"]}
                account = f"{CORE}/serviceaccounts/{self._pod['spec']['serviceAccountName']}"
                return {token["path"]: self._plane.call("POST", f"{account}/token", {"spec": {"boundObjectRef": owner}})["status"]["token"]}
            case _:
                return {}
