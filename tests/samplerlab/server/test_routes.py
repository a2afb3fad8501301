"""Our routes on a real server under a base path, as a program would use them."""

import gzip
import json
import urllib.error
import urllib.request

import pytest
from websockets.exceptions import ConnectionClosed, InvalidStatus
from websockets.sync.client import connect

from benchmarks import live
from benchmarks.visitor import first_rerun, news, visit_token
from samplerlab import player, thumbnails
from samplerlab.server import assets
from samplerlab.server.live import BAD_MESSAGE, UNKNOWN_VISIT

DIRECT = urllib.request.build_opener(urllib.request.ProxyHandler({}))


@pytest.fixture(scope="module")
def server():
    flags = ["--server.corsAllowedOrigins=https://course.example"]
    with live.server(base="lab", flags=flags) as started:
        yield started


def socket(server, path="_lab/live", **options):
    return connect(
        f"{server.url.replace('http', 'ws')}/{path}", proxy=None, max_queue=None, **options
    )


def answer(line):
    while True:
        state, picture = news(line.recv(60))
        if "picture" in state:
            return state, picture or None


@pytest.fixture
def line(server):
    """The live connection of a visitor on /box_muller."""
    with socket(server, "_stcore/stream", subprotocols=["streamlit"]) as session:
        session.send(first_rerun("box_muller", "n=20"))
        token = next(filter(None, map(visit_token, session)))
        with socket(server) as connected:
            connected.send(json.dumps({"visit": token}))
            assert answer(connected)[1]
            yield connected


def test_a_change_has_the_limits_of_a_link(line):
    line.send(json.dumps({"n": 1, "route": "box_muller", "set": {"sd": "3"}}))
    state, picture = answer(line)
    assert (state["heard"], state["link"]["sd"], bool(picture)) == (1, "3", True)
    line.send(json.dumps({"n": 2, "route": "box_muller", "set": {"n": "1000001"}}))
    state, picture = answer(line)
    assert (state["sliders"]["n"]["value"], picture) == (None, None)


@pytest.mark.parametrize(
    "message",
    [
        b"binary",
        "not JSON",
        "[1]",
        "[" * 100_000,
        '{"route": "box_muller", "set": {"n": 5}}',
        '{"route": "box_muller", "set": "n=5"}',
        '{"route": "box_muller", "set": {}, "step": -1}',
        '{"route": "box_muller", "set": {}, "n": NaN}',
        '{"route": "box_muller", "set": {"n": "\\ud800"}}',
        json.dumps({"route": "box_muller", "set": {"first": "1" * 70_000}}),
    ],
    ids=lambda message: str(message[:50]),
)
def test_what_no_link_could_say_ends_the_connection(line, message):
    line.send(message)
    with pytest.raises(ConnectionClosed) as closed:
        answer(line)
    assert closed.value.rcvd.code == BAD_MESSAGE


def test_without_a_visits_token_there_is_nothing_to_see(server):
    with socket(server) as line:
        line.send(json.dumps({"visit": "guess", "route": "bootstrap", "open": {}}))
        with pytest.raises(ConnectionClosed) as closed:
            line.recv(60)
    assert closed.value.rcvd.code == UNKNOWN_VISIT


def test_only_our_own_origin_and_the_hosts_named_ones_may_connect(server):
    for origin in (f"http://localhost:{server.port}", "https://course.example"):
        with socket(server, origin=origin) as line:
            assert line.ping().wait(60)
    for origin in ("https://other.example", "http://localhost:1", "null", "http://["):
        with pytest.raises(InvalidStatus, match="403"), socket(server, origin=origin):
            pass


def test_scripts_are_kept_by_browsers_under_their_version_only(server):
    def get(path, **headers):
        return DIRECT.open(urllib.request.Request(f"{server.url}/_lab/{path}", headers=headers))

    with get(f"{assets.version()}/page/mount.js", **{"Accept-Encoding": "gzip"}) as script:
        assert "immutable" in script.headers["Cache-Control"]
        assert gzip.decompress(script.read()).decode() == player.modules()["page/mount.js"]
    with get("earlier/dom.js") as script:
        assert script.headers["Cache-Control"] == "no-store"
    with pytest.raises(urllib.error.HTTPError, match="404"):
        get(f"{assets.version()}/__init__.py")


def test_a_thumbnail_is_kept_by_browsers_under_its_version_only(server):
    with DIRECT.open(f"{server.url}/{assets.thumbnail_address('gibbs', 'gibbs-normal')}") as image:
        assert "immutable" in image.headers["Cache-Control"]
        assert image.headers["Content-Type"] == "image/svg+xml"
        assert image.read() == (thumbnails.FOLDER / "gibbs" / "gibbs-normal.svg").read_bytes()
    with DIRECT.open(f"{server.url}/_lab/thumbnails/earlier/gibbs/gibbs-normal.svg") as image:
        assert image.headers["Cache-Control"] == "no-store"
    with pytest.raises(urllib.error.HTTPError, match="404"):
        DIRECT.open(f"{server.url}/_lab/thumbnails/earlier/gibbs/none.svg")


def test_the_health_check_counts_workers(server, line):
    with DIRECT.open(f"{server.url}/_lab/health") as health:
        assert json.load(health)["workers"] >= 1
