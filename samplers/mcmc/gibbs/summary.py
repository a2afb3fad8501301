"""The figures that say how fast a Gibbs chain forgets."""

from typing import TYPE_CHECKING

from samplers.core.summary import Figure
from samplers.densities.plane.surface import AXES
from samplers.mcmc.plane.figures import three_digits, worst_r_hat

if TYPE_CHECKING:
    from samplers.mcmc.gibbs.record import GibbsRun


def lag1_figure(run: "GibbsRun", axis: int) -> Figure:
    exact, label = run.exact_lag1[axis], f"Lag-1 corr. of {AXES[axis]}"
    if exact is None:
        return Figure(label, run.lag1[axis], "not established")
    if run.target.name != "Normal":
        exact = round(exact, 4)
    elif run.scan == "systematic":
        label = f"Lag-1 of {AXES[axis]} (ρ²)"
    return Figure(label, run.lag1[axis], exact, run.lag1_error)


def mixing_figures(run: "GibbsRun") -> list[Figure]:
    rows = []
    for axis, (size, time) in enumerate(zip(run.ess, run.exact_autocorrelation_time, strict=True)):
        exact = three_digits(time and len(run.samples) / time, "not established")
        observed = "too few" if size is None else round(size)
        rows += [lag1_figure(run, axis), Figure(f"ESS of {AXES[axis]}", observed, exact)]
    return [*rows, Figure("R-hat of halves", worst_r_hat(run.estimates))]
