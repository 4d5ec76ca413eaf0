"""The package keeps up with the server's declarations."""

import inspect
from typing import Any

import pytest
import write_options

import coterie
from coterie import Community, Graph, Job, Result, Server, options
from coterie._private import find_command

CALLS: dict[str, Any] = {
    "appendRows": Graph.append,
    "cancelJob": Job.cancel,
    "checkLive": Server.health,
    "checkReady": Server.health,
    "compareJobs": Result.compare,
    "countDegrees": Graph.degrees,
    "deleteGraph": Graph.delete,
    "deleteJob": Job.delete,
    "deleteJobs": Server.delete_jobs,
    "deleteVersion": Graph.delete_version,
    "deleteVersions": Graph.delete_versions,
    "editGraph": Graph.edit,
    "exportGraph": Graph.export,
    "findCommunities": Graph.local_each,
    "findCommunity": Graph.local,
    "getAttributes": Graph.attributes,
    "getCluster": Server.cluster,
    "getGraph": Server.graph,
    "getIndexStatus": Graph.index_status,
    "getJob": Job.wait,
    "getJobCommunityTable": Result.community_table,
    "getJobDendrogram": Result.dendrogram,
    "getJobMap": Result.map,
    "getJobResult": Result.export,
    "getJobSubgraph": Result.subgraph,
    "getJobVertexTable": Result.vertex_table,
    "getKey": Server.key,
    "getRetention": Graph.retention,
    "getSubgraph": Graph.subgraph,
    "getUsage": Server.usage,
    "getVertexTable": Graph.vertex_table,
    "importGraph": Server.import_graph,
    "indexGraph": Graph.build_index,
    "labelJob": Job.set_label,
    "listAttributeOptions": Server.options,
    "listGraphs": Server.graphs,
    "listJobMethods": Server.options,
    "listJobs": Server.jobs,
    "listReadingOptions": Server.options,
    "listSearchMethods": Server.options,
    "listVersions": Graph.versions,
    "listVertices": Graph.vertices,
    "plotCommunity": Community.save_plot,
    "plotJob": Result.save_plot,
    "previewFile": Server.preview,
    "setAttributes": Graph.set_attributes,
    "setRetention": Graph.set_retention,
    "startJob": Graph.start_job,
}

# Fields that a call takes from its object, or has no use for.
IMPLIED = {
    "findCommunities": {"each_vertex"},
    "getAttributes": {"format", "verbatim"},
    "getJob": {"wait"},
    "plotJob": {"level"},
    "plotCommunity": {"seeds", "method", *options.SearchOptions.__annotations__},
}


@pytest.fixture(scope="module")
def document() -> write_options.Schema:
    return write_options.read_document(find_command())


def test_the_options_are_those_that_the_server_declares(document: write_options.Schema) -> None:
    written = write_options.TARGET.read_text(encoding="utf-8")
    assert written == write_options.write_options(document), "options.py is out of date; run scripts/python-options."


def test_every_route_has_a_call_that_takes_all_its_fields(document: write_options.Schema) -> None:
    operations = write_options.operations_of(document)
    assert CALLS.keys() ^ operations.keys() == set(), "Each route needs a call in the package, and an entry in CALLS."
    for name, operation in operations.items():
        fields = {write_options.python_name(field) for method in write_options.methods_of(operation).values() for field in method}
        assert fields - {"version", *IMPLIED.get(name, ()), *inspect.signature(CALLS[name]).parameters} == set(), name


def test_one_call_can_take_the_options_of_a_method_and_of_reading() -> None:
    for function, group in [(coterie.detect, options.JobOptions), (coterie.local, options.SearchOptions)]:
        assert not group.__annotations__.keys() & options.ReadingOptions.__annotations__.keys()
        assert "\nweight_column: The column or field with the weights." in (function.__doc__ or "")
