"""Many searches, whose answers are handed on as they arrive."""

import itertools
from collections.abc import Callable, Generator, Iterable

from ._base.errors import UnavailableError, error_of
from ._base.spelling import Record
from ._connection import Backoff, post, read_lines, reported
from ._handle import Handle

Lines = Generator[Record, None, None]
"""Closing it ends the batch on the server."""

_QUERIES_AT_ONCE = 10_000


def search_each(graph: Handle, options: Record, queries: Iterable[list[str]]) -> Lines:
    """The graph must name a version, so that all parts of the batch search the same one."""
    remaining = iter(queries)
    while part := list(itertools.islice(remaining, _QUERIES_AT_ONCE)):
        yield from _search_part(graph, options, part)


def search_each_vertex(graph: Handle, options: Record, vertices: int) -> Lines:
    # This batch can only start again, and pass over what it has given.
    return _stream(graph, vertices, lambda done: ({**options, "eachVertex": True}, done))


def _search_part(graph: Handle, options: Record, queries: list[list[str]]) -> Lines:
    return _stream(graph, len(queries), lambda done: ({**options, "queries": queries[done:]}, 0))


def _stream(graph: Handle, total: int, resume: Callable[[int], tuple[Record, int]]) -> Lines:
    """After so many answers, `resume` gives the request for the rest, and how many of its lines are repeats."""
    connection = graph.connection
    backoff = Backoff(connection.retry_seconds)
    done = 0
    while done < total:
        fields, repeats = resume(done)
        address = connection.locate()
        try:
            with connection.transport.send(address, post(graph.path("local", "batch"), graph.at_version(**fields))) as response:
                for place, line in enumerate(read_lines(response)):
                    if "seeds" not in line:
                        raise reported(line["error"])
                    if place >= repeats:
                        done += 1
                        backoff = Backoff(connection.retry_seconds)
                        yield line
            if done < total:
                raise error_of("unavailable", "The server's answer was cut off.")
        except UnavailableError as error:
            if done < total and not backoff.allows_another(error):
                raise
