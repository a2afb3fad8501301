"""Tailored envelopes: von Mises, and gamma with a shape below 1."""

import math

import samplers
from samplerlab.frame.page import Page
from samplerlab.methods.accept_reject.controls import TRIES_HELP
from samplerlab.methods.tailored_envelopes import gamma_scene, von_mises_scene
from samplers.rejection import ENVELOPES, tangent_point

WHY = r"""
An envelope cut for one family can stay tight whatever the parameter.

**Von Mises.** At distance $d$ from the mean, $\log f = \kappa \cos d$. Its tangent at $d = a$,
mirrored, gives two opposed exponentials:

$$
e^{\kappa \cos d} \le e^{\kappa \cos a - s\,(d - a)},
\qquad s = \kappa \sin a, \qquad 0 \le d \le \pi
$$

The cosine bends upwards past $\pi/2$, so this holds only for $a \le 0.810470$. The safe tangent,
$a = \min(0.81, 1/\sqrt\kappa)$, cut at $\pm\pi$, accepts at least 76% at every $\kappa$. The one
of least area, $\kappa a \sin a = 1$, is no envelope below $\kappa = 1.702777$. The density
$e^{-\kappa \cos x}$ is centred at $\pi$, and $e^{+\kappa \cos x}$ at 0.

**Gamma with a small shape $\alpha$.** Much of the mass can lie below the smallest double,
$5 \times 10^{-324}$. Liu, Martin and Syring draw $z = -\alpha \ln x$ instead, whose density is
proportional to $\exp(-z - e^{-z/\alpha})$, from under $e^{-z}$ for $z \ge 0$ and
$e^{(1/\alpha - 1) z - 1}$ below. The two parts have areas 1 and $w$:

$$
w = \frac{\alpha}{e\,(1 - \alpha)}, \qquad r = \frac{1}{1 + w}, \qquad
P(\text{accept}) = \Gamma(1 + \alpha)\; r
$$

The weight $r$ is not the acceptance rate, which is the lowest of the four. The method's merit is
the log scale, and here the other three work on it too.
"""
TANGENTS = {"safe": "Safe", "least-area": "Least area", "own": "My own"}
CENTRES = {"pi": "exp(−κ cos x)", "0": "exp(+κ cos x)"}
LAWS = {"von-mises": "Von Mises", "gamma": "Gamma, α < 1"}


def von_mises(page: Page) -> None:
    help = "The sign puts the peak at π, or at 0."
    centre = page.choice("mean", "Density", CENTRES, help=help, phrase="f ∝ {}", place="problem")
    help = "The concentration: a larger one gives a narrower peak."
    kappa = page.number("kappa", "κ", 2, slider=(0.01, 1000), log=True, help=help)
    help = "Where the envelope touches the target. “Least area” is no envelope for a small κ."
    tangent: str | float = page.choice("tangent", "Tangent", TANGENTS, help=help)
    if tangent == "own":
        help = "How far from the peak the envelope touches. Above 0.81 it dips under the target."
        tangent = page.number("a", "a", 0.7, slider=(0.05, 1.57), help=help)
        try:
            tangent_point(kappa, tangent)
        except samplers.InputError as error:
            page.complain(error, "a")
    truncated = page.switch(
        "truncated",
        "Cut the exponentials at ±π",
        True,
        help="Without the cut, some tries land beyond the circle and are wasted.",
        phrase="not cut at ±π",
        place="setup",
    )
    n, seed = page.draws(2000, "Tries n", help=TRIES_HELP), page.seed()
    run = page.run(
        samplers.tailored_von_mises,
        kappa=kappa,
        mean=math.pi if centre == "pi" else 0.0,
        tangent=tangent,
        truncated=truncated,
        n=n,
        seed=seed,
    )
    page.show(von_mises_scene.scene(run, page.window(von_mises_scene.window(run))))


def gamma(page: Page) -> None:
    page.phrases["law"] = "Gamma"
    help = "The gamma law's shape. The smaller it is, the more of the mass crowds against 0."
    shape = page.number("shape", "α", 0.1, slider=(0.0001, 0.99), log=True, help=help)
    titles = {key: kind.title for key, kind in ENVELOPES.items()}
    help = "Four envelopes for this law, each named after its authors."
    method = page.choice("method", "Method", titles, help=help, phrase="envelope of {}")
    n, seed = page.draws(2000, "Tries n", help=TRIES_HELP), page.seed()
    view = page.views({"draws": "Draws", "compare": "Compare the four"})
    run = page.run(samplers.tailored_gamma, shape=shape, method=method, n=n, seed=seed)
    if view == "compare":
        page.show(gamma_scene.comparison(run))
    else:
        page.show(gamma_scene.draws(run, page.window(gamma_scene.window(run), "z")))


def build(page: Page) -> None:
    help = "The law to draw from. Von Mises is a bell curve for angles."
    law = page.choice("law", "Law", LAWS, help=help, phrase="{}", place="problem")
    if law == "gamma":
        gamma(page)
    else:
        von_mises(page)
