"""The top of every page: its style, and the menu of methods."""

import streamlit as st
from streamlit.navigation.page import StreamlitPage

from samplerlab import player
from samplerlab.catalog import GROUPS, METHODS
from samplerlab.server.desk import HOME


def page_of(route: str) -> StreamlitPage:
    """A page for Streamlit's navigation and links. All of them are drawn by script.py."""
    title = METHODS[route].title if route != HOME else "Sampler Lab"
    return st.Page(_nothing, title=title, url_path=route or None, default=route == HOME)


def _nothing() -> None:
    pass


def open_page(title: str, *styles: str) -> None:
    st.set_page_config(page_title=title, page_icon="🎲", layout="wide")
    st.html(f"<style>{player.styles('page', 'player', 'slider', 'phone', *styles)}</style>")


@st.fragment
def menu(here: str) -> None:
    """Its links are only made while it is open, which keeps them out of every other rerun."""
    box = st.popover("Methods", icon=":material/menu:", key="menu", on_change="rerun")
    if not box.open:
        return
    with box.container(key="methods"):
        st.page_link(page_of(HOME), label="Sampler Lab: home and gallery", icon=":material/home:")
        with st.container(horizontal=True, gap="xsmall"):
            for group, methods in GROUPS.items():
                with st.container(width=152, gap=None):
                    st.markdown(f"**{group}**")
                    for method in methods:
                        st.page_link(page_of(method.route), disabled=method.route == here)
