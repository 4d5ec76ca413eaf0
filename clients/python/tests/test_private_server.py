"""The life of the server that the package starts."""

import gc
import os
import shutil
import signal
import subprocess
import sys
from pathlib import Path

import pytest
from support import LETTERS, PACKAGE, assert_triangles, eventually, refused, triangles

import coterie
from coterie import _private

PROGRAM = """
import os, sys, coterie
coterie.detect([(1, 2)])
if os.fork() == 0:
    sys.stdin.read()
    os._exit(0)
print(coterie._private._current.process.pid, flush=True)
os.read(int(sys.argv[1]), 1)
coterie.detect([(1, 2, -1)])
"""


def has_ended(process: Path) -> bool:
    try:
        return (process / "stat").read_text().split()[2] == "Z"
    except OSError:
        return True


@pytest.mark.skipif(sys.platform != "linux", reason="It looks into /proc.")
@pytest.mark.parametrize("end", ["an error", "kill -9"])
def test_the_server_ends_with_the_interpreter_though_a_forked_child_lives_on(end: str) -> None:
    waits, go_on = os.pipe()
    pipe = subprocess.PIPE
    command = [sys.executable, "-c", PROGRAM, str(waits)]
    with subprocess.Popen(command, cwd=PACKAGE, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL, pass_fds=[waits]) as python:
        assert python.stdout is not None
        server = Path(f"/proc/{int(python.stdout.readline())}")
        if end == "kill -9":
            python.kill()
        else:
            os.write(go_on, b"!")
        assert python.wait() != 0
        eventually(lambda: has_ended(server))
    os.close(waits)
    os.close(go_on)


def test_a_server_that_was_killed_is_one_error_and_the_next_call_starts_another() -> None:
    graph = coterie.load(triangles())
    result = graph.detect()
    assert _private._current is not None
    os.kill(_private._current.process.pid, signal.SIGKILL)
    with refused("unavailable", "The private Coterie server has ended"):
        graph.detect()
    assert_triangles(result, LETTERS)
    assert "There is no picture" in result._repr_html_()
    assert_triangles(coterie.detect(triangles()), LETTERS)


def test_ctrl_c_in_a_terminal_does_not_reach_the_server() -> None:
    coterie.load(triangles())
    assert _private._current is not None
    assert os.getpgid(_private._current.process.pid) != os.getpgid(0)


def test_a_graph_stays_for_its_result_and_goes_with_it() -> None:
    server = _private.private_server()

    def is_stored(name: str) -> bool:
        gc.collect()
        return name in [graph.name for graph in server.graphs()] + [job.id for job in server.jobs()]

    graph = coterie.load(triangles())
    result = graph.detect()
    names = [graph.name, result.job_id]
    del graph

    # Deletions come in order, so this one shows that none is under way.
    later = coterie.load(triangles()).name
    eventually(lambda: not is_stored(later))
    assert all(map(is_stored, names))
    del result
    eventually(lambda: not any(map(is_stored, names)))


def test_without_a_command_the_error_says_how_to_get_one(monkeypatch: pytest.MonkeyPatch, tmp_path: Path) -> None:
    monkeypatch.setattr(_private, "_current", None)
    monkeypatch.setenv("COTERIE_COMMAND", shutil.which("false") or "")
    with refused("unavailable", "did not start"):
        coterie.detect(triangles())
    monkeypatch.delenv("COTERIE_COMMAND")
    monkeypatch.setenv("PATH", str(tmp_path))
    with refused("unavailable", "Install the wheel for your platform"):
        coterie.detect(triangles())
