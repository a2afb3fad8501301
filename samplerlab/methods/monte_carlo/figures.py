"""Monte Carlo integrals: the verdict, figures and colours that its views share."""

import math
from typing import NamedTuple

from samplerlab.scene.layers import Shape
from samplerlab.scene.model import Figure
from samplers.core import moment, needed_figure, numerals
from samplers.estimation import MonteCarloRun


class Style(NamedTuple):
    name: str
    color: str
    shape: Shape


STYLES = {
    "plain": Style("plain", "accept", "dot"),
    "antithetic": Style("antithetic", "proposal", "square"),
    "sobol": Style("Sobol", "extra", "triangle"),
    "control": Style("control", "target", "diamond"),
    "stratified": Style("strata", "reject", "ring"),
}


def verdict(run: MonteCarloRun, *, briefly: bool = False) -> str:
    if run.exact_variance == 0:
        return "h is constant, so every draw gives the exact value."
    said = [_of_control(run), _of_strata(run)]
    if any(said):
        return " ".join(filter(None, said))
    if briefly:
        return "The error of plain draws falls as 1/√n: a tenth of it takes 100 times the draws."
    return (
        "The estimate closes in on the exact value, and with many draws its 95% interval holds "
        "that value in 19 runs out of 20. The error falls as 1/√n, so each further digit takes "
        "100 times the draws."
    )


def of_pairs(run: MonteCarloRun) -> str:
    gain = run.exact_antithetic_gain
    if gain is None:
        return ""
    if gain == math.inf:
        return "Mirrored (antithetic) pairs cancel exactly."
    return f"In mirrored (antithetic) pairs, {_worth(gain)}."


def _of_control(run: MonteCarloRun) -> str:
    control = run.controlled
    if control is None or control.exact_gain is None or control.exact_correlation is None:
        return ""
    if control.exact_gain == math.inf:
        return "h is a straight line in the control, so the control's known mean gives it away."
    rho = control.exact_correlation
    shown = numerals.show(rho, numerals.digits_for(rho, 1 - abs(rho), 2))
    return f"The control's correlation with h is {shown}, so {_worth(control.exact_gain)}."


def _of_strata(run: MonteCarloRun) -> str:
    strata = run.stratified
    if strata is None or strata.exact_gain is None:
        return ""
    if strata.exact_gain == math.inf:
        return "h is constant within each stratum, so one draw in each gives the exact value."
    if strata.exact_gain < 1.005:
        return "h has about the same mean in every stratum, so these strata gain nothing."
    return (
        f"With {strata.count:,} strata only the variation of h within each is left, so "
        f"{_worth(strata.exact_gain)}."
    )


def _worth(gain: float) -> str:
    return f"one draw is worth {numerals.show(gain, 3)} plain ones"


def exact_value(run: MonteCarloRun) -> float | str:
    return "unknown" if run.exact_is_unknown else moment(run.exact)


def draws_for(run: MonteCarloRun, precision: float) -> Figure:
    variance = run.exact_variance
    if math.isnan(variance):
        variance = math.inf
    return needed_figure(math.log(variance) if variance else -math.inf, precision)
