"""The options that name vertices or earlier results, in the server's terms."""

from collections.abc import Iterable, Mapping
from typing import Any

import pandas as pd

from ._arguments import to_fields
from ._base.errors import bad_option
from ._base.spelling import Record
from ._handle import Handle
from ._job import Job
from ._result import Result

_MOST_UNUSED_IDS = 100_000


def method_fields(graph: Handle, method: str, options: Record) -> Record:
    options = {"method": method, **options}
    if "exclude" in options:
        options["exclude"] = graph.naming.names_of(options["exclude"]) or None
    if "within" in options:
        options["within"] = _community_of(graph, options["within"])

    earlier = options.get("from_")
    if isinstance(earlier, Result) and not _is_of(graph, earlier) and "from_communities" not in options:
        # The server starts only from a job on the same graph.
        options["from_communities"] = options.pop("from_")
    elif isinstance(earlier, Result | Job):
        options["from_"] = earlier.id if isinstance(earlier, Job) else earlier.job_id
    if "from_communities" in options:
        groups = _groups_of(options["from_communities"])
        options["from_communities"] = [graph.naming.names_of(group) for group in groups]
    return to_fields(options)


def _is_of(graph: Handle, result: Result) -> bool:
    return result._graph.name == graph.name and result._graph.connection.locate().url == graph.connection.locate().url


def _community_of(graph: Handle, within: Any) -> Any:
    if not (isinstance(within, tuple) and len(within) == 2 and isinstance(within[0], Result)):
        if isinstance(within, str):
            return within
        raise bad_option("within is a result and the id of one of its communities, such as (result, 0).")
    result, community = within
    if not _is_of(graph, result):
        raise bad_option("within needs a result of the same graph; get one with coterie.load, and call its detect both times.")
    return f"{result.job_id}:{result.level}:{community}"


def _groups_of(partition: Any) -> list[list[Any]]:
    """Takes labels by vertex, or groups of vertices. Labels that are whole numbers stay the communities' ids."""
    if isinstance(partition, Result):
        partition = partition.labels
    if not isinstance(partition, pd.Series | Mapping):
        groups = list(partition) if isinstance(partition, Iterable) else [partition]
        if any(isinstance(group, str) or not isinstance(group, Iterable) for group in groups):
            raise bad_option("from_communities is a list of groups of vertices, or labels by vertex as a Series or a dict.")
        return [list(group) for group in groups]

    members: dict[Any, list[Any]] = {}
    for vertex, label in partition.items():
        if not (pd.api.types.is_scalar(label) and pd.isna(label)):
            members.setdefault(label, []).append(vertex)
    if all(pd.api.types.is_integer(label) and 0 <= label < len(members) + _MOST_UNUSED_IDS for label in members):
        return [members.get(label, []) for label in range(max(members, default=-1) + 1)]
    return list(members.values())
