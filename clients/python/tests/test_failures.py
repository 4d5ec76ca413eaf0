"""Lost answers, dead servers and Ctrl-C."""

import json
import signal
import socket
import threading
from collections.abc import Iterator

import networkx
import pytest
from support import LETTERS, Fault, Relay, assert_triangles, frame_of, refused, triangles

import coterie


def cut_in_half(answer: bytes) -> bytes:
    return answer[: len(answer) // 2]


def after_lines(lines: int) -> Fault:
    return lambda answer: b"".join(answer.splitlines(keepends=True)[:lines])


def press_ctrl_c(answer: bytes) -> bytes:
    signal.pthread_kill(threading.main_thread().ident or 0, signal.SIGINT)
    return b""


@pytest.fixture
def ctrl_c_works() -> Iterator[None]:
    """A shell ignores the signal in what it runs in the background."""
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, before)


def test_a_write_whose_answer_is_lost_is_repeated_and_applied_once(relay: Relay, server: coterie.Server, name: str) -> None:
    relay.faults = {end: [cut_in_half, lambda answer: None] for end in [name, "/append", "/jobs", "/result"]}
    graph = relay.client.import_graph(name, frame_of(weight=1)).append(frame_of(weight=1))
    assert_triangles(graph.detect(), LETTERS)
    assert not any(relay.faults.values())
    assert (server.graph(name).version, set(graph.edges()["weight"])) == (2, {2})
    assert len([job for job in server.jobs() if job.info["graph"] == name]) == 1


@pytest.mark.parametrize("queries", [LETTERS, None])
def test_a_batch_that_is_cut_off_goes_on_without_a_gap_or_a_repeat(relay: Relay, name: str, queries: list[str] | None) -> None:
    relay.faults = {"/batch": [after_lines(2), cut_in_half]}
    assert [found.seeds[0] for found in relay.client.import_graph(name, triangles()).local_each(queries)] == LETTERS
    assert not any(relay.faults.values())


@pytest.mark.usefixtures("ctrl_c_works")
@pytest.mark.parametrize("during", ["the start", "the wait"])
def test_ctrl_c_cancels_the_job(relay: Relay, server: coterie.Server, name: str, during: str) -> None:
    graph = relay.client.import_graph(name, networkx.grid_2d_graph(60, 60), no_index=True)

    def press_at_first_wait(answer: bytes) -> bytes:
        relay.faults[json.loads(answer)["id"]] = [press_ctrl_c]
        return answer

    relay.faults["/jobs"] = [press_ctrl_c if during == "the start" else press_at_first_wait]
    with pytest.raises(KeyboardInterrupt):
        graph.detect("girvan-newman")
    [job] = [job for job in server.jobs() if job.info["graph"] == name]
    with refused("no-result", "was cancelled"):
        job.result()


def test_a_deletion_that_cannot_be_repeated_safely_is_not(relay: Relay, name: str) -> None:
    relay.faults = {"DELETE /v1/jobs": [cut_in_half]}
    with refused("unavailable", "No answer"):
        relay.client.delete_jobs(graph=name, limit=1)
    assert relay.requests.count("DELETE /v1/jobs") == 1


def test_a_dead_server_is_one_error() -> None:
    with socket.socket() as bound:
        bound.bind(("127.0.0.1", 0))
        url = f"http://127.0.0.1:{bound.getsockname()[1]}"
        with refused("unavailable", f"No answer from the Coterie server at {url}: Connection refused."):
            coterie.connect(url)
        bound.listen()
        with refused("unavailable", "timed out"):
            coterie.connect(url, timeout=0.05)


def test_retries_end(relay: Relay, address: dict[str, str]) -> None:
    client = coterie.connect(f"127.0.0.1:{relay.server_port}", address["key"], retry_seconds=0.2)
    relay.faults = {"/cluster": [lambda answer: None] * 10}
    with refused("unavailable", "status 503"):
        client.cluster()
    assert 2 <= relay.requests.count("GET /v1/cluster") <= 3
