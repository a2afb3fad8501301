"""The dialog that hands a run over: as a link, a QR code, a table, a script or a web page."""

import ipaddress
from functools import partial
from urllib.parse import quote, urlencode, urlsplit

import segno
import streamlit as st

from samplerlab.frame.request import Export
from samplerlab.frame.settings import Settings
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


@st.dialog("Share this run", width="large")
def dialog(visit: Visit, settings: Settings) -> None:
    caveat, script = visit.form.link_caveat, visit.form.script
    page = st.context.url or f"http://localhost/{settings.route}"
    # Presenter mode belongs to the lecturer's screen, not to the phones that scan it.
    kept = {name: text for name, text in settings.link.items() if name != "present"}
    link = f"{page}?{urlencode(kept, quote_via=quote, safe=',')}"
    words, picture = st.columns([3, 2])
    with picture:
        try:
            image = segno.make_qr(link, error="l").png_data_uri(scale=12)
        except segno.DataOverflowError:
            st.info("This link is too long for a QR code. Copy it instead.")
        else:
            st.html(f'<img class="sl-qr" src="{image}" alt="QR code of the link">')
    with words:
        st.markdown("**The link** restores these settings and the same draws.")
        st.code(link, language=None, wrap_lines=True, height=120 if len(link) > 300 else "content")
        if caveat:
            st.warning(caveat)
        if is_local(page):
            st.info(_LOCAL)
        if script is None:
            return
        with st.container(horizontal=True):
            for kind, (label, mime) in _FILES.items():
                make, name = partial(visit.export, kind), f"{settings.route}_run.{kind}"
                st.download_button(
                    label, make, name, mime, on_click="ignore", icon=":material/download:"
                )
        st.caption("The arrow at the top right of the player saves the picture as a PNG.")
        if script:
            st.code(script, language="python", wrap_lines=True)
