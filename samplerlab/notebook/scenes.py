"""Which scene shows a run that comes from no page. A new method adds a case to `_views`."""

from collections.abc import Callable, Iterable
from functools import partial

from samplerlab.methods.accept_reject import scene as accept_reject
from samplerlab.methods.adaptive_rejection import scene as adaptive_rejection
from samplerlab.methods.bootstrap import scene as bootstrap
from samplerlab.methods.box_muller import scene as box_muller
from samplerlab.methods.check_draws import scene as check_draws
from samplerlab.methods.compare_chains import scene as compare_chains
from samplerlab.methods.compare_estimators import scene as compare_estimators
from samplerlab.methods.gibbs import scene as gibbs
from samplerlab.methods.hamiltonian import scene as hamiltonian
from samplerlab.methods.high_dimensions import scene as high_dimensions
from samplerlab.methods.importance_sampling import laws_panel, variance_scene
from samplerlab.methods.importance_sampling import scene as importance
from samplerlab.methods.inverse_cdf import detail_scene
from samplerlab.methods.inverse_cdf import scene as inverse_cdf
from samplerlab.methods.metropolis_hastings import diagnostics_scene, tuning_scene
from samplerlab.methods.metropolis_hastings import scene as metropolis
from samplerlab.methods.monte_carlo.error_scene import error_scene
from samplerlab.methods.monte_carlo.repeats_scene import repeats_scene
from samplerlab.methods.monte_carlo.run_scene import run_scene
from samplerlab.methods.ratio_of_uniforms import scene as ratio_of_uniforms
from samplerlab.methods.sir import scene as sir
from samplerlab.methods.squeezed_rejection import scene as squeezed_rejection
from samplerlab.methods.tailored_envelopes import gamma_scene, von_mises_scene
from samplerlab.methods.tempering import annealing_scene
from samplerlab.methods.tempering import scene as tempering
from samplerlab.methods.transformations import cholesky_scene
from samplerlab.methods.transformations import scene as transformations
from samplerlab.methods.uniform_generators import scene as uniform_generators
from samplerlab.scene.drawing import spanning, window_of
from samplerlab.scene.model import Scene
from samplers import checking, direct, estimation, mcmc, rejection
from samplers.core import InputError, Run, checks

#: A page's tabs, by their names in a link. The first is the one to open with.
Views = dict[str, Callable[[], Scene]]


def scene_of(run: Run, view: str | None = None) -> tuple[str, Scene]:
    """The route of the run's page, and the scene of one of that page's views."""
    route, views = _views(run)
    if view is not None and len(views) == 1 and view not in views:
        raise InputError(
            "bad-setting", "This run has one view only. Leave view out.", argument="view"
        )
    return route, views[next(iter(views)) if view is None else checks.one_of("view", view, views)]()


