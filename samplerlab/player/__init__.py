"""The player and the slider as Streamlit components. Their JavaScript is in this folder."""

import zlib
from collections.abc import Callable, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import streamlit as st
from streamlit.components.v1 import declare_component

FOLDER = Path(__file__).parent

# A component's own script is sent again with every rerun, so it only fetches the real one.
_LOADER = """
const home = (name) => new URL(`component/${name}/`, location.href).href;
const loading = import(home("%s") + "page/streamlit.js");
export default function (component) {
  loading.then((loaded) => loaded.render(component));
  return () => loading.then((loaded) => loaded.remove(component));
}
"""


@cache
def modules() -> dict[str, str]:
    """The source of each JavaScript module, by its path in this folder."""
    paths = sorted(FOLDER.rglob("*.js"))
    return {path.relative_to(FOLDER).as_posix(): path.read_text("utf-8") for path in paths}


@cache
def styles(*names: str) -> str:
    return "\n".join((FOLDER / "styles" / f"{name}.css").read_text("utf-8") for name in names)


@cache
def _served() -> str:
    """Serve the scripts from the app's own address, and return the loader that fetches them.

    Declaring a folder is Streamlit's one way to serve files that lie outside the app's folder.
    Browsers cache them, so each name carries its version.
    """
    version = zlib.crc32("".join(modules().values()).encode())
    own = declare_component(f"v{version:x}", path=FOLDER)
    return _LOADER % own.name


def _mount(name: str, key: str, data: object, changed: Callable[[], None]) -> None:
    component = st.components.v2.component(name, js=_served(), isolate_styles=False)
    component(key=key, data=data, on_set_change=changed)


def player(
    packed: bytes, *, key: str, on_set: Callable[[Mapping[str, Any]], None] | None = None
) -> None:
    """Play a packed scene. `on_set` gets the settings that its buttons change."""

    def changed() -> None:
        if on_set and (change := st.session_state[key].get("set")):
            on_set(change)

    _mount("player", key, packed, changed)


def slider(spec: Mapping[str, object], *, key: str) -> None:
    """A slider that reports while it is dragged, with a box to type in. See slider.js."""
    _mount("slider", key, dict(spec), lambda: None)


def slider_request(key: str) -> Mapping[str, Any] | None:
    """The `text` that a slider last asked for, with the `time` and the `visit` of that."""
    request: Mapping[str, Any] | None = st.session_state.get(key, {}).get("set")
    return request
