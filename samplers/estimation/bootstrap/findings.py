"""When the bootstrap cannot be trusted."""

import math
from collections.abc import Iterator

import numpy as np

from samplers.core.findings import Finding, Fix, InputError
from samplers.core.runs import Bools, Floats
from samplers.densities.base import Density
from samplers.densities.integrand import integrand
from samplers.estimation.bootstrap.exact import kurtosis
from samplers.estimation.bootstrap.extremes import Extreme
from samplers.estimation.bootstrap.pair_statistics import PairStatistic, Ratio
from samplers.estimation.bootstrap.statistics import Mean, Quantile, Statistic, TrimmedMean
from samplers.estimation.sample_size import shortfall

_USE_MEDIAN = Fix("Use the median", {"statistic": "median"})
#: A mean this many standard errors from 0 changes sign in about 1 of 30,000 resamples.
_SAFE_DISTANCE = 4


def bootstrap_findings(
    data: Floats, statistic: Statistic, law: Density | None, defined: Bools, no_bca: str | None
) -> tuple[Finding, ...]:
    """`defined` marks the resamples that have the statistic. `no_bca` is why there is no BCa."""
    found: list[Finding] = []
    if law is not None:
        found += [*law.findings, *_against_law(data, statistic, law)]
    if isinstance(statistic, PairStatistic):
        found += _of_pairs(data, statistic, defined)
        if statistic.is_fixed(data):
            return (*found, _no_spread("The points lie exactly on one line", statistic))
    elif np.ptp(data) == 0:
        return (*found, _no_spread(f"All {data.size:,} values are equal", statistic))
    if isinstance(statistic, Quantile):
        found += _extreme(data.size, statistic, law)
    if no_bca:
        message = (
            f"The BCa interval, which corrects for bias and skew, has no value here: {no_bca}. "
            "The percentile and basic intervals still exist."
        )
        found.append(Finding("bca-undefined", message))
    return tuple(found)


def too_few_defined(statistic: Statistic, n: int) -> InputError:
    message = f"Fewer than 2 of the {n:,} resamples have a {statistic.label}. Raise n."
    return InputError("too-few-draws", message, argument="n", fix=Fix("Take 2,000", {"n": 2000}))


def _no_spread(cause: str, statistic: Statistic) -> Finding:
    message = (
        f"{cause}, so no resample can give another {statistic.label}. The standard error is 0, "
        "and the BCa interval is undefined. That does not make the estimate certain."
    )
    return Finding("bca-undefined", message)


def _of_pairs(data: Floats, statistic: PairStatistic, defined: Bools) -> Iterator[Finding]:
    x = data[0]
    if isinstance(statistic, Ratio) and x.min() < 0 < x.max():
        distance = abs(x.mean()) / Mean().ideal(x)[1]
        if distance < _SAFE_DISTANCE:
            yield Finding(
                "unstable-ratio",
                f"The mean of x is only {distance:.2g} standard errors from 0, so some resamples "
                "divide by almost nothing. A few huge ratios then rule the bias and the standard "
                "error. Do not trust those, or the intervals.",
                fix=Fix("Use the difference of means", {"statistic": "difference"}),
            )
    if lost := int(np.count_nonzero(~defined)):
        yield Finding(
            "undefined-resamples",
            f"{lost:,} of the {defined.size:,} resamples {'have' if lost > 1 else 'has'} no "
            f"{statistic.label}: in such a resample {statistic.undefined_if}. The figures "
            f"describe only the other {defined.size - lost:,}. More pairs would make this rare.",
        )


