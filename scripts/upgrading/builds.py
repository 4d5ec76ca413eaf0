"""The two builds: the last release, from this repository's history, and the checkout."""

import shutil
import subprocess
import sys
from pathlib import Path

RELEASE = "0.1.109"
RELEASE_COMMIT = "414d113"

ROOT = Path(__file__).resolve().parents[2]
FOLDER = ROOT / "artifacts/upgrade"


def build_release() -> Path:
    product = FOLDER / RELEASE
    if product.exists():
        return product / "coterie"

    archive = subprocess.run(["git", "-C", ROOT, "archive", RELEASE_COMMIT], stdout=subprocess.PIPE, check=False)
    if archive.returncode != 0:
        sys.exit(f"The commit {RELEASE_COMMIT} of {RELEASE} is not in this clone. If the clone is shallow, run: git fetch --unshallow")
    source = FOLDER / "source"
    shutil.rmtree(source, ignore_errors=True)
    source.mkdir(parents=True)
    subprocess.run(["tar", "-x", "-C", source], input=archive.stdout, check=True)

    # Left to itself, the build would take its version from the commits of the checkout around it.
    _publish(source, source / "product", f"-p:Version={RELEASE}")
    (source / "product").rename(product)
    shutil.rmtree(source)
    return product / "coterie"


def build_checkout() -> Path:
    _publish(ROOT, FOLDER / "present")
    return FOLDER / "present/coterie"


def _publish(source: Path, product: Path, *options: str) -> None:
    print(f"Building {source}", flush=True)
    command = ["dotnet", "publish", "src/Cli", "-c", "Release", "-o", str(product), "-v", "quiet", "--disable-build-servers", "--nologo"]
    subprocess.run([*command, "-p:RunAnalyzers=false", *options], cwd=source, check=True)
