"""A job on a server."""

from typing import TYPE_CHECKING

from ._arguments import lists_options, split, to_fields
from ._base.errors import error_of
from ._base.spelling import Record
from ._connection import once, path_of, put, reported
from ._handle import Handle
from ._progress import ProgressBar
from ._result import Result
from ._transport import Request
from .options import ResultOptions

if TYPE_CHECKING:
    from typing_extensions import Unpack

_WAIT_SECONDS = 0.5
# The server answers within the wait, so a silence this long means that it is gone.
_SILENCE_SECONDS = 60


class Job:
    """A job, which goes on without its caller."""

    def __init__(self, graph: Handle, info: Record, keeper: object = None) -> None:
        self._graph = graph
        self._keeper = keeper
        self.id: str = info["id"]
        self.info = info
        """The job's fields as they were last seen, such as `progress`, `options` and `created`."""

    @property
    def state(self) -> str:
        """queued, running, succeeded, failed or cancelled. This asks the server, unless the job has ended."""
        return str((self if self._has_ended else self.refresh()).info["state"])

    def refresh(self) -> "Job":
        self.info = self._graph.connection.get(path_of("jobs", self.id))
        return self

    def wait(self) -> "Job":
        """Returns when the job has ended, in whatever state. Ctrl-C ends only the wait."""
        request = Request("GET", path_of("jobs", self.id), {"wait": _WAIT_SECONDS}, timeout=_SILENCE_SECONDS)
        with ProgressBar(self._graph.connection.progress) as bar:
            while not self._has_ended:
                bar.show(self.info["progress"]["phase"], self.info["progress"]["fraction"])
                self.info = self._graph.connection.ask(request)
        return self

    @lists_options(ResultOptions)
    def result(self, **options: "Unpack[ResultOptions]") -> Result:
        """Waits for the job, and reads its result. If the job has failed, this raises its error."""
        [given] = split(options, ResultOptions)
        if self.wait().info["error"]:
            raise reported(self.info["error"])
        if self.info["state"] == "cancelled":
            raise error_of("no-result", f"The job {self.id} was cancelled.")
        return Result(self._graph, self.info, given, self._keeper)

    def set_label(self, label: str | None) -> "Job":
        """None removes the label."""
        self.info = self._graph.connection.ask(put(path_of("jobs", self.id, "label"), to_fields({"label": label})))
        return self

    def cancel(self) -> "Job":
        self.info = self._graph.connection.ask(Request("POST", path_of("jobs", self.id, "cancel")))
        return self

    def delete(self) -> None:
        """Stops the job, and deletes it with its result."""
        self._graph.connection.ask(Request("DELETE", path_of("jobs", self.id), headers=once()))

    def __repr__(self) -> str:
        return f"<Job {self.id}: {self.info['method']} on {self.info['graph']}, {self.info['state']}>"

    @property
    def _has_ended(self) -> bool:
        return self.info["state"] not in ("queued", "running")
