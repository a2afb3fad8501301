"""Evaluating a simplified tree on arrays.

Each operation runs as plain NumPy. Only one that overflows or underflows is redone in
extended range, as is whatever then uses its result.
"""

import operator
from collections.abc import Callable, Sequence
from functools import partial, reduce
from typing import Any

import numpy as np

from samplers.core.runs import Floats
from samplers.formula.forms import extended_range
from samplers.formula.forms.extended_range import Extended, extend, rounded
from samplers.formula.tree import (
    Call,
    Comparison,
    Logic,
    Node,
    Number,
    Piecewise,
    Power,
    Product,
    Quotient,
    Sum,
    Symbol,
    children,
)
from samplers.formula.vocabulary.primitives import LOG_SUM, PRIMITIVES

COMPARISONS = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "==": operator.eq,
    "!=": operator.ne,
}

#: Points evaluated at a time, so that intermediate arrays stay in the processor's cache.
_BLOCK = 16_384

Step = Callable[[Sequence[Any]], Any]


def array_form(tree: Node, variables: tuple[str, ...]) -> Callable[..., Floats]:
    """A function from one array for each variable to the tree's values."""
    step = _step(tree, variables)

    def evaluate(*arrays: Any) -> Floats:
        if len(arrays) != len(variables):
            raise TypeError(f"expected values of {', '.join(variables)}, got {len(arrays)} arrays")
        points = [np.asarray(array, dtype=float) for array in arrays]
        if len(points) > 1:
            points = list(np.broadcast_arrays(*points))
        shape = points[0].shape if points else ()
        points = [array.ravel() for array in points]
        result = np.empty(points[0].size if points else 1)
        with _watching():
            for start in range(0, result.size, _BLOCK):
                block = slice(start, start + _BLOCK)
                result[block] = rounded(step([array[block] for array in points]))
        return result.reshape(shape)

    return evaluate


def constant(tree: Node) -> Extended:
    """The value of a tree without letters."""
    with _watching():
        result = _step(tree, ())(())
    with np.errstate(all="ignore"):
        return Extended(*map(float, extend(result)))


def _watching() -> np.errstate:
    return np.errstate(over="raise", under="raise", divide="ignore", invalid="ignore")


def _either(plain: Callable[..., Any], careful: Callable[..., Any], *operands: Any) -> Any:
    if Extended not in map(type, operands):
        try:
            return plain(*operands)
        except FloatingPointError:
            pass
    with np.errstate(all="ignore"):
        return careful(*map(extend, operands))


def _step(node: Node, variables: tuple[str, ...]) -> Step:
    if isinstance(node, Number):
        value = np.float64(node.value)
        return lambda _: value
    if isinstance(node, Symbol):
        return operator.itemgetter(variables.index(node.name))
    steps = [_step(child, variables) for child in children(node)]
    operation = _operation(node)
    if isinstance(node, Sum | Product):
        return lambda points: reduce(operation, (step(points) for step in steps))
    return lambda points: operation(*[step(points) for step in steps])


def _operation(node: Node) -> Callable[..., Any]:
    match node:
        case Sum():
            return partial(_either, operator.add, extended_range.add)
        case Product():
            return partial(_either, operator.mul, extended_range.multiply)
        case Quotient():
            return partial(_either, _divide, extended_range.divide)
        case Power(_, Number(2)):
            return partial(_either, lambda a, _: a * a, extended_range.power)
        case Power(_, Number(3)):
            return partial(_either, lambda a, _: a * a * a, extended_range.power)
        case Power(_, Number(4)):
            return partial(_either, lambda a, _: np.square(a * a), extended_range.power)
        case Power(_, Number(0.5)):
            return partial(_either, lambda a, _: np.sqrt(a), extended_range.power)
        case Power():
            return partial(_either, _power, extended_range.power)
        case Comparison(name):
            holds = COMPARISONS[name]
            return partial(
                _either,
                lambda a, b: holds(a, b) * 1.0,
                lambda a, b: holds(extended_range.order(a, b), 0) * 1.0,
            )
        case Logic("not"):
            return lambda operand: 1.0 - operand
        case Logic(name):
            return lambda *operands: reduce(np.minimum if name == "and" else np.maximum, operands)
        case Piecewise():
            return partial(_either, _select, _select_extended)
        case Call(name) if name == LOG_SUM:
            return _log_sum
        case Call(name):
            return partial(_either, _primitive(name), partial(extended_range.apply, name))
    raise TypeError(f"{type(node).__name__} is not part of a simplified tree")


def _divide(a: Any, b: Any) -> Any:
    return a / (b + 0.0) if np.ndim(b) else a / (b or 0.0)  # Zero has no sign: 1/0 is +inf.


def _power(a: Any, b: Any) -> Any:
    result = np.power(a, b)
    if not np.isfinite(result).all():
        with np.errstate(all="ignore"):
            result = np.where((a < 0) & (b % 1 > 0), np.nan, result)
            return np.where(a == 0, np.abs(result), result)
    return result


def _primitive(name: str) -> Callable[..., Any]:
    function = PRIMITIVES[name]
    if isinstance(function.array, np.ufunc) and function.array is getattr(np, name, None):
        return function.array

    def unwatched(*arguments: Any) -> Any:
        # SciPy does not signal overflow, so its results are looked at.
        with np.errstate(all="ignore"):
            result = function.array(*arguments)
        if function.log is not None and not extended_range.in_range(result).all():
            raise FloatingPointError
        return result

    return unwatched


def _select(*parts: Any) -> Any:
    result = parts[-1]
    for i in range(len(parts) - 3, -1, -2):
        result = np.where(parts[i] != 0, parts[i + 1], result)
    return result


def _select_extended(*parts: Extended) -> Extended:
    return extended_range.choose([part.value != 0 for part in parts[:-1:2]], parts[1::2], parts[-1])


def _log_sum(*terms: Any) -> Any:
    logs = [rounded(term) for term in terms]
    with np.errstate(all="ignore"):
        if len(logs) == 2:
            low, top = np.minimum(*logs), np.maximum(*logs)
            # The gap between equal infinities is NaN, which fmin turns into 0.
            total = top + np.log1p(np.exp(np.fmin(low - top, 0.0)))
            if not (lost := (top == 0) & (low < -690)).any():
                return total
            # log(1 + exp(low)) is exp(low) here, which no float can hold.
            _, sign, log = extend(total)
            return Extended(total, np.where(lost, low > -np.inf, sign), np.where(lost, low, log))
        top = reduce(np.maximum, logs)
        shift = np.where(np.isfinite(top), top, 0.0)
        return shift + np.log(sum(np.exp(log - shift) for log in logs))
