"""The lessons that come with the app, in teaching order. Links name them by these ids.

A caption says one thing and what to look at, in at most 200 characters. A question, of at most 140,
is read before the caption and with the outcome hidden, so it has to describe the set-up itself.
"""

from samplerlab.lessons.model import Lesson
from samplerlab.lessons.shipped import chains, integrals, rejection, resampling, uniforms

LESSONS: dict[str, Lesson] = {
    "uniforms": uniforms.LESSON,
    "rejection": rejection.LESSON,
    "integrals": integrals.LESSON,
    "chains": chains.LESSON,
    "resampling": resampling.LESSON,
}
