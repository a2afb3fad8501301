"""The places where the browser mounts the player and the sliders. See player/page/mount.js."""

from html import escape

import streamlit as st

from samplerlab.server import assets
from samplerlab.server.visit import Visit

# A component's script is sent with every rerun, so it only fetches the real one.
_LOADER = """
const loading = import(new URL("_lab/%s/page/mount.js", location.href));
export default function (component) {
  loading.then((page) => page.mount(component)).catch((error) => {
    console.error(error);
    component.parentElement.role = "alert";
    component.parentElement.textContent = "The player could not be loaded. Reload the page. " +
      "If that does not help, the host has to pass on the addresses under /_lab.";
  });
  return () => loading.then((page) => page.unmount(component), () => {});
}
"""


def player(visit: Visit) -> None:
    """It connects to the visit for its pictures, and asks for a rerun when the form has changed."""
    loader = _LOADER % assets.version()
    mount = st.components.v2.component("player", js=loader, isolate_styles=False)
    data = {"visit": visit.token, "route": visit.desk.route}
    mount(key="player", data=data, on_redraw_change=lambda: None)


def slider(name: str) -> None:
    """An empty element costs a rerun far less than a component does."""
    st.html(f'<div class="sl-slot" data-setting="{escape(name)}"></div>')


def history() -> None:
    """The place for Undo and Redo, which then follow every change without a rerun."""
    st.html('<div class="sl-history"></div>', width="content")
