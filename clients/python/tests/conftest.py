"""The tests run the coterie command on the PATH, or the one that COTERIE_COMMAND names."""

import json
import subprocess
from collections.abc import Iterator

import pytest
from support import Relay

import coterie
from coterie._private import find_command


@pytest.fixture(scope="session")
def address() -> Iterator[dict[str, str]]:
    """The URL and the key of a server that is not the package's own."""
    with subprocess.Popen([find_command(), "serve", "--private"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        assert process.stdout is not None
        yield json.loads(process.stdout.readline())


@pytest.fixture
def server(address: dict[str, str]) -> Iterator[coterie.Server]:
    with coterie.connect(address["url"], address["key"]) as connected:
        yield connected


@pytest.fixture
def relay(address: dict[str, str]) -> Iterator[Relay]:
    with Relay(address["url"], address["key"]) as running:
        yield running


@pytest.fixture
def name(request: pytest.FixtureRequest) -> str:
    """A graph's name that no other test uses."""
    return "".join(letter for letter in request.node.name if letter.isalnum() or letter == "_")[:100]
