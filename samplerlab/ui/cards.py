"""The home page's cards: a link with an example's thumbnail and a few words."""

from collections.abc import Iterable
from html import escape

from samplerlab.server.assets import thumbnail_address

#: home.css shows it once the page's first picture is up.
_IMAGE = '<img alt="" style="display: none" loading="lazy" src="{}">'


def card(address: str, example: tuple[str, str], title: str, html: str, tag: str = "") -> str:
    """`example` is a route and an id. The words name the link, so its picture has no `alt` text."""
    source = thumbnail_address(*example)
    image = _IMAGE.format(escape(source)) if source else ""
    parts = {"small": escape(tag), "b": escape(title), "span": html}
    words = "".join(f"<{name}>{text}</{name}>" for name, text in parts.items() if text)
    return (
        f'<a class="sl-card" href="{escape(address)}">'
        f'<div class="sl-thumbnail">{image}</div><div class="sl-words">{words}</div></a>'
    )


def cards(each: Iterable[str], kind: str = "") -> str:
    return f'<div class="sl-cards {kind}">{"".join(each)}</div>'
