"""The dialog that hands a run over: as a link, a QR code, a table, a script or a web page."""

import ipaddress
from collections.abc import Mapping
from functools import partial
from urllib.parse import quote, urlencode, urljoin, urlsplit

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from samplerlab.frame.request import Export
from samplerlab.server import qr
from samplerlab.server.visit import Visit

_LOCAL = (
    "This address works on this computer only. To open the app to the class, start it with "
    "`samplerlab --host 0.0.0.0` or `make run HOST=0.0.0.0`, open it at this computer's address "
    "on the room's network, and share from there."
)
_FILES: dict[Export, tuple[str, str]] = {
    "csv": ("Draws (CSV)", "text/csv"),
    "html": ("Player (HTML)", "text/html"),
    "py": ("Script (Python)", "text/x-python"),
}


def is_local(address: str) -> bool:
    """Whether an address leads nowhere from another computer."""
    host = urlsplit(address).hostname or "localhost"
    try:
        number = ipaddress.ip_address(host)
    except ValueError:
        return host == "localhost" or host.endswith(".localhost")
    return number.is_loopback or number.is_unspecified


def show_link(route: str, settings: Mapping[str, str], says: str) -> DeltaGenerator:
    """A link beside its QR code. Returns the column of words, for more to follow."""
    page = urljoin(st.context.url or "http://localhost/", route or ".")
    link = f"{page}?{urlencode(settings, quote_via=quote, safe=',')}"
    words, picture = st.columns([3, 2])
    if len(link) <= qr.LONGEST:
        source = f"_lab/qr?link={quote(link, safe='')}"
        picture.html(f'<img class="sl-qr" src="{source}" alt="QR code of the link">')
    else:
        picture.info("This link is too long for a QR code. Copy it instead.")
    words.markdown(says)
    words.code(link, language=None, wrap_lines=True, height=120 if len(link) > 300 else "content")
    if is_local(page):
        words.info(_LOCAL)
    return words


@st.dialog("Share this run", width="large")
def dialog(visit: Visit, route: str) -> None:
    caveat, script = visit.form.link_caveat, visit.form.script
    # Presenter mode belongs to the lecturer's screen, not to the phones that scan it.
    link = visit.desk.settings.link if visit.desk.settings else {}
    kept = {name: text for name, text in link.items() if name != "present"}
    with show_link(route, kept, "**The link** restores these settings and the same draws."):
        if caveat:
            st.warning(caveat)
        if script is None:
            return
        with st.container(horizontal=True):
            for kind, (label, mime) in _FILES.items():
                make, name = partial(visit.export, kind), f"{route}_run.{kind}"
                st.download_button(
                    label, make, name, mime, on_click="ignore", icon=":material/download:"
                )
        st.caption(
            "The player needs no server, and keeps the main slider: making it can take 10 seconds. "
            "The arrow at the top right of the player saves the picture as a PNG."
        )
        if script:
            st.code(script, language="python", wrap_lines=True)
