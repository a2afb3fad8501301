"""The symmetric families on the whole line: normal, Student t, Cauchy, Laplace and logistic."""

import math
from abc import abstractmethod
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from samplers.core.runs import Floats
from samplers.densities.families.family import Family, Slot, reciprocal
from samplers.densities.law import Scalar, check_resolved

_CENTRE = ("loc", "mu", "mean", "median")


class _Symmetric(Family):
    """The law of centre + scale·Z, where Z is symmetric about 0."""

    support = (-math.inf, math.inf)

    def _set_up(self, centre: float, scale: float) -> None:
        check_resolved(self.title, centre, scale)
        self.centre, self.scale = centre, scale

    @abstractmethod
    def _standard_cdf(self, z: Floats) -> Floats: ...

    @abstractmethod
    def _standard_ppf(self, u: Floats) -> Floats: ...

    @abstractmethod
    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats: ...

    def _standardised(self, x: Floats) -> Floats:
        z = x - self.centre
        z /= self.scale
        return z

    def _cdf(self, x: Floats) -> Floats:
        return self._standard_cdf(self._standardised(x))

    def _sf(self, x: Floats) -> Floats:
        return self._standard_cdf(-self._standardised(x))

    def _ppf(self, u: Floats) -> Floats:
        return self.centre + self.scale * self._standard_ppf(u)

    def _isf(self, u: Floats) -> Floats:
        return self.centre - self.scale * self._standard_ppf(u)

    def sample(self, n: int, rng: np.random.Generator) -> Floats:
        x = self._standard_sample(n, rng)
        with np.errstate(over="ignore"):
            x *= self.scale
        x += self.centre
        return x

    @property
    def mean(self) -> float:
        return self.centre

    @property
    def _corners(self) -> ArrayLike:
        return self.centre


class Normal(_Symmetric):
    name, title = "normal", "Normal"
    slots = (
        Slot("mean", "location", 0, ("mu", "loc", "location")),
        Slot(
            "sd",
            "scale",
            1,
            ("sigma", "scale", "std", "stdev"),
            {"var": math.sqrt, "precision": lambda precision: precision**-0.5},
        ),
    )

    @property
    def log_peak(self) -> float:
        """The log-density at the mean."""
        return -math.log(self.scale * math.sqrt(2 * math.pi))

    def _log(self, x: Floats) -> Floats:
        out = x - self.centre
        out *= out
        out *= -0.5 / self.scale**2
        out += self.log_peak
        return out

    def log_change(self, anchor: float, step: Floats) -> Floats:
        return -step / self.scale * ((anchor - self.centre + step / 2) / self.scale)

    @property
    def scalar_log_typed(self) -> Scalar:
        mean, curvature, peak = self.centre, 0.5 / self.scale**2, self.log_peak

        def log_density(x: float) -> float:
            d = x - mean
            return peak - curvature * d * d

        return log_density

    def _standard_cdf(self, z: Floats) -> Floats:
        return special.ndtr(z)

    def _standard_ppf(self, u: Floats) -> Floats:
        return special.ndtri(u)

    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.standard_normal(n)

    @property
    def variance(self) -> float:
        return self.scale**2


class StudentT(_Symmetric):
    name, title = "t", "StudentT"
    slots: ClassVar[tuple[Slot, ...]] = (
        Slot("df", "shape", None, ("nu", "dof", "k", "n")),
        Slot("location", "location", 0, _CENTRE, quiet=True),
        Slot("scale", "scale", 1, ("sigma",), quiet=True),
    )

    def _set_up(self, df: float, centre: float, scale: float) -> None:  # type: ignore[override]
        super()._set_up(centre, scale)
        self.df = df
        self._width = scale * math.sqrt(df)
        self._peak = math.log(special.poch(df / 2, 0.5) / (self._width * math.sqrt(math.pi)))

    def _log(self, x: Floats) -> Floats:
        out = x - self.centre
        out /= self._width
        out *= out
        np.log1p(out, out=out)
        if (far := np.isinf(out)).any():  # The square overflowed.
            out[far] = 2 * (np.log(np.abs(x[far] - self.centre)) - math.log(self._width))
        out *= -(self.df + 1) / 2
        out += self._peak
        return out

    @property
    def scalar_log_typed(self) -> Scalar:
        centre, width, peak, power = self.centre, self._width, self._peak, (self.df + 1) / 2
        log, log1p = math.log, math.log1p

        def log_density(x: float) -> float:
            z = (x - centre) / width
            if -1e150 < z < 1e150:
                return peak - power * log1p(z * z)
            return peak - 2 * power * (log(abs(x - centre)) - log(width))

        return log_density

    @property
    def _log_tail_factor(self) -> float:
        """log c, where P(Z < -z) is c·z^-df once z² dwarfs df."""
        return self._peak + math.log(self.scale) + (self.df - 1) / 2 * math.log(self.df)

    def _standard_cdf(self, z: Floats) -> Floats:
        out = special.stdtr(self.df, z)
        if (far := np.abs(z) > 1e20).any():  # SciPy squares z, which overflows further out.
            tail = np.exp(self._log_tail_factor - self.df * np.log(np.abs(z[far])))
            out[far] = np.where(z[far] < 0, tail, 1 - tail)
        return out

    def _standard_ppf(self, u: Floats) -> Floats:
        tail = np.minimum(u, 1 - u)
        far = np.exp((self._log_tail_factor - np.log(tail)) / self.df)
        size = np.where(far > 1e9 * (1 + self.df), far, np.abs(special.stdtrit(self.df, tail)))
        return np.sign(u - 0.5) * np.where(tail == 0.5, 0, size)

    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.standard_t(self.df, n)

    @property
    def mean(self) -> float:
        return self.centre if self.df > 1 else math.nan

    @property
    def variance(self) -> float:
        if self.df > 2:
            return self.scale**2 * self.df / (self.df - 2)
        return math.inf if self.df > 1 else math.nan

    @property
    def tail_powers(self) -> tuple[float, float]:
        return self.df, self.df


