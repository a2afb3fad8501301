"""The bootstrap: the verdict, and the notes under the figures."""

from collections.abc import Iterator
from itertools import islice

from samplers.core import numerals
from samplers.estimation import BootstrapRun


def verdict_on(run: BootstrapRun) -> str:
    error = numerals.show(run.standard_error, 2)
    rows = "pairs" if run.data.ndim == 2 else "values"
    return (
        f"The {run.statistic.label} varies by about {error} from resample to resample, so expect "
        f"about that error in the estimate. This assumes that the {rows} are independent, and "
        "from one population."
    )


def notes_on(run: BootstrapRun) -> list[str]:
    notes = []
    if (unpaired := run.unpaired_standard_error) is not None:
        notes.append(
            "Each row is treated as a pair. If the columns are two separate groups that is wrong, "
            f"and the standard error is {numerals.show(unpaired, 3)}."
        )
    elif not run.findings:
        notes += islice(_warnings_of_data(run), 1)
    if run.replicates.size * (1 - run.confidence) < 20:
        notes.append("Few resamples fall beyond the intervals' ends, which makes them noisy.")
    elif run.truth and run.truth.simulated:
        notes.append(f"A true figure with ± is from {run.truth.statistics.size:,} fresh samples.")
    return notes


def _warnings_of_data(run: BootstrapRun) -> Iterator[str]:
    """Why a sound bootstrap can still be poor on these very data, the gravest first."""
    label, true = run.statistic.label, run.truth and run.truth.standard_error
    paired = run.data.ndim == 2
    if run.truth and true is None:
        yield f"But at this size the {label} has no standard error. Use intervals."
    if run.size < 15:
        rows = "pairs" if paired else "values"
        yield f"With only {run.size} {rows} the intervals tend to be too short."
    (least, most), (low, high) = run.statistic.limits, run.basic_interval
    if low < least or high > most:
        passed = numerals.show(least if low < least else most)
        yield f"The basic interval passes {passed}, which no {label} can. Prefer BCa."
    if (share := run.largest_variance_share or 0) > 0.6:
        part, whole = ("pair", "estimate") if paired else ("value", "data")
        yield f"But one {part} makes {share:.0%} of the {whole}'s variance, so all hangs on it."
    if true and run.replicates.size >= 100 and not 2 / 3 < run.standard_error / true < 3 / 2:
        yield f"These data give {run.standard_error / true:.0%} of the true standard error."
