"""A progress bar of one line, for work that takes more than a second."""

import sys
import time
from typing import TextIO

_QUIET_SECONDS = 1.0
_REDRAW_SECONDS = 0.1
_BAR_WIDTH = 24
_LINE_WIDTH = 79


class ProgressBar:
    def __init__(self, wanted: bool | None) -> None:
        """If `wanted` is None, the bar appears only in a terminal or a notebook. If it is True, it appears at once."""
        in_notebook = "ipykernel" in sys.modules
        # A notebook paints standard error as a warning.
        stream: TextIO | None = sys.stdout if in_notebook else sys.stderr
        is_watched = in_notebook or (stream is not None and stream.isatty())
        self._stream = stream if (is_watched if wanted is None else wanted) else None
        self._due = time.monotonic() + (0 if wanted else _QUIET_SECONDS)
        self._is_shown = False

    def __enter__(self) -> "ProgressBar":
        return self

    def __exit__(self, *error: object) -> None:
        if self._is_shown:
            self._write("\r" + " " * _LINE_WIDTH + "\r")

    def show(self, phase: str, fraction: float) -> None:
        if self._stream is None or time.monotonic() < self._due:
            return
        self._due = time.monotonic() + _REDRAW_SECONDS
        self._is_shown = True
        done = "#" * round(_BAR_WIDTH * min(fraction, 1))
        line = f"[{done:.<{_BAR_WIDTH}}] {fraction:4.0%} {phase}"
        self._write(f"\r{line:<{_LINE_WIDTH}.{_LINE_WIDTH}}")

    def _write(self, text: str) -> None:
        print(text, end="", file=self._stream, flush=True)
