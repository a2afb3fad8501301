"""Monte Carlo integrals."""

import samplers
from samplerlab.frame.handles import Handles
from samplerlab.frame.page import Page
from samplerlab.methods.monte_carlo import controls
from samplerlab.methods.monte_carlo.error_scene import error_scene
from samplerlab.methods.monte_carlo.repeats_scene import repeats_scene
from samplerlab.methods.monte_carlo.run_scene import run_scene
from samplerlab.scene.drawing import window_of
from samplers.estimation import MAX_REPEATS

WHY = r"""
An integral is an expectation, $\int_a^b h(x)\,dx = (b-a)\,E\,h(U)$ with $U$ uniform on $(a, b)$,
and by the law of large numbers an expectation is the limit of an average. Over a rectangle, the
area takes the place of $b-a$. If the variance $v$ of one term is finite, the central limit theorem
says how far off the average is, whatever the number of variables:

$$
\hat\mu_n = \frac1n \sum_{i=1}^n h(X_i) \;\approx\; \mathrm{Normal}\!\left(\mu,\ \sqrt{v/n}\right),
\qquad n(\varepsilon) = \frac{1.96^2\, v}{\varepsilon^2}
$$

One more digit costs 100 times the draws, and a single run is more than two standard errors off
once in 20. The mean of $n$ Cauchy draws is as wild as one draw: there is no $\mu$ to converge to.

A **control** $g$ is a function whose mean is known. If the draws make $g$ come out too high, they
probably do so to $h$, so subtract: $\bar h - \beta\,(\bar g - E\,g)$. The best $\beta$ is the slope
of $h$ against $g$, which is fitted to the same draws. It leaves $v\,(1-\rho^2)$, where $\rho$ is
their correlation.

**Strata** are equally likely parts of the range, and each gets the same number of draws. Chance no
longer decides how many fall in each, so only the variance within the strata is left.

**Antithetic** draws come in pairs $F^{-1}(U),\ F^{-1}(1-U)$, which helps if $h$ is monotone and can
double $v$ if it is symmetric. **Scrambled Sobol** points fill the range evenly, best when $n$ is a
power of 2, and for a smooth $h$ their error falls nearly as $n^{-3/2}$.

All are compared at the same number of evaluations of $h$. Working out $g$ is counted as free: if it
costs as much as $h$, halve its gain.
"""
VIEWS = {"run": "One run", "error": "Error against n", "repeats": "Repeats"}
MODES = {"integral": "∫ h(x) dx", "expectation": "E h(X)"}
MODE_HELP = "The area under h over an interval, or the average of h(X) when X follows a law."


def build(page: Page) -> None:
    view = page.views(VIEWS)
    usual = "expectation" if "target" in page.settings.chosen else "integral"
    integral = (
        page.choice("mode", "Estimate", MODES, usual, help=MODE_HELP, place="problem") == "integral"
    )
    page.unsaid.add("mode")
    h = controls.function(page, "exp(e^x)", integral=integral)
    where = (
        controls.sides(page, h)
        if integral
        else {"target": page.density("target", "Law of X", "Normal(0, 1)")}
    )
    if not integral:
        page.expectation("h", h)
    controls.keep_defined(page, "h", h, where)
    reductions = controls.control(page, h, where) | controls.strata(page, h)
    repeats = page.whole(
        "repeats",
        "Repeats",
        200,
        slider=(10, 500),
        log=True,
        low=2,
        high=MAX_REPEATS,
        help="How many times the whole run is made, each time with fresh draws.",
        place="main" if view == "repeats" else "more",
    )
    precision = page.number(
        "precision",
        "Precision",
        0.01,
        slider=(1e-4, 1),
        log=True,
        help=controls.PRECISION_HELP,
        place="main" if view == "error" else "more",
    )
    help = "Someone's estimate, such as one from a book. The page says how far off it is."
    quoted = page.numbers("quoted", "A quoted result, to set against the exact one", help=help)
    page.unsaid |= {"quoted", "precision"}
    n, seed = page.draws(10_000), page.seed()
    if view != "run":
        page.share_budget(controls.MOST_REPEATED_DRAWS, repeats=repeats, n=n)

    run = page.run(
        samplers.monte_carlo,
        h=h.text,
        **where,
        **({"h_parameters": h.given} if h.given else {}),
        **reductions,
        n=n,
        repeats=0 if view == "run" else repeats,
        seed=seed,
    )
    if view == "run":
        scene = run_scene(run, page.window(window_of(run.target)), precision, quoted)
        page.show(Handles(page, scene).threshold().scene)
    else:
        page.show(error_scene(run, precision) if view == "error" else repeats_scene(run))
