"""Uniform generators."""

import samplers
from samplerlab.frame.form import Choice
from samplerlab.frame.page import Page
from samplerlab.methods.uniform_generators import scene as scenes
from samplers.core import InputError, checks
from samplers.direct import PRESETS

WHY = r"""
A generator is a rule that makes each state from the last. It is good if its output cannot be told
from independent uniforms, and that takes more than a flat histogram, which ignores the order.

$$
x_{k+1} = (a\,x_k + c) \bmod m, \qquad u_k = x_k / m
$$

There are only $m$ states, so the sequence repeats. And whenever $h_1 + h_2 a + h_3 a^2$ is a
multiple of $m$, the sum $h_1 u_k + h_2 u_{k+1} + h_3 u_{k+2}$ always has the same fractional part:
the triples lie on parallel planes, $1/|h|$ apart. Every congruential generator has such planes, and
a good one has them close together. RANDU's $a = 2^{16} + 3$ gives $a^2 = 6a - 9$ modulo $2^{31}$.
The verdict comes from the period and the shortest $h$ (the spectral test), not from the p-values.

Chaos is not randomness. The logistic map $x \mapsto 4x(1-x)$ preserves the law
$\mathrm{Beta}(\tfrac12, \tfrac12)$, and $\tfrac2\pi \arcsin\sqrt x$ flattens that but leaves the
dependence. The doubling map $x \mapsto 2x \bmod 1$ preserves the uniform law, but it only reads out
the binary digits of its start, and a double has 53 of them.
"""
GENERATORS = {
    "minstd": "minstd",
    "randu": "RANDU",
    "tiny": "A tiny modulus",
    "congruential": "My own a, c and m",
    "logistic": "Logistic map",
    "doubling": "Doubling map",
    "pcg64": "NumPy's PCG64",
}
LABELS = {"a": "Multiplier a", "c": "Increment c", "m": "Modulus m"}
HELP = (
    "The next state is the remainder of a × state + c on division by m. Each is a whole number up "
    "to 2^64, and may be written like 2^31 - 1."
)


def generator_and_constants(page: Page) -> tuple[str, dict[str, str]]:
    """Choosing a preset fills in a, c and m, and with any other constants it is one's own."""
    generator = page.read("generator", "Generator", "minstd")
    try:
        checks.one_of("generator", generator, GENERATORS)
    except InputError as error:
        page.complain(error)
        generator = "minstd"
    constants = {}
    if generator in (*PRESETS, "congruential"):
        usual = dict(zip(LABELS, map(str, PRESETS.get(generator, PRESETS["minstd"])), strict=True))
        constants = {k: page.text(k, label, usual[k], help=HELP) for k, label in LABELS.items()}
        generator = generator if constants == usual else "congruential"

    also = {
        key: dict(zip(LABELS, map(str, preset), strict=True)) for key, preset in PRESETS.items()
    }
    also["congruential"] = constants
    help = "The rule that makes each number from the last. Some are good, and some famously bad."
    page.places["main"].add(
        Choice("generator", "Generator", generator, GENERATORS, True, help, also)
    )
    page.phrases["generator"] = GENERATORS[generator]
    return generator, constants


def map_settings(page: Page, generator: str, seed: int) -> dict[str, object]:
    drawn = samplers.uniform_generator(generator, 1, seed).start
    start = page.automatic(
        "start",
        "Start",
        float(drawn or 0),
        slider=(0, 1),
        help="The first number. On auto, it is drawn from the seed.",
    )
    if generator == "doubling":
        refill = page.switch(
            "refill",
            "Shift in random digits",
            help="Each doubling uses up one binary digit. This puts a fresh one in at the end.",
            phrase="with fresh digits",
            place="setup",
        )
        return {"start": start, "refill": refill}
    return {
        "start": start,
        "flatten": page.switch(
            "flatten",
            "Flatten by (2/π)·asin √x",
            help="Transform the numbers so that their histogram is flat.",
            phrase="flattened",
            place="setup",
        ),
        "find_cycle": page.switch(
            "find_cycle",
            "Find its cycle (takes seconds)",
            help="Follow the map until a number comes back. From there on it repeats for ever.",
            phrase="to its cycle",
            place="setup",
        ),
    }


def build(page: Page) -> None:
    generator, constants = generator_and_constants(page)
    n, seed = page.draws(1000, "n", help="How many numbers to generate."), page.seed()
    settings = map_settings(page, generator, seed) if generator in ("logistic", "doubling") else {}
    view = page.views({"numbers": "Pairs", "triples": "Triples"})
    run = page.run(
        samplers.uniform_generator, generator=generator, n=n, seed=seed, **constants, **settings
    )
    page.show(scenes.triples(run) if view == "triples" else scenes.numbers(run))
