"""Controls for typed densities and formulas: the text, what was understood, and its sliders."""

import math
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import Any, Protocol, Self, TypeVar

from samplerlab.frame.controls import Controls, read_number
from samplerlab.frame.form import Changes, Group, Menu, Place, Switch, Text, TextBox
from samplerlab.frame.parameter_help import parameter_help
from samplerlab.frame.phrases import equation
from samplerlab.frame.settings import Settings, as_text
from samplerlab.frame.slider_ranges import Check, passes
from samplers.core import InputError, checks, numerals
from samplers.densities import Density, Family, Parameter, density, letter_values
from samplers.formula import Formula, parse

CONTINUOUS_LAWS = {
    "Uniform": "Uniform(0, 1)",
    "Normal": "Normal(0, 1)",
    "Exponential": "Exponential(1)",
    "Gamma": "Gamma(2, 1)",
    "Beta": "Beta(2, 4)",
    "Chi-square": "ChiSquare(3)",
    "Student t": "StudentT(5)",
    "F": "F(5, 12)",
    "Cauchy": "Cauchy(0, 1)",
    "Laplace": "Laplace(0, 1)",
    "Logistic": "Logistic(0, 1)",
    "Gumbel": "Gumbel(0, 1)",
    "Inverse gamma": "InverseGamma(5, 4)",
    "Log-normal": "LogNormal(0, 0.5)",
    "Weibull": "Weibull(1.5, 1)",
    "Rayleigh": "Rayleigh(1)",
    "Pareto": "Pareto(3, 1)",
    "Triangular": "Triangular(-1, 0, 1)",
    "Von Mises": "VonMises(0, 2)",
    "A mixture": "1/3 Normal(-3, 2) + 2/3 Normal(5, 2)",
    "A shifted law": "2.5 + Exponential(1)",
    "A truncated law": "Normal(0, 1) on (1, inf)",
    "A formula": "exp(-k cos(x)) on (0, 2pi)",
}
DISCRETE_LAWS = {
    "Bernoulli": "Bernoulli(0.3)",
    "Binomial": "Binomial(10, 0.25)",
    "Geometric": "Geometric(0.25)",
    "Negative binomial": "NegativeBinomial(3, 0.4)",
    "Poisson": "Poisson(4)",
    "Discrete uniform": "DiscreteUniform(0, 10)",
    "A table": "Table(1: 0.2, 2: 0.5, 5: 0.3)",
}
_ROLES = {
    "target": "The law that the draws should follow.",
    "proposal": "An easy law to draw from, which stands in for the target.",
    "prior": "What is believed of theta before the data are seen.",
    "law": "The law that the data are drawn from.",
    "known": "The law that the data came from, if you know it, to check the answer against.",
}
_HELP = (
    "A named law, such as `Beta(2, 4)`, or a formula in x known up to a constant, such as "
    "`x(1-x)^3 on (0, 1)`. Any other letter gets a slider."
)
_GREEK = {"mu": "μ", "sigma": "σ", "lambda": "λ", "alpha": "α", "beta": "β", "theta": "θ"}
#: Letters that by custom are counts, scales or locations. Any value can still be typed.
_COUNTS, _SCALES, _LOCATIONS = ("m", "n"), ("sigma", "s", "lambda", "alpha", "beta"), ("mu",)
#: Laws that take whole numbers only. Their letters are cheap to try, even during a drag.
_MAY_COUNT = re.compile(r"(?i)\b(discrete\w*|bin\w*)\s*\(")


class _Named(Protocol):
    """A law on the line or on the plane, with numbers of its own that sliders can move."""

    @property
    def text(self) -> str: ...
    @property
    def parameters(self) -> tuple[Parameter, ...]: ...
    def with_parameters(self, **values: float) -> Self: ...


Law = TypeVar("Law", bound=_Named)


