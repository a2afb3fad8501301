"""The bootstrap, on values or pairs: pasted, uploaded, built in or drawn from a known law."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.bootstrap.controls import MOST_PICKS, problem, size_of
from samplerlab.methods.bootstrap.extreme_scene import extreme_scene
from samplerlab.methods.bootstrap.scene import scene
from samplers.densities import Family

WHY = r"""
To know how an estimate $t$ scatters about the true value $\theta$, we would draw many fresh samples
from the law. The bootstrap lets the data stand in for the law: a resample is to the data as the
data are to the law, so $t^* - t$ is distributed roughly as $t - \theta$.

$$
\text{bias} \approx \overline{t^*} - t, \qquad \text{SE} \approx \operatorname{sd}(t^*), \qquad
\text{percentile: } (t^*_{\alpha},\ t^*_{1-\alpha}), \qquad
\text{basic: } (2t - t^*_{1-\alpha},\ 2t - t^*_{\alpha})
$$

BCa moves the percentile interval's two levels to allow for bias and skewness. The exact bootstrap
bias and SE are those of infinitely many resamples. More resamples only get closer to them; it
takes more data to get closer to the true ones.

**Pairs** are resampled whole, which keeps the link between $x$ and $y$. So the difference of means
here is that of paired data. Two separate groups would each be resampled on their own.

It fails for a **maximum**. For $n$ draws from Uniform$(0, \theta)$, the true bias and the exact
bootstrap bias are

$$
-\frac{\theta}{n+1} \qquad\text{and}\qquad
-\sum_{i=1}^{n-1} \left(\frac in\right)^{n} \left(x_{(i+1)} - x_{(i)}\right).
$$

Each gap is $\theta/(n+1)$ on average, so the bootstrap finds the share $\sum_i (i/n)^n$ of the
bias, which tends to $1/(e-1) = 0.58$ and not to 1. The maximum times $(n+1)/n$ is unbiased.
"""


def build(page: Page) -> None:
    given, names = problem(page)
    help = "How often an interval like this should hold the true value. Surer ones are wider."
    confidence = page.number("confidence", "Confidence", 0.95, slider=(0.5, 0.99), help=help)
    page.phrases["confidence"] = f"{100 * confidence:.6g}% interval"
    help = "How many times to draw a new sample from the data, with replacement."
    n, seed = page.draws(2000, "Resamples", low=2, reach=20_000, help=help), page.seed()
    page.phrases["n"] = f"{n} resamples"
    if (size := size_of(given)) > 6:
        page.phrases["data"] = f"{size:,} observations"
    page.share_budget(MOST_PICKS, n=n, size=size)
    law, extreme = given.get("law"), given["statistic"] in ("min", "max")
    uniform = isinstance(law, Family) and law.name == "uniform"
    views = {"resamples": "Resamples", "bias": "Why the biases differ"}
    view = page.views(views) if uniform and extreme else "resamples"

    run = page.run(samplers.bootstrap, **given, n=n, confidence=confidence, seed=seed)
    page.show(extreme_scene(run) if view == "bias" else scene(run, names))
