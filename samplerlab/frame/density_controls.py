"""Controls for typed densities and formulas: the text, what was understood, and its sliders."""

import math
from collections.abc import Callable, Mapping
from functools import partial

import streamlit as st

from samplerlab import numerals
from samplerlab.frame.controls import Controls, Place, read_number
from samplerlab.frame.problems import DENSITY_OPTIONS, literally
from samplerlab.frame.settings import as_text
from samplers.core import InputError, checks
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
    "Cauchy": "Cauchy(0, 1)",
    "Laplace": "Laplace(0, 1)",
    "Log-normal": "LogNormal(0, 0.5)",
    "Weibull": "Weibull(1.5, 1)",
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
    "Poisson": "Poisson(4)",
    "Discrete uniform": "DiscreteUniform(0, 10)",
    "A table": "Table(1: 0.2, 2: 0.5, 5: 0.3)",
}
_HELP = (
    "A named law, such as `Beta(2, 4)`, or a formula in x known up to a constant, such as "
    "`x(1-x)^3 on (0, 1)`. Any other letter gets a slider."
)


class TypedControls(Controls):
    def density(
        self, name: str, label: str, default: str, *, discrete: bool = True, place: Place = "setup"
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
        place: Place = "setup",
    ) -> Density | str:
        """A law, or one of `words`, such as "box". They map to their labels in the menu."""
        text = self.read(name, label, default)
        menu = {shown: word for word, shown in words.items()} | CONTINUOUS_LAWS
        with self.places[place].container(key=f"typed-{name}", gap="xxsmall"):
            st.text_input(label, autocomplete="off", help=_HELP, **self.bound(name, text))
            with st.container(key=f"tools-{name}", horizontal=True, gap="small", width="content"):
                self._menu(name, menu | DISCRETE_LAWS if discrete else menu)
                build = self._options(name, label)
            if (word := text.strip().lower()) in words:
                st.caption(words[word])
                return word
            try:
                return self._law(name, label, text, build)
            except InputError as error:
                option = f"{name}.{error.argument}"
                self.complain(error, option if option in self.fields else name)
        return default if default in words else density(default)

    def formula(
        self,
        name: str,
        label: str,
        default: str,
        *,
        help: str = "",
        place: Place = "setup",
    ) -> Formula:
        """A function. Pass its `text`, and its `parameters` if it has any, to the sampler."""
        text = self.read(name, label, default)
        with self.places[place].container(key=f"typed-{name}", gap="xxsmall"):
            st.text_input(label, autocomplete="off", help=help or None, **self.bound(name, text))
            try:
                formula = parse(text)
            except InputError as error:
                self.complain(error, name)
                return parse(default)
            st.latex(formula.latex)
            if formula.notes:
                st.caption(literally(" ".join(formula.notes)))
            return formula.with_parameters(**self.letter_sliders(name, label, formula.parameters))

    def _menu(self, name: str, menu: Mapping[str, str]) -> None:
        key = f"{self.settings.route}:{name}:menu"

        def picked() -> None:
            blank = {f"{name}.{option}": "" for option in DENSITY_OPTIONS}
            blank |= {f"{name}.log": "false", f"{name}.discrete": "false"}
            in_force = {k: text for k, text in blank.items() if self.fields[k][1] != text}
            self.settings.change(in_force | {name: menu[st.session_state[key]]})

        st.menu_button("Choose", list(menu), type="tertiary", key=key, on_click=picked)

    def _options(self, name: str, label: str) -> Callable[..., Density]:
        """Draw the rarer settings of a density; return `density` with them filled in."""
        support = self.read(f"{name}.support", f"{label}, support", "")
        window = self.read(f"{name}.window", f"{label}, window", "")
        log = self.flag(f"{name}.log", f"{label}, log-density")
        discrete = self.flag(f"{name}.discrete", f"{label}, mass function")
        with st.popover("Options", type="tertiary", key=f"options-{name}"):
            st.text_input(
                "Support",
                placeholder="found automatically, or such as: 0, 2pi",
                help="The density is 0 outside this interval. An end may be `inf`.",
                **self.bound(f"{name}.support", support),
            )
            st.text_input(
                "Window",
                placeholder="found automatically, or such as: -5, 5",
                help="Where to draw the density, and to search for its mass.",
                **self.bound(f"{name}.window", window),
            )
            st.toggle("The formula is a log-density", **self.bound(f"{name}.log", log))
            st.toggle(
                "It is a mass function on integers", **self.bound(f"{name}.discrete", discrete)
            )
        return partial(
            density,
            support=support.strip() or None,
            window=window.strip() or None,
            log=log,
            discrete=discrete or None,
        )

    def _law(self, name: str, label: str, text: str, build: Callable[..., Density]) -> Density:
        # Their sliders come before the law, as they are the way out of an impossible value.
        letters = letter_values(text)
        understood = st.container(gap=None)
        law = build(text, parameters=self.letter_sliders(name, label, letters) or None)
        if not letters:
            law = self.parameter_sliders(name, label, law, build)
        if not isinstance(law, Family):
            understood.latex(law.latex)
        understood.caption(literally(_described(law)))
        return law

    def parameter_sliders(
        self, name: str, label: str, law: Density, build: Callable[[str], Density]
    ) -> Density:
        """A slider for each number in a named law. Returns the law with the link's values."""
        for parameter in law.parameters:
            law = self._overridden(name, label, law, parameter.name)
        for parameter in law.parameters:
            self._parameter(name, label, law, parameter, build)
        return law

    def _overridden(self, name: str, label: str, law: Density, parameter: str) -> Density:
        """The law with the setting `name.parameter` applied, if the link has one."""
        setting = f"{name}.{parameter}"
        typed = self.read(setting, f"{label}, {parameter}", "")
        changed = typed and self._checked(setting, lambda: _with(law, parameter, typed))
        return changed or law

    def _parameter(
        self,
        name: str,
        label: str,
        law: Density,
        parameter: Parameter,
        build: Callable[[str], Density],
    ) -> None:
        """A slider for a number in a named law. It rewrites the law's text."""
        setting, drawn = f"{name}.{parameter.name}", self.fields[name][1]

        def changes(typed: str) -> dict[str, str]:
            now = self.settings.read(name, drawn)  # Another control may just have changed it.
            try:
                current = build(now) if now != drawn else law
                text = _with(current, parameter.name, typed).text
            except InputError:  # kept in a setting of its own, to be shown and corrected
                return {setting: typed or "?"}
            self.settings.forget(*(f"{name}.{each.name}" for each in law.parameters))
            return {name: text}

        refused = any(problem.name == setting for problem in self.problems)
        self.slider(
            setting,
            parameter.name.replace("_", " "),
            None if refused else parameter.value,
            self.fields[setting][1] if refused else _short(parameter.value),
            (parameter.low, parameter.high),
            log=parameter.log,
            integer=parameter.integer,
            owner=label,
            changes=changes,
        )

    def letter_sliders(
        self, name: str, label: str, letters: Mapping[str, float]
    ) -> dict[str, float]:
        """A slider for each free letter of a formula, with the setting `name.letter`."""
        values = {}
        for letter, start in letters.items():
            setting = f"{name}.{letter}"
            text = self.read(setting, f"{label}, {letter}", as_text(start))
            value = self._checked(setting, partial(_finite, letter, text))
            values[letter] = start if value is None else value
            reach = 10.0 ** math.ceil(math.log10(min(1e300, max(10, abs(values[letter])))))
            span = (-reach if values[letter] <= 0 else 0, reach)
            if start == 0.5 and 0 < values[letter] <= 1:  # A probability.
                span = (0, 1)
            self.slider(setting, letter, value, text, span, owner=label)
        return values


def _short(value: float) -> str:
    """A parameter in full, unless it is a fraction without end, which the law's text spells out."""
    text = as_text(value)
    return text if len(text) <= 12 else f"{value:.5g}"


def _with(law: Density, parameter: str, typed: str) -> Density:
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
