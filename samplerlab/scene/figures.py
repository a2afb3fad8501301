"""Notes that go under a table of figures."""

from samplers.densities import Fit


def fit_notes(fit: Fit | None, sound: bool) -> list[str]:
    """A word for the sound run that fails its test by chance."""
    if fit is None or not sound or fit.p_value >= 0.05:
        return []
    return ["The p-value is small, as it is in 1 of 20 sound runs. Try a new draw."]
