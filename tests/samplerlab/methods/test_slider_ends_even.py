"""The even pages of the catalog. The rest have a file of their own, for another test process."""

import pytest

from samplerlab.catalog import METHODS
from tests.samplerlab.slider_ends import sweep


@pytest.mark.parametrize("route", list(METHODS)[1::2])
def test_no_end_of_a_slider_or_handle_is_refused(route):
    assert sweep(route) == []
