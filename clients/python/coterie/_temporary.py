"""Deletes a graph or a job from the private server once Python has no more use for it."""

import contextlib
import os
import queue
import threading
import weakref

from ._base.errors import CoterieError
from ._connection import Connection
from ._transport import Request


class Keeper:
    """Whatever refers to this keeps the item on the server."""


class Janitor:
    """A finalizer may run in the middle of any request, so it only hands the deletion to a thread."""

    def __init__(self, connection: Connection) -> None:
        self._paths: queue.SimpleQueue[str | None] = queue.SimpleQueue()
        self._thread = threading.Thread(target=self._delete_all, args=[connection], name="coterie-janitor", daemon=True)
        self._thread.start()

    def keep(self, path: str) -> Keeper:
        keeper = Keeper()
        weakref.finalize(keeper, self._release, path, os.getpid())
        return keeper

    def stop(self) -> None:
        """For when the server has ended, so that what is left to delete fails at once."""
        self._paths.put(None)
        self._thread.join()

    def _release(self, path: str, owner: int) -> None:
        # A forked child has only a copy of what its parent still uses.
        if owner == os.getpid():
            self._paths.put(path)

    def _delete_all(self, connection: Connection) -> None:
        for path in iter(self._paths.get, None):
            with contextlib.suppress(CoterieError):
                connection.ask(Request("DELETE", path))
