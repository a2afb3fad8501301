import numpy as np
import pytest

from samplers.core.caching import forget_all
from samplers.densities.plane.target import density_2d
from samplers.mcmc.plane.arguments import read_starts


@pytest.mark.skipif(np.finfo(np.longdouble).eps > 1e-18, reason="no extended precision here")
def test_default_starts_do_not_depend_on_the_last_bit_of_sinh(monkeypatch):
    """NumPy's sinh differs by that much between processors, and HMC magnifies it."""
    usual, sinh = read_starts(density_2d("Banana(0.51)"), None, 2), np.sinh

    def other_processor(t):
        return np.nextafter(sinh(t), 2 * sinh(t)) if np.asarray(t).dtype == float else sinh(t)

    monkeypatch.setattr(np, "sinh", other_processor)
    forget_all()
    try:
        assert read_starts(density_2d("Banana(0.51)"), None, 2) == usual
    finally:
        forget_all()
