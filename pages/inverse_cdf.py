"""The inverse CDF."""

from collections.abc import Sequence

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.inverse_cdf import detail_scene
from samplerlab.methods.inverse_cdf import scene as scenes
from samplers.direct import methods_for, mistakes_for

WHY = r"""
Let $F^{-1}(u)$ be the smallest $x$ with $F(x) \ge u$. Then $F^{-1}(u) \le x$ exactly when
$u \le F(x)$, so for a uniform $U$ and **any** law,

$$
P\big(F^{-1}(U) \le x\big) = P\big(U \le F(x)\big) = F(x).
$$

| Law | Draw |
|---|---|
| Exponential with **rate** $\lambda$ | $-\ln(V)/\lambda$, where $V = 1-U$ is uniform too |
| Cauchy | $\mu + \sigma \tan \pi(U - \tfrac12)$ |
| Triangular on $(-1, 1)$ | $1 - \sqrt{1-V}$ with a random sign; one $U$ gives both |
| Normal, to within 0.003 | $-T(U)$ if $U \le \tfrac12$, otherwise $T(1-U)$ |
| On the integers | The first $k$ with $U \le p_0 + p_1 + \dots + p_k$ |

$$
T(u) = t - \frac{2.30753 + 0.27061\,t}{1 + 0.99229\,t + 0.04481\,t^2}, \qquad t = \sqrt{-2 \ln u}
$$

Any other $F$ is inverted numerically. The converse, that $F(X)$ is uniform, needs $F$ to be
continuous: it can never land inside a jump.
"""
METHODS = {
    "auto": "Automatic",
    "closed-form": "By its formula",
    "numerical": "Numerically",
    "rational": "Rational approximation",
    "upward": "Search from the lowest value",
    "outward": "Search from the median",
}
MISTAKES = {
    "none": "None",
    "misprinted-quantile": "Use T on all of (0, 1)",
    "rate-as-scale": "Take the rate for a scale",
    "sum-from-one": "Sum from the second value",
    "stale-counter": "Leave the counter stale",
}
HELP = {
    "method": "How to find the x at which the cumulative probability F reaches u.",
    "mistake": "Put a typical bug into the sampler, to see what it does to the draws.",
}
PHRASES = {"method": "Inverse: {}", "mistake": "Mistake: {}"}


def suitable(
    page: Page, name: str, label: str, options: dict[str, str], keys: Sequence[str]
) -> str:
    """A choice among `keys`. A change of set-up clears one that no longer suits.

    One that a link asks for stays, to be explained.
    """
    first = next(iter(options))
    chosen = page.read(name, label, first)
    if chosen not in (first, *keys) and page.settings.changed - {name} and not page.problems:
        page.settings.change({name: first})
        chosen = first
    offered = {key: text for key, text in options.items() if key in (first, chosen, *keys)}
    if len(offered) == 1 and chosen == first:
        return first
    return page.choice(name, label, offered, help=HELP[name], phrase=PHRASES[name])


def build(page: Page) -> None:
    target = page.density("target", "Target f", "Exponential(1)", place="main")
    methods = methods_for(target)
    method = suitable(page, "method", "Method", METHODS, methods if len(methods) > 1 else ())
    mistakes = mistakes_for(target, method if method in methods else methods[0])
    mistake = suitable(page, "mistake", "Make a common mistake", MISTAKES, mistakes)
    stale = {}
    if mistake == "stale-counter":
        stale["leftover"] = page.whole(
            "leftover",
            "Stale k",
            4,
            slider=(1, 1000),
            log=True,
            help="The value that the search's counter was left at, by mistake, and starts from.",
            place="setup",
        )
    n, seed = page.draws(1000), page.seed()
    detail = "Cut points" if target.discrete else "Error"
    view = page.views({"draws": "Draws", "detail": detail, "compare": "NumPy", "reverse": "F(X)"})

    run = page.run(
        samplers.inverse_cdf,
        target=target,
        n=n,
        seed=seed,
        method=method,
        mistake=mistake,
        reverse=view == "reverse",
        **stale,
    )
    scene = {
        "draws": scenes.draws,
        "detail": detail_scene.scene,
        "compare": scenes.comparison,
        "reverse": scenes.reverse,
    }[view]
    page.show(scene(run, page.window(scenes.window(run))))
