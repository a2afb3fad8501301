"""Numbers as summaries and pages print them."""

import math
from numbers import Integral


class Printed(float):
    """A number to compute with, which a table prints as `text`."""

    text: str

    def __new__(cls, value: float, text: str) -> "Printed":
        number = super().__new__(cls, value)
        number.text = text
        return number

    def __reduce__(self) -> tuple[type, tuple[float, str]]:
        return Printed, (float(self), self.text)


def show(value: float, digits: int = 6, *, zeros: bool = False) -> str:
    """`value` to `digits` significant digits, with a true minus sign. `zeros` keeps 0.440 so."""
    if isinstance(value, Integral):
        text = f"{value:,}"
    elif math.isnan(value):
        text = "undefined"
    elif math.isinf(value):
        text = "∞" if value > 0 else "-∞"
    elif 10**digits <= abs(value) < 1e10:
        text = f"{value:,.0f}"
    else:
        mantissa, _, exponent = f"{value + 0.0:{'#' * zeros}.{digits}g}".partition("e")
        mantissa = mantissa.removesuffix(".")
        text = f"{mantissa}e{int(exponent)}" if exponent else mantissa
    return text.replace("-", "−")


def show_exp(log_value: float, digits: int = 6) -> str:
    """e to the `log_value`, also where that is beyond a float."""
    if abs(log_value) < 700 or not math.isfinite(log_value):
        return show(math.exp(log_value), digits)
    return f"exp({show(log_value, digits + 2)})"


def printed(value: float, digits: int = 6, *, zeros: bool = False) -> Printed:
    """`value` itself, which a table prints as `show` does."""
    return Printed(value, show(value, digits, zeros=zeros))


def printed_exp(log_value: float, digits: int = 6) -> Printed | str:
    """The same for `show_exp`. What is beyond a float can only be text."""
    text = show_exp(log_value, digits)
    return Printed(math.exp(log_value), text) if abs(log_value) < 700 else text


def digits_for(value: float, resolution: float, least: int = 3) -> int:
    """The significant digits that show `value` down to one digit past `resolution`."""
    if not (0 < abs(value) < math.inf and 0 < resolution < math.inf):
        return least
    needed = math.floor(math.log10(abs(value))) - math.floor(math.log10(resolution)) + 2
    return min(15, max(least, needed))


def show_interval(interval: tuple[float, float]) -> str:
    """Both ends, with enough digits to tell them apart."""
    low, high = interval
    digits = digits_for(max(abs(low), abs(high)), (high - low) / 10, least=4)
    return f"({show(low, digits)}, {show(high, digits)})"
