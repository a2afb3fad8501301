"""Worked examples of Box–Muller."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "box-muller",
        "Two uniforms, two normals",
        "Restart and step. The first pair is u = ¼, v = ⅛, which gives 1.17741 twice. Try u = 0.",
        {"n": 2000, "first": "1/4, 1/8"},
    ),
    Example(
        "normal-affine",
        "Any normal: μ + σZ",
        "Slide μ and σ: the same cloud moves and stretches. The variance is σ², not σ.",
        {"mean": 5, "sd": 2, "n": 2000},
    ),
    Example(
        "box-muller-polar",
        "The polar variant",
        "No sine or cosine, at the price of the corners. Central points are thrown furthest.",
        {"polar": True, "n": 2000},
    ),
)
