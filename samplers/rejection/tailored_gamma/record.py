"""The record of a run of gamma draws with a shape below 1."""

import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy import special

from samplers.core import checks
from samplers.core.caching import cached_property
from samplers.core.error_bars import Estimate, share
from samplers.core.figures import rate_figure
from samplers.core.randomness import open_uniforms
from samplers.core.runs import Bools, Floats
from samplers.core.summary import Figure
from samplers.densities.base import Density
from samplers.densities.figures import fit_figure
from samplers.densities.fit_tests import Fit, goodness_of_fit
from samplers.densities.sources.dispatch import density
from samplers.rejection.record import Tries
from samplers.rejection.tailored_gamma import exact
from samplers.rejection.tailored_gamma.arguments import read_shape
from samplers.rejection.tailored_gamma.envelopes import ENVELOPES, GammaEnvelope, LiuMartinSyring


@dataclass(frozen=True, kw_only=True, eq=False)
class TailoredGammaRun(Tries):
    """Every proposal, as ln x, with its uniform and its fate."""

    shape: float
    method: str
    envelope: GammaEnvelope
    log_proposals: Floats
    uniforms: Floats
    _spare_seed: int

    @cached_property
    def target(self) -> Density:
        return density(f"Gamma({self.shape!r}, 1)")

    @cached_property
    def log_samples(self) -> Floats:
        return self.log_proposals[self.accepted]

    @cached_property
    def samples(self) -> Floats:
        """The draws rounded to doubles, which makes `exact_zero_share` of them 0."""
        return np.exp(self.log_samples)

    @property
    def exact_acceptance_rate(self) -> float:
        return self.envelope.acceptance_rate

    @property
    def exact_log_mean(self) -> float:
        """E ln X."""
        return float(special.digamma(self.shape))

    @property
    def log_mean(self) -> Estimate:
        """The mean of `log_samples`."""
        if not (draws := self.log_samples.size):
            return Estimate(None, self.exact_log_mean)
        error = exact.spread_of_log(self.shape) / math.sqrt(draws)
        return Estimate(float(self.log_samples.mean()), self.exact_log_mean, error)

    @cached_property
    def from_tail(self) -> Bools:
        """The proposals that came from the envelope's tail, and not from over the pole."""
        return self.log_proposals > math.log(self.envelope.cut)

    @property
    def pole_share(self) -> Estimate:
        """The share of proposals from over the pole."""
        return share(float(np.mean(~self.from_tail)), self.envelope.pole_share, self.accepted.size)

    @cached_property
    def accept_probability(self) -> Floats:
        return np.exp(self.envelope.log_ratio(self.log_proposals))

    def z_kernel(self, z: Floats) -> Floats:
        """The target in z = −α ln x, on the envelope's scale."""
        return np.exp(-z - np.exp(np.minimum(-z / self.shape, 700)))

    def z_envelope(self, z: Floats) -> Floats:
        return np.exp(self.envelope.log_height(-z / self.shape))

    def z_density(self, z: Floats) -> Floats:
        return np.asarray(self.z_kernel(z) / special.gamma(1 + self.shape))

    @property
    def exact_zero_share(self) -> float:
        """The chance that a draw is too small for a double."""
        return float(exact.zero_share(self.shape))

    @cached_property
    def ordinary_zero_share(self) -> float:
        """The share of zeros in n draws from NumPy's own gamma generator."""
        draws = np.random.default_rng(self._spare_seed).gamma(self.shape, size=len(self.accepted))
        return float(np.mean(draws == 0))

    @property
    def ranking(self) -> dict[str, float]:
        """Each method's exact acceptance rate at this shape, the highest first."""
        envelopes = {method: kind(self.shape) for method, kind in ENVELOPES.items()}
        # Areas still differ at shapes where every rate rounds to 1; ties keep the later method.
        order = sorted(envelopes, key=lambda method: -envelopes[method].log_area)[::-1]
        return {method: envelopes[method].acceptance_rate for method in order}

    @cached_property
    def fit(self) -> Fit | None:
        """A test of `log_samples` against the law of ln X."""
        levels = exact.cdf_of_log(self.shape, self.log_samples)
        return goodness_of_fit(levels, density("Uniform(0, 1)"))

    @staticmethod
    def exact_zero_shares(shapes: Floats) -> Floats:
        """`exact_zero_share` at each of `shapes`."""
        return exact.zero_share(shapes)

    @staticmethod
    def exact_rates(shapes: Floats) -> dict[str, Floats]:
        """Each method's exact acceptance rate at each of `shapes`."""
        return {
            method: np.array([kind(alpha).acceptance_rate for alpha in shapes])
            for method, kind in ENVELOPES.items()
        }

    @staticmethod
    def mixing_weights(shapes: ArrayLike) -> Floats:
        """Liu, Martin and Syring's r at each of `shapes`. It is easily taken for their rate."""
        return np.array([LiuMartinSyring(alpha).pole_share for alpha in np.ravel(shapes)])

    def observed_rates(self, shapes: ArrayLike, n: int = 2000) -> dict[str, Floats]:
        """Each method's acceptance rate in n fresh proposals at each of `shapes`."""
        alphas = [read_shape(alpha) for alpha in np.ravel(shapes)]
        n = checks.whole("n", n)
        checks.within_budget("shapes × n", len(alphas) * n, checks.MAX_DRAWS, argument="n")
        rates = {method: np.empty(len(alphas)) for method in ENVELOPES}
        rng = np.random.default_rng([self._spare_seed, 1])
        for i, alpha in enumerate(alphas):
            coin, position, u = open_uniforms(rng, (3, n))  # Luck hits all four alike.
            for method, kind in ENVELOPES.items():
                envelope = kind(alpha)
                log_x = envelope.draw(coin, position)
                rates[method][i] = np.mean(np.log(u) <= envelope.log_ratio(log_x))
        return rates

    def heading(self) -> str:
        return f"{self.envelope.title} envelope: {self._tries} at {self.target.text}"

    def figures(self) -> list[Figure]:
        n = self.accepted.size
        zeros = rate_figure("NumPy's zeros", self.ordinary_zero_share, self.exact_zero_share, n)
        if self.exact_zero_share < 1e-12:
            zeros = Figure(zeros.label, zeros.simulated, "below 1e−12")
        return [
            self._rate_figure(self.exact_acceptance_rate),
            Figure("Pole's weight r", *self.pole_share),
            Figure("Mean of ln x", *self.log_mean),
            zeros,
            fit_figure(self.fit),
        ]

    def table(self) -> dict[str, NDArray[Any]]:
        return {
            "log_proposal": self.log_proposals,
            "uniform": self.uniforms,
            "accepted": self.accepted,
        }
