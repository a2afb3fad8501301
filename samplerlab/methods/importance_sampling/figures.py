"""Importance sampling: the verdict and the notes that its views share."""

from samplers.estimation import ImportanceRun


def verdict(run: ImportanceRun) -> str:
    if run.exact_standard_error == 0:
        if not run.is_flat:
            return (
                "Every draw gives the exact value to 6 digits: the variance is too small to find."
            )
        return "Every draw gives the exact value: this estimator has no variance."
    needed = "f" if run.self_normalized else "h·f"
    return (
        f"The proposal g reaches everywhere that {needed} is not 0, and the variance is finite. "
        "So the error shrinks as 1/√n: four times the draws halve it."
    )


def notes(run: ImportanceRun) -> list[str]:
    """Words for the figures that look worse than a sound run is."""
    if run.findings:
        return []
    if abs(run.estimate - run.exact) > 1.96 * (run.error_bar or 0) > 0:
        return ["This run is over 2 standard errors off, as 1 sound run in 20 is."]
    if (run.pareto_k or 0) > 0.5:
        return ["Pareto k is above 0.5, but it is a noisy estimate and it ignores h."]
    return []
