"""The controls of the recipes: counts, common mistakes, and a covariance matrix."""

import math
from collections.abc import Mapping
from functools import partial

import samplers
from samplerlab.frame.controls import Controls, read_number
from samplerlab.frame.form import Place
from samplerlab.frame.settings import as_text
from samplers.core import Floats, InputError, checks
from samplers.direct import matrix_text, read_covariance

#: The sliders of a 2 by 2 covariance matrix, and the cell that each one moves.
_CELLS = {"covariance.12": (0, 1), "covariance.11": (0, 0), "covariance.22": (1, 1)}
_CELL_HELP = {
    (0, 1): "The covariance of the first two coordinates: how strongly they rise together.",
    (0, 0): "The variance of the first coordinate.",
    (1, 1): "The variance of the second coordinate.",
}
#: The sliders stop where the draws would take more ingredients, or have more coordinates.
_MOST_INGREDIENTS, _MOST_COORDINATES = 100_000_000, 10_000_000


def count(page: Controls, name: str, label: str, default: int, help: str, unit: int = 1) -> float:
    """The slider counts whole `unit`s. For any other number the sampler says what to use."""
    slider = name if unit == 1 else f"{name}.units"
    if unit != 1 and (moved := page.settings.take(slider)) is not None:
        try:
            page.settings.change({name: as_text(unit * read_number(name, moved))})
        except InputError:
            page.settings.change({name: moved})
    text = page.read(name, label, default)
    value: float | None = page.checked(name, lambda: checks.real(name, read_number(name, text)))
    if value and value % unit and "recipe" in page.settings.changed:  # left by the last recipe
        value = unit * math.ceil(value / unit)
        page.settings.change({name: as_text(value)})
    units, shown = (None, text) if value is None else (value / unit, as_text(value / unit))
    page.slider(slider, label, units, shown, (1, 20), integer=True, help=help)
    page.phrases |= {} if unit == 1 else {slider: f"{name} = {text}"}
    return default if value is None else int(value) if value % 1 == 0 and value < 1e15 else value


def mistake(page: Controls, key: str, label: str) -> str:
    left_over = page.settings.read("mistake", "none") not in ("none", key)
    if left_over and "recipe" in page.settings.changed:
        page.settings.change({"mistake": "none"})
    help = "Put a typical bug into the recipe, to see what it does to the draws."
    options = {"none": "None", key: label}
    return page.choice("mistake", "Make a common mistake", options, help=help, phrase="Mistake: {}")


def within_time(page: Controls, chosen: Mapping[str, object], n: int) -> None:
    """The work is n times the terms of one draw."""
    if isinstance(text := chosen.get("covariance"), str) and not page.problems:
        page.limit("n", high=_MOST_COORDINATES / len(read_covariance(text)))
    counts = (chosen.get(name) for name in ("shape", "df", "a", "b", "trials", "rate"))
    terms = sum(count for count in counts if isinstance(count, int | float))
    page.limit("n", high=_MOST_INGREDIENTS / max(1, terms))
    page.limit("rate", high=_MOST_INGREDIENTS / n)


def covariance(page: Controls, default: str = "4, 2; 2, 3") -> str:
    """The matrix as text. Sliders rewrite the cells of its first two dimensions."""
    _write_moved_cells(page, page.settings.read("covariance", default))
    help = (
        "Variances on the diagonal, and covariances off it. Put semicolons between the rows. It "
        "may have any size from 2 by 2, and the first two coordinates are drawn."
    )
    text = page.text("covariance", "Covariance Σ", default, help=help, place="problem")
    page.unsaid |= set(_CELLS)
    try:
        matrix = read_covariance(text)
        if len(matrix) < 2:
            raise checks.bad_setting("covariance", 'at least 2 by 2, such as "4, 2; 2, 3"', text)
    except InputError as error:
        page.complain(error, "covariance")
        return text
    for name, (i, j) in _CELLS.items():
        reach = float(f"{0.99 * math.sqrt(abs(matrix[0, 0] * matrix[1, 1])):.3g}")
        decade = 10.0 ** round(math.log10(abs(matrix[1 - i, 1 - i]) or 1))
        span = (decade / 10, decade * 10) if i == j else (-reach, reach)
        place: Place = "setup" if i == j else "main"
        label, value = f"Σ{'₁₂'[i]}{'₁₂'[j]}", matrix[i, j]
        help = _CELL_HELP[i, j]
        page.slider(name, label, value, f"{value:.10g}", span, log=i == j, help=help, place=place)
        page.narrow(name, partial(_check_cell, matrix, i, j))
    return text


def _check_cell(matrix: Floats, i: int, j: int, value: float) -> None:
    moved = matrix.copy()
    moved[i, j] = moved[j, i] = value
    samplers.transformation("multivariate-normal", n=1, seed=1, covariance=moved)


def _write_moved_cells(page: Controls, text: str) -> None:
    moved = {cell: page.settings.take(name) for name, cell in _CELLS.items()}
    if all(typed is None for typed in moved.values()):
        return
    try:
        cells = [row.split(", ") for row in matrix_text(read_covariance(text)).split("; ")]
    except InputError:  # A text that was typed since then is wrong, and has its own message.
        return
    for (i, j), typed in moved.items():
        if typed is not None and len(cells) > 1:
            cells[i][j] = cells[j][i] = typed
    page.settings.change({"covariance": "; ".join(", ".join(row) for row in cells)})
