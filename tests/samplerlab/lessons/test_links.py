"""A lesson as a link."""

import base64
import json
import random
import zlib

import pytest

from samplerlab.lessons.links import LessonError, decode, encode
from samplerlab.lessons.model import Lesson, Step

#: As it was released. It has to open in every later release.
FORMAT_1 = (
    "1.eNpVjsEKwjAMhl-l5DxhTlHpxScYeBA8qEg6oqt2a21TVMbe3SrK2Ckh_8eXvwPWbAgkbDw1-hDznFaehKHvur"
    "QtZBCYXAC578DbyB8Yq4ocnzxdqeJEGN3eQHZAT2zcV6eIsZhPlH2muEyHKfQZVOhYJ6eErbXC2IcU6c9MzdMoik"
    "UuykTfI4UftauRRY3OURvWKUIGmWfgDL5Aso_UZ0Opi1YqDGVG78ban6mNxvxlZzSB-mP_BiomV_g"
)
STEP = {"route": "gibbs", "link": {}, "caption": "", "question": "", "at": None, "play": False}


def coded(fields):
    return "1." + base64.urlsafe_b64encode(zlib.compress(json.dumps(fields).encode())).decode()


def test_format_1_opens_whole():
    link = {"example": "beta24-box", "M": "1"}
    first = Step("accept_reject", link, "Too low: δ ≠ M", "What happens?", at=0, play=True)
    lesson = Lesson("Première leçon", (first, Step("gibbs", {})))
    assert decode(FORMAT_1) == decode(encode(lesson)) == lesson


def test_a_link_that_is_cut_short_anywhere_says_so():
    for end in range(2, len(FORMAT_1)):
        with pytest.raises(LessonError, match="damaged"):
            decode(FORMAT_1[:end])


@pytest.mark.parametrize(
    "wrong",
    [
        {"route": "../app"},
        {"route": []},
        {"link": {"n": 5}},
        {"link": {"n": "\ud800"}},
        {"caption": None},
        {"caption": "\ud800"},
        {"caption": "a" * 600_000},
        {"at": -1},
        {"at": 1.5},
        {"play": "yes"},
    ],
    ids=lambda wrong: next(iter(wrong)),
)
def test_a_step_of_the_wrong_shape_is_refused(wrong):
    assert decode(coded({"title": "", "steps": [STEP]})).steps == (Step("gibbs", {}),)
    with pytest.raises(LessonError, match="damaged"):
        decode(coded({"title": "", "steps": [STEP | wrong]}))


def test_a_later_format_asks_for_an_update():
    with pytest.raises(LessonError, match="newer"):
        decode("2" + FORMAT_1[1:])


def test_no_lesson_is_written_that_could_not_be_read():
    with pytest.raises(LessonError, match="at most 60 steps"):
        encode(Lesson("", [Step("gibbs", {})] * 61))
    with pytest.raises(LessonError, match="too long"):
        encode(Lesson("", [Step("bootstrap", {"data": random.Random(1).randbytes(30_000).hex()})]))
