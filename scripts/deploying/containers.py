"""The containers of a pod, as processes. This machine's programs stand in for the images."""

import os
import re
import shutil
import socket
import subprocess
import time
import urllib.request
from pathlib import Path
from typing import Any

from calls import check

ENTRY_POINTS = {"coterie": ["/app/coterie"], "redis": ["redis-server", "--dir", "/data"]}
DOTNET = Path(shutil.which("dotnet") or "dotnet").resolve().parent
SYSTEM = [Path(folder) for folder in ("/usr", "/bin", "/sbin", "/lib", "/lib64", "/etc") if Path(folder).exists()]
IMAGE_VARIABLES = {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "HOME": "/home/app", "DOTNET_ROOT": str(DOTNET), "AWS_EC2_METADATA_DISABLED": "true"}
SHORTEST_LIFE = 3

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def expand(text: str, variables: dict[str, str]) -> str:
    """Kubernetes's $(NAME), which stays as it is if there is no such variable yet."""
    return re.sub(r"\$\((\w+)\)", lambda found: variables.get(found[1], found[0]), text)


class Container:
    def __init__(self, spec: Any, pod: Any, enter: list[str], mounts: list[str], variables: dict[str, str], folder: Path) -> None:
        self.log = folder / f"{spec['name']}.log"
        self.is_ready = False
        self.exit_codes: list[int] = []
        self._spec = spec
        self._address: str = pod["status"]["podIP"]
        self._name = f"{pod['metadata']['name']}/{spec['name']}"
        self._variables = IMAGE_VARIABLES | variables
        (folder / "root").mkdir(exist_ok=True)
        system = [f"{each}:{each}:ro" for each in (*SYSTEM, DOTNET)]
        user = str(pod["spec"]["securityContext"]["runAsUser"])
        contain = ["sh", str(Path(__file__).with_name("contain.sh")), str(folder / "root"), pod["metadata"]["name"], user]
        self._wrapper = [*enter, "unshare", "--mount", "--uts", *contain, *system, *mounts, "--"]
        self._start()

    def _start(self) -> None:
        command = self._spec.get("command") or ENTRY_POINTS[self._spec["image"].split(":")[0]]
        words = [expand(word, self._variables) for word in (*command, *self._spec.get("args", []))]
        with self.log.open("ab") as log:
            self._process = subprocess.Popen([*self._wrapper, *words], stdout=log, stderr=log, env=self._variables)
        self._started = time.monotonic()
        self._has_started = False
        self._next_probe = 0.0
        self._failures = 0

    def tend(self) -> None:
        """Starts it again if it has ended, and runs the probes that are due."""
        if (code := self._process.poll()) is not None:
            self.is_ready = False
            if time.monotonic() > self._started + SHORTEST_LIFE:
                self.exit_codes.append(code)
                self._start()
        elif not self._has_started:
            self._has_started = self._passes("startupProbe")
        elif time.monotonic() > self._next_probe:
            probe = self._spec["readinessProbe"]
            self._next_probe = time.monotonic() + probe["periodSeconds"]
            self._failures = 0 if self._passes("readinessProbe") else self._failures + 1
            was_ready = self.is_ready
            self.is_ready = self._failures == 0 or (was_ready and self._failures < probe["failureThreshold"])
            if self.is_ready and not was_ready:
                check(self._passes("livenessProbe"), f"{self._name} is ready but fails its liveness probe")

    def terminate(self) -> None:
        self._process.terminate()

    def kill(self) -> None:
        self._process.kill()

    def wait(self, seconds: float) -> int:
        try:
            return self._process.wait(seconds)
        except subprocess.TimeoutExpired:
            self.kill()
            return self._process.wait()

    def _passes(self, kind: str) -> bool:
        probe = self._spec.get(kind)
        if probe is None:
            return True
        ports = {port["name"]: port["containerPort"] for port in self._spec["ports"]}
        seconds = probe["timeoutSeconds"]
        try:
            if "exec" in probe:
                subprocess.run([*self._wrapper, *probe["exec"]["command"]], check=True, capture_output=True, env=self._variables, timeout=seconds)
            elif "httpGet" in probe:
                _direct.open(f"http://{self._address}:{ports[probe['httpGet']['port']]}{probe['httpGet']['path']}", timeout=seconds).close()
            else:
                socket.create_connection((self._address, ports[probe["tcpSocket"]["port"]]), seconds).close()
        except (OSError, subprocess.SubprocessError):
            return False
        return True


class Network:
    """A pod's network namespace, joined to the bridge."""

    def __init__(self, number: int) -> None:
        self.address = f"10.73.0.{number}"
        self._holder = subprocess.Popen(["unshare", "--net", "sleep", "infinity"])
        while os.readlink(f"/proc/{self._holder.pid}/ns/net") == os.readlink("/proc/self/ns/net"):
            time.sleep(0.01)
        self.enter = ["nsenter", "--target", str(self._holder.pid), "--net"]
        for words in (f"link add port{number} type veth peer name wire netns {self._holder.pid}", f"link set port{number} master hub up"):
            subprocess.run(["ip", *words.split()], check=True)
        for words in ("link set lo up", f"address add {self.address}/24 dev wire", "link set wire up"):
            subprocess.run([*self.enter, "ip", *words.split()], check=True)

    def close(self) -> None:
        self._holder.kill()
        self._holder.wait()
