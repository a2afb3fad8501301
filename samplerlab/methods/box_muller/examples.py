"""Worked examples of Box–Muller."""

from samplerlab.examples import Example

EXAMPLES = (
    Example(
        "box-muller",
        "Two uniforms become two normals",
        "Restart and step: u sets the distance from the centre, and v the angle. Type 0.001, 0.5 "
        "in “First pair u, v”: a small u lands far out.",
        {"n": 2000, "first": "1/4, 1/8"},
        question="A uniform u sets a point's distance from the centre, √(−2 ln u). Which edge of "
        "the square ends up furthest out?",
    ),
    Example(
        "normal-affine",
        "Any normal, by shifting and stretching",
        "Each standard normal Z becomes μ + σZ. Slide “μ” and “σ”: the same cloud moves and "
        "stretches, and “Variance” is σ², not σ.",
        {"mean": 5, "sd": 2, "n": 2000},
        question="Each standard normal is doubled, and 5 is added. What are the new mean and "
        "variance?",
    ),
    Example(
        "box-muller-polar",
        "The polar variant: no sine or cosine",
        "A point in the disc already has a random angle, so points in the corners are rejected. "
        "Step through: those nearest the centre are thrown furthest.",
        {"polar": True, "n": 2000},
        question="Points are thrown into a square, and only those inside its circle are used. What "
        "share is that?",
    ),
)
