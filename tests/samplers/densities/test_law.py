import numpy as np
from scipy import stats

from samplers import density


def test_a_large_array_goes_through_in_blocks_and_keeps_its_shape_and_values():
    sizes = []

    def f(x):
        sizes.append(np.size(x))
        return np.exp(-x * x / 2)

    law, x = density(f), np.linspace(-5, 5, 300_003).reshape(3, -1)
    np.testing.assert_allclose(law.pdf(x), stats.norm.pdf(x), rtol=1e-9, strict=True)
    assert max(sizes) < x.size / 5
