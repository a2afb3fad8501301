"""What the numbers of a typed law or formula mean, for their sliders."""

_SHAPE = "A shape parameter: it changes the form of the curve, and not just its place or width."
_MEANINGS = {
    "mean": "The mean, or long-run average.",
    "mu": "The centre.",
    "location": "The centre: it slides the whole curve along the axis.",
    "mode": "Where the peak is.",
    "shift": "What is added to every draw: it slides the whole curve along the axis.",
    "factor": "What every draw is multiplied by.",
    "sd": "The standard deviation: a larger one spreads the values more widely.",
    "var": "The variance, which is the square of the standard deviation.",
    "precision": "1 over the variance: a larger one keeps the values closer together.",
    "scale": "A larger scale spreads the values more widely.",
    "rate": "The rate of events: the higher, the shorter the waits and the larger the counts.",
    "meanlog": "The mean of log x.",
    "sdlog": "The standard deviation of log x.",
    "shape": _SHAPE,
    "a": "The first shape parameter: a larger one moves the mass towards 1.",
    "b": "The second shape parameter: a larger one moves the mass towards 0.",
    "df": "The degrees of freedom: how many squared normals lie behind the law.",
    "df1": "The degrees of freedom of the numerator.",
    "df2": "The degrees of freedom of the denominator.",
    "kappa": "The concentration: a larger one gives a narrower peak.",
    "low": "The lowest possible value.",
    "high": "The highest possible value.",
    "cut_low": "Values below this are cut off.",
    "cut_high": "Values above this are cut off.",
    "n": "The number of trials.",
    "trials": "The number of trials.",
    "r": "The number of successes to wait for.",
    "p": "The chance of a success in one trial.",
    "weight": "The share of the mass that this part has.",
    "rho": "The correlation of x and y. Near −1 or 1 the mass lies along a line.",
    "bend": "How sharply the banana curves.",
    "width": "How thick the band of mass is.",
    "radius": "How far the ring is from its centre.",
    "offset": "How far each peak is from the origin, along each axis.",
    "amplitude": "How high the waves are.",
    "frequency": "How closely the waves follow each other.",
    "prior_n": "How many observations the prior is worth. At 0 only the data count.",
    "prior_mean": "The mean that the prior expects.",
    "prior_variance": "The variance that the prior expects.",
}


def parameter_help(name: str, owner: str, text: str) -> str:
    """For a number, such as `sd` or a mixture's `sd_2`, of the law typed under `owner`."""
    stem, _, part = name.rpartition("_")
    if stem == "p" and text.startswith("Table"):
        return f"{owner}. The chance of the value {part.replace('m', '−')}."
    stem, whose = (stem, f"{owner}, part {part}") if part.isdigit() else (name, owner)
    return f"{whose}. {_MEANINGS.get(stem, 'One of the numbers that define this law.')}"
