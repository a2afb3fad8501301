"""When the bootstrap cannot be trusted."""

import math
from collections.abc import Iterator

import numpy as np

from samplers.core.findings import Finding, Fix
from samplers.core.runs import Floats
from samplers.densities.analysis.integrals import expectation
from samplers.densities.base import Density
from samplers.densities.integrand import integrand
from samplers.estimation.bootstrap.extremes import Extreme
from samplers.estimation.bootstrap.statistics import Quantile, StandardDeviation, Statistic
from samplers.estimation.sample_size import shortfall
from samplers.formula import parse

_USE_MEDIAN = Fix("Use the median", {"statistic": "median"})


def bootstrap_findings(
    data: Floats, statistic: Statistic, law: Density | None, no_bca: str | None
) -> tuple[Finding, ...]:
    """`no_bca` is the reason why the BCa interval is undefined, if it is."""
    found: list[Finding] = []
    if law is not None:
        found += [*law.findings, *_against_law(data, statistic, law)]
    if np.ptp(data) == 0:
        message = (
            f"All {data.size:,} values are equal, so every resample is the data again: the "
            "standard error is 0, and the BCa interval is undefined."
        )
        return (*found, Finding("bca-undefined", message))
    if isinstance(statistic, Quantile):
        found += _extreme(data.size, statistic, law)
    if no_bca:
        message = f"The BCa interval is undefined, because {no_bca}. The other two still exist."
        found.append(Finding("bca-undefined", message))
    return tuple(found)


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
            f"{Extreme.chance_of_repeat(size):.1%} repeat it exactly. Do not trust the bias, "
            "standard error or intervals.",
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
    if not math.isfinite(law.variance):
        lacking = "variance"
    elif isinstance(statistic, StandardDeviation) and not _has_fourth_moment(law):
        lacking = "fourth moment"
    else:
        yield from _unseen_tail(data.size, statistic, law)
        return
    yield Finding(
        "infinite-variance",
        f"{law.text} has no finite {lacking}. A few far values rule the {statistic.label}, so the "
        "bootstrap distribution does not approach the true one however large the sample.",
        fix=_USE_MEDIAN,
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
            f"{statistic.label} jumps from one side to the other. The bootstrap distribution "
            "does not approach the true one.",
        )


def _unseen_tail(size: int, statistic: Statistic, law: Density) -> Iterator[Finding]:
    if shortfall(law, law, integrand("x"), True, size):
        yield Finding(
            "too-few-data",
            f"Much of this law's spread comes from values so rare that {size:,} data can easily "
            f"miss them. No resample then has them either, and the {statistic.label}'s standard "
            "error and intervals come out far too small.",
        )


def _has_fourth_moment(law: Density) -> bool:
    return expectation(law, parse("x"), power=4).status != "divergent"
