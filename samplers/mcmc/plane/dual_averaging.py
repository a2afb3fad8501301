"""Tuning a step size during warm-up (Hoffman and Gelman, 2014, section 3.2)."""

import math

GAMMA, T0, KAPPA = 0.05, 10.0, 0.75
_LOG_RANGE = 25.0


class StepSize:
    """A step size that steers the acceptance probability to `goal`, then stays fixed.

    After `warm_up` steps it freezes at a weighted average of the sizes tried, since a chain that
    kept adapting this way would not keep its target. With no warm-up it never moves.
    """

    def __init__(self, value: float, *, warm_up: int = 0, goal: float = 0.8) -> None:
        self.value, self.warm_up, self.goal = value, warm_up, goal
        self._anchor = math.log(10 * value)
        self._t = 0
        self._shortfall = self._log_average = 0.0

    def learn(self, probability: float) -> None:
        if self._t == self.warm_up:
            return
        self._t = t = self._t + 1
        self._shortfall += (self.goal - probability - self._shortfall) / (t + T0)
        shift = math.sqrt(t) / GAMMA * self._shortfall
        log_value = self._anchor - max(-_LOG_RANGE, min(shift, _LOG_RANGE))
        self._log_average += (log_value - self._log_average) * t**-KAPPA
        self.value = math.exp(log_value if t < self.warm_up else self._log_average)
