"""What we add to Streamlit's server: routes under /_lab, a check of origins, and the workers."""

import asyncio
import gc
import sys
import webbrowser
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from urllib.parse import urlsplit

import streamlit as st
from starlette.formparsers import MultiPartParser
from starlette.middleware import Middleware
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import BaseRoute, Route, WebSocketRoute

from samplerlab.server import assets, qr, workers
from samplerlab.server.live import live
from samplerlab.server.origins import OwnOrigin
from samplerlab.server.welcome import addresses, welcome

#: What Streamlit runs for each page.
SCRIPT = Path(__file__).parent.parent / "ui" / "script.py"


def routes() -> list[BaseRoute]:
    return [
        WebSocketRoute(f"{_base()}/_lab/live", live),
        Route(f"{_base()}/_lab/health", _health),
        Route(f"{_base()}/_lab/qr", qr.serve),
        Route(f"{_base()}/_lab/thumbnails/{{version}}/{{name:path}}", assets.thumbnail),
        Route(f"{_base()}/_lab/{{version}}/{{name:path}}", assets.script),
    ]


def middleware() -> list[Middleware]:
    """Streamlit's own options say which other origins are let in."""
    named = [*st.get_option("server.corsAllowedOrigins"), st.get_option("browser.serverAddress")]
    others = {urlsplit(name if "//" in name else f"//{name}").hostname or "" for name in named}
    others.discard("localhost")  # the option's default; another local port is another site
    return [Middleware(OwnOrigin, others if st.get_option("server.enableCORS") else None)]


@asynccontextmanager
async def lifespan(_: object) -> AsyncIterator[None]:
    pool = workers.pool()
    # An upload of over 1 MB would otherwise pass through a temporary file.
    MultiPartParser.spool_max_size = 2 * st.get_option("server.maxUploadSize") * 2**20
    _tune_interpreter()
    scheme = "https" if st.get_option("server.sslCertFile") else "http"
    host, port = st.get_option("server.address") or "", st.get_option("server.port")
    here, room = addresses(host, port, _base(), scheme)
    print(welcome(here, room), flush=True)
    if not st.get_option("server.headless"):
        asyncio.get_running_loop().run_in_executor(None, webbrowser.open, here)
    try:
        yield
    finally:
        pool.close()


def _tune_interpreter() -> None:
    # With the usual turn of 5 ms, a picture would wait that long on each rerun that it passes.
    sys.setswitchinterval(0.002)
    gc.freeze()  # The libraries' objects never die, so collections need not walk them.
    gc.set_threshold(20_000)  # A rerun makes thousands of objects, and nearly all die with it.


def _base() -> str:
    return f"/{st.get_option('server.baseUrlPath').strip('/')}".rstrip("/")


async def _health(_: Request) -> Response:
    """Unlike Streamlit's own check, this one fails while no worker can make a picture."""
    pool = workers.pool()
    state = {"workers": pool.ready, "warm": pool.warm}
    return JSONResponse(state, 200 if state["workers"] else 503, {"Cache-Control": "no-store"})
