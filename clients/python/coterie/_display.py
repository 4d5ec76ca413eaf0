"""How results look in a terminal and in a notebook."""

import html
from collections.abc import Callable, Iterable

from ._base.errors import CoterieError

_FRAME = '<iframe srcdoc="{}" title="Coterie" sandbox="allow-scripts allow-downloads" style="width:100%;height:640px;border:0"></iframe>'


def as_text(headline: str, notes: Iterable[str]) -> str:
    lines = [headline, *(f"  Note: {note}" for note in notes)]
    return "\n".join("".join(letter if letter.isprintable() else ascii(letter)[1:-1] for letter in line) for line in lines)


def as_html(text: str, draw: Callable[[], str]) -> str:
    """The text above the explorer's picture. The sandbox keeps the page and the notebook apart."""
    try:
        # Without a base of its own, the page's links would lead to the notebook's address.
        picture = _FRAME.format(html.escape(draw().replace("<head>", '<head><base href="about:srcdoc">', 1)))
    except CoterieError as error:
        text += f"\n  There is no picture: {error}"
        picture = ""

    # The page runs only if its script keeps its hash, whatever encoding the notebook is exported in.
    return f'<pre style="white-space:pre-wrap">{html.escape(text)}</pre>{picture}'.encode("ascii", "xmlcharrefreplace").decode()
