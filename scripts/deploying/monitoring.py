"""A real Prometheus with the files of deploy/monitoring."""

import json
import re
import shutil
import subprocess
import urllib.parse
import urllib.request
from pathlib import Path
from typing import Any

from plane import NAMESPACE, ControlPlane

FILES = Path("deploy/monitoring")
ADDRESS = "127.0.0.1:9090"

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))


def labels_of(pod: str) -> dict[str, str]:
    labels = {"namespace": NAMESPACE, "pod_name": pod, "pod_label_app": "coterie", "pod_container_port_name": "http"}
    return {f"__meta_kubernetes_{name}": value for name, value in labels.items()}


class Prometheus:
    def __init__(self, plane: ControlPlane, read_key: str, folder: Path) -> None:
        shutil.copytree(FILES, folder)
        (folder / "read-key").write_text(read_key)

        # Debian's build cannot ask Kubernetes for the pods, so it is given them, with the labels that it would have got.
        pods = [{"targets": [f"{address}:7311"], "labels": labels_of(name)} for name, address in plane.endpoints("coterie").items()]
        config = folder / "prometheus.yaml"
        text = re.sub(r"kubernetes_sd_configs:\n(      .*\n)+", f"static_configs: {json.dumps(pods)}\n", config.read_text())
        config.write_text("global: { evaluation_interval: 3s }\n" + text.replace("15s", "3s"))
        with (folder / "log").open("wb") as log:
            flags = [f"--config.file={config}", f"--storage.tsdb.path={folder / 'data'}", f"--web.listen-address={ADDRESS}"]
            self._process = subprocess.Popen(["prometheus", *flags], stderr=log)

    def ask(self, query: str) -> list[Any]:
        """Nothing while it starts."""
        try:
            with _direct.open(f"http://{ADDRESS}/api/v1/query?query={urllib.parse.quote(query)}", timeout=30) as answer:
                return list(json.load(answer)["data"]["result"])
        except OSError:
            return []

    def find_empty_panels(self) -> list[str]:
        panels = json.loads((FILES / "dashboard.json").read_text())["panels"]
        return [panel["title"] for panel in panels if not all(self._has_data(target["expr"]) for target in panel["targets"])]

    def stop(self) -> None:
        self._process.kill()
        self._process.wait()

    def _has_data(self, query: str) -> bool:
        return bool(self.ask(query.replace("$namespace", "coterie").replace("$__rate_interval", "10m")))
