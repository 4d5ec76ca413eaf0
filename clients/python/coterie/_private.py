"""The server that this interpreter starts for itself."""

import atexit
import json
import os
import shutil
import subprocess
import sys
import tempfile
import threading
from pathlib import Path

from ._base.errors import CoterieError, error_of
from ._connection import Connection
from ._server import Server
from ._temporary import Janitor
from ._transport import Address, Transport

_BUNDLED = Path(__file__).parent / "bin" / ("coterie.exe" if sys.platform == "win32" else "coterie")
_EXIT_SECONDS = 2
_RETRY_SECONDS = 5
_LOG_BYTES = 500

_NO_COMMAND = (
    "This installation of the package has no coterie command, and there is none on the PATH. Install the wheel for your platform, "
    "which holds it; or put the command on the PATH, from an archive of scripts/pack or with scripts/install in a clone; "
    "or name it in COTERIE_COMMAND. coterie.connect needs no command."
)


class PrivateServer:
    """`coterie serve --private`, which ends when the pipe to it closes. The system closes that however this process ends."""

    def __init__(self) -> None:
        """Does not wait for the server, so that a graph can be prepared while it starts."""
        self._command = find_command()
        self._owner = os.getpid()
        self._lock = threading.Lock()
        self._address: Address | None = None
        self._log = tempfile.TemporaryFile()
        try:
            self.process = _start(self._command, self._log.fileno())
        except OSError as error:
            self._log.close()
            raise error_of("unavailable", f"Cannot run {self._command}: {error.strerror}.") from None
        connection = Connection(self._locate, Transport(timeout=None, tls=None), _RETRY_SECONDS)
        self._janitor = Janitor(connection)
        self.server = Server(connection, self._janitor)

    def stop(self) -> None:
        self._end_process()
        self._janitor.stop()
        self.server.close()
        for file in (self.process.stdout, self._log):
            if file is not None:
                file.close()

    def let_go(self) -> None:
        if self.process.stdin is not None:
            self.process.stdin.close()

    def _end_process(self) -> None:
        self.let_go()
        try:
            self.process.wait(_EXIT_SECONDS)
        except subprocess.TimeoutExpired:
            self.process.kill()
            self.process.wait()

    def _locate(self) -> Address:
        if self._address is None:
            with self._lock:
                self._address = self._address or self._read_address()
        if self._owner == os.getpid() and self.process.poll() is not None:
            raise self._explain("has ended, and its graphs and results with it. The next call on the module starts another.")
        return self._address

    def _read_address(self) -> Address:
        try:
            announced = json.loads(self.process.stdout.readline() if self.process.stdout else "")
            return Address(announced["url"], announced["key"])
        except (ValueError, KeyError, TypeError):
            self._end_process()
            raise self._explain(f"did not start from {self._command}, which must be no older than this package.") from None

    def _explain(self, what: str) -> CoterieError:
        said = ""
        if not self._log.closed:
            self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - _LOG_BYTES))
            said = " ".join(self._log.read().decode(errors="replace").split())
        return error_of("unavailable", f"The private Coterie server {what}" + (f" It said: {said}" if said else ""))


_lock = threading.Lock()
_current: PrivateServer | None = None


def private_server() -> Server:
    global _current
    with _lock:
        if _current is not None and _current.process.poll() is not None:
            _current.stop()
            _current = None
        _current = _current or PrivateServer()
        return _current.server


@atexit.register
def shutdown() -> None:
    """Ends the private server now, and frees its memory. What has been read from a result stays, and the next call starts another."""
    global _current
    with _lock:
        if _current is not None:
            _current.stop()
        _current = None


def find_command() -> str:
    command = os.environ.get("COTERIE_COMMAND") or (str(_BUNDLED) if _BUNDLED.exists() else shutil.which("coterie"))
    if command is None:
        raise error_of("unavailable", _NO_COMMAND)
    return command


def _start(command: str, log: int) -> "subprocess.Popen[bytes]":
    # The web server's own variables could make it listen elsewhere.
    variables = {name: value for name, value in os.environ.items() if not name.lower().startswith("kestrel")}
    variables |= {"Logging__LogLevel__Coterie": "Error", "DOTNET_EnableDiagnostics": "0"}

    # Ctrl-C in a terminal or a notebook goes to a whole group of processes, and must not end the server.
    flags = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0) | getattr(subprocess, "CREATE_NO_WINDOW", 0)
    pipe = subprocess.PIPE
    arguments = [command, "serve", "--private"]
    return subprocess.Popen(
        arguments, bufsize=0, stdin=pipe, stdout=pipe, stderr=log, env=variables, start_new_session=True, creationflags=flags
    )


def _leave_to_parent() -> None:
    """A forked child must not keep its parent's server alive, and starts its own if it needs one."""
    global _current, _lock
    if _current is not None:
        _current.let_go()
    _current = None
    _lock = threading.Lock()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_leave_to_parent)
