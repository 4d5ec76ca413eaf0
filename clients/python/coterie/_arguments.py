"""Checks keyword arguments against the declared options, and makes JSON of them. The server checks their values."""

import datetime
import difflib
import inspect
import math
import numbers
import re
import textwrap
from collections.abc import Callable, Mapping
from fractions import Fraction
from typing import Any, Literal, TypeVar, get_args, get_origin

import numpy as np

from . import options as declared
from ._base.errors import bad_option
from ._base.spelling import Record, to_json, to_python

Function = TypeVar("Function", bound=Callable[..., Any])

# For each option, the types that it may have.
_TYPES = {name: get_args(get_args(hint)[0]) for group in declared.GROUPS for name, hint in group.__annotations__.items()}

# Quoted text is the user's, so it is matched only to be passed over.
_QUOTE_OR_OPTION = re.compile(r"(?<!\w)'[^']*'|(?P<flag>--[a-z]+(?:-[a-z]+)*)(?P<next> [a-z]+\b)?|(?P<field>\b[a-z]+(?:[A-Z][a-z]+)+\b)")
_OPPOSITES = {"--no-header": "header=False", "--no-members": "members=False"}

# What igraph, leidenalg, NetworkX and pandas call some of the options.
_ELSEWHERE = {
    "seed": "random_seed",
    "random_state": "random_seed",
    "weight": "weight_column",
    "weights": "weight_column",
    "source": "source_column",
    "target": "target_column",
    "resolution_parameter": "resolution",
    "max_comm_size": "max_size",
    "max_cluster_size": "max_size",
    "initial_membership": "from_communities",
    "sep": "separator",
}


def in_python(message: str) -> str:
    """A sentence of the server with its options spelt as here. Other flags are the server's own settings, and stay."""
    return _QUOTE_OR_OPTION.sub(_respell, message)


def split(given: Mapping[str, Any], *groups: type) -> list[Record]:
    """The arguments of each group of options. One that is None counts as left out."""
    known = [name for group in groups for name in group.__annotations__]
    for name in given:
        if name not in known:
            raise bad_option(_describe_unknown(name, known))
    weights = given.get("weights")
    if weights is not None and not (isinstance(weights, str) and weights.lower() in _choices_of("weights")):
        choices = ", ".join(_choices_of("weights"))
        raise bad_option(f"weights says how weights count, and is one of {choices}; weight_column says where they are.")
    return [{name: value for name, value in given.items() if name in group.__annotations__ and value is not None} for group in groups]


def to_fields(arguments: Mapping[str, Any]) -> Record:
    return {to_json(name): _to_value(name, value) for name, value in arguments.items() if value is not None}


def lists_options(*groups: type) -> Callable[[Function], Function]:
    """Shows the options in a function's signature and help. An editor finds them in its annotations, but a notebook does not."""

    def decorate(function: Function) -> Function:
        signature = inspect.signature(function)
        hints = {name: hint for group in groups for name, hint in group.__annotations__.items()}
        own = [parameter for parameter in signature.parameters.values() if parameter.kind != parameter.VAR_KEYWORD]
        added = [inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=None) for name in hints]
        function.__signature__ = signature.replace(parameters=own + added)  # type: ignore[attr-defined]
        lines = [textwrap.fill(f"{name}: {hint.__metadata__[0]}", 120, subsequent_indent="    ") for name, hint in hints.items()]
        function.__doc__ = "\n".join([inspect.getdoc(function) or "", "", "Options", "-------", *lines])
        return function

    return decorate


def _respell(match: re.Match[str]) -> str:
    word = match["flag"] or match["field"]
    if word is None:
        return match[0]
    name = to_python(word)
    following = match["next"] or ""
    if name not in _TYPES:
        return _OPPOSITES.get(word, word) + following
    if following.strip() in _choices_of(name):
        return f'{name}="{following.strip()}"'
    return name + ("=True" if match["flag"] and bool in _TYPES[name] else "") + following


def _choices_of(name: str) -> list[str]:
    return [choice for kind in _TYPES[name] if get_origin(kind) is Literal for choice in get_args(kind)]


def _describe_unknown(name: str, known: list[str]) -> str:
    if name in declared.ReadingOptions.__annotations__ and "random_seed" in known:
        return f"The option {name} is for reading a graph, so give it when the graph is imported or loaded."
    likely = [_ELSEWHERE[name]] if _ELSEWHERE.get(name) in known else difflib.get_close_matches(name, known, n=1, cutoff=0.7)
    if likely:
        return f"There is no option {name!r}; did you mean {likely[0]}?"
    return f"There is no option {name!r}; choose among {', '.join(sorted(known))}."


def _to_value(name: str, value: Any) -> Any:
    if isinstance(value, np.generic):
        value = value.item()
    if isinstance(value, datetime.timedelta):
        return f"{value.total_seconds():f}s"
    if isinstance(value, datetime.date):
        return value.isoformat()
    if name == "attribute_types" and isinstance(value, Mapping):
        return ",".join(f"{attribute}={kind}" for attribute, kind in value.items())
    if isinstance(value, Fraction):
        return f"{value.numerator}/{value.denominator}"
    if isinstance(value, numbers.Real) and not math.isfinite(value):
        raise bad_option(f"{name} must be finite, not {value}.")
    if not isinstance(value, str | int | float | list):
        raise bad_option(f"{name} cannot be a {type(value).__name__}.")
    return value
