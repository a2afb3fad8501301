"""Starting the server, which asks nothing of the internet."""

import asyncio
import socket
import tomllib
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import psutil
import pytest
from starlette.formparsers import MultiPartParser
from streamlit import config, net_util
from streamlit.testing.v1.util import patch_config_options
from streamlit.web import bootstrap

from samplerlab.catalog import SITE
from samplerlab.server import application, workers
from samplerlab.server.origins import OwnOrigin
from samplerlab.server.welcome import addresses
from samplers.data import MAX_BYTES

OURS = tomllib.loads((SITE / ".streamlit" / "config.toml").read_text())
OPEN_TO_THE_ROOM = {"server.address": "0.0.0.0", "server.headless": True, "server.port": 8501}


def run(coroutine):
    """In a thread of its own, since Playwright keeps a loop running in this one."""
    with ThreadPoolExecutor() as thread:
        thread.submit(asyncio.run, coroutine).result()


@pytest.fixture
def interfaces(monkeypatch):
    numbers = {"lo": "127.0.0.1", "wifi": "192.0.2.7", "down": "192.0.2.8", "usb": "169.254.1.1"}
    entries = {k: [SimpleNamespace(family=socket.AF_INET, address=v)] for k, v in numbers.items()}
    states = {name: SimpleNamespace(isup=name != "down") for name in numbers}
    monkeypatch.setattr(psutil, "net_if_addrs", lambda: entries)
    monkeypatch.setattr(psutil, "net_if_stats", lambda: states)


@pytest.mark.parametrize("hidden", [OURS["logger"]["hideWelcomeMessage"], False])
def test_only_streamlits_own_welcome_would_look_up_the_public_address(monkeypatch, hidden):
    asked = []
    for name in ("get_external_ip", "get_internal_ip"):
        monkeypatch.setattr(net_util, name, lambda name=name: asked.append(name))
    monkeypatch.setattr(config, "is_manually_set", lambda name: name == "server.address")
    with patch_config_options(OPEN_TO_THE_ROOM | {"logger.hideWelcomeMessage": hidden}):
        bootstrap._print_url(False)
    assert ("get_external_ip" in asked) == (not hidden)
    assert OURS["logger"]["hideWelcomeMessage"]


def test_our_welcome_names_the_address_for_the_room(interfaces, monkeypatch, capsys):
    monkeypatch.setattr(workers, "pool", lambda: SimpleNamespace(close=lambda: None))
    monkeypatch.setattr(application, "_tune_interpreter", lambda: None)
    monkeypatch.setattr(MultiPartParser, "spool_max_size", 1)

    async def start():
        async with application.lifespan(None):
            pass

    options = {
        "server.baseUrlPath": "lab/",
        "server.maxUploadSize": OURS["server"]["maxUploadSize"],
    }
    monkeypatch.setattr("streamlit.get_option", (OPEN_TO_THE_ROOM | options).get)
    run(start())
    printed = [word for word in capsys.readouterr().out.split() if "://" in word]
    assert printed == ["http://localhost:8501/lab", "http://192.0.2.7:8501/lab"]
    assert MultiPartParser.spool_max_size > MAX_BYTES  # The largest upload stays in memory.


def test_a_server_for_one_address_offers_no_other(interfaces):
    assert addresses("localhost", 80, "") == ("http://localhost:80", [])
    assert addresses("::1", 80, "", "https") == ("https://[::1]:80", [])


def test_a_foreign_origin_never_reaches_streamlits_own_check():
    reached, sent = [], []

    async def streamlit(scope, receive, send):
        reached.append(dict(scope["headers"])[b"origin"])

    async def send(message):
        sent.append(message["type"])

    for origin in (b"http://lab.example:81", b"http://other.example:81"):
        headers = [(b"origin", origin), (b"host", b"lab.example:81")]
        scope = {"type": "websocket", "path": "/_stcore/stream", "headers": headers}
        run(OwnOrigin(streamlit, set())(scope, None, send))
    assert (reached, sent) == ([b"http://lab.example:81"], ["websocket.close"])


@pytest.mark.parametrize(("name", "text"), [(workers.TIME_LIMIT, "nan"), (workers.WORKERS, "1")])
def test_a_bad_setting_of_the_host_is_named(monkeypatch, name, text):
    monkeypatch.setenv(name, text)
    with pytest.raises(SystemExit, match=f"{name} must be .* not '{text}'"):
        workers.pool.__wrapped__()
