"""Controls that the pages on two-dimensional targets share."""

from collections.abc import Callable
from copy import copy
from typing import Self, cast

import streamlit as st

from samplerlab import numerals
from samplerlab.frame.controls import Place
from samplerlab.frame.page import Page
from samplerlab.frame.problems import literally
from samplerlab.frame.settings import AUTO
from samplers.core import InputError, checks
from samplers.densities import AXES, DEFAULT_DATA, Box, Density, Density2D, density_2d, is_named
from samplers.formula import parse
from samplers.mcmc import default_path_length, default_step, has_exact_conditionals, two_digits

_MOST_STEPS = {"hmc": 50_000, "nuts": 20_000, "slice": 50_000, "gibbs": 20_000}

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
        letters = page.letter_sliders("target", "Target", _free_letters(text))
        try:
            with understood, st.spinner("Integrating the target…"):
                target = density_2d(text, log=log, parameters=letters, window=box)
        except InputError as error:
            option = f"target.{error.argument}"
            page.complain(error, option if option in page.fields else "target")
            return density_2d(default)
        if target.name:
            target = _shape_sliders(page, target)
    understood.latex(target.latex)
    integral = "" if target.name else f"Integral {numerals.show_exp(target.log_normalizer, 4)}. "
    if not target.truth.established:
        integral = "The integral could not be established, and may be infinite. "
    understood.caption(literally(integral + target.convention))
    return target


def _shape_sliders(page: Page, target: Density2D) -> Density2D:
    """A named target has the same text and parameters as a named law, so it shares its sliders."""
    build = cast(Callable[[str], Density], density_2d)
    law = page.parameter_sliders("target", "Target", cast(Density, target), build)
    return cast(Density2D, law)


def most_steps(target: Density2D, method: str) -> int:
    """Over all chains: what the method usually makes, and the page draws, in a few seconds."""
    if method == "gibbs" and has_exact_conditionals(target):
        return 100_000
    return _MOST_STEPS.get(method, 100_000)


def start(page: Page) -> tuple[float, ...] | None:
    """The setting `start`."""
    return _numbers(page, "start", "Start: x, y", 2)


def window(page: Page, target: Density2D) -> Box:
    """The target's window, held still while a slider moves."""
    return page.window(target.window[0]), page.window(target.window[1], "y")


class Tunings:
    """The settings `step_size` and `path_length`.

    The slider of a step on auto keeps its place but is drawn last, so it can show what the
    warm-up made of it.
    """

    def __init__(self, page: Page, target: Density2D) -> None:
        self.page, self.target = page, target
        #: By prefix, the step size that a run arrived at.
        self.tuned: dict[str, float | None] = {}
        self._later: list[Callable[[], object]] = []

    def __enter__(self) -> Self:
        return self

    def __exit__(self, kind: type[BaseException] | None, *_: object) -> None:
        if kind is None or issubclass(kind, Exception):  # and not Streamlit's call to start over
            for draw in self._later:
                draw()

    def read(
        self, method: str, step_label: str, path_label: str, help: str, prefix: str = ""
    ) -> tuple[float | None, float | None]:
        """Each is None if it is on auto, or the method has no use for it."""
        if method == "gibbs":
            return None, None
        page, usual = self.page, default_step(self.target, method)
        slot = copy(page)  # shares the settings and problems, but draws in a place of its own
        slot.places = {"main": page.places["main"].container(gap=None)}

        def step_slider() -> float | None:
            shown = float(f"{self.tuned.get(prefix) or usual:.3g}")
            return _length(slot, prefix + "step_size", step_label, shown, usual, help)

        step = None
        if page.read(prefix + "step_size", step_label, AUTO).strip().lower() in (AUTO, ""):
            self._later.append(step_slider)
        else:
            step = step_slider()
        if method != "hmc":
            return step, None
        path = default_path_length(self.target, step or usual)
        help = "Leapfrog steps × step size."
        return step, _length(page, prefix + "path_length", path_label, path, path, help)


def _length(
    page: Page, name: str, label: str, shown: float, usual: float, help: str
) -> float | None:
    span = two_digits(usual / 10), two_digits(usual * 10)
    return page.automatic(name, label, shown, slider=span, log=True, help=help)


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


def _free_letters(text: str) -> dict[str, float]:
    """Known before the density is, since their sliders are the way out of an impossible value."""
    try:
        return {} if is_named(text) else parse(text, variables=AXES).parameters
    except InputError:  # a mistake that `density_2d` will point out
        return {}
