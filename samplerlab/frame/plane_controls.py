"""Controls that the pages on two-dimensional targets share."""

from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from samplerlab.frame.density_controls import TypedBox
from samplerlab.frame.form import Choice, Group, Place
from samplerlab.frame.page import Page
from samplerlab.frame.settings import AUTO
from samplerlab.scene.drawing import spanning
from samplers.core import InputError, checks, numerals
from samplers.densities import AXES, DEFAULT_DATA, Box, Density2D, density_2d, is_named, parse_plane
from samplers.mcmc import default_path_length, default_step, has_exact_conditionals, two_digits

_MOST_STEPS = {"hmc": 50_000, "nuts": 20_000, "slice": 50_000, "gibbs": 20_000}
#: The sliders stop where a run would take more evaluations than this, or a path more steps.
_MOST_EVALUATIONS, _MOST_LEAPFROGS = 400_000, 1000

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
#: Targets with a whole-number coordinate, and so with no slope.
COUNTS_MENU = {
    "Beta-binomial": "BetaBinomial(trials=16, a=2, b=4)",
    "Poisson–gamma": "PoissonGamma(shape=2, rate=1)",
    "A formula with a count": "y^x exp(-2y) / x! (y > 0)",
}
_WHOLE = {"auto": "As typed", "x": "x", "y": "y", "true": "Both", "false": "Neither"}
_HELP = (
    "The law that the points should follow. A name, such as `Banana`, `Normal(rho=0.9)` or "
    "`Posterior(4.2, 5.9, 5.1)` with your own data, or a formula in x and y known up to a "
    "constant. Any other letter gets a slider."
)
_COUNTS_HELP = " `x!`, `choose(n, x)` or `x = 0, 1, ...` makes x a whole number."


def plane_target(
    page: Page, default: str, *, counts: bool = True, place: Place = "problem"
) -> Density2D:
    """The setting `target`, with its `log`, `discrete` and `window`, and a slider per parameter.

    With `counts=False` its menu offers only targets that have a slope.
    """
    box = TypedBox(page, "target", "Target f(x, y)", default, _HELP + _COUNTS_HELP * counts, place)
    box.label = "Target"
    usual = {"target.log": "false", "target.discrete": "auto", "target.window": "", "start": ""}
    options = box.tools(MENU | COUNTS_MENU if counts else MENU, usual)
    log = box.log_switch(options)
    discrete = _whole_numbers(page, options)
    help = "The part of the plane to draw, and to search for mass, such as `-3, 3, 0, 10`."
    edges = _numbers(page, "target.window", "Window: left, right, bottom, top", 4, help)
    window = (edges[:2], edges[2:]) if edges else None
    build = partial(density_2d, box.text, log=log, window=window, discrete=discrete)
    free = _free_letters(box.text)
    letters = box.letter_sliders(free)
    try:
        target = build(parameters=letters)
    except InputError as error:
        box.complain(error)
        return density_2d(default)
    box.note(target.notes)
    if target.name:
        target = box.parameter_sliders(target)
    box.vary_letters(free, lambda **moved: build(parameters=letters | moved))
    total = "Sum" if all(target.discrete) else "Total" if any(target.discrete) else "Integral"
    integral = "" if target.name else f"{total} {numerals.show_exp(target.log_normalizer, 4)}. "
    if not target.truth.established:
        integral = "The integral could not be established, and may be infinite. "
    box.say(target.latex, integral + target.convention)
    return target


def _whole_numbers(page: Page, options: Group) -> str | bool | None:
    """The setting `target.discrete`, which overrules what the formula suggests."""
    name, label = "target.discrete", "Whole numbers"
    if not page.read(name, label, "auto"):
        page.settings.change({name: "auto"})
    text = page.read(name, label, "auto").lower()
    value = page.checked(name, lambda: checks.one_of(name, text, _WHOLE))
    help = "As typed, a coordinate is whole if the formula uses it as a count, as `x!` does."
    options.add(Choice(name, label, value, _WHOLE, True, help))
    return value if value in AXES else {"true": True, "false": False}.get(value or "")


def most_steps(target: Density2D, method: str) -> int:
    """Over all chains: what the method usually makes, and the page draws, in a few seconds."""
    if method == "gibbs" and has_exact_conditionals(target):
        return 100_000
    return _MOST_STEPS.get(method, 100_000)


