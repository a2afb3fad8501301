"""A handle, moved to any place on its grip, gives a setting that puts the handle there."""

import numpy as np
import pytest


def handles(opened):
    return {handle.setting: handle for panel in opened.scene.panels for handle in panel.handles}


@pytest.mark.parametrize(
    ("route", "link", "settings"),
    [
        ("accept_reject", {"example": "beta24-box"}, "M proposal.low proposal.high"),
        ("accept_reject", {"example": "beta-beta"}, "M proposal.a proposal.b"),
        ("accept_reject", {"example": "binomial-geometric"}, "M proposal.p"),
        ("accept_reject", {"example": "von-mises"}, "M"),
        ("squeezed_rejection", {"target": "Beta(2, 4)"}, "M"),
        ("importance_sampling", {"example": "normal-tail-exp"}, "proposal.rate h"),
        ("importance_sampling", {"example": "normal-tail-exp", "view": "weights"}, "h"),
        ("importance_sampling", {"h": "x < c"}, "proposal.mean proposal.sd h.c"),
        ("metropolis_hastings", {"target": "Normal(0, 1)", "n": 100}, "delta start"),
        ("metropolis_hastings", {"walk": "normal", "n": 100}, "delta start"),
    ],
)
def test_a_handle_follows_the_hand(open_page, route, link, settings):
    found = handles(open_page(route, **link))
    assert set(found) == set(settings.split())
    for setting, handle in found.items():
        grip, axis = (handle.across, "x") if handle.across else (handle.up, "y")
        now, span = getattr(handle, axis), np.ptp(grip.places)
        place = now + 0.02 * span * (1 if now < grip.places[-1] - 0.02 * span else -1)
        value = repr(float(np.interp(place, grip.places, grip.values)))
        moved = open_page(route, **link, **{setting: (handle.text or "{x}").replace("{x}", value)})
        assert getattr(handles(moved)[setting], axis) == pytest.approx(place, abs=0.004 * span)
