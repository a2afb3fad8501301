"""A law on the plane: a named shape or a typed f(x, y)."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.base import Parameter
from samplers.densities.plane import named, whole_numbers
from samplers.densities.plane.exact import ExactAnswers, integrate_plane
from samplers.densities.plane.marginals import Marginal
from samplers.densities.plane.surface import AXES, Box, Flags, Surface
from samplers.formula import parse, parse_number
from samplers.formula.parsing.support_clauses import has_point_masses
from samplers.formula.tokens.joined_words import misspelt

MAX_TEXT = 20_000
_CALL = re.compile(r"\s*([A-Za-z]{3,}(?:[-–_ ][A-Za-z]{3,})?)\s*(?:\((.*)\)\s*)?", re.DOTALL)
_VARIABLE = re.compile(r"(?<![A-Za-z])[xy]{1,2}(?![A-Za-z])", re.IGNORECASE)
_NAMES = {name.lower(): name for name in named.SHAPES} | {"gammapoisson": "PoissonGamma"}


@dataclass(frozen=True, repr=False)
class Density2D:
    """A law on the plane, known up to a constant. Immutable; `density_2d` makes one."""

    surface: Surface
    name: str | None  # None for a typed formula
    values: tuple[tuple[str, float], ...]
    data: tuple[float, ...] = ()
    chosen_window: Box | None = None
    chosen_discrete: Flags | None = None

    @property
    def discrete(self) -> Flags:
        """Whether x is a whole number, and whether y is."""
        return self.surface.whole

    @property
    def text(self) -> str:
        """Text that `density_2d` reads as this law. A formula's letters keep their names."""
        if self.name is None:
            return self.surface.formula.text
        defaults = {k.parameter.name: k.parameter.value for k in named.SHAPES[self.name].parameters}
        given = [(k, v) for k, v in self.values if not self.data or v != defaults[k]]
        arguments = [*map(_short, self.data), *(f"{k}={_short(v)}" for k, v in given)]
        return f"{self.name}({', '.join(arguments)})"

    @property
    def latex(self) -> str:
        if self.name and named.SHAPES[self.name].latex:
            return named.SHAPES[self.name].latex
        formula = (self.surface.log_f if self.surface.is_log else self.surface.formula).latex
        return rf"\log f = {formula}" if self.surface.is_log else rf"f \propto {formula}"

    @property
    def convention(self) -> str:
        """Plain text that says what the letters stand for."""
        formula = self.surface.formula
        letters = ", ".join(f"{k} = {v:.6g}" for k, v in formula.parameters.items())
        if self.name:
            return f"{named.SHAPES[self.name].about}; {letters}"
        return " ".join(filter(None, [*self.notes, letters]))

    @property
    def notes(self) -> tuple[str, ...]:
        """Sentences on what was assumed in reading a formula, such as a letter's value."""
        formula = self.surface.formula
        if self.name:
            return ()
        dropped = "In a continuous law a point or a line has no probability, whatever its value."
        real = tuple(name for name, whole in zip(AXES, self.discrete, strict=True) if not whole)
        said = (*formula.notes, *whole_numbers.notes(self.surface, self.chosen_discrete))
        return (*said, dropped) if has_point_masses(formula.tree, real) else said

    @property
    def parameters(self) -> tuple[Parameter, ...]:
        """The numbers that `with_parameters` can change."""
        if self.name is None:
            sizes = [(k, v, max(abs(v), 1.0)) for k, v in self.values]
            return tuple(Parameter(k, v, v - 2 * size, v + 2 * size) for k, v, size in sizes)
        parameters, values = named.SHAPES[self.name].parameters, dict(self.values)
        return tuple(replace(k.parameter, value=values[k.parameter.name]) for k in parameters)

    def with_parameters(self, **values: float) -> "Density2D":
        return density_2d(self, parameters=values)

    @property
    def truth(self) -> ExactAnswers:
        guess = named.bulk(self.name, self.surface.formula.parameters) if self.name else None
        return integrate_plane(self.surface, self.chosen_window, guess)

    @property
    def log_normalizer(self) -> float:
        """Log of the integral of f as typed; NaN if it could not be established."""
        return self.truth.log_normalizer if self.truth.established else math.nan

    @property
    def marginals(self) -> tuple[Marginal, Marginal]:
        return self.truth.marginals

    @property
    def mean(self) -> tuple[float, float]:
        return self.marginals[0].mean, self.marginals[1].mean

    @property
    def variance(self) -> tuple[float, float]:
        return self.marginals[0].variance, self.marginals[1].variance

    @property
    def correlation(self) -> float:
        return self.truth.correlation

    @property
    def window(self) -> Box:
        return self.truth.window

    def logpdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        values = self.surface.log_values(x, y) - self.log_normalizer
        for value, whole in zip((x, y), self.discrete, strict=True):
            values = np.where(np.floor(value) == value, values, -np.inf) if whole else values
        return values[()]

    def pdf(self, x: ArrayLike, y: ArrayLike) -> Any:
        with np.errstate(over="ignore"):
            return np.exp(self.logpdf(x, y))

    def gradient(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """∇ log f from the formula's derivatives, stacked along a new first axis.

        It is NaN by a coordinate that is a whole number.
        """
        at = np.asarray(x, dtype=float), np.asarray(y, dtype=float)
        slopes = np.stack([slope.values(*at) for slope in self.surface.slopes])
        slopes[list(self.discrete)] = np.nan
        return slopes

    @cached_property
    def findings(self) -> tuple[Finding, ...]:
        truth, found = self.truth, []
        unknown = [
            axis for axis, law in zip(AXES, self.marginals, strict=True) if not law.moments_known
        ]
        formula = self.surface.formula
        if "z" in formula.parameters.keys() - formula.given.keys():
            message = (
                "z looks like a third variable, but only x and y are sampled. It is held at "
                f"{formula.parameters['z']:g}, so this is one flat slice of the target. If z is a "
                "constant, give it a value."
            )
            found.append(Finding("unsampled-variable", message))
        if not truth.established:
            message = (
                "The true marginals and moments could not be established. The target may have a "
                "pole, very slow tails or very fine detail, and may not be integrable. The chain "
                "runs, but nothing checks it."
            )
            found.append(Finding("truth-unknown", message))
        elif unknown:
            message = (
                f"The tails are too heavy to establish the moments of {' and '.join(unknown)}, "
                "or whether they exist. The marginals are not affected."
            )
            found.append(Finding("moments-unknown", message))
        if self.chosen_window and truth.established and truth.outside > 0.01:
            message = (
                f"The window misses {truth.outside:.1%} of the mass. The chain and the true "
                "figures cover the whole plane; widen or clear the window to see it all."
            )
            found.append(Finding("window-misses-mass", message))
        return tuple(found)

    def __repr__(self) -> str:
        arguments = [repr(self.text)]
        if self.name is None and self.surface.is_log:
            arguments.append("log=True")
        if self.name is None and self.values:
            arguments.append(f"parameters={dict(self.values)!r}")
        if self.chosen_window:
            arguments.append(f"window={self.chosen_window!r}")
        if self.chosen_discrete:
            arguments.append(f"discrete={whole_numbers.spelling(self.chosen_discrete)!r}")
        return f"samplers.density_2d({', '.join(arguments)})"


Density2DLike = Density2D | str


def density_2d(
    source: Density2DLike,
    *,
    log: bool = False,
    parameters: Mapping[str, float] | None = None,
    window: Sequence[Sequence[float]] | None = None,
    discrete: whole_numbers.Discrete = None,
) -> Density2D:
    """Read a target on the plane.

    `source` is a name such as "Normal(rho=0.9)", "Banana", "Ring", "Modes", "Funnel", "Ridge",
    "BetaBinomial", "PoissonGamma" or "Posterior(4.2, 5.9, 5.1)", or a formula in x and y; with
    `log`, a formula for log f.
    `parameters` sets a shape's parameters or a formula's other letters. `window`, as
    ((left, right), (bottom, top)), is what to draw and where to look for hidden mass. It does
    not truncate: conditions such as (y > 0) do.

    `discrete` says which coordinates are whole numbers: "x", "y", True for both or False for
    neither. If None the formula decides, as on the line: x! and choose(n, x) make x one.

    The exact answers come from integrating along lines of constant x and then across them, and
    again in the other order as a check. The rule is that of Clenshaw and Curtis (1960), "A method
    for numerical integration on an automatic computer", Numerische Mathematik 2.

    Raises `InputError` if f is negative or plainly not integrable. If the two orders disagree, as
    they may at a pole, in a very slow tail or on very fine detail, the moments are NaN and
    `findings` says so.

    >>> law = density_2d("exp(-x^2 - y^2 + x y)")
    >>> round(law.correlation, 3), law.findings
    (0.5, ())
    >>> counts = density_2d("dpois(x, y) dgamma(y, 2)")
    >>> counts.discrete, round(float(counts.marginals[0].pdf(0)), 6)
    ((True, False), 0.25)
    """
    if not isinstance(log, bool):
        raise checks.bad_setting("log", "True or False", log)
    if parameters is not None and not isinstance(parameters, Mapping):
        raise checks.bad_setting("parameters", "a dictionary of numbers", parameters)
    values = {key: checks.real(key, value) for key, value in (parameters or {}).items()}
    box, chosen = _box(window), whole_numbers.read_discrete(discrete)
    if isinstance(source, Density2D):
        if not values and box is None and chosen is None:
            return source
        given = dict(source.values) if source.name else source.surface.formula.given
        values, box = given | values, box or source.chosen_window
        chosen = chosen or source.chosen_discrete
        log = source.name is None and source.surface.is_log
        source = source.text
    if not isinstance(source, str):
        raise checks.bad_setting("target", 'a name such as "Banana" or a formula in x, y', source)
    if len(source) > MAX_TEXT:
        raise InputError("too-large", f"The target is over {MAX_TEXT:,} characters. Shorten it.")

    call = _CALL.fullmatch(source)
    if call and (name := _name_in(source)):
        if chosen not in (None, named.SHAPES[name].whole):
            message = (
                f"{name} is a named target, which settles whether x and y are whole numbers. "
                "Leave that to be recognised, or type a formula."
            )
            fix = Fix("Leave it to be recognised", {"discrete": None})
            raise InputError("bad-setting", message, argument="discrete", fix=fix)
        if log:
            message = f"{name} is a named target, not a log-density. Turn log off."
            raise InputError("bad-setting", message, argument="log")
        target = _named(name, call[2] or "", values, box)
    else:
        if call and not _VARIABLE.search(source):
            _refuse_misspelt_name(call[1], source, bare=call[2] is None)
        formula = whole_numbers.parse_plane(source, values)
        _check_names(values, list(formula.parameters), "The formula")
        if chosen is None and whole_numbers.is_mass_function(source):
            chosen = True, True
        surface = whole_numbers.surface_of(formula, log, chosen)
        target = Density2D(surface, None, tuple(formula.parameters.items()), (), box, chosen)
    _ = target.truth  # refuses what is not a density
    return target


def is_named(text: str) -> bool:
    """Whether the text names a shape, rather than being a formula."""
    return _name_in(text) is not None


def _name_in(text: str) -> str | None:
    call = _CALL.fullmatch(text[:MAX_TEXT])
    if not call or _VARIABLE.search(text):
        return None
    return _NAMES.get(re.sub("[-–_ ]", "", call[1].lower()))


def _named(name: str, arguments: str, overrides: dict[str, float], box: Box | None) -> Density2D:
    shape = named.SHAPES[name]
    names = [entry.parameter.name for entry in shape.parameters]
    numbers, given = _read_arguments(arguments, loose=name == "Posterior")
    data: tuple[float, ...] = ()
    if name == "Posterior":
        data = tuple(checks.real("each value", v, low=-1e12, high=1e12) for v in numbers)
        data = data or named.DEFAULT_DATA
    elif len(numbers) > len(names) or given.keys() & names[: len(numbers)]:
        message = f"{name} on the plane takes {', '.join(names)}, each at most once."
        raise InputError("bad-formula", message)
    else:
        given |= dict(zip(names, numbers, strict=False))
    given |= overrides
    _check_names(given, names, name)
    values = {
        key: checks.real(key, given.get(key, entry.parameter.value), low=entry.low, high=entry.high)
        for key, entry in zip(names, shape.parameters, strict=True)
    }
    for entry in shape.parameters:
        if entry.parameter.integer and values[entry.parameter.name] % 1:
            key = entry.parameter.name
            raise checks.bad_setting(key, "a whole number", values[key])
    letters = named.letters(name, values, data)
    formula = parse(shape.log_density, variables=AXES, parameters=letters)
    surface = Surface(formula, True, smooth=shape.bulk is not None, whole=shape.whole)
    return Density2D(surface, name, tuple(values.items()), data, box)


def _read_arguments(text: str, *, loose: bool) -> tuple[list[float], dict[str, float]]:
    """Plain and named numbers. If `loose`, spaces may also part them, as in pasted data."""
    text = re.sub(r"\s*=\s*", "=", text.replace("ρ", "rho"))
    numbers, given = [], {}
    for part in filter(str.strip, re.split(r"[,;\s]" if loose else ",", text)):
        key, equals, value = part.strip().rpartition("=")
        if not equals:
            numbers.append(parse_number(value))
        elif key.lower() in given:
            raise InputError("bad-formula", f"{key[:30]} is given twice. Remove one.")
        else:
            given[key.lower()] = parse_number(value)
    return numbers, given


def _check_names(given: Mapping[str, float], known: list[str], owner: str) -> None:
    for key in given:
        if key not in known:
            has = f"It has {', '.join(known)}." if known else "It has none."
            raise InputError("bad-setting", f"{owner} has no parameter {str(key)[:30]}. {has}")


def _refuse_misspelt_name(word: str, source: str, *, bare: bool) -> None:
    close = misspelt(word, named.SHAPES)
    if not (close or bare):
        return
    message = (
        f"{word[:30]} is not a target on the plane. Choose one of {', '.join(named.SHAPES)}, or "
        "type a formula in x and y."
    )
    start = source.index(word)
    suggestion = source.replace(word, close, 1) if close else None
    span = start, start + len(word)
    raise InputError("bad-formula", message, span=span, suggestion=suggestion)


def _box(window: Any) -> Box | None:
    if window is None:
        return None
    wanted = "((left, right), (bottom, top)), each pair in rising order"
    try:
        (left, right), (bottom, top) = window
    except (TypeError, ValueError):
        raise checks.bad_setting("window", wanted, window) from None
    ends = (left, right, bottom, top)
    left, right, bottom, top = (checks.real("window", end, low=-1e30, high=1e30) for end in ends)
    if left >= right or bottom >= top:
        raise checks.bad_setting("window", wanted, window)
    return (left, right), (bottom, top)


def _short(value: float) -> str:
    return repr(value).removesuffix(".0")
