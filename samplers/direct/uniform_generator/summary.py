"""The figures of a generator's run."""

from __future__ import annotations

from typing import TYPE_CHECKING

from samplers.core.summary import Figure
from samplers.densities.figures import fit_figure, moment_figures

if TYPE_CHECKING:
    from samplers.direct.uniform_generator.record import UniformGeneratorRun


def pair_figures(run: UniformGeneratorRun) -> list[Figure]:
    # Standard errors assume independent draws.
    law, error = (None, None) if run.findings else (run.law, run.correlation_error)
    correlation = "undefined" if run.correlation is None else run.correlation
    return [
        _period(run),
        fit_figure(run.fit, "Uniformity (KS)"),
        fit_figure(run.pairs_fit, "Pairs (χ²)"),
        Figure("Lag-1 correlation", correlation, run.exact_correlation, error),
        *moment_figures(run.samples, run.law, law),
    ]


def triple_figures(run: UniformGeneratorRun) -> list[Figure]:
    rows = [
        fit_figure(run.triples_fit, "Triples (χ²)"),
        fit_figure(run.pairs_fit, "Pairs (χ²)"),
        fit_figure(run.fit, "Uniformity (KS)"),
        _period(run),
    ]
    if run.planes:
        rows.insert(0, Figure("Planes of triples", None, run.planes[3].count))
        rows.append(Figure("Gap between planes", None, run.planes[3].gap))
    return rows


def _period(run: UniformGeneratorRun) -> Figure:
    period = run.period
    if period is None:
        return Figure("Period", None, "none" if run.generator == "doubling" else "not reached")
    if period > 2**40 and period.bit_count() == 1:
        return Figure("Period", None, f"2^{period.bit_length() - 1}")
    return Figure("Period", None, period)
