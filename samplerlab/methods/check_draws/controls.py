"""Where the draws come from: the visitor, or one of the demo samplers."""

from collections.abc import Mapping

from samplerlab.frame.data_input import SOURCES, own_column
from samplerlab.frame.form import Changes, Choice
from samplerlab.frame.page import Page
from samplerlab.frame.settings import as_text
from samplers.checking import SPECIMENS, Specimen, refuse_skipped_nan
from samplers.core import Floats, checks

_LAW_OPTIONS = ("target.support", "target.window", "target.log", "target.discrete")
_HELP = {
    "source": "Give the output of your own sampler, or try the checks on a built-in one.",
    "sampler": "Built-in samplers to try the checks on. Some are right, and some have a bug.",
}


def source_of_draws(page: Page) -> str:
    usual = "demo" if "sampler" in page.settings.chosen else "paste"
    page.unsaid.add("source")
    first = next(iter(SPECIMENS))
    options = SOURCES | {"demo": "Use a demo"}
    return _choice(page, "source", "Your draws", options, usual, {"demo": _intent(first)})


def own_draws(page: Page, source: str) -> Floats | None:
    """None if a problem has been noted instead."""
    reading = own_column(page, source, "")
    if reading is None:
        return None
    page.checked("data", lambda: refuse_skipped_nan(reading))
    if not reading.sheets and (sheet := page.fields["sheet"][1]):
        page.complain(checks.bad_setting("sheet", "left out, as these data have no sheets", sheet))
    return reading.values


def specimen(page: Page) -> Specimen:
    titles = {key: each.title for key, each in SPECIMENS.items()}
    also = {key: _intent(key) for key in SPECIMENS}
    return SPECIMENS[_choice(page, "sampler", "Demo sampler", titles, None, also)]


def _intent(key: str) -> Changes:
    """A demo sampler brings the law that it is meant to follow, and says if it is a chain."""
    demo = SPECIMENS[key]
    settings = {"sampler": key, "target": demo.target, "chain": as_text(demo.chain)}
    return dict.fromkeys(_LAW_OPTIONS) | settings


def _choice(
    page: Page,
    name: str,
    label: str,
    options: Mapping[str, str],
    default: str | None,
    also: Mapping[str, Changes],
) -> str:
    """A choice whose options change other settings too."""
    value = page.choice(
        name, label, options, default, help=_HELP[name], phrase="{}", place="problem"
    )
    next(item for item in page.form if isinstance(item, Choice) and item.name == name).also = also
    return value