def _extreme(size: int, statistic: Quantile, law: Density | None) -> Iterator[Finding]:
    tail = min(statistic.q, 1 - statistic.q)
    end = "largest" if statistic.q > 0.5 else "smallest"
    if tail == 0:
        if law is not None and law.discrete:
            # A sample that is nearly sure to reach the end of the support is resampled rightly.
            last = statistic.of_law(law)
            if math.isfinite(last) and (1 - float(law.pdf(last))) ** size < 0.01:
                return
        yield Finding(
            "bootstrap-inconsistent",
            f"The bootstrap fails for the {statistic.label}, however large the sample. No "
            f"resample goes beyond the {end} value, and at least "
            f"{Extreme.chance_of_repeat(size):.1%} repeat it exactly, which fresh samples would "
            "not. Do not trust the bias, standard error or intervals.",
        )
    elif tail * size < 1 - 1e-9:
        yield Finding(
            "too-few-data",
            f"With {size:,} values, less than one is expected beyond the {statistic.label}, and "
            f"no resample goes beyond the {end} value. The intervals are too short on that "
            f"side. This quantile needs well over {min(1 / tail, 1e18):,.0f} values.",
        )


def _against_law(data: Floats, statistic: Statistic, law: Density) -> Iterator[Finding]:
    impossible = data[(law.logpdf(data) == -np.inf) & ~np.isin(data, law.support)]
    if impossible.size:
        yield Finding(
            "data-outside-law",
            f"{law.text} cannot give the value {impossible[0]:g}, so the data did not come from "
            "it and its true figures do not apply to them. Change the law, or leave it out.",
        )
    if isinstance(statistic, Quantile):
        yield from _flat_at_quantile(statistic, law)
        return
    if isinstance(statistic, TrimmedMean) and statistic.cut(data.size):
        yield from _gap_at_cut(statistic, law)
        return
    if not math.isfinite(law.variance):
        lacking = "variance"
    elif not statistic.is_location and kurtosis(law) == math.inf:
        lacking = "fourth moment"
    else:
        yield from _unseen_tail(data.size, statistic, law)
        return
    yield Finding(
        "infinite-variance",
        f"{law.text} has tails so heavy that it has no finite {lacking}. A few far values rule "
        f"the {statistic.label}, so resamples never come to scatter as fresh samples do, however "
        "many data there are.",
        fix=None if isinstance(statistic, TrimmedMean) else _USE_MEDIAN,
    )


def _flat_at_quantile(statistic: Quantile, law: Density) -> Iterator[Finding]:
    """A sample quantile is regular only where the CDF has a slope."""
    q, tail = statistic.q, min(statistic.q, 1 - statistic.q)
    if tail < 1e-6:
        return
    far_low, low, high, far_high = law.ppf(q + tail * np.array([-1e-4, -1e-7, 1e-7, 1e-4])).tolist()
    # With a slope, a thousandth of the probability spans a thousandth of the distance.
    if high - low > max(0.01 * (far_high - far_low), 100 * math.ulp(high)):
        yield Finding(
            "bootstrap-inconsistent",
            f"The law has next to no mass just beside its {statistic.label}, so a sample's "
            f"{statistic.label} jumps from one side to the other. Resamples never come to "
            "scatter as fresh samples do.",
        )


def _gap_at_cut(statistic: TrimmedMean, law: Density) -> Iterator[Finding]:
    levels = statistic.trim * np.array([0.9999, 1.0001])
    (outer_low, low), (outer_high, high) = law.ppf(levels).tolist(), law.isf(levels).tolist()
    if max(low - outer_low, outer_high - high) > (outer_high - outer_low) / 3:
        yield Finding(
            "bootstrap-inconsistent",
            "The law has a wide gap just where the trimming cuts, so luck decides whether values "
            "from beyond the gap are kept. Resamples never come to scatter as fresh samples do. "
            "Trim more, or less.",
        )


def _unseen_tail(size: int, statistic: Statistic, law: Density) -> Iterator[Finding]:
    if shortfall(law, law, integrand("x"), True, size):
        yield Finding(
            "too-few-data",
            f"Much of this law's spread comes from values so rare that {size:,} data can easily "
            f"miss them. No resample then has them either, and the {statistic.label}'s standard "
            "error and intervals come out far too small.",
        )
