"""An option is `--two-words` on the command line, `twoWords` in JSON and `two_words` here."""

import functools
import keyword
import re
from typing import Any

import numpy as np

Record = dict[str, Any]


@functools.cache
def to_python(name: str) -> str:
    words = re.sub("[A-Z]", lambda capital: "_" + capital.group().lower(), name.removeprefix("--").replace("-", "_"))
    return words + "_" if keyword.iskeyword(words) else words


def to_json(name: str) -> str:
    first, *others = name.split("_")
    return first + "".join(word.capitalize() for word in others)


def respell_fields(value: Any) -> Any:
    """An answer of the server with its fields spelt as in Python."""
    if isinstance(value, dict):
        return {to_python(name): field if _is_users(name, field) else respell_fields(field) for name, field in value.items()}
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return [respell_fields(item) for item in value]
    return value


def _is_users(name: str, field: object) -> bool:
    """Whether the field's keys are the names of the user's attributes."""
    return name in ("keys", "shares", "values", "attributes") and isinstance(field, dict)


def shorten(value: object) -> str:
    """A value of the user's for a message, with its control characters spelt out."""
    text = repr(value.item() if isinstance(value, np.generic) else value)
    return text if len(text) <= 80 else text[:80] + "…"


def count(number: int, one: str, many: str = "") -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"