class TypedBox:
    """The box for a typed text, what was understood of it, and tools for a law if it is one."""

    def __init__(
        self,
        page: "TypedControls",
        name: str,
        label: str,
        default: str,
        help: str,
        place: Place = "problem",
    ) -> None:
        self.page, self.name, self.label = page, name, label
        self.text = page.read(name, label, default)
        self.group = page.places[place].add(Group(key=f"typed-{name}", gap="xxsmall"))
        self.box = self.group.add(TextBox(name, label, _on_one_line(self.text), help=help))
        self.understood = self.group.add(Group())

    def say(self, latex: str = "", caption: str = "") -> None:
        texts = (Text("latex", latex), Text("caption", caption))
        self.understood.items += [text for text in texts if text.text]

    def note(self, notes: Sequence[str]) -> None:
        self.page.note(self.label, notes)

    def tools(self, menu: Mapping[str, str], defaults: Mapping[str, str]) -> Group:
        """Add the menu, and return the popover for options.

        A pick from the menu puts the settings in `defaults` back, as they suited the old text.
        """
        read = self.page.settings.read
        stale = {name: usual for name, usual in defaults.items() if read(name, usual) != usual}
        picks: dict[str, Changes] = {k: stale | {self.name: text} for k, text in menu.items()}
        options = Group("popover", f"options-{self.name}", "Options")
        tools = Group(
            "row", f"tools-{self.name}", gap="small", items=[Menu(self.name, picks), options]
        )
        self.group.items.insert(1, tools)
        return options

    def switch(self, option: str, short: str, label: str, place: Group, help: str) -> bool:
        setting = f"{self.name}.{option}"
        on = self.page.flag(setting, f"{self.label}, {short}")
        self.page.phrases[setting] = f"{'as' if on else 'not as'} a {short}"
        return place.add(Switch(setting, label, on, help)).on

    def log_switch(self, place: Group) -> bool:
        help = "Turn it on if you typed log f, such as `-x^2/2` for a normal law."
        return self.switch("log", "log-density", "The formula is a log-density", place, help)

    def complain(self, error: InputError) -> None:
        option = f"{self.name}.{error.argument}"
        self.page.complain(error, option if option in self.page.fields else self.name)

    def letter_sliders(self, letters: Mapping[str, float]) -> dict[str, float]:
        with self._above_the_words():
            return letter_sliders(self.page, self.name, self.label, letters, self.group)

    def vary(self, names: Iterable[str], make: Callable[..., object]) -> None:
        """`make(name=value)` is what the text would give if that one slider were moved."""
        for name in names:
            self.page.variants[f"{self.name}.{name}"] = (self.name, _by_name(make, name))

    def vary_letters(self, letters: Collection[str], make: Callable[..., object]) -> None:
        """As `vary`, and each slider stops short of the values that `make` refuses."""
        self.vary(letters, make)
        for letter in letters:
            fit_letter(self.page, f"{self.name}.{letter}", _by_name(make, letter), self.text)

    @contextmanager
    def _above_the_words(self) -> Iterator[None]:
        """What was understood changes with the sliders, and would push them up and down."""
        self.group.items.pop()
        yield
        self.group.add(self.understood)

    def parameter_sliders(self, law: Law) -> Law:
        """A slider for each number in a named law. Returns the law with the link's values.

        A slider sets `name.parameter`, which is then written into the law's text. A value that
        the law refuses stays in that setting, to be shown and corrected.
        """
        page = self.page
        refused: dict[str, str] = {}
        settings = [f"{self.name}.{parameter.name}" for parameter in law.parameters]
        for setting, parameter in zip(settings, law.parameters, strict=True):
            typed = page.read(setting, f"{self.label}, {parameter.name}", "")
            if typed or (setting in page.settings.changed and setting in page.settings.chosen):
                changed = page.checked(setting, partial(_with, law, parameter.name, typed))
                law = changed or law
                refused |= {} if changed else {setting: typed}
        valid = [name for name in settings if name in page.settings.chosen and name not in refused]
        if page.settings.changed.intersection(valid):
            page.settings.change(dict.fromkeys(valid) | {self.name: law.text})
            self.box.text = law.text
        self.box.also = dict.fromkeys(settings)
        moved = any(page.fields[setting][1] for setting in settings)
        page.phrases |= dict.fromkeys(settings, "")
        page.phrases[self.name] = equation(self.box.label, law.text if moved else self.box.text)
        with self._above_the_words():
            for setting, parameter in zip(settings, law.parameters, strict=True):
                page.slider(
                    setting,
                    parameter.name.replace("_", " "),
                    None if setting in refused else parameter.value,
                    refused.get(setting, _short(parameter.value)),
                    (parameter.low, parameter.high),
                    log=parameter.log,
                    integer=parameter.integer,
                    help=parameter_help(parameter.name, self.label, law.text),
                    owner=self.label,
                    place=self.group,
                )
        self.vary([parameter.name for parameter in law.parameters], law.with_parameters)
        return law


