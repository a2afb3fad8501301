"""Random numbers for tries that may have to be made again."""

from collections.abc import Iterator

import numpy as np

from samplers.core.randomness import Seed, open_uniforms, streams
from samplers.core.runs import Floats


class Lookahead:
    """Three uniforms for each try, which can be looked at before they are used up."""

    def __init__(self, seed: Seed) -> None:
        self._streams = streams(seed, 3)
        self._first = 0
        self._stock = [np.empty(0)] * 3

    def ahead(self, first: int, count: int) -> Iterator[Floats]:
        skip = first - self._first
        if skip + count > len(self._stock[0]):
            self._stock = [
                np.concatenate([stock[skip:], open_uniforms(rng, 8 * count)])
                for stock, rng in zip(self._stock, self._streams, strict=True)
            ]
            self._first, skip = first, 0
        return (stock[skip : skip + count] for stock in self._stock)
