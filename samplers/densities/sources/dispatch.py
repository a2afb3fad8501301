"""`density`: from whatever a person has in hand to the one model of a law."""

import copy
import math
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any, Protocol

import numpy as np

from samplers.core import checks
from samplers.core.caching import remembered
from samplers.core.findings import InputError
from samplers.core.runs import Interval
from samplers.densities.analysis.mass import LINE
from samplers.densities.base import Density
from samplers.densities.combinations.truncated import truncated
from samplers.densities.law import Law
from samplers.densities.notation import interval_text
from samplers.densities.numeric import NumericDensity, numeric_density
from samplers.densities.sources.from_callable import from_callable
from samplers.densities.sources.from_formula import TypedDensity, typed_density
from samplers.densities.sources.from_named_laws import compose
from samplers.densities.sources.from_scipy import from_scipy, is_scipy
from samplers.formula import Formula, number_of, parse, parse_number, read_support, read_tree
from samplers.formula.formula import is_mass_function, notes_on_laws
from samplers.formula.parsing.letter_defaults import default_values
from samplers.formula.tree import Number, On, has_law, letters, substitute


class _Distribution(Protocol):
    """A SciPy distribution, of either style."""

    def support(self) -> Any: ...


DensityLike = Density | str | Callable[..., Any] | _Distribution
IntervalLike = str | Sequence[float | str]

_Settings = tuple[tuple[str, float], ...]
#: An interval, and whether each end was written with < or >.
_Bounds = tuple[Interval, tuple[bool, bool]]
_COUNTS: _Bounds = ((0.0, math.inf), (False, False))


def density(
    source: DensityLike,
    support: IntervalLike | None = None,
    *,
    log: bool = False,
    discrete: bool | None = None,
    parameters: Mapping[str, float] | None = None,
    window: IntervalLike | None = None,
) -> Density:
    """The law that `source` describes.

    `source` is text (a named law such as "Beta(2, 4)", or a formula in x known up to a constant),
    a SciPy distribution, a function of x, or a `Density`. `support` limits a formula or function
    and truncates a named law. `log` says that a formula or function gives the log-density, and
    `discrete` that it is a mass function on the integers; if None, P(X = k), x! and choose(n, x)
    say so too. `parameters` sets a formula's free letters, or any of a law's `parameters`.
    `window` is where to search for mass and to draw.

    A named law uses its closed forms. A formula or function is scanned at every scale for its
    peaks, poles and edges, and integrated in logs. That gives its normaliser, its CDF and, by
    inversion, its draws. For that last idea see Derflinger, Hörmann and Leydold (2010), "Random
    variate generation by numerical inversion when only the density is known", ACM TOMACS 20(4).

    Raises `InputError` if there is no such law: the text cannot be read, or f is negative, 0 or not
    integrable. An integral that could not be settled is reported in `findings`. A narrow peak of a
    Python function can be missed without a warning, unless a `window` shows where it is.

    >>> law = density("x^2 exp(-x) for x > 0")
    >>> round(math.exp(law.log_normalizer), 6), round(law.mean, 6)
    (2.0, 3.0)
    >>> density("Gamma(3, scale=2)").convention
    'shape 3, scale 2 (rate 0.5)'
    """
    plain = support is None and parameters is None and window is None and not (log or discrete)
    if isinstance(source, Density) and plain:
        return source
    log = checks.flag("log", log)
    chosen = None if discrete is None else checks.flag("discrete", discrete)
    discrete = bool(chosen)
    bounds, frame, settings = _bounds("support", support), _window(window), _settings(parameters)
    if isinstance(source, str):
        return _from_text(source, bounds, log, chosen, settings, frame)
    if isinstance(source, Formula):
        settings = tuple({**source.given, **dict(settings)}.items())
        return _from_text(source.text, bounds, log, chosen, settings, frame)
    if is_scipy(source):
        source = from_scipy(source, frame)
    if isinstance(source, Law) and not isinstance(source, NumericDensity):
        return _adjusted(source, bounds, log, discrete, settings, frame)
    if isinstance(source, Density):
        return _analysed_again(source, bounds, log, discrete, settings, frame)
    if callable(source) and not isinstance(source, type):
        if settings:
            raise checks.bad_setting("parameters", "left out for a function", parameters)
        stated = _overlap([bounds], discrete)
        return from_callable(source, stated, log=log, discrete=discrete, window=frame)
    raise InputError(
        "bad-density",
        "A density must be text such as 'Beta(2, 4)' or 'exp(-x^2/2)', a one-dimensional SciPy "
        f"distribution, or a function of x, but this is of type {type(source).__name__}.",
    )


def letter_values(text: str) -> dict[str, float]:
    """The free letters of a formula, or of a law such as Normal(mu, 1), with starting values."""
    tree = read_tree(text)
    return default_values(tree, ("x",)) if has_law(tree) else parse(text).parameters