class TypedControls(Controls):
    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        #: For a slider of a typed text: the text's setting, and what it gives at another value.
        self.variants: dict[str, tuple[str, Check]] = {}

    def require(self, check: Callable[..., object], **typed: Any) -> None:
        """Have the sliders of the `typed` laws and formulas stop short of what `check` refuses.

        It is called with `typed` as its keywords, of which one at a time is varied.
        """

        def varied(name: str, make: Check, value: float) -> object:
            return check(**typed | {name: make(value)})

        for setting, (name, make) in self.variants.items():
            if name in typed:
                self.narrow(setting, partial(varied, name, make))

    def density(
        self,
        name: str,
        label: str,
        default: str,
        *,
        discrete: bool = True,
        place: Place = "problem",
    ) -> Density:
        """A law. With `discrete=False` its menu offers continuous laws only."""
        law = self.density_or(name, label, default, {}, discrete=discrete, place=place)
        assert isinstance(law, Density)
        return law

    def density_or(
        self,
        name: str,
        label: str,
        default: str,
        words: Mapping[str, str],
        *,
        discrete: bool = True,
        place: Place = "problem",
    ) -> Density | str:
        """A law, or one of `words`, such as "box". They map to their labels in the menu."""
        box = TypedBox(self, name, label, default, f"{_ROLES.get(name, '')} {_HELP}".strip(), place)
        menu = {shown: word for word, shown in words.items()} | CONTINUOUS_LAWS
        build = _options(box, menu | DISCRETE_LAWS if discrete else menu)
        if (word := box.text.strip().lower()) in words:
            box.say(caption=words[word])
            return word
        try:
            # Their sliders come before the law, as they are the way out of an impossible value.
            letters = letter_values(box.text)
            given = box.letter_sliders(letters)
            law = build(box.text, parameters=given or None)
        except InputError as error:
            box.complain(error)
            return default if default in words else density(default)
        box.note(law.notes)
        if letters:
            box.vary_letters(letters, lambda **moved: build(box.text, parameters=given | moved))
        else:
            law = box.parameter_sliders(law)
            if not isinstance(law, Family):  # One part may be moved off another, as off its cut.
                self.require(dict, **{name: law})
        box.say("" if isinstance(law, Family) else law.latex, _described(law))
        return law

    def formula(
        self, name: str, label: str, default: str, *, help: str = "", place: Place = "problem"
    ) -> Formula:
        """A function. Pass its `text`, and its `parameters` if it has any, to the sampler."""
        box = TypedBox(self, name, label, default, help, place)
        try:
            formula = parse(box.text)
        except InputError as error:
            self.complain(error, name)
            return parse(default)
        formula = formula.with_parameters(**box.letter_sliders(formula.parameters))
        box.vary(formula.parameters, formula.with_parameters)
        box.say(formula.latex, " ".join(formula.notes))
        box.note(formula.notes)
        return formula

    def expectation(self, name: str, h: Formula) -> None:
        """Have a function put in words as what is estimated: E[X^2], or P(X > 2)."""
        text = re.sub(r"(?<![A-Za-z])x(?![A-Za-z])", "X", " ".join(h.text.split()))
        event = re.fullmatch(r"([\w. -]+([<>]=?|[≤≥])){1,2}[\w. -]+", text)
        if len(text) <= 60:
            self.phrases[name] = f"P({text})" if event else f"E[{text}]"


