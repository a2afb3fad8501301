"""Reading the statistic and the data of a bootstrap, or drawing the data."""

import re

import numpy as np

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.base import Density
from samplers.densities.sources.dispatch import DensityLike, density
from samplers.estimation.bootstrap.pair_statistics import (
    Correlation,
    Difference,
    PairStatistic,
    Ratio,
    Slope,
)
from samplers.estimation.bootstrap.statistics import (
    Mean,
    Quantile,
    StandardDeviation,
    Statistic,
    TrimmedMean,
    Variance,
)
from samplers.estimation.observations import (
    MAX_OBSERVATIONS,
    is_two_columns,
    observations,
    paired_observations,
)

MAX_RESAMPLES = 1_000_000
MAX_PICKS = 500_000_000
_SMALLEST_RANGE = 1e-140  # Its square is still a double.
_USUAL_TRIM = 0.1

_PLAIN: dict[str, Statistic] = {
    "mean": Mean(),
    "median": Quantile(0.5, "median"),
    "sd": StandardDeviation(),
    "variance": Variance(),
    "min": Quantile(0.0, "minimum"),
    "max": Quantile(1.0, "maximum"),
    "correlation": Correlation(),
    "slope": Slope(),
    "ratio": Ratio(),
    "difference": Difference(),
}
_SYNONYMS = {
    "std": "sd",
    "var": "variance",
    "trim-mean": "trimmed-mean",
    "cor": "correlation",
    "corr": "correlation",
    "regression-slope": "slope",
    "ratio-of-means": "ratio",
    "difference-of-means": "difference",
}


def read_statistic(name: object, q: object, trim: object) -> Statistic:
    if isinstance(name, str):
        spelled = re.sub("[_ ]", "-", name.lower())
        name = _SYNONYMS.get(spelled, spelled)
    name = checks.one_of("statistic", name, (*_PLAIN, "quantile", "trimmed-mean"))
    for argument, value, owner in (("q", q, "quantile"), ("trim", trim, "trimmed-mean")):
        if value is not None and name != owner:
            raise checks.bad_setting(argument, f'left out unless statistic is "{owner}"', value)
    if name == "quantile":
        level = checks.real("q", q, low=0, high=1)
        return Quantile(level, f"{level:g} quantile")
    if name == "trimmed-mean":
        share = _USUAL_TRIM if trim is None else checks.real("trim", trim)
        if not 0 <= share < 0.5:
            wanted = "the share to cut from each end: 0 or more, and below 0.5"
            raise checks.bad_setting("trim", wanted, share)
        return TrimmedMean(share, f"{100 * share:.4g}% trimmed mean") if share else Mean()
    return _PLAIN[name]


def read_confidence(confidence: object) -> float:
    if not 0 < (level := checks.real("confidence", confidence)) < 1:
        raise checks.bad_setting("confidence", "between 0 and 1, such as 0.95", level)
    return level


def read_data(
    data: object,
    statistic: Statistic,
    law: DensityLike | None,
    size: object,
    n: int,
    rng: np.random.Generator,
) -> tuple[Floats, Density | None]:
    """The values or pairs to resample n times, and their law if it is known."""
    with checks.blaming("law"):
        known = None if law is None else density(law)
    if data is not None and size is not None:
        raise checks.bad_setting("size", "left out when data are given", size)
    if isinstance(statistic, PairStatistic):
        values = _pairs(data, statistic, known)
    elif is_two_columns(data):
        message = (
            f"The {statistic.label} is of one column, but the data have two. Give one of them, or "
            'choose the statistic "correlation", "slope", "ratio" or "difference".'
        )
        raise InputError("bad-setting", message, argument="data")
    else:
        values = _given_or_drawn(data, known, size, rng)
    if any(0 < np.ptp(column) < _SMALLEST_RANGE for column in np.atleast_2d(values)):
        message = f"The data span less than {_SMALLEST_RANGE:g}. Give them in a smaller unit."
        raise InputError("bad-data", message, argument="data")
    checks.within_budget("n × the number of values", n * values.size, MAX_PICKS, argument="n")
    return values, known


def _pairs(data: object, statistic: PairStatistic, law: Density | None) -> Floats:
    if law is not None:
        message = (
            f"A law gives single values, but the {statistic.label} is of pairs. Leave the law "
            "out, and give two columns as (xs, ys)."
        )
        raise InputError("bad-setting", message, argument="law")
    pairs = paired_observations(data, fewest=3)
    if not np.isfinite(statistic(pairs)):
        message = f"These data have no {statistic.label}, because {statistic.undefined_if}."
        fix = Fix("Use the difference of means", {"statistic": "difference"})
        raise InputError("bad-data", f"{message} Check the columns.", argument="data", fix=fix)
    return pairs


def _given_or_drawn(
    data: object, law: Density | None, size: object, rng: np.random.Generator
) -> Floats:
    if data is not None:
        return observations(data, fewest=2)
    if law is None:
        raise InputError("bad-data", "Give data, or a law and a size to draw.", argument="data")
    with checks.blaming("size"):
        count = checks.whole("size", size, low=2, high=MAX_OBSERVATIONS)
    with checks.blaming("law"):
        return observations(law.sample(count, rng))
