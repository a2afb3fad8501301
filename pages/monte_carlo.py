"""Monte Carlo integrals."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.monte_carlo.error_scene import error_scene
from samplerlab.methods.monte_carlo.repeats_scene import repeats_scene
from samplerlab.methods.monte_carlo.run_scene import run_scene
from samplerlab.scene.drawing import window_of
from samplers.estimation import MAX_REPEATS

WHY = r"""
An integral is an expectation, $\int_a^b h(x)\,dx = (b-a)\,E\,h(U)$ with $U$ uniform on $(a, b)$,
and by the law of large numbers an expectation is the limit of an average. If the variance $v$ of
one term is finite, the central limit theorem says how far off the average is:

$$
\hat\mu_n = \frac1n \sum_{i=1}^n h(X_i) \;\approx\; \mathrm{Normal}\!\left(\mu,\ \sqrt{v/n}\right),
\qquad n(\varepsilon) = \frac{1.96^2\, v}{\varepsilon^2}
$$

One more digit costs 100 times the draws, and a single run is more than two standard errors off
once in 20. The mean of $n$ Cauchy draws is as wild as one draw: there is no $\mu$ to converge to.

**Antithetic** draws come in pairs $F^{-1}(U),\ F^{-1}(1-U)$, which helps if $h$ is monotone and can
double $v$ if it is symmetric. **Scrambled Sobol** points fill $(0, 1)$ evenly, best when $n$ is a
power of 2, and for a smooth $h$ their error falls nearly as $n^{-3/2}$. All three are compared at
the same number of evaluations of $h$.
"""
VIEWS = {"run": "One run", "error": "Error against n", "repeats": "Repeats"}
MODES = {"integral": "∫ h(x) dx", "expectation": "E h(X)"}


def build(page: Page) -> None:
    view = page.views(VIEWS)
    usual = "expectation" if "target" in page.settings.chosen else "integral"
    integral = page.choice("mode", "Estimate", MODES, usual) == "integral"
    h = page.formula("h", "Function h", "exp(e^x)")
    interval = page.text("interval", "Interval a, b", "0, 1") if integral else None
    target = None if integral else page.density("target", "Law of X", "Normal(0, 1)")
    n = page.draws(10_000)
    repeats = page.whole(
        "repeats",
        "Repeats",
        200,
        slider=(10, 500),
        log=True,
        low=2,
        high=MAX_REPEATS,
        place="more" if view == "run" else "main",
    )
    precision = page.number(
        "precision",
        "Precision",
        0.01,
        slider=(1e-4, 1),
        log=True,
        help="The half-width wanted of a 95% interval.",
        place="more" if view == "repeats" else "main",
    )
    seed = page.seed()
    quoted = page.numbers("quoted", "A quoted result, to set against the exact one")

    run = page.run(
        samplers.monte_carlo,
        h=h.text,
        **({"interval": interval} if integral else {"target": target}),
        **({"h_parameters": h.parameters} if h.parameters else {}),
        n=n,
        repeats=0 if view == "run" else repeats,
        seed=seed,
    )
    if view == "run":
        page.show(run_scene(run, page.window(window_of(run.target)), precision, quoted))
    else:
        page.show(error_scene(run, precision) if view == "error" else repeats_scene(run))
