"""Make every picture in docs/images from the running app: `make screenshots`.

Names on the command line pick some of them.
"""

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from io import BytesIO
from typing import cast

from PIL import Image, ImageDraw, ImageFont
from playwright.sync_api import Browser, Locator, Page

from benchmarks import live
from samplerlab.catalog import METHODS

FOLDER = live.ROOT / "docs" / "images"
_GAP = 16

#: The README's picture: a page's route, and the settings that show it best in one chart.
_RANGE = {
    "uniform_generators": "example=randu&panel=1",
    "accept_reject": "example=trig-normal&panel=1",
    "ratio_of_uniforms": "example=mixture-ratio&panel=1",
    "monte_carlo": "example=darts-pi&panel=1",
    "bootstrap": "example=bootstrap-slope&panel=1",
    "tempering": "panel=1",
    "gibbs": "panel=1",
    "hamiltonian": "panel=1",
    "check_draws": "panel=1",
}
#: What the guide numbers on a page, in its order, and where on each the number goes.
_PARTS = (
    (".st-key-header [data-testid=stSelectbox]", 0.8, 0.5),
    (".st-key-seed", 0.5, 1.8),
    ('.sl-handle[data-setting="M"]', 2.6, -0.7),
    (".sl-transport", 0.45, 1.2),
    (".sl-figures", 0.4, 0.55),
    (".sl-verdict", 0.9, 0.8),
)
_MARK = """(node, [number, across, down]) => {
  const { left, top, width, height } = node.getBoundingClientRect();
  const mark = document.body.appendChild(document.createElement("div"));
  mark.textContent = number;
  mark.style = `position: fixed; z-index: 9999999; translate: -50% -50%; width: 32px;
    left: ${left + across * width}px; top: ${top + down * height}px; border-radius: 50%;
    background: #1b1f27; color: #fff; font: bold 19px/32px sans-serif; text-align: center`;
}"""


class App:
    def __init__(self, browser: Browser, url: str) -> None:
        self.browser, self.url = browser, url

    @contextmanager
    def at(self, link: str, width: int = 1280, height: int = 720) -> Iterator[Page]:
        """A new visitor's page, once it has come to rest."""
        phone = width < 500
        with self.browser.new_context(
            viewport={"width": width, "height": height}, is_mobile=phone, has_touch=phone
        ) as context:
            page = context.new_page()
            page.goto(f"{self.url}/{link}")
            page.wait_for_selector("[data-run][data-whole=true]", timeout=120_000)
            _rest(page)
            yield page


def _rest(page: Page) -> None:
    page.wait_for_timeout(800)
    page.wait_for_selector("[data-test-script-state=notRunning]")
    page.wait_for_timeout(300)


def _shot(of: Page | Locator) -> Image.Image:
    return Image.open(BytesIO(of.screenshot())).convert("RGB")


def _grid(tiles: list[Image.Image], columns: int, ground: str) -> Image.Image:
    width = max(tile.width for tile in tiles) + _GAP
    height = max(tile.height for tile in tiles) + _GAP
    rows = -(-len(tiles) // columns)
    sheet = Image.new("RGB", (columns * width + _GAP, rows * height + _GAP), ground)
    for i, tile in enumerate(tiles):
        sheet.paste(tile, (_GAP + i % columns * width, _GAP + i // columns * height))
    return sheet


def _with_palette(picture: Image.Image) -> Image.Image:
    """Fewer bytes. The commonest colours are kept exactly, or pale greys would turn white."""
    counted = sorted(picture.getcolors(picture.width * picture.height) or [], reverse=True)
    commonest = [value for _, colour in counted[:24] for value in cast(tuple[int, ...], colour)]
    others = picture.quantize(104, Image.Quantize.FASTOCTREE).getpalette() or []
    palette = Image.new("P", (1, 1))
    palette.putpalette(commonest + others)
    return picture.quantize(palette=palette, dither=Image.Dither.NONE)


def pages(app: App) -> Image.Image:
    tiles = []
    for route, settings in _RANGE.items():
        with app.at(f"{route}?{settings}") as page:
            page.add_style_tag(
                content=".sl-panels { flex: none !important; width: 480px; height: 280px }"
                ".sl-enlarge { visibility: hidden }"
            )
            _rest(page)
            chart = _shot(page.locator(".sl-panels"))
        tile = Image.new("RGB", (chart.width, chart.height + 34), "white")
        tile.paste(chart, (0, 34))
        title = METHODS[route].title.replace("–", "-")  # Pillow's own font has no dash.
        ImageDraw.Draw(tile).text((0, 2), title, "#0067a5", ImageFont.load_default(24))
        tiles.append(tile)
    return _grid(tiles, 3, "white")


def page(app: App) -> Image.Image:
    with app.at("accept_reject?example=beta24-box&M=1.5") as page:
        for number, (selector, across, down) in enumerate(_PARTS, 1):
            page.locator(selector).first.evaluate(_MARK, [number, across, down])
        return _shot(page)


def pinned(app: App) -> Image.Image:
    tuned = "example%3Dmetropolis-tuned"
    with app.at(f"metropolis_hastings?example=metropolis-tuned&delta=1&pin={tuned}") as page:
        return _grid([_shot(page.get_by_test_id("player"))], 1, "white")


def lesson(app: App) -> Image.Image:
    with app.at("?lesson=rejection&slide=2&present=1") as page:
        return _shot(page)


def editor(app: App) -> Image.Image:
    with app.at("accept_reject?example=beta24-box") as page:
        for button in ("Lessons", "Copy to your own"):
            page.get_by_role("button", name=button).first.click()
            _rest(page)
        page.get_by_label("Caption of step 2").wait_for()
        dialog = _shot(page.get_by_role("dialog"))
        return dialog.crop((0, 0, dialog.width, 425))


def phone(app: App) -> Image.Image:
    with app.at("accept_reject?example=beta24-box", 390, 700) as page:
        tiles = [_shot(page)]
        page.locator(".st-key-seed").evaluate("node => node.scrollIntoView({ block: 'end' })")
        _rest(page)
        tiles.append(_shot(page))
        page.locator(".st-key-header").evaluate("node => node.scrollIntoView({ block: 'end' })")
        page.locator(".sl-verdict .sl-term").first.tap()
        _rest(page)
        return _grid([*tiles, _shot(page)], 3, "#dde1e8")


def check(app: App) -> Image.Image:
    with app.at("check_draws") as page:
        return _shot(page)


PICTURES: dict[str, Callable[[App], Image.Image]] = {
    make.__name__: make for make in (pages, page, pinned, lesson, editor, phone, check)
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(PICTURES):
        sys.exit(f"There is no picture named {min(unknown)}. Choose from: {' '.join(PICTURES)}")
    with live.server(environment={"SAMPLERLAB_WORKERS": "2"}) as server, live.chromium() as browser:
        for name in names or PICTURES:
            path = FOLDER / f"{name}.png"
            picture = PICTURES[name](App(browser, server.url))
            _with_palette(picture).save(path, optimize=True)
            print(f"{path.relative_to(live.ROOT)}: {path.stat().st_size / 1000:.0f} kB")


if __name__ == "__main__":
    main(sys.argv[1:])
