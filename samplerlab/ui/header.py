"""The top of every page: its style, and the menu of methods."""

import gc
import sys
from functools import cache

import streamlit as st
from threadpoolctl import threadpool_limits

from samplerlab import player
from samplerlab.catalog import GROUPS


def open_page(title: str) -> None:
    """The first call of every page: a deep link to a fresh server does not pass through app.py."""
    _tune_interpreter()
    st.set_page_config(page_title=title, page_icon="🎲", layout="wide")
    st.html(f"<style>{player.styles('page', 'player', 'slider', 'home')}</style>")


@cache
def _tune_interpreter() -> None:
    # Visitors are threads. With the default turn of 5 ms, one long pure-Python run makes each of
    # the others wait that long at every NumPy call.
    sys.setswitchinterval(0.0005)
    # The matrices are small, and BLAS's idle threads spin on the core that the browser needs.
    threadpool_limits(1)
    # The libraries' objects never die, so collections need not walk them.
    gc.freeze()


@st.fragment
def menu() -> None:
    """Its links are only made while it is open, which keeps them out of every other rerun."""
    box = st.popover("Methods", icon=":material/menu:", key="menu", on_change="rerun")
    if not box.open:
        return
    with box.container(key="methods"):
        st.page_link("app.py", label="Sampler Lab: home and gallery", icon=":material/home:")
        with st.container(horizontal=True, gap="xsmall"):
            for group, methods in GROUPS.items():
                with st.container(width=152, gap=None):
                    st.markdown(f"**{group}**")
                    for method in methods:
                        st.page_link(method.script, label=method.title)
