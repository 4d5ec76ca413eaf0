"""Which columns of a frame hold the parts of its edges."""

from collections.abc import Callable, Hashable, Sequence
from dataclasses import dataclass, field

import pandas as pd

from .._base.errors import bad_graph
from .._base.spelling import Record, shorten
from .edges import wants_weights

Preview = Callable[[bytes, Record], Record]
"""Asks the server how it would read a file with some options."""

_SAMPLED_ROWS = 200
_LISTED_COLUMNS = 20


@dataclass
class Roles:
    """Places among the columns."""

    source: int
    target: int
    weight: int | None
    time: int | None
    notes: list[str] = field(default_factory=list)


def find_column(frame: pd.DataFrame, label: Hashable, option: str) -> int:
    places = [place for place, other in enumerate(frame.columns) if isinstance(label, Hashable) and other == label]
    if not places:
        raise bad_graph(f"{option} asks for {shorten(label)}, but the columns are {_list(frame.columns.tolist())}.")
    if len(places) > 1:
        raise bad_graph(f"{len(places)} columns are called {shorten(label)}; rename or drop all but one.")
    return places[0]


def choose_roles(frame: pd.DataFrame, titles: list[str], reading: Record, preview: Preview) -> Roles:
    labels = frame.columns.tolist()
    given = {role: find_column(frame, reading[f"{role}_column"], f"{role}_column") for role in _named_roles(reading)}
    if len(set(given.values())) < len(given):
        raise bad_graph("source_column, target_column, weight_column and time_column must be different columns.")
    if len(labels) - len(given.keys() - {"source", "target"}) < 2:
        raise bad_graph(f"An edge needs a column for each end, but the columns are {_list(labels)}.")

    found = _find_plain_roles(frame, given) or _ask_for_roles(frame, titles, given, preview)
    ends = found["source"], found["target"]
    roles = Roles(*ends, found.get("weight") if wants_weights(reading) else None, found.get("time"))
    for place in {*ends, roles.weight} - {None}:
        # Two ends may have one label, as after a merge of a table with itself.
        if place is not None and labels.count(labels[place]) > max(1, [labels[end] for end in ends].count(labels[place])):
            find_column(frame, labels[place], "")

    others = [place for place in range(len(labels)) if place not in found.values()]
    if others and not given.keys() >= {"source", "target"} and [labels[end] for end in ends] != ["source", "target"]:
        joined = " and ".join(shorten(labels[end]) for end in ends)
        roles.notes.append(f"Edges join the columns {joined}; source_column and target_column choose others.")
    numeric = [labels[place] for place in others if frame.dtypes.iloc[place].kind in "iuf"]
    if numeric and roles.weight is None and wants_weights(reading):
        roles.notes.append(f"The edges have no weights; weight_column could name {_list(numeric, 'or')}.")
    return roles


def _named_roles(reading: Record) -> list[str]:
    return [role for role in ("source", "target", "weight", "time") if f"{role}_column" in reading]


def _find_plain_roles(frame: pd.DataFrame, given: dict[str, int]) -> dict[str, int] | None:
    """None if there is something to guess."""
    labels: list[Hashable] = list(frame.columns)
    found = dict(given)
    for role in ("source", "target", "weight"):
        if role not in found and role in labels and labels.index(role) not in found.values():
            found[role] = labels.index(role)
    free = [place for place in range(len(labels)) if place not in found.values()]
    missing = [role for role in ("source", "target") if role not in found]
    if len(free) < len(missing):
        raise bad_graph(f"An edge needs a column for each end, but the columns are {_list(labels)}.")

    # Columns without names are read as a file without a header is.
    is_unnamed = labels == list(range(len(labels)))
    if is_unnamed and not given and len(labels) > 2 and frame.dtypes.iloc[2].kind in "iuf":
        missing.append("weight")
    found.update(zip(missing, free))
    is_settled = is_unnamed or len(free) == len(missing) or (not missing and "weight" in found)
    return found if is_settled else None


def _ask_for_roles(frame: pd.DataFrame, titles: list[str], given: dict[str, int], preview: Preview) -> dict[str, int]:
    """The server guesses from the first rows, so that a frame is read as the same table in a file would be."""
    sample = frame.head(_SAMPLED_ROWS).to_csv(index=False, header=titles).replace("\0", " ")
    options: Record = {f"{role}_column": titles[place] for role, place in given.items() if role != "time"}
    options |= {"input_format": "edges", "separator": "comma", "header": True, "bad_rows": "skip", "file_name": "the frame"}
    columns = preview(sample.encode(errors="replace"), options)["columns"]
    found = {column["role"]: column["number"] - 1 for column in columns if column["role"] != "unused"} | given
    if len(set(found.values())) < len(found):
        raise bad_graph(f"Say with source_column and target_column which of {_list(frame.columns.tolist())} are the ends.")
    return found


def _list(labels: Sequence[Hashable], last_word: str = "and") -> str:
    shown = [shorten(label) for label in labels[:_LISTED_COLUMNS]]
    if len(labels) > len(shown):
        shown.append(f"{len(labels) - len(shown):,} more")
    return f" {last_word} ".join([", ".join(shown[:-1]), shown[-1]] if len(shown) > 1 else shown or ["none"])
