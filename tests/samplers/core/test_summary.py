"""Every run sums itself up, briefly, and can be pickled."""

import math
import pickle
import re
import subprocess
import sys
from dataclasses import dataclass

import numpy as np
import pytest
import scipy.stats

import samplers
from samplers.core import Figure
from tests.every_run import SAMPLERS, run_of


def too_low():
    return samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", M=1.5, n=1000, seed=1)


def assert_alike(copy, run):
    assert type(copy) is type(run)
    assert repr(copy.summary()) == repr(run.summary())
    np.testing.assert_equal(copy.table(), run.table())


def test_every_sampler_is_found():
    others = {"density", "density_2d", "read_numbers"}
    assert set(SAMPLERS) == {name for name in samplers.__all__ if name[0].islower()} - others


@pytest.mark.parametrize("name", SAMPLERS)
def test_a_run_has_figures_and_a_short_repr(name):
    run = run_of(name)
    summary = run.summary()
    assert type(run).__name__ not in summary.heading
    assert len({figure.label for figure in summary.figures}) == len(summary.figures) >= 3
    assert len(repr(run)) < 1500
    for figure in summary.figures:
        assert summary[figure.label] is figure
        assert all(cell in repr(run) for cell in figure.cells())
    assert run._repr_html_().count("<tr>") == 1 + len(summary.figures)


@pytest.mark.parametrize("name", SAMPLERS)
def test_a_run_survives_pickling(name):
    run = run_of(name)
    run.summary()  # What it has worked out by now must not stand in the way.
    assert_alike(pickle.loads(pickle.dumps(run)), run)


@pytest.mark.parametrize(
    "make",
    [
        too_low,
        lambda: samplers.importance_sampling("Normal(0, 1)", "optimal", h="x", n=50, seed=1),
        lambda: samplers.importance_sampling(
            scipy.stats.norm(), "Normal(0, 2)", h=lambda x: x * x, n=50, seed=1
        ),
        lambda: samplers.ratio_of_uniforms(lambda x: math.exp(-x * x), n=50, seed=1),
    ],
)
def test_so_does_one_whose_laws_hold_nameless_functions(make):
    run = make()
    run.summary()
    assert_alike(pickle.loads(pickle.dumps(run)), run)


def test_another_process_can_read_it():
    run = samplers.accept_reject(lambda x: np.exp(-x * x), "Cauchy(0, 1)", M=2, n=50, seed=1)
    code = "import pickle, sys; print(ascii(repr(pickle.load(sys.stdin.buffer).summary())))"
    said = subprocess.check_output([sys.executable, "-c", code], input=pickle.dumps(run))
    assert said.decode().strip() == ascii(repr(run.summary()))


def test_the_figures_are_numbers_beside_the_truth():
    run = samplers.accept_reject("Beta(2, 4)", "Uniform(0, 1)", M=2.5, n=10_000, seed=1)
    rate, mean = run.summary()["Acceptance rate"], run.summary()["Mean"]
    assert (rate.simulated, mean.simulated) == (run.accepted.mean(), run.samples.mean())
    assert (rate.exact, mean.exact) == pytest.approx((0.4, 1 / 3))
    assert rate.error == pytest.approx(math.sqrt(0.4 * 0.6 / 10_000))
    with pytest.raises(KeyError, match=r"This run has .*'Mean'"):
        run.summary()["mean"]


def test_the_summary_has_the_findings_in_full_and_the_repr_names_them():
    run = too_low()
    (finding,) = run.findings
    assert repr(run).endswith("Findings: envelope-too-low. See .summary().")
    assert finding.message in " ".join(str(run.summary()).split())
    assert f"Fix: {finding.fix.label} (M=None)" in str(run.summary())


def test_a_new_dataclass_keeps_the_short_repr_and_its_text_stays_text():
    text = "<b>&"

    @dataclass(frozen=True, kw_only=True, eq=False)
    class Marked(samplers.Run):
        draws: list

        def table(self):
            return {}

        def heading(self):
            return text + "\n long" * 1000

        def figures(self):
            return [Figure(text, text, text)]

    finding = samplers.Finding(text, text, fix=samplers.Fix(text, {"target": text}))
    run = Marked(draws=[0.5] * 1000, findings=(finding,))
    assert len(repr(run)) < 400
    assert "<b>" not in run._repr_html_()
    assert run._repr_html_().count("&lt;b&gt;&amp;") == 8


def test_a_normal_of_one_coordinate_has_figures():
    run = samplers.transformation("multivariate-normal", covariance=[[4]], n=100, seed=1)
    assert run.summary()["Variance Σ₁₁"].exact == 4


@pytest.mark.parametrize(
    "name", [n for n in SAMPLERS if ".mcmc." in getattr(samplers, n).__module__]
)
def test_a_chain_has_an_effective_size(name):
    assert np.all(np.array(run_of(name).ess, dtype=float) > 0)


@pytest.mark.parametrize("name", SAMPLERS)
def test_no_number_is_given_as_text(name):
    for figure in run_of(name).summary().figures:
        for cell in (figure.simulated, figure.exact):
            assert not (isinstance(cell, str) and re.fullmatch(r"(p . )?[−\d.,e]+( ×)?", cell))


def test_a_cell_with_few_digits_keeps_its_value():
    run = samplers.metropolis("Normal(0, 1)", n=2000, seed=1)
    row = pickle.loads(pickle.dumps(run.summary()))["Effective size, ESS"]
    assert (row.simulated, row.cells().simulated) == (run.ess, f"{run.ess:.3g}")
