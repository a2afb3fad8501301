"""An example's words stand on their own, and name what is on its page."""

import re

import pytest

from samplerlab.catalog import METHODS
from samplerlab.examples import examples_of

#: Labels that the form does not hold, as the page's frame or a slider draws them.
ALWAYS = {"New draw", "More settings", "auto"}


def names_on(page):
    names = {*ALWAYS, *page.page.tabs.values(), *page.figures}
    names |= {slider.label for slider in page.form.sliders.values()}
    for item in page.form:
        names.add(getattr(item, "label", ""))
        names |= {
            label for label in getattr(item, "options", {}).values() if isinstance(label, str)
        }
    for panel in page.scene.panels:
        names |= {panel.title, *(panel.cube or ())}
    return names


@pytest.mark.parametrize("route", METHODS)
def test_what_a_hint_quotes_is_on_the_page(open_page, route):
    for example in examples_of(route).values():
        if quoted := set(re.findall("“(.*?)”", example.hint)):
            page = open_page(route, example=example.id)
            missing = quoted - names_on(page)
            for view, label in page.page.tabs.items():
                if missing and label in quoted:
                    missing -= names_on(open_page(route, example=example.id, view=view))
            assert not missing, example.id
