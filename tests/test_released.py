"""What has been released keeps working. released.json only ever grows."""

import ast
import dataclasses
import inspect
import json
from pathlib import Path
from typing import get_type_hints

import pytest

import samplers
from samplerlab import command
from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of
from samplerlab.lessons.shipped import LESSONS

RELEASED = json.loads(Path(__file__).with_name("released.json").read_text("utf-8"))


def test_the_public_names_are_the_released_ones():
    assert sorted(samplers.__all__) == RELEASED["names"]
    assert all(hasattr(samplers, name) for name in samplers.__all__)


@pytest.mark.parametrize("name", RELEASED["signatures"])
def test_a_released_call_means_what_it_did(name):
    """Arguments keep their names, places and defaults, and any new one has a default."""
    before = ast.parse(f"def f{RELEASED['signatures'][name]}: ...").body[0].args
    now = inspect.signature(getattr(samplers, name)).parameters
    by_place = [p.name for p in now.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    assert by_place[: len(before.args)] == [argument.arg for argument in before.args]
    defaults = [None] * (len(before.args) - len(before.defaults)) + before.defaults
    pairs = zip(before.args + before.kwonlyargs, defaults + before.kw_defaults, strict=True)
    old = {argument.arg: default for argument, default in pairs}
    for argument, default in old.items():
        assert default is None or now[argument].default == ast.literal_eval(default), argument
    assert set(old) <= set(now)
    assert not before.kwarg or any(p.kind is p.VAR_KEYWORD for p in now.values())
    new = [p for p in now.values() if p.name not in old and p.kind is not p.VAR_KEYWORD]
    assert all(p.default is not p.empty for p in new)


@pytest.mark.parametrize("name", RELEASED["fields"])
def test_a_run_keeps_its_fields(name):
    run = get_type_hints(getattr(samplers, name))["return"]
    has = {*dir(run), *(field.name for field in dataclasses.fields(run))}
    assert set(RELEASED["fields"][name].split()) - has == set()


@pytest.mark.parametrize("route", RELEASED["pages"])
def test_a_route_keeps_its_examples(route):
    """test_every_page.py checks that their pages still read every released link parameter."""
    assert METHODS[route].script.exists()
    assert set(RELEASED["pages"][route]["examples"].split()) <= set(examples_of(route))


def test_a_lesson_keeps_its_id():
    assert set(RELEASED["lessons"]) <= set(LESSONS)


def test_the_command_keeps_its_flags(capsys):
    with pytest.raises(SystemExit):
        command.main(["--help"])
    said = capsys.readouterr().out
    assert all(f"{flag} " in said for flag in ("--port", "--host", "--time-limit", "--workers"))
