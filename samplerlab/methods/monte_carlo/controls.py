"""Monte Carlo integrals: h in one variable or two, its range, and the ways to less variance."""

from collections.abc import Mapping, Sequence

import numpy as np

from samplerlab.frame.density_controls import TypedBox
from samplerlab.frame.page import Page
from samplerlab.frame.phrases import equation
from samplers.core import InputError
from samplers.densities import AXES, Density
from samplers.estimation import most_strata, read_problem, uses_y
from samplers.formula import Formula, independence_note, parse

#: The sampler's arguments for where x lies: a `target`, or an `interval` and a `y_interval`.
Where = Mapping[str, Density | str]

PRECISION_HELP = (
    "How close you want the estimate to be, 95 times in 100. The page says what n that takes."
)
#: The sliders stop where the repeats would make more draws than this.
MOST_REPEATED_DRAWS = 10_000_000
_ALL_OVER = np.linspace(1e-13, 1 - 1e-13, 65)
_H_HELP = (
    "What to integrate or average: a formula in x, or in x and y for a rectangle. A condition such "
    "as `(x^2 + y^2 < 1)` is 1 where it holds and 0 elsewhere. Any other letter gets a slider."
)
_SIDE_HELP = "The two ends, with a comma between, such as `0, pi`."
_CONTROL_HELP = (
    "A control variate: a simpler function that rises and falls with h, such as `x`. Its exact "
    "mean shows how far the draws are off, and the estimate is corrected by that."
)


def function(page: Page, default: str, *, integral: bool) -> Formula:
    """The setting `h`. In an integral its y is a variable, unless `h.y` gives it a value."""
    box = TypedBox(page, "h", "Function h", default, _H_HELP)
    given = [letter for letter in "yY" if page.is_set(f"h.{letter}")]
    plane = integral and uses_y(box.text, given, alone=page.is_set("y_interval"))
    return _read(box, AXES if plane else AXES[:1], {}) or parse(default)


def sides(page: Page, h: Formula) -> dict[str, str]:
    """The settings `interval` and, for two variables, `y_interval`."""
    if len(h.variables) == 1:
        ends = page.text("interval", "Interval a, b", "0, 1", help=_SIDE_HELP, place="problem")
        page.phrases["interval"] = f"over {_bracketed(ends)}"
        return {"interval": ends}
    across = page.text("interval", "x from, to", "0, 1", help=_SIDE_HELP, place="problem")
    up = page.text(
        "y_interval", "y from, to", placeholder="the same as x", help=_SIDE_HELP, place="problem"
    ).strip()
    page.phrases["interval"] = f"over {_bracketed(across)} × {_bracketed(up or across)}"
    page.unsaid.add("y_interval")
    return {"interval": across} | (
        {"y_interval": up or across} if page.is_set("y_interval") else {}
    )


def _bracketed(ends: str) -> str:
    text = " ".join(ends.split())[:40]
    return text if text.startswith(("(", "[")) else f"({text})"


def keep_defined(page: Page, name: str, function: Formula, where: Where) -> None:
    """Stop the sliders of a function, and of the law of X, where it would have no usable value."""

    def check(target: Density | None, **typed: Formula) -> None:
        h = typed[name]
        if target is None:
            sides = where["interval"], where.get("y_interval")
            read_problem(h.text, h.given, None, *sides).require_values()
        else:
            check_expectation(h, target)

    page.require(check, target=where.get("target"), **{name: function})


def check_expectation(h: Formula, target: Density) -> None:
    """The sampler's own check takes integrals. An h of plain size all over the law is spared it."""
    if not 1e-30 < np.abs(h.values(target.ppf(_ALL_OVER))).max() < 1e30:
        read_problem(h.text, h.given, target, None, None).require_values()


def control(page: Page, h: Formula, where: Where) -> dict[str, object]:
    """The setting `control`. A letter that it shares with h follows the slider of h."""
    box = TypedBox(page, "control", "Control g", "", _CONTROL_HELP, "setup")
    box.box.placeholder = "none, or such as: x"
    g = _read(box, h.variables, h.parameters) if box.text.strip() else None
    if g is None:
        return {}
    keep_defined(page, "control", g, where)
    page.phrases["control"] = equation("control", g.text)
    own = {name: value for name, value in g.given.items() if name not in h.parameters}
    return {"control": g.text} | ({"control_parameters": own} if own else {})


def strata(page: Page, h: Formula) -> dict[str, object]:
    """The setting `strata`. One stratum is plain Monte Carlo."""
    plane = len(h.variables) == 2
    parts = "Cut each side into this many parts" if plane else "Cut x into equally likely parts"
    count = page.whole(
        "strata",
        "Strata a side" if plane else "Strata",
        1,
        slider=(1, 20 if plane else 100),
        log=not plane,
        high=most_strata(len(h.variables)),
        help=f"{parts}, and draw equally often in each{' cell' * plane}. 1 leaves it to chance.",
    )
    page.phrases["strata"] = f"{' × '.join([str(count)] * len(h.variables))} strata"
    if count == 1:
        page.phrases["strata"] = "no strata"
        page.unsaid.add("strata")
    return {"strata": count} if count > 1 else {}


def _read(box: TypedBox, variables: Sequence[str], shared: Mapping[str, float]) -> Formula | None:
    try:
        formula = parse(box.text, variables)
        letters = formula.parameters
        own = box.letter_sliders({k: start for k, start in letters.items() if k not in shared})
        formula = formula.with_parameters(**own, **{k: shared[k] for k in letters if k in shared})
    except InputError as error:
        box.page.complain(error, box.name)
        return None
    box.vary(letters.keys() - shared.keys(), formula.with_parameters)
    # Leaving out one of two variables is no slip.
    idle = [independence_note([name]) for name in variables if len(variables) == 2]
    notes = [note for note in formula.notes if note not in idle]
    box.say(formula.latex, " ".join(notes))
    box.note(notes)
    return formula
