"""The law of the radius of two independent standard normals."""

import math


def radius_holding(share: float) -> float:
    """The radius of the circle that holds this share of the pairs. Half its square is Exp(1)."""
    return math.sqrt(-2 * math.log1p(-share))