class Cauchy(StudentT):
    name, title = "cauchy", "Cauchy"
    slots = (
        Slot("location", "location", 0, ("loc", "mu", "median", "x0")),
        Slot("scale", "scale", 1, ("sigma", "gamma")),
    )

    def _set_up(self, centre: float, scale: float) -> None:  # type: ignore[override]
        super()._set_up(1.0, centre, scale)

    def _standard_cdf(self, z: Floats) -> Floats:
        return np.arctan2(1, -z) / np.pi

    def _standard_ppf(self, u: Floats) -> Floats:
        tail = np.minimum(u, 1 - u)
        size = np.where(tail < 0.25, 1 / np.tan(np.pi * tail), np.tan(np.pi * (0.5 - tail)))
        return np.copysign(size, u - 0.5)

    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.standard_cauchy(n)


class Laplace(_Symmetric):
    name, title = "laplace", "Laplace"
    slots = (
        Slot("location", "location", 0, _CENTRE),
        Slot("scale", "scale", 1, ("b",), {"rate": reciprocal, "var": lambda v: math.sqrt(v / 2)}),
    )

    def _log(self, x: Floats) -> Floats:
        return -math.log(2 * self.scale) - np.abs(self._standardised(x))

    def log_change(self, anchor: float, step: Floats) -> Floats:
        gap = anchor - self.centre
        outward = step if gap >= 0 else -step
        return np.minimum(-outward, outward + 2 * abs(gap)) / self.scale

    @property
    def scalar_log_typed(self) -> Scalar:
        centre, scale, peak = self.centre, self.scale, -math.log(2 * self.scale)
        return lambda x: peak - abs(x - centre) / scale

    def _standard_cdf(self, z: Floats) -> Floats:
        tail = np.exp(-np.abs(z)) / 2
        return np.where(z < 0, tail, 1 - tail)

    def _standard_ppf(self, u: Floats) -> Floats:
        return np.copysign(np.log(2 * np.minimum(u, 1 - u)), u - 0.5)

    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.laplace(size=n)

    @property
    def variance(self) -> float:
        return 2 * self.scale**2


class Logistic(_Symmetric):
    name, title = "logistic", "Logistic"
    slots = (
        Slot("location", "location", 0, _CENTRE),
        Slot(
            "scale",
            "scale",
            1,
            ("s", "b", "beta"),
            {"sd": lambda sd: sd * 3**0.5 / math.pi, "var": lambda v: (3 * v) ** 0.5 / math.pi},
        ),
    )
    remark = "the sd is 1.814 × scale"

    def _log(self, x: Floats) -> Floats:
        z = -np.abs(self._standardised(x))
        return z - 2 * np.log1p(np.exp(z)) - math.log(self.scale)

    def log_change(self, anchor: float, step: Floats) -> Floats:
        gap = anchor - self.centre
        outward = step if gap >= 0 else -step
        straight = np.minimum(-outward, outward + 2 * abs(gap)) / self.scale
        before, after = (np.log1p(np.exp(-np.abs(z) / self.scale)) for z in (gap, gap + step))
        return np.asarray(straight - 2 * (after - before))

    @property
    def scalar_log_typed(self) -> Scalar:
        centre, scale, log_scale = self.centre, self.scale, math.log(self.scale)
        exp, log1p = math.exp, math.log1p

        def log_density(x: float) -> float:
            z = -abs(x - centre) / scale
            return z - 2 * log1p(exp(z)) - log_scale

        return log_density

    def _standard_cdf(self, z: Floats) -> Floats:
        return special.expit(z)

    def _standard_ppf(self, u: Floats) -> Floats:
        return special.logit(u)

    def _standard_sample(self, n: int, rng: np.random.Generator) -> Floats:
        return rng.logistic(size=n)

    @property
    def variance(self) -> float:
        return (math.pi * self.scale) ** 2 / 3
