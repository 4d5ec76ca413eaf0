"""Runs the manual's examples."""

import re
from pathlib import Path
from typing import Any

import pytest
from support import PACKAGE, ROOT, SAMPLES

MANUAL = ROOT / "docs" / "python.md"
EXAMPLE = re.compile(r"^```python\n(.*?)^```\n(?:\n```text\n(.*?)^```)?", re.MULTILINE | re.DOTALL)


@pytest.mark.parametrize("page", [MANUAL, ROOT / "README.md", PACKAGE / "README.md"], ids=lambda page: str(page.relative_to(ROOT)))
def test_the_examples_run_and_print_what_the_page_says(
    page: Path, address: dict[str, str], tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capsys: pytest.CaptureFixture[str]
) -> None:
    (tmp_path / "samples").symlink_to(SAMPLES)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COTERIE_API_KEY", address["key"])
    examples = EXAMPLE.findall(page.read_text(encoding="utf-8"))
    assert examples
    names: dict[str, Any] = {}
    for code, printed in examples:
        exec(code.replace("http://localhost:7311", address["url"]), names)
        assert capsys.readouterr().out.split() == printed.split()


def test_the_calls_that_replace_other_libraries_run() -> None:
    names: dict[str, Any] = {}
    exec("import coterie, networkx; g = networkx.karate_club_graph(); result = coterie.detect(g); labels = result.labels", names)
    table = MANUAL.read_text(encoding="utf-8").partition("## From other libraries")[2].partition("\n## ")[0]
    calls = re.findall(r"\| `((?:coterie|result)\.[^`]*)` \|$", table, re.MULTILINE)
    assert len(calls) == sum(line.startswith("| ") for line in table.splitlines()) - 1
    for call in calls:
        assert eval(call, names) is not None, call
