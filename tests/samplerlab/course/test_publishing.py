"""`samplerlab export`: its links, its folder and its exit codes."""

import json
import subprocess
import sys

import pytest

from samplerlab import command
from samplerlab.course import publishing
from samplerlab.course.link import stops
from samplerlab.lessons import links
from samplerlab.lessons.model import Lesson, Step
from samplerlab.lessons.shipped import LESSONS
from tests.reels import embedded, header, read

BOX = {"example": "beta24-box", "n": "20"}
PAGE = "accept_reject?example=beta24-box&n=20"
GOOD = Step("accept_reject", BOX, "Look.")


@pytest.fixture
def export(capsys, tmp_path, monkeypatch):
    """Gives the exit code and all that was said. The sliders have two values."""
    monkeypatch.setattr("samplerlab.course.sweep.notches", lambda spec: [spec.value, spec.high])

    def export(link, folder=tmp_path / "site"):
        with pytest.raises(SystemExit) as ended:
            command.main(["export", link, "-o", str(folder)])
        return ended.value.code, "".join(capsys.readouterr())

    return export


def code(*steps):
    return links.encode(Lesson("Mine", steps))


@pytest.mark.parametrize("start", ["", "/", "localhost:8501/", "https://example.org/lab/"])
def test_a_link_is_an_address_or_its_end(start):
    (stop,) = stops(f"{start}accept_reject?target=Beta%282%2C+4%29&n=20#top")
    assert (stop.settings.route, stop.ways) == ("accept_reject", None)
    assert stop.settings.chosen == {"target": "Beta(2, 4)", "n": "20"}


@pytest.mark.parametrize(
    "link",
    [
        "rejection",
        "?lesson=rejection",
        "lesson=rejection",
        "http://localhost:8501/accept_reject?example=beta-beta&M=9&lesson=rejection&slide=4",
        links.encode(LESSONS["rejection"]),
    ],
    ids=lambda link: link[:20],
)
def test_a_lesson_is_taken_whole(link):
    found, steps = stops(link), LESSONS["rejection"].steps
    assert [(s.settings.route, s.settings.chosen) for s in found] == [
        (step.route, step.link) for step in steps
    ]
    assert [s.ways["lesson"]["caption"] for s in found] == [step.caption for step in steps]


@pytest.mark.parametrize(
    ("link", "status", "words"),
    [
        ("accept-rejct?n=5", 2, "Did you mean accept_reject?"),
        ("http://localhost:8501/", 2, "names no page or lesson"),
        ("", 2, "Lessons: uniforms"),
        ("?lesson=nope", 2, "no lesson named nope"),
        (code(GOOD)[:-9], 2, "damaged"),
        (code(), 2, "no steps"),
        ("accept_reject?target=exp(-x", 3, "^"),
        ("accept_reject?example=nope", 3, "beta24-box"),
        (code(GOOD, Step("accept_reject", {**BOX, "M": "[/b]"})), 3, "Step 2 of 2"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_failure_says_why_and_leaves_nothing(export, tmp_path, link, status, words):
    ended, said = export(link)
    assert ended == status
    assert words in said
    assert not list(tmp_path.iterdir())


def test_a_page_is_one_file_and_an_unused_setting_is_pointed_out(export, tmp_path):
    status, said = export(f"{PAGE}&m=3", tmp_path / "new" / "deep")
    (file,) = (tmp_path / "new" / "deep").iterdir()
    assert (status, file.name) == (0, "index.html")
    assert str(file) in said
    assert "no setting named m" in said
    assert header(read(embedded(file.read_bytes()))["positions"][0]["picture"])["steps"] == 20


def test_an_export_replaces_an_earlier_one_unless_it_fails(export, tmp_path, monkeypatch):
    def files():
        return {path.name: path.read_bytes() for path in tmp_path.iterdir()}

    def interrupt(_):
        raise KeyboardInterrupt

    (tmp_path / ".nojekyll").touch()
    assert export(code(GOOD, GOOD), tmp_path)[0] == 0
    lesson = files()
    steps = json.loads(embedded(lesson["index.html"]))
    assert set(lesson) == {".nojekyll", "index.html", *(step["file"] for step in steps)}
    assert export("accept_reject?n=0", tmp_path)[0] == 3
    monkeypatch.setattr(publishing.exports, "lesson_page", interrupt)
    assert export(code(GOOD), tmp_path)[0] == 130
    assert files() == lesson
    assert export(PAGE, tmp_path)[0] == 0
    assert set(files()) == {".nojekyll", "index.html"}


@pytest.mark.parametrize("name", ["index.html", "notes.txt", "step-1.js"])
def test_other_files_are_left_alone(export, tmp_path, name):
    (mine := tmp_path / name).write_text("mine")
    for folder in (tmp_path, mine, mine / "below"):
        status, said = export(PAGE, folder)
        assert status == 4
        assert name in said
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_the_command_loads_no_numpy_until_it_exports():
    script = "import sys, samplerlab.command; print({'numpy', 'rich'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "set()\n"
