"""The `coterie` script of a wheel. It lies beside the package, since importing that would load pandas for every command."""

import os
import signal
import subprocess
import sys


def main() -> None:
    command = os.path.join(os.path.dirname(__file__), "coterie", "bin", "coterie")
    if sys.platform != "win32":
        os.execv(command, [command, *sys.argv[1:]])

    # Windows cannot replace a process. Ctrl-C reaches both, and only the command should act on it.
    signal.signal(signal.SIGINT, lambda *_: None)
    sys.exit(subprocess.call([command + ".exe", *sys.argv[1:]]))
