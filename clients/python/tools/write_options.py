"""Writes coterie/options.py from the OpenAPI document of the given coterie command. scripts/python-options runs it.

It does not import the package, which may not work until the file is written.
"""

import http.client
import json
import keyword
import re
import subprocess
import sys
import textwrap
from pathlib import Path
from typing import Any

Schema = dict[str, Any]

TARGET = Path(__file__).parent.parent / "coterie" / "options.py"
WIDTH = 140

# Each class, with the operation whose options it has.
GROUPS = {
    "JobOptions": "startJob",
    "SearchOptions": "findCommunity",
    "ReadingOptions": "importGraph",
    "AttributeOptions": "setAttributes",
    "ResultOptions": "getJobResult",
    "CompareOptions": "compareJobs",
    "MapOptions": "getJobMap",
    "PieceOptions": "getJobSubgraph",
    "RetentionOptions": "setRetention",
    "GraphFilter": "listGraphs",
    "JobFilter": "listJobs",
    "VertexTableOptions": "getVertexTable",
    "MemberTableOptions": "getJobVertexTable",
    "CommunityTableOptions": "getJobCommunityTable",
}

# The functions have these as parameters of their own.
PARAMETERS = {"method", "seeds", "version", "format"}

# Where Python takes more than JSON does.
OWN_TYPES = {
    "exclude": "Hashable | Iterable[Hashable]",
    "vertices": "Hashable | Iterable[Hashable]",
    "vertex": "Hashable",
    "around": "Hashable",
    "from": "Any",
    "fromCommunities": "Any",
    "within": "str | tuple[object, int]",
    "window": "str | timedelta",
    "attributeTypes": "str | Mapping[str, str]",
    **dict.fromkeys(["sourceColumn", "targetColumn", "weightColumn", "timeColumn", "keyColumn"], "Hashable"),
}
OWN_HELP = {
    "from": "An earlier result, or the id of a job on this graph: start from its communities, and keep their ids.",
    "fromCommunities": "Communities to start from: groups of vertices, or labels by vertex as a Series or a dict.",
    "within": "Only the members of one community of an earlier result on this graph, as (result, id).",
    "sourceColumn": "The column with one end of each edge: a label of a frame, or in a file a title or a number from 1.",
}
TYPES = {"string": "str", "boolean": "bool", "integer": "int", "number": "float"}

HEAD = '''"""The options of the methods and of reading, as types. None leaves an option out.

Generated from the server's declarations by scripts/python-options. Do not edit.
"""

from collections.abc import Hashable, Iterable, Mapping
from datetime import timedelta
from typing import Annotated, Any, Literal, TypedDict

# fmt: off
'''

TAIL = """
class DetectOptions(JobOptions, ReadingOptions):
    pass


class LocalOptions(SearchOptions, ReadingOptions):
    pass
"""


def read_document(command: str) -> Schema:
    pipe = subprocess.PIPE
    with subprocess.Popen([command, "serve", "--private"], stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL) as server:
        assert server.stdout is not None
        address = json.loads(server.stdout.readline())
        connection = http.client.HTTPConnection(address["url"].removeprefix("http://"))
        connection.request("GET", "/openapi/v1.json", headers={"Authorization": f"Bearer {address['key']}"})
        return dict(json.load(connection.getresponse()))


def operations_of(document: Schema) -> dict[str, Schema]:
    return {operation["operationId"]: operation for path in document["paths"].values() for operation in path.values()}


def methods_of(operation: Schema) -> dict[str, dict[str, Schema]]:
    """The options of each method. An operation without methods has one without a name."""
    body = operation.get("requestBody", {}).get("content", {}).get("application/json")
    if body:
        return {method.get("title", ""): method["properties"] for method in body["schema"].get("oneOf", [body["schema"]])}
    return {"": {parameter["name"]: parameter["schema"] for parameter in operation.get("parameters", []) if parameter["in"] == "query"}}


def python_name(name: str) -> str:
    words = re.sub("([A-Z])", r"_\1", name).lower()
    return words + "_" if keyword.iskeyword(words) else words


def literal(choices: list[str]) -> str:
    return f"Literal[{', '.join(map(json.dumps, dict.fromkeys(choices)))}]"


def type_of(name: str, schemas: list[Schema]) -> str:
    if name in OWN_TYPES:
        return OWN_TYPES[name]
    if all("enum" in schema for schema in schemas):
        return literal([choice for schema in schemas for choice in schema["enum"] if choice is not None])
    kinds = [kind for schema in schemas for kind in (schema["type"] if isinstance(schema["type"], list) else [schema["type"]])]
    types = list(dict.fromkeys(TYPES[kind] for kind in kinds if kind != "null"))
    is_span = all(schema["description"].endswith("In seconds.") for schema in schemas)
    return " | ".join([*types, "str", "timedelta"] if is_span else types)


def help_of(name: str, schemas: dict[str, Schema], methods: int) -> str:
    takers: dict[str, list[str]] = {}
    for method, schema in schemas.items():
        text = OWN_HELP.get(name) or re.sub(r" On the command line[^.]*\.", "", schema["description"])
        default = schema.get("default")
        is_said = default is None or default is False or "By default" in text
        takers.setdefault(text if is_said else f"{text} The default is {default}.", []).append(method)
    return " ".join(text if len(names) == methods else f"For {', '.join(names)}: {text}" for text, names in takers.items())


def wrap(text: str, indent: int) -> list[str]:
    return textwrap.wrap(text, WIDTH, initial_indent=" " * indent, subsequent_indent=" " * indent, break_on_hyphens=False)


def write_group(group: str, methods: dict[str, dict[str, Schema]]) -> list[str]:
    lines = ["", f"class {group}(TypedDict, total=False):"]
    for name in dict.fromkeys(name for options in methods.values() for name in options if name not in PARAMETERS):
        schemas = {method: options[name] for method, options in methods.items() if name in options}
        kind = f"{type_of(name, list(schemas.values()))} | None"
        pieces = textwrap.wrap(help_of(name, schemas, len(methods)), WIDTH - 16, drop_whitespace=False, break_on_hyphens=False)
        texts = [json.dumps(piece, ensure_ascii=False) for piece in pieces]
        line = f"    {python_name(name)}: Annotated[{kind}, {' '.join(texts)}]"
        broken = [f"    {python_name(name)}: Annotated[", *wrap(kind + ",", 8), *(" " * 8 + text for text in texts), "    ]"]
        lines += [line] if len(line) <= WIDTH else broken
    return [*lines, ""]


def write_options(document: Schema) -> str:
    operations = operations_of(document)
    methods = {group: methods_of(operations[operation]) for group, operation in GROUPS.items()}
    lines = []
    for alias, group in [("JobMethod", "JobOptions"), ("SearchMethod", "SearchOptions")]:
        lines += [f"{alias} = Literal[", *wrap(", ".join(map(json.dumps, methods[group])), 4), "]", ""]
    for group in GROUPS:
        lines += write_group(group, methods[group])
    return HEAD + "\n".join([*lines, TAIL, "", "GROUPS: tuple[type, ...] = (", *wrap(", ".join(GROUPS), 4), ")", ""])


if __name__ == "__main__":
    TARGET.write_text(write_options(read_document(sys.argv[1])), encoding="utf-8")
