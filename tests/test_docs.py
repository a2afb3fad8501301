"""The manual's links lead somewhere, and it covers what is public."""

import doctest
import json
import re
from pathlib import Path

import pytest

import samplers
from benchmarks.screenshots import PICTURES

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
RELEASED = json.loads((ROOT / "tests" / "released.json").read_text(encoding="utf-8"))


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"`+[^`]*`+", "", page.read_text(encoding="utf-8"))
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), anchor


def test_the_reference_names_every_export_and_its_example_runs(capsys):
    text = (ROOT / "docs" / "library.md").read_text(encoding="utf-8")
    assert [name for name in samplers.__all__ if f"`{name}`" not in text] == []
    exec(re.search(r"```python\n(.*?)```", text, re.DOTALL)[1], {})  # noqa: S102
    assert "infinite-variance" in capsys.readouterr().out


def test_the_reference_prints_what_it_says():
    path = ROOT / "docs" / "library.md"
    failed, attempted = doctest.testfile(str(path), module_relative=False, encoding="utf-8")
    assert attempted
    assert not failed


def test_every_picture_is_shown_and_made_by_the_script():
    text = "".join(page.read_text(encoding="utf-8") for page in PAGES)
    made = {f"{name}.png" for name in PICTURES}
    assert set(re.findall(r"images/([\w.-]+)\)", text)) == made
    assert {path.name for path in (ROOT / "docs" / "images").glob("[!.]*")} == made


@pytest.mark.parametrize("route", RELEASED["pages"])
def test_every_link_parameter_is_listed_with_its_page(route):
    text = (ROOT / "docs" / "links.md").read_text(encoding="utf-8")
    shared = text.partition("## Each page")[0]
    row = re.search(rf"^\| `/{route}` .*", text, re.MULTILINE)[0]
    if "`data`" in row:
        row += (ROOT / "docs" / "data-files.md").read_text(encoding="utf-8")
    names = {name.partition(".")[0] for name in RELEASED["pages"][route]["parameters"].split()}
    assert names - set(re.findall(r"`(\w+)", shared + row)) == set()


def test_every_code_of_a_finding_or_error_is_listed():
    source = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("samplers/**/*.py"))
    codes = set(re.findall(r'(?:Finding|InputError)\(\s*"([a-z-]+)"', source))
    text = (ROOT / "docs" / "findings.md").read_text(encoding="utf-8")
    assert "envelope-too-low" in codes
    assert [code for code in codes if f"`{code}`" not in text] == []