@remembered
def _from_text(
    text: str,
    bounds: _Bounds | None,
    log: bool,
    chosen: bool | None,
    settings: _Settings,
    window: Interval | None,
) -> Density:
    body, clause = read_tree(text), None
    notes: tuple[str, ...] = ()
    discrete = bool(chosen) or (chosen is None and not has_law(body) and is_mass_function(text))
    if has_law(body):
        given, free = dict(settings), letter_values(text)
        notes = notes_on_laws(text, {name: free[name] for name in free if name not in given})
        body = substitute(body, {name: Number(given.pop(name, free[name])) for name in free})
        settings = tuple(given.items())
    if isinstance(body, On):
        discrete = discrete or body.integers
        # Ends with free letters stay in a formula, so that the letters get sliders.
        if has_law(body) or not (letters(body.low) or letters(body.high)):
            clause = _ordered("support", number_of(body.low), number_of(body.high)), body.strict
            text, body = body.text, body.body
    if has_law(body):
        law = compose(body)
        # A clause stays even if it cuts nothing, so that its slider can be dragged back.
        if cut := _overlap([clause], law.discrete):
            law = truncated(law, cut)
        law = _adjusted(law, bounds, log, discrete, settings, window)
        if notes:
            law = copy.copy(law)
            law.notes = notes
        return law
    formula = parse(text, parameters=dict(settings))
    discrete = discrete or formula.on_integers
    counts = formula.counts and (discrete or chosen is None)
    discrete = discrete or counts
    support = _overlap([clause, bounds, _COUNTS if counts else None], discrete)
    return typed_density(formula, support, log=log, discrete=discrete, window=window)


def _check_options(law: Density, log: bool, discrete: bool, settings: _Settings) -> None:
    """Refuse options that contradict a law that is already complete."""
    if log and not getattr(law, "is_log", False):
        message = f"log applies to a formula, but {law.text} is a law already. Turn log off."
        raise InputError("bad-setting", message, argument="log")
    if discrete and not law.discrete:
        message = f"{law.text} is continuous, so it cannot be put on the integers."
        raise InputError("bad-setting", message, argument="discrete")
    if settings:
        names = [parameter.name for parameter in law.parameters]
        if unknown := dict(settings).keys() - names:
            known = f"Its parameters are {', '.join(names)}." if names else "It has none."
            message = f"{law.text} has no parameter {min(unknown)[:30]}. {known}"
            raise InputError("bad-setting", message, argument="parameters")


def _adjusted(
    law: Law,
    bounds: _Bounds | None,
    log: bool,
    discrete: bool,
    settings: _Settings,
    window: Interval | None,
) -> Law:
    _check_options(law, log, discrete, settings)
    law = law.with_parameters(**dict(settings))
    low, high = _overlap([bounds], law.discrete) or LINE
    if low > law.support[0] or high < law.support[1]:
        with checks.blaming("support"):
            law = truncated(law, (low, high))
    return law.with_window(window) if window else law


def _analysed_again(
    law: Density,
    bounds: _Bounds | None,
    log: bool,
    discrete: bool,
    settings: _Settings,
    window: Interval | None,
) -> Density:
    """A typed or numerical density with new parameters, support or window."""
    _check_options(law, log, discrete, settings)
    law = law.with_parameters(**dict(settings))
    if not (bounds or window):
        return law
    stated = law.stated_support if isinstance(law, TypedDensity) else law.support
    support = _overlap([bounds, (stated, (False, False))], law.discrete)
    if isinstance(law, TypedDensity):
        formula, log = law.formula, law.is_log
        return typed_density(formula, support, log=log, discrete=law.discrete, window=window)
    return numeric_density(
        law.log_typed,
        support=support,
        discrete=law.discrete,
        knots=law.knots,
        window=window,
        text=law.text,
        latex=law.latex,
    )


def _end(name: str, end: object) -> float:
    if isinstance(end, str):
        return parse_number(end)
    if isinstance(end, Real) and end in LINE:
        return float(end)
    return checks.real(f"Each end of the {name}", end)


def _ordered(name: str, low: float, high: float) -> Interval:
    if not low <= high or math.isnan(high - low):
        shown = interval_text((low, high))
        message = f"The {name} must run from a lower end to a higher one, but it is {shown}."
        raise InputError("bad-support", message, argument=name)
    return low, high


def _bounds(name: str, given: object) -> _Bounds | None:
    """A support or window as given: None, one text, or a pair of numbers or texts."""
    if given is None or (isinstance(given, str) and not given.strip()):
        return None
    with checks.blaming(name):
        if isinstance(given, str):
            low, high, strict = read_support(given)
            return _ordered(name, low, high), strict
        ends = given.tolist() if isinstance(given, np.ndarray) else given
        if not isinstance(ends, tuple | list) or len(ends) != 2:
            raise checks.bad_setting(name, "a pair such as (0, 1) or (0, 'inf')", given)
        return _ordered(name, *(_end(name, end) for end in ends)), (False, False)


def _window(given: object) -> Interval | None:
    if (bounds := _bounds("window", given)) is None:
        return None
    low, high = bounds[0]
    if not 0 < high - low < math.inf:
        raise checks.bad_setting("window", "a finite interval such as (-5, 5)", given)
    return low, high


def _settings(given: object) -> _Settings:
    if given is None:
        return ()
    if not isinstance(given, Mapping) or not all(isinstance(name, str) for name in given):
        raise checks.bad_setting("parameters", "a dict from names to numbers", given)
    with checks.blaming("parameters"):
        return tuple(sorted((name, checks.real(name, value)) for name, value in given.items()))


def _overlap(limits: Sequence[_Bounds | None], discrete: bool) -> Interval | None:
    """What all the `limits` allow; None for the line. On the integers, < leaves its end out."""
    low, high = LINE
    for (start, end), (open_start, open_end) in filter(None, limits):
        if discrete:
            start = float(np.floor(start) + 1 if open_start else np.ceil(start))
            end = float(np.ceil(end) - 1 if open_end else np.floor(end))
        low, high = max(low, start), min(high, end)
    if not low < high + discrete:
        empty = "holds no integer" if discrete else "is empty or a single point"
        raise InputError("bad-support", f"The support {empty}. Widen it.", argument="support")
    return None if (low, high) == LINE else (low + 0.0, high + 0.0)
