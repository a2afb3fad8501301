"""The quick part of the calibration report: a ± on a page covers in about 95% of seeds."""

import pytest

from benchmarks.calibration import report, trial
from samplerlab.scene import figures

SEEDS = 60


def misses(route, **link):
    found = trial(route, {name: str(value) for name, value in link.items()}, SEEDS)
    assert found.rows
    return [label for label, row in found.rows.items() if row.too_low(len(found.rows))], found


@pytest.mark.parametrize(
    ("route", "link"),
    [("box_muller", {"n": 200}), ("accept_reject", {"example": "beta24-box", "n": 200})],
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
