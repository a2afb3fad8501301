"""Typed text stays text in all that is taken away."""

import ast

import numpy as np

import samplers
from samplerlab import exports
from samplerlab.scene.model import Scene
from samplerlab.scene.packing import pack
from samplers.core.runs import Run

HOSTILE = "'\"\n); import os  # </script><script>alert(1)</script>"


def test_text_is_only_ever_a_string_in_the_script():
    arguments = {"target": HOSTILE, "data": np.array([1.5, np.inf]), "at": (np.int64(1),)}
    call = ast.parse(exports.snippet(samplers.accept_reject, arguments)).body[1].value
    target, data, at = (keyword.value for keyword in call.keywords)
    assert ast.literal_eval(target) == HOSTILE
    assert ast.unparse(data) == "[1.5, float('inf')]"
    assert ast.literal_eval(at) == (1,)


def test_text_is_not_markup_in_the_web_page():
    plain, hostile = (exports.web_page(pack(Scene([]), title=text)) for text in ("", HOSTILE))
    assert b"alert(1)" not in hostile
    assert hostile.count(b"</script") == plain.count(b"</script") == 3


def test_text_is_not_a_spreadsheet_formula_in_the_table():
    class Named(Run):
        def table(self):
            return {"=name": np.array(["=1+1", "a,b"]), "x": np.array([-0.1, 1 / 3])}

    assert exports.csv(Named()) == b"'=name,x\n'=1+1,-0.1\n\"a,b\",0.3333333333333333\n"
