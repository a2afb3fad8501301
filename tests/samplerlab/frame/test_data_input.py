import pytest

from samplerlab.frame.form import Button, Text

PAGES = pytest.mark.parametrize("route", ["bootstrap", "sir"])


def account(opened):
    return " ".join(item.text for item in opened.form if isinstance(item, Text))


@PAGES
@pytest.mark.parametrize(
    ("text", "button", "values"),
    [
        ("x\n1 172\n2 165\n3 180", "then its value", [172, 165, 180]),
        ("mark\n576 635\n578 666", "in one list", [576, 635, 578, 666]),
        ("- 3.6\n- 1.8\n- 2.5", "bullets", [3.6, 1.8, 2.5]),
        ("> x\n[1] 1 2 4\n> y\n[1] 5 6 8", "“y”", [5, 6, 8]),
        ("g,w\na,1\nb,3\nMean,2\nSkew,0", "Leave", [1, 3]),
    ],
)
def test_a_question_has_a_button_for_each_reading(open_page, route, text, button, values):
    opened = open_page(route, data=text, n=20)
    assert opened.scene is None
    assert sum(isinstance(item, Button) and "reading" in item.key for item in opened.form) > 1
    opened.press(button)
    assert f"data={list(map(float, values))}" in opened.page.script


@PAGES
def test_the_account_says_what_was_assumed_and_a_button_undoes_it(open_page, route):
    opened = open_page(route, data="# by pandas\n0\n3.6\n1.8\n2.5", n=20)
    assert "“0” on line 2 is data" in account(opened)
    assert "line 1: # by pandas" in account(opened)
    opened.press("as the header")
    assert "Read 3 numbers" in account(opened)
