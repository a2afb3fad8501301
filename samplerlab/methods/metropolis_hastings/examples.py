"""Worked examples of Metropolis–Hastings."""

from samplerlab.examples import Example

_FROM_25: dict[str, str | float] = {"target": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)", "start": 25}
_GAMMA: dict[str, str | float] = {"target": "Gamma(2, 1)", "delta": 1}
_FAR_PEAKS = "0.5 Normal(0, 1) + 0.5 Normal(10, 1)"

EXAMPLES = (
    Example(
        "metropolis-tuned",
        "Two peaks, a well-tuned step",
        "Restart and step through the walk in from 25. Then drag δ both ways, and open “Tuning”.",
        {**_FROM_25, "delta": 10},
    ),
    Example(
        "metropolis-small",
        "Two peaks, steps too small",
        "Nearly every step is accepted, yet the peaks get the wrong weights. Press “New draw” a "
        "few times. Is a burn-in of 100 enough?",
        {**_FROM_25, "delta": 0.5},
        mistake="Taking a high acceptance rate for good mixing, and 100 steps for a safe burn-in.",
    ),
    Example(
        "metropolis-large",
        "Two peaks, steps too large",
        "Most proposals land where f is tiny, so the trace is a staircase. Lower n to see it.",
        {**_FROM_25, "delta": 150},
    ),
    Example(
        "metropolis-chains",
        "Four chains and R-hat",
        "Four chains agree. Lower δ until they no longer do, and watch R-hat leave 1.",
        {**_FROM_25, "delta": 10, "start": "-20, -5, 10, 25", "chains": 4, "burn_in": 100},
    ),
    Example(
        "metropolis-rejection",
        "A chain beside a rejection sample",
        "Both histograms hold as many draws, but only one holds independent ones. Try δ = 1.",
        {**_FROM_25, "delta": 10, "n": 2000, "burn_in": 100, "rejection": True},
    ),
    Example(
        "gamma-independence",
        "Gamma(5.3, 1.4), independent proposals",
        "The ratio is just (y/x)^0.3. It is unbounded, which a chain survives and rejection does "
        "not. Lower the proposal's rate to bound it.",
        {"target": "Gamma(5.3, 1.4)", "walk": "independent", "proposal": "Gamma(5, 1.4)"},
    ),
    Example(
        "gamma-lognormal",
        "Gamma(2, 1), log-normal steps",
        "Steps that multiply never leave x > 0, but they are lopsided. Turn the Hastings factor "
        "off to see what it corrects.",
        {**_GAMMA, "walk": "lognormal"},
    ),
    Example(
        "gamma-normal-steps",
        "Gamma(2, 1), normal steps",
        "A step below 0 is rejected, and x counts again. Drawing such a step afresh would raise "
        "the mean from 2 to 2.138.",
        {**_GAMMA, "walk": "normal"},
    ),
    Example(
        "poisson-walk",
        "Poisson(4), whole steps",
        "The same rule works on the integers. At δ = 1 a step goes to a neighbour. Is that best?",
        {"target": "Poisson(4)", "delta": 1},
    ),
    Example(
        "no-hastings-factor",
        "Leaving out the Hastings factor",
        "The trace and R-hat look healthy, and the mean is half what it should be. Raise n: it "
        "does not help.",
        {**_GAMMA, "walk": "lognormal", "hastings": False},
        mistake="Using f(y)/f(x) alone with a proposal that is not symmetric.",
    ),
    Example(
        "missed-mode",
        "A peak that is never found",
        "The trace looks perfect. Set Start to auto with four chains, and R-hat sees the trouble.",
        {"target": _FAR_PEAKS, "delta": 1.5, "start": 0},
        mistake="Trusting one good-looking trace. It cannot show a peak that it never visited.",
    ),
    Example(
        "narrow-independence",
        "An independence proposal far too narrow",
        "Play from the start: many early moves are accepted, all within a sliver of the target. "
        "Widen g past the target's sd.",
        {"target": "Normal(0, 1)", "walk": "independent", "proposal": "Normal(0, 0.01)", "n": 1000},
        mistake="Giving an independence chain a proposal with lighter tails than the target's.",
    ),
)