def start(page: Page, target: Density2D) -> tuple[float, ...] | None:
    """The setting `start`. A point of the picture where the target is 0 is moved into it."""
    help = "Where the chain begins, such as `2, -1`. Left empty, a point on the outskirts is taken."
    point = _numbers(page, "start", "Start: x, y", 2, help)
    if point is None or page.problems:
        return point
    page.phrases["start"] = f"from ({_listed(point)})"
    page.require(lambda target: _usable(page, target, point), target=target)
    try:
        usable = _usable(page, target, point)
    except InputError:  # the sampler will say so
        return point
    if usable != point:
        moved = f"The target is 0 at ({_listed(point)}), so ({_listed(usable)}) is used."
        page.note("Start", [moved])
    return usable


def _usable(page: Page, target: Density2D, point: tuple[float, ...]) -> tuple[float, ...]:
    def inside(x: float, y: float) -> bool:
        return bool(target.logpdf(x, y) > -np.inf)

    if inside(*point):
        return point
    for axis, at, side, whole in zip(AXES, point, target.window, target.discrete, strict=True):
        shown = page.settings.held.get(axis, side)  # by the last picture, which adds a margin
        low, high = spanning(shown, side, margin=0.08)
        if not low - whole <= at <= high + whole:
            raise checks.bad_setting("start", "inside the target's support", point)
    typical = target.truth.typical.T
    sides = np.ptp(target.window, axis=1)
    nearest = typical[np.hypot(*((typical - point) / sides).T).argmin()]
    digits = np.where(target.discrete, 0, 2 - np.floor(np.log10(sides))).astype(int).tolist()
    way = (tuple(map(round, step, digits)) for step in np.linspace(point, nearest, 9)[1:].tolist())
    return next((step for step in way if inside(*step)), tuple(nearest.tolist()))


def _listed(point: Sequence[float]) -> str:
    return ", ".join(numerals.show(value, 7) for value in point)


def window(page: Page, target: Density2D) -> Box:
    """The target's window, held still while a slider moves."""
    return page.window(target.window[0]), page.window(target.window[1], "y")


def lengths(
    page: Page, target: Density2D, method: str, labels: tuple[str, str], help: str, prefix: str = ""
) -> tuple[float | None, float | None]:
    """The settings `step_size` and `path_length`: None if on auto, or of no use to the method."""
    if method == "gibbs":
        return None, None
    usual = default_step(target, method)
    step = _length(page, prefix + "step_size", labels[0], float(f"{usual:.3g}"), help)
    if method != "hmc":
        return step, None
    help = "How far each proposal travels: the number of leapfrog steps × the step size."
    usual_path = default_path_length(target, step or usual)
    path = _length(page, prefix + "path_length", labels[1], usual_path, help)
    page.limit(prefix + "path_length", high=_MOST_LEAPFROGS * (step or usual))
    if path:
        page.limit(prefix + "step_size", low=path / _MOST_LEAPFROGS)
    return step, path


def within_time(page: Page, evaluations: int, methods: Mapping[str, str]) -> None:
    """Stop the sliders that add work, given what this run took. `methods` are keyed by prefix.

    The cost of a step is known only by making it, as NUTS and slice sampling decide it as they go.
    """
    room = max(1.0, _MOST_EVALUATIONS / evaluations)
    value = {name: spec.value for name, spec in page.form.sliders.items() if spec.value}
    for name in ("n", "chains", *(prefix + "path_length" for prefix in methods)):
        if name in value:
            page.limit(name, high=room * value[name])
    for prefix, method in methods.items():
        if method in ("hmc", "nuts") and (name := prefix + "step_size") in value:
            page.limit(name, low=value[name] / room)


def _length(page: Page, name: str, label: str, usual: float, help: str) -> float | None:
    span = two_digits(usual / 10), two_digits(usual * 10)
    return page.automatic(name, label, usual, slider=span, log=True, help=help)


def warm_up(page: Page, default: int, place: Place) -> int:
    """The setting `warm_up`."""
    help = "Trial steps that tune the step size before the run, and are then thrown away."
    return page.whole(
        "warm_up", "Warm-up", default, slider=(0, 500), low=0, high=2000, help=help, place=place
    )


def _numbers(page: Page, name: str, label: str, count: int, help: str) -> tuple[float, ...] | None:
    if page.read(name, label, "").strip().lower() == AUTO:
        page.settings.change({name: ""})
    values = page.numbers(name, label, help=help)
    if values and len(values) != count:
        wanted = f"{count} numbers with commas between"
        page.complain(checks.bad_setting(name, wanted, page.fields[name][1]), name)
    return values if len(values) == count else None


def _free_letters(text: str) -> dict[str, float]:
    """Known before the density is, since their sliders are the way out of an impossible value."""
    try:
        return {} if is_named(text) else parse_plane(text).parameters
    except InputError:  # a mistake that `density_2d` will point out
        return {}
