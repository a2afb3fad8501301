"""A slider stops short of what would be refused, whatever was typed, and holds still in a drag."""

from dataclasses import replace

import pytest

from samplerlab.frame import controls
from samplerlab.frame.answering import build_page
from samplerlab.frame.form import SliderSpec
from samplerlab.frame.request import Request
from samplerlab.frame.slider_ranges import limited, narrowed
from samplers.core import checks
from tests.samplerlab.slider_ends import faults, opened

PLAIN = SliderSpec("k", "k", "1", 1.0, -10.0, 10.0, False, False, None, "")
COUNT = replace(PLAIN, value=500.0, low=10.0, high=1e5, log=True, integer=True)


def span(spec):
    return spec.low, spec.high


def spans(page):
    return {name: span(spec) for name, spec in page.form.sliders.items()}


@pytest.mark.parametrize(
    ("spec", "allowed", "wanted"),
    [
        (PLAIN, (-99, 99), (-10, 10)),
        (PLAIN, (1e-9, 3.33), (0.2, 3.2)),
        (replace(PLAIN, integer=True), (-2.5, 3.5), (-2, 3)),
        (PLAIN, (0.95, 1.05), (0.95, 1.05)),
        (PLAIN, (2, 3), (-10, 10)),  # The value is refused, and the slider is the way out.
        (replace(PLAIN, value=50.0), (40, 60), (40, 50)),
    ],
)
def test_an_end_moves_to_the_last_round_number_that_passes(spec, allowed, wanted):
    low, high = allowed
    assert span(narrowed(spec, lambda x: checks.real("k", x, low=low, high=high))) == wanted


@pytest.mark.parametrize(
    ("low", "high", "wanted"),
    [
        (101, 33_333, (110, 33_000)),
        (1, 505, (10, 500)),
        (200_001, 1e6, (210_000, 1e6)),
        (1, 5.5, (1, 5)),
        (0, 0.5, (10, 1e5)),
    ],
)
def test_a_limit_is_rounded_inwards(low, high, wanted):
    assert span(limited(COUNT, low, high)) == wanted


@pytest.mark.parametrize(
    ("route", "link"),
    [
        ("inverse_cdf", {"target": "x^(-a) on (1, inf)", "target.a": 3}),
        ("inverse_cdf", {"target": "exp(-x^2/s^2)", "target.s": -1}),
        ("inverse_cdf", {"target": "Uniform(a, b)", "target.b": 2}),
        ("inverse_cdf", {"target": "Uniform(0, 1) on (0.5, 2)"}),
        ("transformations", {"recipe": "multivariate-normal", "covariance": "2,1,1;1,2,1;1,1,2"}),
        ("adaptive_rejection", {"target": "Gamma(3, 1)", "start": "1, 5"}),
        ("monte_carlo", {"h": "sqrt(a - x)", "control": "sqrt(c - x)"}),
        ("monte_carlo", {"h": "exp(k x)", "target": "Normal(0, 1)"}),
        ("importance_sampling", {"target": "Uniform(1, 2)", "h": "ln(x)", "self_normalized": 1}),
        ("sir", {"target": "Uniform(1, 2)", "proposal": "Normal(1, 1)", "m": 200}),
        ("metropolis_hastings", {"target": "Uniform(0, 1)", "start": 0.5, "burn_in": 50}),
        ("metropolis_hastings", {"target": "Beta(0.5, 0.5)", "proposal": "Uniform(0, 1)"}),
        ("gibbs", {"target": "BetaBinomial", "start": "10, 0.5"}),
        ("hamiltonian", {"target": "exp(-a x^2 - y^2)", "step_size": 0.01, "path_length": 5}),
    ],
)
def test_no_end_is_refused_for_what_a_user_types(route, link):
    page = opened(route, {name: str(value) for name, value in ({"n": 200} | link).items()})
    assert list(faults(page, to_the_end=False, tried=set())) == []


def test_a_letter_that_counts_trials_moves_in_whole_steps(open_page):
    sliders = open_page("inverse_cdf", target="Binomial(k, p)").form.sliders
    assert (sliders["target.k"].integer, sliders["target.p"].integer) == (True, False)


def test_a_budget_is_shared_between_its_sliders(open_page):
    page = open_page("metropolis_hastings", n=300_000, chains=2, burn_in=150_000)
    assert spans(page)["chains"] == (1, 3)
    assert spans(page)["n"] == (160_000, 500_000)
    page = open_page("accept_reject", target="Beta(2, 2)", M=50, count="accepted", n=100)
    assert spans(page)["n"] == (10, pytest.approx(1e6 / 50, rel=0.06))


def test_a_range_stays_while_its_slider_moves(open_page):
    page = open_page("inverse_cdf", target="Exponential(500)")
    before = spans(page)["target.rate"]
    for changes in ({"target.rate": "10"}, {}):
        page.change(changes)
        assert spans(page)["target.rate"] == before
    assert before != spans(open_page("inverse_cdf", target="Exponential(10)"))["target.rate"]


def test_a_drag_checks_nothing_until_the_hand_rests(open_page, monkeypatch):
    page = open_page("inverse_cdf", target="Uniform(a, b)", **{"target.b": 2})
    checked = []
    monkeypatch.setattr(
        controls, "narrowed", lambda s, c: checked.append(s.label) or narrowed(s, c)
    )
    page.settings.change({"target.b": "5"})
    snapshot = build_page(Request(page.settings, step=10), page.task)
    assert not checked
    assert spans(snapshot)["target.a"] == (0, 1.9)
    page.change({})
    assert checked == ["a"]
    assert spans(page)["target.a"] == (0, 4.9)


def test_a_range_made_beside_a_mistake_is_not_kept(open_page):
    page = open_page("ratio_of_uniforms", example="gamma-ratio", **{"target.k": 0})
    assert page.errors
    page.change({"target.k": "3"})
    assert spans(page)["target.k"] == (0.1, 10)


def test_a_start_that_is_dragged_into_a_gap_is_moved_out_and_told(open_page):
    page = open_page("metropolis_hastings", target="Table(1: 0.2, 2: 0.5, 6: 0.3)", start=3, n=50)
    assert page.run.path[0, 0] == 2
    assert any("cannot start at 3, so 2 is used" in note for note in page.scene.notes)
    triangle = "(x > 0)(y > 0)(x + y < 1)"
    page = open_page("gibbs", target=triangle, start="0.8, 0.8", n=20)
    start = page.run.chain.start
    assert 0.7 < start.real + start.imag < 1
    assert any("The target is 0 at (0.8, 0.8)" in note for note in page.scene.notes)


@pytest.mark.parametrize(("chains", "starts"), [(2, [0, 1]), (5, [0, 1, 2, 0, 1])])
def test_listed_starts_serve_any_number_of_chains(open_page, chains, starts):
    page = open_page("metropolis_hastings", start="0, 1, 2", chains=chains, n=50)
    assert page.run.path[:, 0].tolist() == starts
    assert any(note.startswith("Start:") for note in page.scene.notes)
