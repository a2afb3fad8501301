"""`check_draws` beside a plain Kolmogorov–Smirnov test at 1%: false alarms, power and speed.

`SEEDS=2000` sets how many runs each sound sampler gets. A buggy one gets a tenth as many.
"""

import os
from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np
from scipy import signal, stats

import samplers
from benchmarks.timing import Result, best_times
from samplers.checking import SPECIMENS
from samplers.core import Floats

_SEEDS = int(os.environ.get("SEEDS", 1000))
_SIZES = (1000, 10_000)
_Runs = Callable[[int, int], Iterable[Floats]]


def _independent(law: str, printed: Callable[[Floats], Floats] = np.asarray) -> _Runs:
    source = samplers.density(law)
    return lambda n, runs: (
        printed(source.sample(n, np.random.default_rng([n, seed, *law.encode()])))
        for seed in range(runs)
    )


def _four_digits(x: Floats) -> Floats:
    unit = 10 ** (np.floor(np.log10(np.abs(x))) - 3)
    return np.asarray(np.round(x / unit) * unit)


def _walks(law: str, start: float, step: Callable[[Floats], Floats]) -> _Runs:
    """Random-walk Metropolis, all the runs at once. `step` turns normals into steps."""
    log_f = samplers.density(law).logpdf

    def runs_of(n: int, runs: int) -> Floats:
        rng, x, path = np.random.default_rng(n), np.full(runs, start), np.empty((runs, n))
        for t in range(n):
            y = x + step(rng.standard_normal(runs))
            path[:, t] = x = np.where(np.log(rng.random(runs)) < log_f(y) - log_f(x), y, x)
        return path

    return runs_of


def _gibbs_like(n: int, runs: int) -> Floats:
    """One coordinate of a Gibbs sampler on a normal: autocorrelation 0.9, and no repeats."""
    noise = np.random.default_rng(n).normal(0, 0.19**0.5, (runs, n))
    noise[:, 0] = 20
    return np.asarray(signal.lfilter([1], [1, -0.9], noise))


def _specimen(key: str) -> _Runs:
    return lambda n, runs: (SPECIMENS[key].draw(n, seed) for seed in range(runs))


_SOUND: tuple[tuple[str, str, bool, _Runs], ...] = (
    ("independent", "Normal(0, 1)", False, _independent("Normal(0, 1)")),
    ("independent", "Poisson(4)", False, _independent("Poisson(4)")),
    ("4 digits", "Cauchy(0, 1)", False, _independent("Cauchy(0, 1)", _four_digits)),
    ("4 decimals", "Gamma(0.2, 1)", False, _independent("Gamma(0.2, 1)", lambda x: x.round(4))),
    ("Metropolis from 40", "Gamma(3, 1)", True, _walks("Gamma(3, 1)", 40.0, lambda z: 3 * z)),
    ("Metropolis", "Cauchy(0, 1)", True, _walks("Cauchy(0, 1)", 0.0, lambda z: 2.5 * z)),
    ("steps of 1 from 30", "Poisson(4)", True, _walks("Poisson(4)", 30.0, np.sign)),
    ("autocorrelation 0.9 from 20", "Normal(0, 1)", True, _gibbs_like),
)
#: Targets, and laws that no known bug gives in their place.
_NAMELESS = (
    ("Normal(0, 1)", "Normal(0, 1.15)"),
    ("Normal(0, 1)", "StudentT(5)"),
    ("Gamma(3, 1)", "Gamma(3.5, 1)"),
    ("Exponential(2)", "Weibull(1.2, 0.5)"),
    ("Poisson(4)", "Poisson(4.9)"),
)


def _rates(runs: Iterable[Floats], law: str, chain: bool, bug: str = "") -> Floats:
    """The shares of runs with a finding, with `bug` named, with any bug named, and failing KS."""
    target, rows = samplers.density(law), []
    for draws in runs:
        run = samplers.check_draws(draws, target, chain)
        plain = stats.kstest(draws, target.cdf, method="asymp").pvalue < 0.01
        named = run.bug.code if run.bug else None
        rows.append((bool(run.findings), named == bug, named is not None, plain))
    return np.asarray(np.mean(rows, axis=0))


def _shares(shares: Iterable[float], digits: int = 0) -> str:
    return " / ".join(f"{share:.{digits}%}" for share in shares)


def measure() -> Iterator[Result]:
    sizes = " / ".join(f"{n:,}" for n in _SIZES)
    for how, law, chain, runs in _SOUND:
        found, _, _, plain = np.transpose([_rates(runs(n, _SEEDS), law, chain) for n in _SIZES])
        name = f"False alarms at n = {sizes}: {law}, {how}"
        yield Result(
            name, _shares(found, 1), f"KS {_shares(plain, 1)}", "", "≤ 1%", max(found) <= 0.01
        )
    for key, demo in SPECIMENS.items():
        if not key.startswith("sound"):
            each = (_specimen(key)(n, _SEEDS // 10) for n in _SIZES)
            rates = [_rates(runs, demo.target, demo.chain, key) for runs in each]
            found, named, _, plain = np.transpose(rates)
            said = f"{_shares(found)}, named {_shares(named)}"
            yield Result(f"Power at n = {sizes}: {key}", said, f"KS {_shares(plain)}", "", "", None)
    wrongly = [
        np.mean(
            [_rates(_independent(real)(n, _SEEDS // 40), law, False)[2] for law, real in _NAMELESS]
        )
        for n in _SIZES
    ]
    yield Result(
        f"A bug named at n = {sizes}, where none is the cause",
        _shares(wrongly, 1),
        "",
        "",
        "",
        None,
    )
    for key in ("sound", "rate-for-scale", "sound-chain", "rejections-not-repeated"):
        demo = SPECIMENS[key]
        draws, cdf = demo.draw(1_000_000, 1), samplers.density(demo.target).cdf
        ours, theirs = best_times(
            partial(samplers.check_draws, draws, demo.target, demo.chain),
            partial(stats.kstest, draws, cdf, method="asymp"),
            repeats=2,
        )
        ratio = f"{ours / theirs:.1f}× as long"
        yield Result(
            f"A million draws: {key}",
            f"{ours:.2f} s",
            f"KS {theirs:.2f} s",
            ratio,
            "< 2 s",
            ours < 2,
        )
