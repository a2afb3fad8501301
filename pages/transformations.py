"""Transformations."""

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.transformations import cholesky_scene
from samplerlab.methods.transformations import scene as transformations
from samplerlab.methods.transformations.controls import count, covariance, mistake, within_time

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
            shape = count(page, "shape", "Shape k", 3, "How many exponentials are added up.")
            return {
                "shape": shape,
                "scale": page.number(
                    "scale",
                    "Scale β",
                    1,
                    slider=(0.1, 10),
                    log=True,
                    help="What the sum is multiplied by.",
                ),
            }
        case "chi-square-logs":
            return {
                "df": count(
                    page,
                    "df",
                    "df / 2",
                    6,
                    "How many exponentials are added up: half the degrees of freedom.",
                    unit=2,
                )
            }
        case "beta":
            return {
                "a": count(page, "a", "a", 2, "How many exponentials are in the numerator."),
                "b": count(page, "b", "b", 5, "How many more are in the denominator."),
            }
        case "chi-square":
            return {
                "df": count(
                    page, "df", "df", 3, "The degrees of freedom: how many squares are added up."
                )
            }
        case "student-t":
            return {
                "df": count(
                    page, "df", "df", 5, "The degrees of freedom. With few, the tails are heavy."
                ),
                "mistake": mistake(page, "no-root", "W is inverse-gamma"),
            }
        case "binomial":
            return {
                "trials": page.whole(
                    "trials",
                    "Trials",
                    10,
                    slider=(1, 100),
                    help="How many coins are tossed for one draw.",
                ),
                "p": page.number("p", "p", 0.6, slider=(0, 1), help="The chance of heads."),
                "mistake": mistake(page, "library-call", "Call the library"),
            }
        case "mixture":
            return {"target": page.density("target", "Target f", MIXTURE)}
        case "multivariate-normal":
            matrix = covariance(page)
            help = "The centre: a number for each coordinate, with commas between, or one for all."
            mean = page.text("mean", "Mean μ", "0", help=help, place="problem")
            return {"covariance": matrix, "mean": mean}
    help = "The mean number of arrivals in one unit of time."
    return {"rate": page.number("rate", "λ", 4, slider=(0.1, 1000), log=True, help=help)}


def build(page: Page) -> None:
    help = "The law to draw from, and the simpler draws that it is built of."
    recipe = page.choice("recipe", "Recipe", RECIPES, help=help, phrase="{}", place="problem")
    chosen = parameters(page, recipe)
    n, seed = page.draws(2000, "n"), page.seed()
    within_time(page, chosen, n)

    run = page.run(samplers.transformation, recipe=recipe, n=n, seed=seed, **chosen)
    if recipe == "multivariate-normal":
        across, up = cholesky_scene.windows(run)
        page.show(cholesky_scene.scene(run, page.window(across), page.window(up, "y")))
    else:
        page.show(transformations.scene(run, page.window(transformations.window(run))))
