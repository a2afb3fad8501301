"""A desk: undo and redo, pinning, and the way through lessons and examples."""

import pytest

from samplerlab.examples import examples_of
from samplerlab.lessons import links
from samplerlab.lessons.model import Lesson, Step
from samplerlab.server.desk import HOME, Desk

STEPS = (
    Step("accept_reject", {"example": "beta24-box", "M": "3"}, "One"),
    Step("accept_reject", {"example": "beta-box"}, "Two", "Why?"),
    Step("gibbs", {"target": "Banana"}, "Three"),
)
CODE = links.encode(Lesson("Mine", STEPS))


@pytest.fixture
def desk():
    desk = Desk()
    desk.open("accept_reject", {"example": "beta24-box"})
    return desk


def test_undo_and_redo_cover_edits_reset_and_a_change_of_example(desk):
    seen = [dict(desk.link)]
    for act in (
        lambda: desk.change({"target": "x on (0, 1)"}),
        desk.pin,
        desk.reset,
        lambda: desk.open_example("von-mises"),
        lambda: desk.go(1),
    ):
        act()
        seen.append(dict(desk.link))
    assert len({repr(link) for link in seen}) == len(seen)
    for link in reversed(seen[:-1]):
        desk.undo()
        assert desk.link == link
    assert (desk.ways["undo"], desk.ways["redo"]) == (False, True)
    desk.undo()
    for link in seen[1:]:
        desk.redo()
        assert desk.link == link


def test_a_drag_is_one_edit_and_the_room_is_none(desk):
    for i in range(5):
        desk.change({"M": str(3 + i)}, continued=i > 0)
    desk.change({"present": "true"})
    desk.undo()
    assert desk.link == {"example": "beta24-box", "present": "true"}
    desk.change({"n": "10"})
    assert not desk.ways["redo"]


def test_pasted_data_come_back_and_a_run_pinned_on_them_goes_with_them():
    desk = Desk()
    desk.open("bootstrap", {"source": "paste"})
    desk.change({"data": ""}, pasted="1 2 3")
    desk.pin()
    desk.change({"data": ""}, pasted="4 5 6")
    assert "pin" not in desk.link
    desk.undo()
    assert (desk.own.pasted, "pin" in desk.link) == ("1 2 3", True)


def test_the_history_forgets_what_would_fill_the_memory(desk):
    for i in range(30):
        desk.change({}, pasted=str(i % 10) * 2_000_000)
    undone = 0
    while desk.ways["undo"]:
        desk.undo()
        undone += 1
    assert undone == 4


def test_a_lessons_link_leads_from_home_to_its_steps_in_the_same_room():
    desk = Desk()
    desk.open(HOME, {"lesson": CODE, "present": "1"})
    for number, step in enumerate(STEPS, 1):
        assert desk.route == step.route
        assert desk.link == {**step.link, "present": "1", "lesson": CODE, "slide": str(number)}
        assert desk.ways["lesson"]["caption"] == step.caption
        assert (desk.ways["previous"], desk.ways["next"]) == (number > 1, number < 3)
        desk.go(1)
    desk.leave_lesson()
    assert desk.link == {"target": "Banana", "present": "1"}


def test_a_step_that_was_tuned_is_restored_by_its_link_and_reset_to_the_lessons(desk):
    link = {"example": "beta24-box", "M": "5", "lesson": CODE, "slide": "1"}
    desk.open("accept_reject", link)
    assert (desk.set_up["M"], desk.slide.index) == ("5", 0)
    desk.reset()
    assert (desk.set_up["M"], desk.slide.index) == ("3", 0)


@pytest.mark.parametrize(
    ("link", "said"),
    [({"lesson": "nothing"}, "no lesson named"), ({"lesson": CODE, "slide": "4"}, "has 3 steps")],
)
def test_a_page_opens_without_its_broken_lesson(desk, link, said):
    desk.open("accept_reject", {"M": "4", **link})
    assert said in desk.lesson_problem
    assert (desk.slide, desk.set_up) == (None, {"M": "4"})


def test_an_edit_of_the_lesson_keeps_the_step_that_is_shown(desk):
    desk.open(HOME, {"lesson": CODE, "slide": "2"})
    desk.revise("new", Lesson("", STEPS[1:]))
    assert (desk.slide.index, desk.link["lesson"]) == (0, "new")
    desk.revise("newer", Lesson("", STEPS[2:]))
    assert desk.slide is None


def test_next_and_previous_stop_at_the_ends_of_the_examples(desk):
    ids = list(examples_of("accept_reject"))
    desk.open("accept_reject", {"target": "Normal(0, 1)"})
    assert not desk.ways["previous"]
    for example_id in [*ids, ids[-1]]:
        desk.go(1)
        assert desk.link == {"example": example_id}


@pytest.mark.parametrize(
    ("route", "link", "name"),
    [
        ("accept_reject", {"example": "beta-box"}, "M"),
        ("accept_reject", {"example": "beta24-box", "n": "50"}, "n"),
        ("importance_sampling", {"example": "normal-tail-exp"}, "proposal.rate"),
        ("metropolis_hastings", {"example": "metropolis-tuned", "start": "5"}, "delta"),
        ("monte_carlo", {"example": "darts-pi"}, "n"),
    ],
)
def test_the_large_number_is_the_one_that_the_set_up_is_about(desk, open_page, route, link, name):
    desk.open(route, link)
    assert desk.in_focus(open_page(route, **link).form) == name
