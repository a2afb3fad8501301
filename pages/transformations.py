"""Transformations."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.transformations import cholesky_scene
from samplerlab.methods.transformations import scene as transformations
from samplerlab.methods.transformations.controls import count, covariance, mistake

WHY = r"""
Many laws are defined as, or can be shown to be, a function of simpler draws. Below, each
$E = -\ln U$ is exponential, each $Z$ is standard normal, and all are independent.

| Law | Recipe |
|---|---|
| Gamma, shape $k$, scale $\beta$ | $\beta\,(E_1 + \dots + E_k)$; $\beta = 2$ is $\chi^2_{2k}$ |
| Beta, whole $a$ and $b$ | $(E_1 + \dots + E_a)\,/\,(E_1 + \dots + E_{a+b})$ |
| $\chi^2_\nu$ | $Z_1^2 + \dots + Z_\nu^2$ |
| Student's $t_\nu$ | $ZW$ with $W = \sqrt{\nu/\chi^2_\nu}$: $W^2$ is inverse-gamma, $W$ is not |
| Binomial | The number of $U_i \le p$ |
| Poisson | The last $k$ with $E_1 + \dots + E_k \le \lambda$, or $U_1 \cdots U_k > e^{-\lambda}$ |
| Mixture | Choose component $k$ with probability $w_k$, then draw from it |
| Multivariate normal | $\mu + LZ$, where $LL^\top = \Sigma$ (Cholesky) |

These recipes are exact, but their cost grows with the number of terms, and that number has to be
whole. The inverse CDF takes any parameters at one uniform a draw.
"""
RECIPES = {
    "gamma": "Gamma from logs",
    "chi-square-logs": "Even χ² from logs",
    "beta": "Beta from logs",
    "chi-square": "χ² from squared normals",
    "student-t": "Student t as a scale mixture",
    "binomial": "Binomial from Bernoullis",
    "poisson": "Poisson from arrivals",
    "poisson-product": "Poisson from a product",
    "mixture": "A mixture, by its components",
    "multivariate-normal": "Multivariate normal",
}
MIXTURE = "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)"


def parameters(page: Page, recipe: str) -> dict[str, object]:
    match recipe:
        case "gamma":
            shape = count(page, "shape", "Shape k", 3)
            return {
                "shape": shape,
                "scale": page.number("scale", "Scale β", 1, slider=(0.1, 10), log=True),
            }
        case "chi-square-logs":
            return {"df": count(page, "df", "df / 2", 6, unit=2)}
        case "beta":
            return {"a": count(page, "a", "a", 2), "b": count(page, "b", "b", 5)}
        case "chi-square":
            return {"df": count(page, "df", "df", 3)}
        case "student-t":
            return {
                "df": count(page, "df", "df", 5),
                "mistake": mistake(page, "no-root", "W is inverse-gamma"),
            }
        case "binomial":
            return {
                "trials": page.whole("trials", "Trials", 10, slider=(1, 100)),
                "p": page.number("p", "p", 0.6, slider=(0, 1)),
                "mistake": mistake(page, "library-call", "Call the library"),
            }
        case "mixture":
            return {"target": page.density("target", "Target f", MIXTURE, place="setup")}
        case "multivariate-normal":
            return {"covariance": covariance(page), "mean": page.text("mean", "Mean μ", "0")}
    return {"rate": page.number("rate", "λ", 4, slider=(0.1, 1000), log=True)}


def build(page: Page) -> None:
    recipe = page.choice("recipe", "Recipe", RECIPES, place="main")
    chosen = parameters(page, recipe)
    n, seed = page.draws(2000, "n"), page.seed()
    run = page.run(samplers.transformation, recipe=recipe, n=n, seed=seed, **chosen)
    if recipe == "multivariate-normal":
        across, up = cholesky_scene.windows(run)
        page.show(cholesky_scene.scene(run, page.window(across), page.window(up, "y")))
    else:
        page.show(transformations.scene(run, page.window(transformations.window(run))))
