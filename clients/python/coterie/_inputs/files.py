"""Files on their way to the server and back."""

import contextlib
import gzip
import io
import os
import shutil
import tarfile
import tempfile
import uuid
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from .._base.errors import bad_graph, bad_option

FilePath = str | os.PathLike[str]

_FORMATS_OF_EXTENSIONS = {
    "txt": "edges",
    "net": "pajek",
    "graph": "metis",
    "gv": "dot",
    "pq": "parquet",
    "ndjson": "jsonl",
    "nwk": "newick",
}


def is_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike | io.IOBase)


@contextlib.contextmanager
def open_file(source: Any) -> Iterator[tuple[BinaryIO, str | None]]:
    """The content, which can be sent again, and the name. A folder holds the parts of a table, and is sent as an archive."""
    if isinstance(source, io.IOBase):
        content = source.read()
        name = getattr(source, "name", None)
        yield io.BytesIO(content.encode() if isinstance(content, str) else content), Path(name).name if isinstance(name, str) else None
        return

    path = Path(source).expanduser()
    try:
        file = _open(path)
    except (OSError, ValueError) as error:
        raise bad_graph(f"Cannot read the file {str(source)[:200]!r}: {getattr(error, 'strerror', None) or error}.") from None
    with file:
        yield file, path.name


def format_of(path: FilePath) -> str:
    extension = Path(str(path).lower().removesuffix(".gz")).suffix.removeprefix(".")
    if not extension:
        raise bad_option(f"{str(path)!r} has no extension, so give a format.")
    return _FORMATS_OF_EXTENSIONS.get(extension, extension)


@contextlib.contextmanager
def create_file(path: FilePath) -> Iterator[BinaryIO]:
    """A file that appears only when it is whole, and is packed if its name ends in .gz."""
    final = Path(path).expanduser()
    partial = final.with_name(f".{final.name}.{uuid.uuid4().hex}")
    try:
        with tempfile.TemporaryFile() as plain, open(partial, "wb") as file:
            if final.suffix.lower() == ".gz":
                yield plain
                plain.seek(0)
                with gzip.GzipFile(final.name, "wb", fileobj=file) as packed:
                    shutil.copyfileobj(plain, packed)
            else:
                yield file
        partial.replace(final)
    finally:
        partial.unlink(missing_ok=True)


def _open(path: Path) -> BinaryIO:
    if path.is_file():
        return path.open("rb")
    if not path.is_dir():
        # A pipe can be read only once.
        return io.BytesIO(path.read_bytes())
    file = tempfile.TemporaryFile()
    with tarfile.open(fileobj=file, mode="w", dereference=True) as archive:
        archive.add(path, path.resolve().name)
    return file
