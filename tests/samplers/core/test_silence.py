import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from scipy import stats

import samplers
from samplers.core.silence import silently


def warn(text, category=RuntimeWarning):
    warnings.warn(text, category, stacklevel=1)


def test_only_that_category_in_that_call_and_thread_is_ignored():
    def call():
        warn("ignored")
        warn("another category", UserWarning)
        with ThreadPoolExecutor(1) as pool:
            pool.submit(warn, "another thread").result()
        return 7

    with pytest.warns() as seen:  # noqa: PT031
        assert silently(RuntimeWarning, call) == 7
        warn("afterwards")
    assert [str(w.message) for w in seen] == ["another category", "another thread", "afterwards"]


def test_a_scipy_law_that_warns_is_read_in_silence(recwarn):
    class Noisy(stats.rv_continuous):
        def _pdf(self, x):
            warn("overflow")
            return 2 * x

    assert samplers.density(Noisy(a=0, b=1)).pdf(0.25) == pytest.approx(0.5)
    assert not recwarn.list
