"""Sorted pages of vertices and of communities, as frames. What is said of the whole table, such as `total`, is in their `attrs`."""

import pandas as pd

from ._arguments import to_fields
from ._base.naming import Naming
from ._base.spelling import Record


def table_fields(naming: Naming, options: Record) -> Record:
    return to_fields({**options, "vertices": naming.names_of(options["vertices"]) if "vertices" in options else None})


def vertex_page(naming: Naming, table: Record) -> pd.DataFrame:
    for row in table["rows"]:
        links = row.get("links") or []
        for link, vertex in zip(links, naming.vertices_of([link["vertex"] for link in links]).tolist()):
            link["vertex"] = vertex
        row.update(row.pop("standing", None) or {})
    vertices = naming.vertices_of([row.pop("name") for row in table["rows"]])
    return _with_totals(pd.DataFrame(table["rows"], vertices).dropna(axis="columns", how="all"), table)


def community_page(naming: Naming, table: Record) -> pd.DataFrame:
    return _with_totals(frame_of_communities(naming, table["rows"]), table)


def frame_of_communities(naming: Naming, communities: list[Record]) -> pd.DataFrame:
    frame = pd.DataFrame(communities, columns=None if communities else ["id", "size"]).rename(columns={"id": "community"})
    if "members" in frame and frame["members"].isna().all():
        del frame["members"]
    for title in ("members", "central"):
        if title in frame:
            frame[title] = pd.Series(naming.lists_of([community.get(title) or [] for community in communities]), dtype=object)
    kinds = {"parent": "Int64", "internal_weight": "float64", "boundary_weight": "float64", "conductance": "float64"}
    frame = frame.astype({title: kind for title, kind in kinds.items() if title in frame})
    return frame.set_index(["level", "community"] if "level" in frame else "community")


def _with_totals(frame: pd.DataFrame, table: Record) -> pd.DataFrame:
    frame.attrs = {name: value for name, value in table.items() if name != "rows"}
    return frame
