"""Setting a run's findings into its scene, and the meanings of its words beside them."""

from collections.abc import Sequence
from dataclasses import replace

from samplerlab.frame.problems import fix_settings
from samplerlab.glossary import explain, terms_in
from samplerlab.scene.layers import Region
from samplerlab.scene.model import Panel, Scene
from samplers.core import Finding, Interval

#: Headings for the findings whose code does not read well as one.
_TITLES = {
    "no-hastings-factor": "No Hastings factor",
    "short-burn-in": "Burn-in too short",
    "divergences": "Steps too large for the target",
    "not-log-concave": "Not log-concave",
    "bca-undefined": "BCa undefined",
    "weight-degeneracy": "A few weights dominate",
    "bootstrap-inconsistent": "The bootstrap fails here",
    "undefined-resamples": "Some resamples have no value",
    "unstable-ratio": "Dividing by nearly 0",
    "not-established": "Could not establish",
    "unsampled-variable": "A variable is not sampled",
    "truth-unknown": "The truth is not known",
    "moments-unknown": "The moments are not known",
}


def dressed(scene: Scene, findings: Sequence[Finding]) -> tuple[Scene, dict[str, object]]:
    """The scene with the findings marked on it, and the further fields for `pack`."""
    panels = [_marked(panel, findings) if panel.findings else panel for panel in scene.panels]
    return replace(scene, panels=panels), {"findings": _listed(findings)}


def glossed(
    route: str, scene: Scene, findings: Sequence[Finding], *texts: str
) -> dict[str, object]:
    """Fields for `pack`: what each row of figures means, and each term here or in the `texts`."""
    said = [finding.message for finding in findings] or [scene.verdict]
    said += [*scene.notes, *(counter.label for counter in scene.counters), *texts]
    return {
        "meanings": {figure.label: explain(route, figure.label) for figure in scene.figures},
        "error_meaning": terms_in("the ±")[0][1],
        "terms": list(dict(term for text in said for term in terms_in(text)).items()),
    }


def title_of(finding: Finding) -> str:
    return _TITLES.get(finding.code, finding.code.replace("-", " ").capitalize())


def _marked(panel: Panel, findings: Sequence[Finding]) -> Panel:
    """The panel with the findings' regions; of a finding that has none in sight, the outermost."""
    low, high = panel.x.range
    labels: dict[Interval, str] = {}
    for finding in findings:
        seen = [(start, end) for start, end in finding.regions if start <= high and end >= low]
        regions = seen or finding.regions[:1] + finding.regions[-1:]
        labels |= dict.fromkeys(regions, title_of(finding))
    marks = [Region(*ends, labels[ends], color="warning", spoiler=True) for ends in sorted(labels)]
    return replace(panel, layers=[*marks, *panel.layers])


def _listed(findings: Sequence[Finding]) -> list[dict[str, object]]:
    """A fix that mends several findings is offered with the first."""
    listed: list[dict[str, object]] = []
    offered: list[dict[str, str]] = []
    for finding in findings:
        fix = None
        if finding.fix and (settings := fix_settings(finding.fix)) not in offered:
            offered.append(settings)
            fix = {"label": finding.fix.label, "settings": settings}
        title = title_of(finding)
        listed.append(
            {"code": finding.code, "title": title, "message": finding.message, "fix": fix}
        )
    return listed
