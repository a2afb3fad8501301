"""A run of each public sampler, so that a test of them all takes in a new one by itself."""

import doctest
import inspect
from functools import cache
from typing import get_type_hints

import samplers

SAMPLERS = [
    name
    for name in samplers.__all__
    if inspect.isfunction(function := getattr(samplers, name))
    and inspect.isclass(returned := get_type_hints(function).get("return"))
    and issubclass(returned, samplers.Run)
]


@cache
def run_of(name):
    """The first that the example in its docstring makes."""
    sampler, made = getattr(samplers, name), []

    def recording(*args, **kwargs):
        made.append(sampler(*args, **kwargs))
        return made[-1]

    scope = sampler.__globals__ | {name: recording}
    for example in doctest.DocTestParser().get_examples(sampler.__doc__):
        exec(example.source, scope)  # noqa: S102 - it is our own docstring
        if made:
            return made[0]
    raise AssertionError(f"The docstring of {name} has no example that calls it.")
