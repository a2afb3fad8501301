"""Controls that the pages on two-dimensional targets share."""

from samplerlab import numerals
from samplerlab.frame.density_controls import TypedBox
from samplerlab.frame.form import Choice, Group, Place
from samplerlab.frame.page import Page
from samplerlab.frame.settings import AUTO
from samplers.core import InputError, checks
from samplers.densities import AXES, DEFAULT_DATA, Box, Density2D, density_2d, is_named, parse_plane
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
    "Beta-binomial": "BetaBinomial(trials=16, a=2, b=4)",
    "Poisson–gamma": "PoissonGamma(shape=2, rate=1)",
    "A formula": "exp(-(x^2 y^2 + x^2 + y^2 - 8x - 8y)/2)",
    "A formula with conditions": "x y^2 (1 - x - y)^3 (x > 0)(y > 0)(x + y < 1)",
    "A formula with a count": "y^x exp(-2y) / x! (y > 0)",
}
_WHOLE = {"auto": "As typed", "x": "x", "y": "y", "true": "Both", "false": "Neither"}
_HELP = (
    "A name, such as `Banana`, `Normal(rho=0.9)` or `Posterior(4.2, 5.9, 5.1)` with your own "
    "data, or a formula in x and y known up to a constant. Any other letter gets a slider. "
    "`x!`, `choose(n, x)` or `x = 0, 1, ...` makes x a whole number."
)


def plane_target(page: Page, default: str, *, sliders: Place = "setup") -> Density2D:
    """The setting `target`, with its `log`, `discrete` and `window`, and a slider per parameter."""
    box = TypedBox(page, "target", "Target f(x, y)", default, _HELP)
    box.label = "Target"
    usual = {"target.log": "false", "target.discrete": "auto", "target.window": "", "start": ""}
    options = box.tools(MENU, usual)
    log = box.switch("log", "log-density", "The formula is a log-density", options)
    discrete = _whole_numbers(page, options)
    edges = _numbers(page, "target.window", "Window: left, right, bottom, top", 4)
    place = None if sliders == "setup" else sliders
    letters = box.letter_sliders(_free_letters(box.text), place)
    try:
        window = (edges[:2], edges[2:]) if edges else None
        target = density_2d(box.text, log=log, parameters=letters, window=window, discrete=discrete)
    except InputError as error:
        box.complain(error)
        return density_2d(default)
    box.note(target.notes)
    if target.name:
        target = box.parameter_sliders(target, place)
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


def start(page: Page) -> tuple[float, ...] | None:
    """The setting `start`."""
    return _numbers(page, "start", "Start: x, y", 2)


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
    path, help = default_path_length(target, step or usual), "Leapfrog steps × step size."
    return step, _length(page, prefix + "path_length", labels[1], path, help)


def _length(page: Page, name: str, label: str, usual: float, help: str) -> float | None:
    span = two_digits(usual / 10), two_digits(usual * 10)
    return page.automatic(name, label, usual, slider=span, log=True, help=help)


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
        return {} if is_named(text) else parse_plane(text).parameters
    except InputError:  # a mistake that `density_2d` will point out
        return {}
