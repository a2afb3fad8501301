"""Transformations."""

import math
from functools import partial

import samplers
from samplerlab.frame import method_page
from samplerlab.frame.controls import read_number
from samplerlab.frame.page import Page
from samplerlab.frame.settings import as_text
from samplerlab.methods.transformations import cholesky_scene as transformations_cholesky
from samplerlab.methods.transformations import scene as transformations
from samplers.core import InputError, checks
from samplers.direct import matrix_text, read_covariance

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


def count(page: Page, name: str, label: str, default: int, unit: int = 1) -> float:
    """The slider counts whole `unit`s. For any other number the sampler says what to use."""
    text, value = page.read(name, label, default), None
    try:
        value = checks.real(name, read_number(name, text))
    except InputError as error:
        page.complain(error, name)
    if value and value % unit and "recipe" in page.settings.changed:  # left by the last recipe
        value = unit * math.ceil(value / unit)
        page.settings.change({name: value})

    def in_units(typed: str) -> dict[str, object]:
        try:
            return {name: unit * read_number(name, typed)}
        except InputError:
            return {name: typed}

    units, shown = (None, text) if value is None else (value / unit, as_text(value / unit))
    with page.places["main"]:
        page.slider(name, label, units, shown, (1, 20), integer=True, changes=in_units)
    return default if value is None else int(value) if value % 1 == 0 and value < 1e15 else value


def mistake(page: Page, key: str, label: str) -> str:
    left_over = page.settings.read("mistake", "none") not in ("none", key)
    if left_over and "recipe" in page.settings.changed:
        page.settings.change({"mistake": "none"})
    return page.choice("mistake", "Make a common mistake", {"none": "None", key: label})


def covariance(page: Page) -> str:
    """The matrix as text. In two dimensions, sliders rewrite it."""
    help = "Rows with semicolons between them. Any dimension from 2: the first two are drawn."
    text = page.text("covariance", "Covariance Σ", "4, 2; 2, 3", help=help)
    try:
        matrix = read_covariance(text)
        if len(matrix) < 2:
            raise checks.bad_setting("covariance", 'at least 2 by 2, such as "4, 2; 2, 3"', text)
    except InputError as error:
        page.complain(error, "covariance")
        return text

    def rewritten(i: int, j: int, typed: str) -> dict[str, str]:
        try:  # Another slider may just have changed it.
            current = read_covariance(page.settings.read("covariance", text))
        except InputError:
            current = matrix
        current = current if current.shape == matrix.shape else matrix
        cells = [row.split(", ") for row in matrix_text(current).split("; ")]
        cells[i][j] = cells[j][i] = typed
        return {"covariance": "; ".join(", ".join(row) for row in cells)}

    reach = float(f"{0.99 * math.sqrt(abs(matrix[0, 0] * matrix[1, 1])):.3g}")
    with page.places["main"]:
        slide = partial(rewritten, 0, 1)
        page.slider(
            "covariance.12",
            "Σ₁₂",
            matrix[0, 1],
            f"{matrix[0, 1]:.10g}",
            (-reach, reach),
            changes=slide,
        )
    with page.places["setup"]:
        for i, label in enumerate(("Σ₁₁", "Σ₂₂")):
            decade = 10.0 ** round(math.log10(abs(matrix[1 - i, 1 - i]) or 1))
            span, slide = (decade / 10, decade * 10), partial(rewritten, i, i)
            page.slider(
                f"covariance.{i}",
                label,
                matrix[i, i],
                f"{matrix[i, i]:.10g}",
                span,
                log=True,
                changes=slide,
            )
    return text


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
            return {"target": page.density("target", "Target f", MIXTURE)}
        case "multivariate-normal":
            return {"covariance": covariance(page), "mean": page.text("mean", "Mean μ", "0")}
    return {"rate": page.number("rate", "λ", 4, slider=(0.1, 1000), log=True)}


with method_page("transformations", why=WHY) as page:
    recipe = page.choice("recipe", "Recipe", RECIPES, place="main")
    chosen = parameters(page, recipe)
    n, seed = page.draws(2000, "n"), page.seed()
    run = page.run(samplers.transformation, recipe=recipe, n=n, seed=seed, **chosen)
    if recipe == "multivariate-normal":
        across, up = transformations_cholesky.windows(run)
        page.show(transformations_cholesky.scene(run, page.window(across), page.window(up, "y")))
    else:
        page.show(transformations.scene(run, page.window(transformations.window(run))))
