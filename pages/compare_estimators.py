"""One expectation by rejection and by importance sampling, compared over many repeats."""

import samplers
from samplerlab.frame.density_controls import TypedBox
from samplerlab.frame.form import Group, Place, Text
from samplerlab.frame.page import Page
from samplerlab.frame.phrases import equation
from samplerlab.methods.compare_estimators.controls import shared_letters
from samplerlab.methods.compare_estimators.scene import VIEWS, scene
from samplerlab.methods.importance_sampling.controls import SELF_NORMALIZED_HELP
from samplerlab.methods.monte_carlo.controls import MOST_REPEATED_DRAWS
from samplers.estimation import MAX_PROPOSALS, MAX_REPEATS, proposal_names, split_proposals

WHY = r"""
Each estimator draws $n$ values from a proposal $g$ and weighs them. Importance sampling takes
$w = f/g$. Rejection takes $w = M$ with probability $f/(Mg)$ and $0$ otherwise: the same mean, with
the noise of a coin added. The constant of $f$ cancels in the ratio.

$$
\hat\mu = \frac{\frac1n\sum w_i\,h(x_i)}{\frac1n\sum w_i},
\qquad \operatorname{Var}\hat\mu \approx \frac vn,
\qquad v_{\text{importance}} = \int (h-\mu)^2\,\frac{f^2}{g},
\qquad v_{\text{rejection}} = \frac{\operatorname{Var}_f h}{P(\text{accept})}
$$

Here $f$ is normalised and $n$ counts proposals, kept or not. Where $v$ is finite, every variance
falls as $1/n$: a worse proposal has a larger constant, not a slower rate. A ratio of means is
biased by about $B/n$, with $B = -\int (h-\mu) f^2/g$, which soon matters less than its spread.

Levene's test asks whether the repeats' spreads differ. With 100 repeats it often misses a real
difference, and a large p-value does not show that the variances are equal.
"""
LETTERS = "Any letter other than x gets a slider, which the target, h and the proposals share."
PROPOSALS = "The laws to draw from, with semicolons between. `box` and `optimal` are laws too."


def build(page: Page) -> None:
    view = page.views(VIEWS)
    target = TypedBox(
        page, "target", "Target f", "Gamma(2.5, 1)", f"The law to average under. {LETTERS}"
    )
    h = TypedBox(page, "h", "Function h", "x", f"What to average. {LETTERS}")
    sliders = page.places["problem"].add(Group(gap="xxsmall"))
    proposals = TypedBox(
        page, "proposals", "Proposals", "Exponential(0.4); Gamma(2, 0.8)", PROPOSALS, "setup"
    )
    rejection = page.text(
        "rejection",
        "Reject from",
        "best",
        help="The proposal for the rejection sampler: a law, `best` for the one above that "
        "accepts most, or `none`.",
        place="more",
    )
    self_normalized = page.switch(
        "self_normalized",
        "Self-normalise the weights",
        True,
        help=SELF_NORMALIZED_HELP,
        phrase="not self-normalised",
    )
    laws = split_proposals(proposals.text)
    texts = {"h": [h.text], "target": [target.text], "proposals": laws, "rejection": [rejection]}
    parameters = shared_letters(page, texts, sliders)
    names = proposal_names(laws[:MAX_PROPOSALS])
    followed = {"rejection": "Rejection"} | {str(i): name for i, name in enumerate(names, 1)}
    help = "The estimator whose single draws are shown."
    place: Place = "more" if view == "error" else "main"
    focus = page.choice("focus", "Follow", followed, help=help, place=place)
    help = "How many times each estimate is made afresh, to see how much it varies."
    repeats = page.whole(
        "repeats", "Repeats", 100, slider=(10, 500), log=True, low=2, high=MAX_REPEATS, help=help
    )
    help = "How many proposals go into one estimate, whether they are kept or not."
    n, seed = page.draws(1000, low=2, reach=20_000, help=help), page.seed()
    page.share_budget(MOST_REPEATED_DRAWS * 3 / (len(laws) + 1), repeats=repeats, n=n)
    page.unsaid |= {"focus", "repeats"}
    if len(parameters) > 3:  # The line is full, and the picture names the proposals.
        page.unsaid.add("proposals")
    page.phrases["proposals"] = equation("g", " or ".join(laws))

    run = page.run(
        samplers.compare_estimators,
        target=target.text,
        proposals=proposals.text,
        h=h.text,
        **({"parameters": parameters} if parameters else {}),
        rejection=rejection,
        self_normalized=self_normalized,
        n=n,
        repeats=repeats,
        seed=seed,
    )
    target.understood.add(Text("inline-latex", run.target.latex))
    h.understood.add(Text("inline-latex", run.h.latex))
    target.note(run.target.notes)
    h.note(run.h.notes)
    for name, estimator in zip(names, run.estimators[-len(laws) :], strict=True):
        law = estimator.proposal
        proposals.say(caption=f"{name}: {law.convention or law.text}")
        proposals.note(law.notes)
    page.show(scene(run, view, focus))
