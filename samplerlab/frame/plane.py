"""Controls that the pages on two-dimensional targets share."""

from typing import cast

import streamlit as st

from samplerlab import numerals
from samplerlab.frame.controls import Place
from samplerlab.frame.page import Page
from samplerlab.frame.problems import literally
from samplerlab.frame.settings import AUTO
from samplers import checks
from samplers.densities.base import Density
from samplers.findings import InputError
from samplers.formula import parse
from samplers.mcmc.plane import settings
from samplers.mcmc.plane.named import DEFAULT_DATA
from samplers.mcmc.plane.surface import AXES, Box
from samplers.mcmc.plane.target import Density2D, density_2d, is_named

MAX_STEPS = 10_000
"""Per run. Every step's geometry goes to the browser."""

MENU = {
    "Correlated normal": "Normal(rho=0.8)",
    "Banana": "Banana",
    "Ring": "Ring",
    "Separated modes": "Modes",
    "Funnel": "Funnel",
    "Wavy ridge": "Ridge",
    "Mean and variance, given data": f"Posterior({', '.join(map(str, DEFAULT_DATA))})",
    "A formula": "exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y)/2)",
    "A formula with conditions": "x y^2 (1 - x - y)^3 (x > 0)(y > 0)(x + y < 1)",
}
_HELP = (
    "A name, such as `Banana`, `Normal(rho=0.9)` or `Posterior(4.2, 5.9, 5.1)` with your own "
    "data, or a formula in x and y known up to a constant. Any other letter gets a slider."
)


def plane_target(page: Page, default: str, *, sliders: Place = "setup") -> Density2D:
    """The setting `target`, with `target.log`, `target.window` and a slider per parameter."""
    text = page.read("target", "Target f(x, y)", default)
    log = page.flag("target.log", "Target, log-density")
    window = _numbers(page, "target.window", "Window: left, right, bottom, top", 4)
    box = (window[:2], window[2:]) if window else None

    def picked() -> None:
        stale = {"target.log": "false" if log else None, "target.window": "" if box else None}
        stale["start"] = "" if page.fields.get("start", ("", ""))[1] else None
        changes = {name: value for name, value in stale.items() if value is not None}
        page.settings.change(changes | {"target": MENU[st.session_state["plane-menu"]]})

    holder = page.places["setup"].container(key="typed-target", gap="xxsmall")
    with holder:
        st.text_input(
            "Target f(x, y)", autocomplete="off", help=_HELP, **page.bound("target", text)
        )
        with st.container(key="tools-target", horizontal=True, gap="small", width="content"):
            st.menu_button("Choose", list(MENU), type="tertiary", key="plane-menu", on_click=picked)
            with st.popover("Options", type="tertiary", key="options-target"):
                st.toggle("The formula is a log-density", **page.bound("target.log", log))
        understood = st.container(gap=None)
    with holder if sliders == "setup" else page.places[sliders]:
        letters = page._letters("target", "Target", _free_letters(text))
        try:
            target = density_2d(text, log=log, parameters=letters, window=box)
        except InputError as error:
            option = f"target.{error.argument}"
            page.complain(error, option if option in page.fields else "target")
            return density_2d(default)
        if target.name:
            target = _shape_sliders(page, target)
    understood.latex(target.latex)
    integral = "" if target.name else f"Integral {numerals.show_exp(target.log_normalizer, 4)}. "
    understood.caption(literally(integral + target.convention))
    return target


def _shape_sliders(page: Page, target: Density2D) -> Density2D:
    """A named target has the same text and parameters as a named law, so it shares its sliders."""
    law = cast(Density, target)
    for parameter in law.parameters:
        law = page._overridden("target", "Target", law, parameter.name)
    for parameter in law.parameters:
        page._parameter("target", "Target", law, parameter)
    return cast(Density2D, law)


def start(page: Page) -> tuple[float, ...] | None:
    """The setting `start`."""
    return _numbers(page, "start", "Start: x, y", 2)


def window(page: Page, target: Density2D) -> Box:
    """The target's window, held still while a slider moves."""
    return page.window(target.window[0]), page.window(target.window[1], "y")


def tuning(
    page: Page, target: Density2D, method: str, step_label: str, path_label: str, prefix: str = ""
) -> tuple[float | None, float | None]:
    """The settings `step_size` and `path_length` after `prefix`, if the method has them."""

    def length(name: str, label: str, usual: float, help: str) -> float | None:
        span = usual / 10, usual * 10
        return page.automatic(prefix + name, label, usual, slider=span, log=True, help=help)

    if method == "gibbs":
        return None, None
    usual = settings.default_step(target, method)
    step = length("step_size", step_label, usual, "A warm-up that tunes it starts from here.")
    if method != "hmc":
        return step, None
    usual = settings.read_path_length(target, "path_length", None, step or usual)
    return step, length("path_length", path_label, usual, "Leapfrog steps × step size.")


def warm_up(page: Page, default: int, place: Place) -> int:
    """The setting `warm_up`."""
    help = "Steps that tune the step size by dual averaging, and are then thrown away."
    return page.whole(
        "warm_up", "Warm-up", default, slider=(0, 500), low=0, high=2000, help=help, place=place
    )


def _numbers(page: Page, name: str, label: str, count: int) -> tuple[float, ...] | None:
    if page.read(name, label, "").strip().lower() == AUTO:
        page.settings.change({name: ""})
    values = page.numbers(name, label)
    if values and len(values) != count:
        wanted = f"{count} numbers with commas between"
        page.complain(checks.bad_setting(name, wanted, page.fields[name][1]), name)
    return values if len(values) == count else None


def _free_letters(text: str) -> list[str]:
    """Known before the density is, since their sliders are the way out of an impossible value."""
    try:
        return [] if is_named(text) else list(parse(text, variables=AXES).parameters)
    except InputError:  # a mistake that `density_2d` will point out
        return []
