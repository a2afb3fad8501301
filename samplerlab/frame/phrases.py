"""A page's settings in words, for the line over a projected picture and for a pinned run."""

from collections.abc import Iterable

from samplerlab.frame.controls import Controls
from samplerlab.frame.form import Choice, DataBox, Item, Seed, Slider, Switch, TextBox, in_sight
from samplers.core import numerals

_LONGEST = 70  # characters of one setting's phrase


def phrases(page: Controls) -> dict[str, str]:
    """Each setting that has something to say, by name, in the order of the controls."""
    said = (_phrase(item, page) for item in page.form)
    return {name: text for name, usual in said if (text := page.phrases.get(name, usual))}


def one_line(page: Controls) -> str:
    """What is shown: the problem, the main knobs, and whatever else has been set."""
    places = [page.places[place] for place in ("problem", "main", "size")]
    shown = {name for place in places for name in in_sight(place)} - {"seed"}
    said = {name: text for name, text in phrases(page).items() if name not in page.unsaid}
    names = [name for name in said if name in shown or (page.is_set(name) and name != "seed")]
    return listed(said[name] for name in sorted(names, key=lambda name: name != "h"))


def listed(said: Iterable[str]) -> str:
    return ", ".join(text if len(text) <= _LONGEST else f"{text[: _LONGEST - 1]}…" for text in said)


def equation(label: str, text: str) -> str:
    """ "Target f" is known by its letter."""
    symbol = label.partition(" ")[2]
    name = symbol if len(symbol) == 1 or symbol.startswith("f(") else label
    text = " ".join(text.split())
    return text and f"{name} = {text}"


def _phrase(item: Item, page: Controls) -> tuple[str, str]:
    match item:
        case TextBox(name, label, text):
            return name, equation(label, text)
        case Slider(name):
            spec = page.form.sliders[name]
            digits = 4 if spec.auto else 7
            number = spec.text if spec.value is None else numerals.show(spec.value, digits)
            return name, equation(spec.label, number)
        case Choice(name, label, value, options):
            return name, f"{label}: {options.get(value or '', '')}"
        case Switch(name, label, on):
            return name, f"{label}: {'on' if on else 'off'}"
        case Seed(text):
            return "seed", equation("seed", text)
        case DataBox():
            return "data", equation("data", item.text) or "your own data"
    return "", ""
