"""Finds communities in graphs.

    result = coterie.detect(graph, method="leiden")     # result.labels is a Series by vertex
    found = coterie.local(graph, "Marius")              # found.members, found.evidence
    server = coterie.connect("http://localhost:7311")   # graphs that are stored and shared

`detect`, `local` and `load` use a private server, which starts with the first of them and ends with the interpreter.
"""

from ._base.errors import AccessError, CoterieError, InvalidInputError, NotFoundError, UnavailableError
from ._calls import detect, load, local
from ._community import Community
from ._graph import Graph
from ._job import Job
from ._private import shutdown
from ._result import Result
from ._server import Server, connect

__all__ = [
    "AccessError",
    "Community",
    "CoterieError",
    "Graph",
    "InvalidInputError",
    "Job",
    "NotFoundError",
    "Result",
    "Server",
    "UnavailableError",
    "connect",
    "detect",
    "load",
    "local",
    "shutdown",
]

# Tracebacks and help then show the names that users write.
for _name in __all__:
    if _name.endswith("Error"):
        globals()[_name].__module__ = __name__


def __getattr__(name: str) -> str:
    if name != "__version__":
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    from importlib import metadata

    try:
        return metadata.version(__name__)
    except metadata.PackageNotFoundError:
        return "0+source"
