"""An S3 server on the bridge of the silos, with a small disk of its own."""

import contextlib
import os
import signal
import subprocess
import time
from collections.abc import Iterator
from pathlib import Path

from calls import wait_until
from hosts import HUB, REDIS, run

ADDRESS = f"{HUB}:9000"
USER = "made-up-user"
PASSWORD = "made-up-password"
DISK_BYTES = 2 << 30


class Bucket:
    def __init__(self, folder: Path, product: str) -> None:
        self.variables = {
            "COTERIE_BLOCKS": "s3://graphs/soak",
            "AWS_ENDPOINT_URL": f"http://{ADDRESS}",
            "AWS_ACCESS_KEY_ID": USER,
            "AWS_SECRET_ACCESS_KEY": PASSWORD,
            "AWS_EC2_METADATA_DISABLED": "true",
        }
        self._product = product
        self._log = folder / "s3.log"
        self._disk = folder / "s3"
        self._disk.mkdir()
        run("mount", "-t", "tmpfs", "-o", f"size={DISK_BYTES}", "disk", str(self._disk))
        (self._disk / "data" / "graphs").mkdir(parents=True)
        self._start()

    def administer(self, words: str) -> str:
        """Runs a subcommand of coterie blocks."""
        command = [self._product, "blocks", *words.split(), "--redis", REDIS]
        done = subprocess.run(command, check=False, capture_output=True, text=True, env={**os.environ, **self.variables})
        if done.returncode != 0:
            raise RuntimeError(done.stderr)
        return done.stdout

    def comes_clean(self) -> bool:
        """Whether, once the postponed deletions are done, every object belongs to a graph or a job."""
        try:
            wait_until(lambda: self.administer("sweep").startswith("Found 0 "), "no object is unused")
        except RuntimeError:
            return False
        return True

    def kill_for(self, seconds: float) -> float:
        self._process.kill()
        time.sleep(seconds)
        restarted = time.monotonic()
        self._start()
        return restarted

    def pause(self, seconds: float) -> float:
        self._process.send_signal(signal.SIGSTOP)
        time.sleep(seconds)
        self._process.send_signal(signal.SIGCONT)
        return time.monotonic()

    @contextlib.contextmanager
    def filled(self) -> Iterator[None]:
        """Shrinks the disk to little more than it holds, which MinIO takes for full, and fills the rest."""
        disk = os.statvfs(self._disk)
        used = (disk.f_blocks - disk.f_bfree) * disk.f_frsize
        run("mount", "-o", f"remount,size={used + (64 << 20)}", str(self._disk))
        filler = self._disk / "filler"
        with contextlib.suppress(OSError), filler.open("wb", buffering=0) as file:
            while True:
                file.write(bytes(1 << 20))
        try:
            yield
        finally:
            filler.unlink()
            run("mount", "-o", f"remount,size={DISK_BYTES}", str(self._disk))

    def _start(self) -> None:
        variables = {**os.environ, "MINIO_ROOT_USER": USER, "MINIO_ROOT_PASSWORD": PASSWORD, "MINIO_UPDATE": "off", "MINIO_BROWSER": "off"}
        command = ["minio", "server", "--address", ADDRESS, "--certs-dir", str(self._disk / "certificates"), str(self._disk / "data")]
        with self._log.open("ab") as log:
            self._process = subprocess.Popen(command, stdout=log, stderr=log, env=variables)
