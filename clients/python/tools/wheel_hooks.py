"""What hatchling needs beyond pyproject.toml: the version, and the command in a wheel for one platform.

scripts/pack names the published command's folder in COTERIE_WHEEL_COMMAND, and the platform's tag in COTERIE_WHEEL_TAG.
Without them, the wheel has only Python.
"""

import os
import re
import subprocess
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

COMMAND = os.environ.get("COTERIE_WHEEL_COMMAND")


class MetadataHook(MetadataHookInterface):
    def update(self, metadata: dict[str, Any]) -> None:
        metadata["version"] = read_version(Path(self.root).resolve().parent.parent)
        # Without a command of its own, a script of that name would hide the one on the PATH.
        metadata["scripts"] = {"coterie": "_coterie_command:main"} if COMMAND else {}


class BuildHook(BuildHookInterface):  # type: ignore[type-arg]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if COMMAND:
            build_data["force_include"] = {COMMAND: "coterie/bin", "tools/launcher.py": "_coterie_command.py"}
            build_data["tag"] = f"py3-none-{os.environ['COTERIE_WHEEL_TAG']}"
            build_data["pure_python"] = False


def read_version(checkout: Path) -> str:
    """As for the other packages: the release line, and the number of commits."""
    try:
        line = re.findall("<ReleaseLine>(.*)</ReleaseLine>", (checkout / "Directory.Build.props").read_text(encoding="utf-8"))[0]
    except OSError:
        return "0"
    try:
        commits = subprocess.run(["git", "rev-list", "--count", "HEAD"], cwd=checkout, capture_output=True, text=True).stdout.strip()
    except OSError:
        commits = ""
    return f"{line}.{commits or 0}"
