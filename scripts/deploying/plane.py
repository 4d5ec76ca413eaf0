"""A real etcd, API server and controller manager, on the bridge of the pods."""

import json
import secrets
import ssl
import subprocess
import urllib.request
from pathlib import Path
from typing import Any

from calls import wait_until
from hosts import HUB, run

PORT = 6443
NAMESPACE = "coterie"
CORE = f"/api/v1/namespaces/{NAMESPACE}"

# No kubelet reports on the node, and the controllers that would evict its pods for that are left out.
CONTROLLERS = "*,-node-lifecycle-controller,-taint-eviction-controller"


class ControlPlane:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._token = secrets.token_hex(16)
        self.config = folder / "kubeconfig"
        certificate, key = folder / "server.crt", folder / "server.key"
        names = f"-subj /CN=kubernetes -addext subjectAltName=IP:{HUB}"
        run("openssl", *f"req -x509 -newkey rsa:2048 -nodes -days 1 {names}".split(), "-keyout", str(key), "-out", str(certificate))
        (folder / "tokens.csv").write_text(f"{self._token},admin,admin,system:masters\n")
        self._write_config(certificate)
        self._opener = urllib.request.build_opener(
            urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=certificate))
        )

        etcd = "http://127.0.0.1:2379"
        self._start("etcd", data_dir=folder / "etcd", listen_client_urls=etcd, advertise_client_urls=etcd, listen_peer_urls="http://127.0.0.1:2380")
        self._start(
            "kube-apiserver",
            etcd_servers=etcd,
            watch_cache="false",
            bind_address=HUB,
            advertise_address=HUB,
            secure_port=PORT,
            tls_cert_file=certificate,
            tls_private_key_file=key,
            token_auth_file=folder / "tokens.csv",
            authorization_mode="RBAC",
            service_cluster_ip_range="10.74.0.0/24",
            service_account_issuer=f"https://{HUB}:{PORT}",
            service_account_key_file=key,
            service_account_signing_key_file=key,
        )
        wait_until(self._is_ready, "the API server is ready")
        self._start("kube-controller-manager", kubeconfig=self.config, controllers=CONTROLLERS, root_ca_file=certificate, leader_elect="false", secure_port=0)

    def call(self, method: str, path: str, body: Any = None) -> Any:
        kind = "application/merge-patch+json" if method == "PATCH" else "application/json"
        headers = {"Authorization": f"Bearer {self._token}", "Content-Type": kind}
        data = None if body is None else json.dumps(body).encode()
        with self._opener.open(urllib.request.Request(f"https://{HUB}:{PORT}{path}", data, headers, method=method), timeout=60) as answer:
            return json.load(answer)

    def items(self, path: str) -> list[Any]:
        return list(self.call("GET", path)["items"])

    def kubectl(self, words: str, *more: str) -> str:
        command = ["kubectl", f"--kubeconfig={self.config}", f"--cache-dir={self._folder / 'cache'}", f"--namespace={NAMESPACE}", *words.split(), *more]
        done = subprocess.run(command, check=False, capture_output=True, text=True)
        if done.returncode != 0:
            raise RuntimeError(f"kubectl {words}: {done.stderr}")
        return done.stdout

    def endpoints(self, service: str) -> dict[str, str]:
        """The address of each pod to which the service would send a request, by the pod's name."""
        slices = self.items(f"/apis/discovery.k8s.io/v1/namespaces/{NAMESPACE}/endpointslices?labelSelector=kubernetes.io/service-name={service}")
        found = [endpoint for each in slices for endpoint in each.get("endpoints") or []]
        return {endpoint["targetRef"]["name"]: endpoint["addresses"][0] for endpoint in found if endpoint["conditions"]["ready"]}

    def _write_config(self, certificate: Path) -> None:
        config = {
            "apiVersion": "v1",
            "kind": "Config",
            "current-context": "trial",
            "clusters": [{"name": "trial", "cluster": {"server": f"https://{HUB}:{PORT}", "certificate-authority": str(certificate)}}],
            "users": [{"name": "admin", "user": {"token": self._token}}],
            "contexts": [{"name": "trial", "context": {"cluster": "trial", "user": "admin"}}],
        }
        self.config.write_text(json.dumps(config))

    def _start(self, program: str, **flags: object) -> None:
        with (self._folder / f"{program}.log").open("wb") as log:
            subprocess.Popen([program, *(f"--{name.replace('_', '-')}={value}" for name, value in flags.items())], stdout=log, stderr=log)

    def _is_ready(self) -> bool:
        try:
            self.kubectl("get --raw /readyz")
        except RuntimeError:
            return False
        return True
