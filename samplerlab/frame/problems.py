"""Telling the user what is wrong with a setting, and offering the way out."""

import re
from dataclasses import dataclass

from samplerlab.frame.form import Button, Notice
from samplerlab.frame.settings import Settings, as_text
from samplers.core import Fix, InputError

#: Arguments of `samplers.density` that are settings of one density, such as `target.support`.
DENSITY_OPTIONS = ("support", "window", "log", "discrete")
#: The code of an input that is not wrong but has yet to be given.
WAITING = "waiting"


@dataclass(frozen=True)
class Problem:
    """An error, with the name, label and text of the setting that is to blame, if one is."""

    error: InputError
    name: str
    label: str
    text: str


def fix_settings(fix: Fix, owner: str = "target") -> dict[str, str]:
    """The changes of settings that carry out a fix."""
    return {
        f"{owner}.{name}" if name in DENSITY_OPTIONS else name: as_text(value)
        for name, value in fix.arguments.items()
    }


def notice(problem: Problem, settings: Settings, index: int) -> Notice:
    error, name = problem.error, problem.name
    if error.code == WAITING:
        return Notice("info", error.message)
    buttons = []
    readings = [choice for choice in error.choices if "source" in choice.arguments]
    if readings and name:
        for i, choice in enumerate(readings):
            changes = {name: str(choice.arguments["source"])}
            buttons.append(Button(f"choice-{index}-{i}", choice.label[:80], changes))
    elif error.suggestion and name:
        label = f"Use {error.suggestion[:80]}"
        buttons.append(Button(f"suggestion-{index}", label, {name: error.suggestion}))
    elif error.fix:
        changes = fix_settings(error.fix, name.partition(".")[0] or "target")
        buttons.append(Button(f"fix-{index}", error.fix.label, changes))
    if name in settings.chosen:
        buttons.append(Button(f"reset-{index}", f"Reset {name}", {name: None}, primary=False))
    heading = "" if error.message.startswith(f"{problem.label} ") else problem.label
    pointer = _pointing(problem.text, error.span) if error.span and problem.text else ""
    return Notice("error", error.message, heading, pointer, buttons, name)


def unused_notice(names: list[str]) -> Notice:
    message = f"This set-up has no setting named {', '.join(names)[:200]}, so it is not used."
    remove = Button("unused", "Remove from the link", dict.fromkeys(names), primary=False)
    return Notice("warning", message, buttons=[remove])


def _pointing(text: str, span: tuple[int, int]) -> str:
    """The text around `span`, with carets under it."""
    start, end = span
    first = max(0, start - 40)
    shown = re.sub(r"\s", " ", text[first : first + 90])
    return f"{shown}\n{' ' * (start - first)}{'^' * max(1, min(end - start, 50))}"
