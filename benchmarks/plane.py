"""Each example of the four pages on chains in two or more dimensions, recomputed from nothing."""

from collections.abc import Callable
from functools import partial
from typing import Any

import samplers
from benchmarks.timing import Result, best_times
from samplerlab.examples import Example, examples_of
from samplerlab.methods.compare_chains import scene as compare_chains
from samplerlab.methods.gibbs import scene as gibbs
from samplerlab.methods.hamiltonian import scene as hamiltonian
from samplerlab.methods.high_dimensions import scene as high_dimensions
from samplerlab.scene.packing import pack
from samplers.core import forget_all
from samplers.formula import parse_number

LIMIT = 0.3
SCENES: dict[str, Any] = {
    "gibbs": gibbs,
    "hamiltonian": hamiltonian,
    "compare_chains": compare_chains,
    "high_dimensions": high_dimensions,
}


def recompute(route: str, example: Example) -> bytes:
    """The truth, the run, the scene and its bytes: the work of moving a slider of the target."""
    forget_all()
    arguments: dict[str, Any] = dict(example.settings)
    view = arguments.pop("view", next(iter(SCENES[route].VIEWS)))
    for name in ("step_size", "path_length"):
        if name in arguments:
            arguments[name] = parse_number(str(arguments[name]))
    if "start" in arguments:
        arguments["start"] = tuple(map(float, arguments["start"].split(",")))
    run = getattr(samplers, route)(**{"seed": 1} | arguments)
    window = [run.target.window] if "target" in arguments else []
    return pack(SCENES[route].scene(run, *window, view))


def measure() -> list[Result]:
    results = []
    for route in SCENES:
        examples = examples_of(route)
        jobs: list[Callable[[], object]] = [partial(recompute, route, e) for e in examples.values()]
        times = dict(zip(examples, best_times(*jobs, repeats=3), strict=True))
        first, slowest = next(iter(times)), max(times, key=times.__getitem__)
        for kind, name in (("opening", first), ("slowest", slowest)):
            label = f"/{route}, {kind} example ({name}), recomputed"
            took = f"{1000 * times[name]:.0f} ms"
            results.append(Result(label, took, "", "", "≤ 300 ms", times[name] <= LIMIT))
    return results
