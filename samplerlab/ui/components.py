"""The places where the browser mounts the player and the sliders. See player/page/mount.js."""

from functools import cache
from typing import Any

import streamlit as st

from samplerlab.server import assets
from samplerlab.server.visit import Visit

# A component's script is sent with each of its instances, so it only fetches the real one.
_LOADER = """
const loading = import(new URL("_lab/%s/page/mount.js", location.href));
export default function (component) {
  loading.then((page) => page.mount(component)).catch((error) => {
    console.error(error);
    if (component.name !== "player") return;
    component.parentElement.role = "alert";
    component.parentElement.textContent = "The player could not be loaded. Reload the page. " +
      "If that does not help, the host has to pass on the addresses under /_lab.";
  });
  return () => loading.then((page) => page.unmount(component), () => {});
}
"""


@cache
def _loader() -> str:
    return _LOADER % assets.version()


def _mount(name: str, **keywords: Any) -> None:
    st.components.v2.component(name, js=_loader(), isolate_styles=False)(**keywords)


def player(visit: Visit) -> None:
    """It connects to the visit for its pictures, and asks for a rerun when the form has changed."""
    data = {"visit": visit.token, "route": visit.route}
    _mount("player", key="player", data=data, on_redraw_change=lambda: None)


def slider(name: str, key: str) -> None:
    _mount("slider", key=key, data=name)
