"""The shipped lessons open, fit the wall, and say what their runs show."""

import re
from urllib.parse import parse_qsl

import pytest

from samplerlab.lessons.shipped import LESSONS

#: Words of a caption or question, and the row and column that their last number is rounded from.
QUOTED = {
    "their mean is 2": ("Mean", "simulated"),
    "it should be 0.5": ("Mean", "exact"),
    "lie on just 15": ("Planes of triples", "exact"),
    "to 23%": ("Acceptance rate", "exact"),
    "This one keeps 60%": ("Acceptance rate", "exact"),
    "100 darts give 3.28": ("Estimate", "simulated"),
    "3.28 ± 0.16": ("Estimate", "error"),
    "down to 0.016": ("Estimate", "error"),
    "is now 0.009": ("Estimate", "error"),
    "is worth 91": ("Gain from strata", "exact"),
    "cuts the variance 61": ("Gain from control", "exact"),
    "is now worth 56": ("Variance: plain ÷ this", "exact"),
    "band, on 0.0013": ("Estimate", "simulated"),
    "The truth is 0.0062": ("Estimate", "exact"),
    "worth about 2,000": ("Effective size, ESS", "exact"),
    "worth about 7": ("Effective size, ESS", "exact"),
    "and 96%": ("Acceptance rate", "exact"),
    "so only 4%": ("Acceptance rate", "exact"),
    "compares them, is 1.73": ("R-hat", "simulated"),
    "those means, 0.26": ("Standard error", "simulated"),
    "is still 0.26": ("Standard error", "simulated"),
    "error, to 0.11": ("Standard error", "simulated"),
    "a correlation of 0.78": ("Estimate", "simulated"),
    "posterior, near 3.9": ("Mean", "exact"),
    "hold just 27": ("Distinct values", "simulated"),
}
#: The steps that show a fault, by words of their captions. All others have to be free of findings.
FAULTS = {
    "gives no error message": "wrong-law",
    "each number fixes the next": "dependent",
    "RANDU was": "coarse-lattice",
    "cuts off the peak": "envelope-too-low",
    "half of the target is missing": "support-not-covered",
    "climbs for ever": "unbounded-ratio",
    "The waste multiplies": "low-acceptance",
    "g never visits": "support-not-covered",
    "the variance is infinite": "infinite-variance",
    "has no mean": "not-integrable",
    "Tiny steps": "poor-mixing",
    "Huge steps": "poor-mixing",
    "missed half of the target": "missed-mode",
    "These traces disagree": "missed-mode",
    "The bootstrap can fail": "bootstrap-inconsistent",
    "take all the weight": "weight-degeneracy",
}
STEPS = {f"{name}-{i}": s for name in LESSONS for i, s in enumerate(LESSONS[name].steps, 1)}


def step_with(words):
    (step,) = (s for s in STEPS.values() if words in s.caption or words in s.question)
    return step


def rounds_to(value, words):
    """Whether the last number in `words` is `value`, to the digits that it shows."""
    number, percent = re.findall(r"(\d[\d,]*(?:\.\d+)?)(%?)", words)[-1]
    whole, _, decimals = number.replace(",", "").partition(".")
    places = len(decimals) or len(whole.rstrip("0")) - len(whole)
    return round(value * (100 if percent else 1), places) == float(f"{whole}.{decimals}")


def test_the_ids_are_permanent():
    assert list(LESSONS)[:5] == ["uniforms", "rejection", "integrals", "chains", "resampling"]


@pytest.mark.parametrize("name", STEPS)
def test_a_step_opens_and_shows_what_it_says(open_page, name):
    step = STEPS[name]
    assert 0 < len(step.caption) <= 200
    assert len(step.question) <= 140
    assert not step.question or step.question.endswith(("?", "."))
    page = open_page(step.route, **step.link)
    assert not page.form.notices
    assert page.settings.example is not None
    assert (step.at or 0) < max(page.scene.steps, 1)
    assert step.at is not None or not step.play
    assert int(step.link.get("panel", 1)) <= len(page.scene.panels)
    if "pin" in step.link:
        pinned = open_page(step.route, **dict(parse_qsl(step.link["pin"])))
        assert not pinned.form.notices
        assert not pinned.codes
    if re.search("Drag (?!the cube)", step.caption):
        assert any(panel.handles for panel in page.scene.panels)

    faults = {code for words, code in FAULTS.items() if words in step.caption}
    assert faults <= page.codes
    assert faults or not page.codes
    for words, (label, column) in QUOTED.items():
        if step_with(words) is step:
            value = getattr(page.figures[label], column)
            assert rounds_to(float(str(value).replace(",", "")), words), (words, value)


def test_the_numbers_that_are_not_a_row_of_their_own_step(open_page):
    def opened(words, **changes):
        step = step_with(words)
        return open_page(step.route, **{**step.link, **changes})

    def rate(page, label="Acceptance rate"):
        return page.figures[label].exact

    assert rounds_to(rate(opened("falls from 45%", M=2.2)), "45%")
    assert rounds_to(rate(opened("a box would keep 37%", proposal="box")), "37%")
    assert rounds_to(1 / rate(opened("one try in 2,600"), "Rejection keeps"), "2,600")
    assert rounds_to(rate(opened("keeps 77%", dimension=1), "Rejection keeps"), "77%")
    assert (opened("Only 56 of these").run.samples > 2.5).sum() == 56
    repeats = opened("63% repeat it", view="bias").figures["Resamples that repeat the extreme"]
    assert rounds_to(repeats.exact, "63%")
    share = opened("each peak about half").figures["Other peak's share"]
    assert abs(share.simulated - 0.5) < 0.1
    best = opened("more than half of the proposals are rejected", delta=0.5, view="chain")
    best.change({"delta": str(best.run.findings[0].fix.arguments["delta"])})
    assert rate(best) < 0.5
