"""Tables on their way to the server."""

import io
import json
from typing import Any, BinaryIO

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

# A server decodes a group of rows whole.
_CELLS_IN_GROUP = 1 << 19


def write_parquet(table: pa.Table) -> BinaryIO:
    """Only text is packed, since packing numbers takes longer than sending them."""
    # A column that cannot have gaps is faster to write and to read.
    schema = pa.schema([field.with_nullable(column.null_count > 0) for field, column in zip(table.schema, table.columns)])
    texts = [field.name for field in schema if pa.types.is_string(field.type) or pa.types.is_large_string(field.type)]
    file = io.BytesIO()
    pq.write_table(
        pa.Table.from_arrays(table.columns, schema=schema),
        file,
        row_group_size=max(1, _CELLS_IN_GROUP // len(schema)),
        compression={name: "snappy" if name in texts else "none" for name in table.column_names},
        use_dictionary=False,
        write_statistics=False,
    )
    return file


def to_array(column: pd.Series) -> pa.Array:
    """A column of conditions, times or attributes, in a type that the server reads."""
    try:
        array = pa.array(column, from_pandas=True)
        if pa.types.is_dictionary(array.type):
            array = array.cast(array.type.value_type)
        if pa.types.is_timestamp(array.type):
            return array.cast(pa.timestamp("us", array.type.tz), safe=False)
        if pa.types.is_integer(array.type) or array.type in (pa.float32(), pa.float64(), pa.string(), pa.large_string(), pa.date32()):
            return array
    except (pa.ArrowException, OverflowError, UnicodeError):
        pass
    return pa.array([_to_text(cell) for cell in column], pa.string())


def unique_titles(labels: list[Any]) -> list[str]:
    """A title in text for each column, which a table can hold and no other column has."""
    titles: dict[str, None] = {}
    for place, label in enumerate(labels, 1):
        title = " ".join(_to_text(label).split()) if isinstance(label, str) else ""
        title = title or f"column{place}"
        while title in titles:
            title += f"_{place}"
        titles[title] = None
    return list(titles)


def _to_text(cell: Any) -> Any:
    if isinstance(cell, list | tuple | set | frozenset | np.ndarray):
        terms = [*map(str, cell)]
        return json.dumps(sorted(terms) if isinstance(cell, set | frozenset) else terms)
    return None if pd.isna(cell) is True else str(cell).replace("\0", " ").encode(errors="replace").decode()
