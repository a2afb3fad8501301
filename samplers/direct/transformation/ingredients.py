"""The uniforms, exponentials and normals that recipes are made from."""

import numpy as np

from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats, Progress
from samplers.direct.box_muller.sampler import normal_pairs

#: The record keeps the ingredients of the first draws, up to about this many numbers.
_RECORDED = 1_000_000


class Ingredients:
    """Each call gives one more ingredient for all n draws.

    The k-th ingredient has a stream of its own, so a draw keeps its first ingredients when a
    recipe takes more of them, or when n is raised.
    """

    def __init__(self, n: int, most: int, seed: Seed, progress: Progress | None) -> None:
        self.n = n
        self._streams = streams(seed, most)
        self._rows = min(n, _RECORDED // most)
        self._columns: list[Floats] = []
        self._progress = progress

    @property
    def stream(self) -> np.random.Generator:
        """That of the next ingredient."""
        return self._streams[len(self._columns)]

    def uniform(self) -> Floats:
        return self._noted(open_uniforms(self.stream, self.n))

    def exponential(self) -> Floats:
        """Of rate 1, as −ln u."""
        u = open_uniforms(self.stream, self.n)
        return self._noted(np.negative(np.log(u, out=u), out=u))

    def normal(self) -> Floats:
        """Standard, by Box–Muller. Each pair serves two draws."""
        u, v = self.stream.random(((self.n + 1) // 2, 2)).T
        return self._noted(normal_pairs(u, v).ravel()[: self.n])

    def record(self) -> Floats:
        """A row for each of the first draws, and a column for each ingredient."""
        return np.column_stack(self._columns) if self._columns else np.empty((self._rows, 0))

    def _noted(self, values: Floats) -> Floats:
        self._columns.append(values[: self._rows].copy())
        if self._progress:
            self._progress(len(self._columns) / len(self._streams))
        return values