def letter_sliders(
    page: Controls, name: str, owner: str, letters: Mapping[str, float], place: Place | Group
) -> dict[str, float]:
    """A slider for each free letter, with the setting `name.letter`.

    Returns the values that have been set. The library assumes the others, and says so.
    """
    values = {}
    for letter, start in letters.items():
        setting, label = f"{name}.{letter}", _GREEK.get(letter, letter)
        text = page.read(setting, f"{owner}, {letter}" if owner else label, start)
        typed = page.checked(setting, partial(_finite, letter, text))
        value = start if typed is None else typed
        if page.is_set(setting):
            values[letter] = value
        reach = 10.0 ** math.ceil(math.log10(min(1e300, max(10, abs(value)))))
        count = letter in _COUNTS and value >= 0 and float(value).is_integer()
        scale = letter in _SCALES and value > 0
        if start == 0.5 and 0 <= value <= 1:  # a probability
            span, count, scale = (0.0, 1.0), False, False
        elif scale:
            span = (10.0 ** math.floor(math.log10(min(0.1, value))), reach)
        else:
            span = (0 if count or (value > 0 and letter not in _LOCATIONS) else -reach, reach)
        page.slider(
            setting,
            label,
            typed,
            text,
            span,
            log=scale,
            integer=count,
            help=f"The number that the letter {letter} stands for, in what is typed above.",
            owner=owner,
            place=place,
        )
    return values


def fit_letter(page: Controls, setting: str, check: Check, text: str) -> None:
    """Have a letter's slider stop only at values that pass `check`: whole ones, if it counts."""
    spec = page.form.sliders[setting]
    if (value := spec.value) is not None and value.is_integer() and _MAY_COUNT.search(text):
        between = passes(check, value - 0.5) or passes(check, value + 0.5)
        if not between and (passes(check, value - 1) or passes(check, value + 1)):
            page.form.sliders[setting] = replace(spec, integer=True)
    page.narrow(setting, check)


def _by_name(make: Callable[..., object], name: str) -> Check:
    return lambda value: make(**{name: value})


def _options(box: TypedBox, menu: Mapping[str, str]) -> Callable[..., Density]:
    """Declare a density's menu and rarer settings; return `density` with those filled in."""
    usual = {"support": "", "window": "", "log": "false", "discrete": "false"}
    options = box.tools(menu, {f"{box.name}.{option}": text for option, text in usual.items()})

    def interval(option: str, example: str, help: str) -> str | None:
        setting, placeholder = f"{box.name}.{option}", f"found automatically, or such as: {example}"
        text = box.page.read(setting, f"{box.label}, {option}", "")
        options.add(TextBox(setting, option.capitalize(), text, placeholder=placeholder, help=help))
        return text.strip() or None

    return partial(
        density,
        support=interval(
            "support", "0, 2pi", "The density is 0 outside this interval. An end may be `inf`."
        ),
        window=interval(
            "window", "-5, 5", "Where to draw the density, and to search for its mass."
        ),
        log=box.log_switch(options),
        discrete=box.switch(
            "discrete",
            "mass function",
            "It is a mass function on integers",
            options,
            "Turn it on if x takes whole values only, and the formula gives their chances.",
        )
        or None,
    )


def _on_one_line(text: str) -> str:
    """A box would drop the line breaks, so it shows a sign that is read as one."""
    return text.replace("\r\n", "\n").replace("\n", "⏎")


def _short(value: float) -> str:
    """A parameter in full, unless it is a fraction without end, which the law's text spells out."""
    text = as_text(value)
    return text if len(text) <= 12 else f"{value:.5g}"


def _with(law: Law, parameter: str, typed: str) -> Law:
    return law.with_parameters(**{parameter: read_number(parameter, typed)})


def _finite(name: str, text: str) -> float:
    return checks.real(name, read_number(name, text))


def _described(law: Density) -> str:
    """The convention that was taken, and for a formula what the search found."""
    if not hasattr(law, "formula"):
        return law.convention
    pieces = " and ".join(numerals.show_interval(piece) for piece in law.pieces[:3])
    more = " and more" if len(law.pieces) > 3 else ""
    total = "Sum" if law.discrete else "Integral"
    found = (
        f"{total} {numerals.show_exp(law.log_normalizer)} on {pieces}{more}; "
        f"window {numerals.show_interval(law.window)}."
    )
    return f"{found} {law.convention}"