def _views(run: Run) -> tuple[str, Views]:
    match run:
        case checking.CheckRun():
            return "check_draws", _each(
                check_draws.VIEWS, partial(check_draws.scene, run, steps=())
            )
        case direct.UniformGeneratorRun():
            return "uniform_generators", {
                "numbers": partial(uniform_generators.numbers, run),
                "triples": partial(uniform_generators.triples, run),
            }
        case direct.InverseCdfRun():
            return "inverse_cdf", _inverse_cdf(run)
        case direct.BoxMullerRun():
            return "box_muller", _only(box_muller.scene(run, box_muller.window(run)))
        case direct.TransformationRun():
            return "transformations", _only(_transformation(run))
        case rejection.AcceptRejectRun():
            window = accept_reject.window(run.target, run.proposal)
            return "accept_reject", _only(accept_reject.scene(run, window))
        case rejection.SqueezedRejectionRun():
            window = accept_reject.window(run.target, run.proposal)
            return "squeezed_rejection", _only(squeezed_rejection.scene(run, window))
        case rejection.AdaptiveRejectionRun():
            window = adaptive_rejection.window(run)
            return "adaptive_rejection", _only(adaptive_rejection.scene(run, window))
        case rejection.RatioOfUniformsRun():
            return "ratio_of_uniforms", _only(ratio_of_uniforms.scene(run, window_of(run.target)))
        case rejection.TailoredVonMisesRun():
            window = von_mises_scene.window(run)
            return "tailored_envelopes", _only(von_mises_scene.scene(run, window))
        case rejection.TailoredGammaRun():
            return "tailored_envelopes", {
                "draws": partial(gamma_scene.draws, run, gamma_scene.window(run)),
                "compare": partial(gamma_scene.comparison, run),
            }
        case estimation.MonteCarloRun():
            return "monte_carlo", _monte_carlo(run)
        case estimation.ImportanceRun():
            return "importance_sampling", _importance(run)
        case estimation.ComparisonRun():
            draw = partial(compare_estimators.scene, run, focus="rejection")
            return "compare_estimators", _each(compare_estimators.VIEWS, draw)
        case estimation.SIRRun():
            near = window_of(run.target)
            return "sir", _only(
                sir.scene(run, spanning(near, window_of(run.proposal)), near, False)
            )
        case estimation.BootstrapRun():
            return "bootstrap", {"resamples": partial(bootstrap.scene, run, ("x", "y"))}
        case mcmc.MetropolisRun():
            return "metropolis_hastings", _metropolis(run)
        case mcmc.TemperingRun():
            ladder = tempering.scene(run, tempering.window(run), tempering.bulk(run))
            return "tempering", {"ladder": lambda: ladder}
        case mcmc.AnnealingRun():
            return "tempering", _only(annealing_scene.scene(run, window_of(run.target)))
        case mcmc.GibbsRun():
            return "gibbs", _each(gibbs.VIEWS, partial(gibbs.scene, run, run.target.window))
        case mcmc.HamiltonianRun():
            draw = partial(hamiltonian.scene, run, run.target.window)
            return "hamiltonian", _each(hamiltonian.VIEWS, draw)
        case mcmc.ComparisonRun():
            draw = partial(compare_chains.scene, run, run.target.window)
            return "compare_chains", _each(compare_chains.VIEWS, draw)
        case mcmc.DimensionsRun():
            draw = partial(high_dimensions.scene, run)
            return "high_dimensions", _each(high_dimensions.VIEWS, draw)
    raise TypeError(f"No page shows a {type(run).__name__}. Its summary() has its figures.")


def _only(scene: Scene) -> Views:
    return {"": lambda: scene}


def _each(views: Iterable[str], draw: Callable[[str], Scene]) -> Views:
    return {view: partial(draw, view) for view in views}


def _inverse_cdf(run: direct.InverseCdfRun) -> Views:
    scenes = {"reverse": inverse_cdf.reverse}
    if not run.reverse:
        scenes = {
            "draws": inverse_cdf.draws,
            "detail": detail_scene.scene,
            "compare": inverse_cdf.comparison,
        }
    return _each(scenes, lambda view: scenes[view](run, inverse_cdf.window(run)))


def _transformation(run: direct.TransformationRun) -> Scene:
    if run.samples.ndim == 1:
        return transformations.scene(run, transformations.window(run))
    if run.samples.shape[1] == 1:
        message = "The picture of a multivariate normal needs two coordinates, and this has one."
        raise InputError("bad-setting", f"{message} Use box_muller instead.", argument="run")
    return cholesky_scene.scene(run, *cholesky_scene.windows(run))


def _monte_carlo(run: estimation.MonteCarloRun) -> Views:
    precision = 0.01
    views: Views = {"run": lambda: run_scene(run, window_of(run.target), precision, ())}
    if run.repeats:
        views["error"] = partial(error_scene, run, precision)
        views["repeats"] = partial(repeats_scene, run)
    return views


def _importance(run: estimation.ImportanceRun) -> Views:
    window, precision = laws_panel.window(run), 0.001
    swept = next((parameter.name for parameter in run.proposal.parameters), None)
    return {
        "draws": partial(importance.draws_scene, run, window, precision),
        "weights": partial(importance.weights_scene, run, window),
        "variance": partial(variance_scene.scene, run, window, precision, swept),
    }


def _metropolis(run: mcmc.MetropolisRun) -> Views:
    bulk = metropolis.bulk(run)
    return {
        "chain": partial(metropolis.scene, run, metropolis.window(run), bulk),
        "diagnostics": partial(diagnostics_scene.scene, run, bulk),
        "tuning": partial(tuning_scene.scene, run, bulk, seed=1),
    }
