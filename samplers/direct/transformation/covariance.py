"""Reading the mean and covariance of a multivariate normal, and factoring the covariance."""

import re

import numpy as np

from samplers.core import checks
from samplers.core.findings import Fix, InputError
from samplers.core.runs import Floats
from samplers.densities.notation import number_words
from samplers.formula import parse_number

MAX_DIMENSION = 2000
_LONGEST_TEXT = 2000
#: A correlation matrix with an eigenvalue this near 0 is singular but for rounding.
_SINGULAR = 1e-14


def read_array(name: str, value: object, wanted: str) -> Floats:
    """An array of finite numbers, from nested lists or from text such as "4, 2; 2, 3"."""
    try:
        if isinstance(value, str):
            checks.within_budget(f"The length of {name}", len(value), _LONGEST_TEXT, argument=name)
            rows = re.split(r"\]\s*,?\s*\[|[;\n]", value.strip().strip("[ ;]"))
            cells = [row.split("," if "," in row else None) for row in rows]
            array = np.array([[parse_number(cell) for cell in row] for row in cells])
        else:
            array = np.asarray(value)
    except ValueError as error:  # A mistake in a number, or rows of unequal length.
        if isinstance(error, InputError) and error.code == "too-large":
            raise
        raise checks.bad_setting(name, wanted, value) from error
    if array.dtype.kind not in "iuf" or not array.size or not np.all(np.abs(array) <= 1e100):
        raise checks.bad_setting(name, f"{wanted}, each at most 1e100 in size", value)
    return array.astype(float)


def matrix_text(matrix: Floats) -> str:
    """Text that `read_covariance` reads back, to ten digits."""
    return "; ".join(", ".join(map(number_words, row)) for row in matrix.tolist())


def read_covariance(value: object) -> Floats:
    wanted = 'a square table of numbers, such as "4, 2; 2, 3"'
    matrix = np.atleast_2d(read_array("covariance", value, wanted))
    if matrix.shape != (len(matrix), len(matrix)):
        raise checks.bad_setting("covariance", wanted, value)
    checks.within_budget("The dimension", len(matrix), MAX_DIMENSION, argument="covariance")
    return matrix


def read_mean(value: object, dimension: int) -> Floats:
    """One number stands for all coordinates."""
    wanted = f"one number, or {dimension} to match the covariance"
    mean = read_array("mean", value, wanted).ravel()
    if mean.size not in (1, dimension):
        raise checks.bad_setting("mean", wanted, value)
    return np.broadcast_to(mean, dimension).copy()


def cholesky(covariance: Floats) -> Floats:
    """The lower triangular L with L·Lᵀ = covariance. Its checks do not depend on the units."""
    variances = np.diag(covariance)
    if variances.min() <= 0:
        raise _refusal(
            f"Variance {np.argmin(variances) + 1}, on the diagonal, is {variances.min():g}. "
            "Make it above 0, or leave out a coordinate that never varies."
        )
    sd = np.sqrt(variances)
    with np.errstate(over="ignore"):
        correlation = np.clip(covariance / sd / sd[:, None], -1e100, 1e100)
    skew = np.abs(correlation - correlation.T)
    if skew.max() > 1e-9:
        i, j = np.unravel_index(np.argmax(skew), skew.shape)
        raise _refusal(
            f"A covariance is symmetric, but row {i + 1}, column {j + 1} is {covariance[i, j]:g} "
            f"and row {j + 1}, column {i + 1} is {covariance[j, i]:g}. Make them equal.",
            _fix("Average the two", (covariance + covariance.T) / 2),
        )
    try:
        factor = np.linalg.cholesky(correlation)
    except np.linalg.LinAlgError:
        raise _not_definite(covariance, correlation) from None
    if np.diag(factor).min() ** 2 < _SINGULAR:
        raise _not_definite(covariance, correlation)
    return sd[:, None] * factor


def _not_definite(covariance: Floats, correlation: Floats) -> InputError:
    least = float(np.linalg.eigvalsh(correlation)[0])
    if least > -_SINGULAR * len(covariance):
        message = (
            "The covariance is singular, so it is not positive definite: one coordinate is a "
            "combination of the others. Draw those alone and compute it from them, or use the "
            "eigendecomposition, L = Q·√Λ, instead of Cholesky."
        )
    else:
        message = (
            "The covariance is not positive definite: some combination of the coordinates would "
            "have a negative variance, so no law has it. Use weaker covariances; in two "
            "dimensions |Σ₁₂| must be below √(Σ₁₁·Σ₂₂)."
        )
    weaker = covariance * 0.9 / (1 - least)
    np.fill_diagonal(weaker, np.diag(covariance))
    return _refusal(message, _fix("Weaken the covariances", weaker))


def _fix(label: str, covariance: Floats) -> Fix | None:
    """None if the matrix would not fit in a link."""
    return Fix(label, {"covariance": matrix_text(covariance)}) if len(covariance) <= 8 else None


def _refusal(message: str, fix: Fix | None = None) -> InputError:
    return InputError("not-positive-definite", message, argument="covariance", fix=fix)
