"""From an example to its thumbnail: which charts of its scene show, and where."""

import re
import zlib
from collections.abc import Iterable, Sequence

from samplerlab import player
from samplerlab.examples import Example
from samplerlab.frame.answering import build_page
from samplerlab.frame.request import Request
from samplerlab.frame.settings import Settings
from samplerlab.frame.task import Task
from samplerlab.scene.layers import Contours, Histogram, Path
from samplerlab.scene.model import Panel, Scene
from samplerlab.thumbnails import HEIGHT, WIDTH
from samplerlab.thumbnails.chart import Box, chart

_MARGIN = 14


def thumbnail(route: str, example: Example) -> str:
    page = build_page(Request(Settings(route, {"example": example.id})), Task())
    if page.scene is None:
        raise ValueError(f"/{route}?example={example.id} gives no picture: {page.problems}")
    return svg(page.scene, stamp(example))


def stamp(example: Example) -> str:
    """Names the settings that a thumbnail was drawn from."""
    settings = sorted(
        (name, f"{value:.6g}" if isinstance(value, float) else str(value))
        for name, value in example.settings.items()
    )
    return f"{zlib.crc32(repr(settings).encode()):08x}"


def svg(scene: Scene, settings: str = "") -> str:
    """The end of the run, without words. It has its own paper, so it reads on any page."""
    charts = "\n".join(chart(panel, box, scene.steps) for panel, box in _placed(scene.panels))
    body = f'<rect class="paper" width="{WIDTH}" height="{HEIGHT}" fill="currentColor"/>\n{charts}'
    colors = _style(sorted(set(re.findall(r'class="(\w+)"', body))))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {HEIGHT}" fill="none" '
        f'stroke-linecap="round" stroke-linejoin="round" data-settings="{settings}">\n'
        f"<style>{colors}</style>\n{body}\n</svg>\n"
    )


def _placed(panels: Sequence[Panel]) -> list[tuple[Panel, Box]]:
    """The main chart, with its rival beside it, or with what the run comes to."""
    main, *others = panels
    wide, tall = WIDTH - 2 * _MARGIN, HEIGHT - 2 * _MARGIN

    def beside(other: Panel, first: int) -> list[tuple[Panel, Box]]:
        rest = Box(2 * _MARGIN + first, _MARGIN, wide - first - _MARGIN, tall)
        return [(main, Box(_MARGIN, _MARGIN, first, tall)), (other, rest)]

    if others and any(alike(main) and alike(others[0]) for alike in (_is_square, _is_plane)):
        return beside(others[0], (wide - _MARGIN) // 2)
    outcome = next(filter(_is_outcome, others), None)
    if outcome and _is_square(main):
        return beside(outcome, tall)
    if outcome and not _is_plane(main):
        upper = round(0.56 * tall)
        lower = Box(_MARGIN, 2 * _MARGIN + upper, wide, tall - upper - _MARGIN)
        return [(main, Box(_MARGIN, _MARGIN, wide, upper)), (outcome, lower)]
    return [(main, Box(_MARGIN, _MARGIN, wide, tall))]


def _is_square(panel: Panel) -> bool:
    return panel.square or bool(panel.cube)


def _is_plane(panel: Panel) -> bool:
    return any(isinstance(layer, Contours) for layer in panel.layers)


def _is_outcome(panel: Panel) -> bool:
    """A histogram, or one running estimate in its band. Several bands would be a blur."""
    bands = sum(isinstance(layer, Path) and layer.fill is not None for layer in panel.layers)
    return bands == 1 or any(isinstance(layer, Histogram) for layer in panel.layers)


def _style(roles: Iterable[str]) -> str:
    """The player's own colours. Its style sheet gives each role a light one, then a dark one."""
    light = dark = ""
    for role in roles:
        by_day, by_night = re.findall(rf"--sl-{role}: ?(#\w+)", player.styles("player"))[:2]
        light += f".{role}{{color:{by_day}}}"
        dark += f".{role}{{color:{by_night}}}"
    return f"{light}@media(prefers-color-scheme:dark){{{dark}}}"
