"""Refusing a function that is really negative somewhere, and not just by rounding."""

import numpy as np

from samplers.core.findings import InputError
from samplers.core.runs import Floats, Interval
from samplers.core.wording import describe_regions
from samplers.densities.analysis import bracketing
from samplers.densities.analysis.annotated_function import AnnotatedFunction
from samplers.densities.analysis.bracketing import ulp
from samplers.densities.analysis.survey import Survey

_MAX_RUNS, _MAX_REGIONS = 400, 24
#: A negative value this many e-folds below the function's usual size is rounding.
_ROUNDING = 27


def refuse_negative(found: Survey, valleys: Floats) -> None:
    """Raise `negative-density` if the scan, or the bottom of one of its valleys, is below 0."""
    function = found.function
    x, order = np.unique(np.concatenate([found.scan[0], valleys]), return_index=True)
    more = function(valleys) if valleys.size else (valleys, valleys)
    sign, level = (np.concatenate(pair)[order] for pair in zip(found.scan[1:], more, strict=True))
    first, last = bracketing.runs(sign < 0)
    central = np.argsort(np.minimum(np.abs(x[first]), np.abs(x[last])))[:_MAX_RUNS]
    real = [i for i in central if _is_real(x, sign, level, first[i], last[i])]
    chosen = sorted(real[:_MAX_REGIONS])
    regions = _regions(function, x, first[chosen], last[chosen]) if chosen else ()
    if not regions:
        return
    nearest = sorted(sorted(regions, key=lambda ends: min(map(abs, ends)))[:2])
    where = describe_regions(nearest, discrete=function.discrete)
    message = (
        f"The density is negative for {where}{', and elsewhere' if len(regions) > 2 else ''}. "
        "Give a support that leaves this out or, if it is a log-density, say so."
    )
    raise InputError("negative-density", message, regions=regions)


def _is_real(x: Floats, sign: Floats, level: Floats, first: int, last: int) -> bool:
    """Rounding leaves specks or flicker, tiny beside the function's values round about."""
    reach = max(1.0, abs(x[first]), abs(x[last]))
    if last - first >= 16 and x[last] - x[first] > 0.01 * reach:
        return True
    signs = sign[max(first - 12, 0) : last + 13]
    if (signs == 0).any() or np.count_nonzero(np.diff(signs)) > 2:
        usual = level[np.isfinite(level)].max(initial=-np.inf) - 3
    else:
        around = level[(x >= x[first] - reach) & (x <= x[last] + reach) & np.isfinite(level)]
        usual = np.quantile(around, 0.9) if around.size else -np.inf
    return bool(level[first : last + 1].max() > usual - _ROUNDING)


def _regions(
    function: AnnotatedFunction, x: Floats, first: np.ndarray, last: np.ndarray
) -> tuple[Interval, ...]:
    """The exact extent of each negative run of the scan."""
    before, after = np.maximum(first - 1, 0), np.minimum(last + 1, x.size - 1)
    low, high = bracketing.boundaries(
        lambda x: function(x)[0] < 0,
        np.concatenate([x[before], x[last]]),
        np.concatenate([x[first], x[after]]),
        function.discrete,
    )
    count = first.size
    if function.discrete:
        ends = np.concatenate([high[:count], low[count:]])
    else:
        ends = np.concatenate([low[:count], high[count:]])
        short = np.array([float(f"{end:.10g}") for end in ends])
        ends = np.where(np.abs(short - ends) < 256 * ulp(ends), short, ends)
        ends = bracketing.tidy(np.where(np.abs(ends) < 1e-15, 0.0, ends), function.knots)
    starts, stops = ends[:count], ends[count:]
    starts[first == 0], stops[last == x.size - 1] = function.support
    wide = function.discrete | ~(stops - starts <= 4 * ulp(starts))
    return tuple(zip(starts[wide].tolist(), stops[wide].tolist(), strict=True))
