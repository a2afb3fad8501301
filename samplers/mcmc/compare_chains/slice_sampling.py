"""Slice sampling, one axis at a time, by stepping out and shrinking (Neal, 2003)."""

import math
from collections.abc import Iterator

from samplers.densities.plane.surface import Point, Surface
from samplers.mcmc.plane.chain import Move, Noise

MAX_WIDTHS = 50
MAX_SHRINKS = 200


def slice_sampling(target: Surface, q: Point, noise: Noise, width: float) -> Iterator[Move]:
    """Draw a height under f(q), then a uniform point of the line on which f is above it.

    `trail` is the corner between the two axes' moves, and `detail` the ends of the two brackets.
    """
    log_f = target.log_at(q)
    while True:
        trail, brackets, evaluations = [q], [], 0
        for direction in (width + 0j, width * 1j):
            height = log_f + math.log(noise.coin())

            # Step out. Splitting the allowance at random keeps the move reversible.
            low = -noise.uniform()
            high = low + 1
            left = int(MAX_WIDTHS * noise.uniform())
            for _ in range(left):
                evaluations += 1
                if target.log_at(q + low * direction) <= height:
                    break
                low -= 1
            for _ in range(MAX_WIDTHS - 1 - left):
                evaluations += 1
                if target.log_at(q + high * direction) <= height:
                    break
                high += 1
            brackets += [q + low * direction, q + high * direction]

            # Shrink towards q, which is always in the slice.
            for _ in range(MAX_SHRINKS):
                t = low + (high - low) * noise.uniform()
                log_f_there = target.log_at(q + t * direction)
                evaluations += 1
                if log_f_there >= height:
                    q, log_f = q + t * direction, log_f_there
                    break
                low, high = (t, high) if t < 0 else (low, t)
            trail.append(q)
        yield Move(q, q, evaluations=evaluations, step_size=width, trail=trail, detail=brackets)
