"""The quick part of the calibration report: a ± on a page covers in about 95% of seeds."""

import pytest
from scipy import stats

from benchmarks.calibration import report, trial
from samplers.core import figures

SEEDS = 60


def misses(route, **link):
    found = trial(route, {name: str(value) for name, value in link.items()}, SEEDS)
    assert found.rows
    return [label for label, row in found.rows.items() if row.too_low(len(found.rows))], found


@pytest.mark.parametrize(
    ("route", "link"),
    [
        ("box_muller", {"n": 200}),
        ("accept_reject", {"example": "beta24-box", "n": 200}),
        ("squeezed_rejection", {"n": 100}),
    ],
)
def test_a_sound_set_up_is_covered_and_raises_no_alarm(route, link):
    low, found = misses(route, **link)
    assert not low
    assert not found.flagged


def test_the_report_catches_a_bar_of_half_the_length(monkeypatch):
    whole = figures.share
    monkeypatch.setattr(figures, "share", lambda seen, exact, n: whole(seen, exact, 4 * n))
    low, found = misses("accept_reject", example="beta24-box", n=200)
    assert low == ["Acceptance rate"]
    assert [row.met for row in report("/accept_reject", {"box": found})] == [False, False, True]


def test_a_bootstrap_prints_no_bar_against_the_truth(open_page):
    rows = open_page("bootstrap", example="bootstrap-mean").figures
    assert (rows["Bias"].error, rows["Standard error"].error) == (None, None)
    rows = open_page("bootstrap", source="paste", data="1, 2, 4, 7, 9", statistic="mean").figures
    assert rows["Bias"].error > 0 < rows["Standard error"].error


@pytest.mark.parametrize("route", ["accept_reject", "squeezed_rejection"])
def test_the_bar_is_that_of_the_law_that_the_draws_follow(open_page, route):
    page = open_page(route, target="Normal(0, 1)", proposal="Uniform(0, 1)")
    real = stats.truncnorm(0, 1).std() / page.run.samples.size**0.5
    assert page.figures["Mean"].error == pytest.approx(real)


def test_no_M_is_valid_where_the_support_is_not_covered(open_page):
    page = open_page("accept_reject", example="beta24-box", target="Normal(0,1)")
    assert page.figures["Smallest valid M"].exact == "none"
    page.change({"M": "0.3"})
    assert page.codes == {"support-not-covered", "envelope-too-low"}
    assert all("No M is valid" in finding.message for finding in page.run.findings)
    assert all("proposal" in finding.fix.arguments for finding in page.run.findings)
