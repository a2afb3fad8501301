"""The system's Firefox and WebKit, driven through the W3C's WebDriver protocols.

Playwright wants builds of its own, and Debian has no geckodriver for Selenium. So Firefox is spoken
to in WebDriver BiDi, which it has built in, and WebKit in classic WebDriver. Both take the same
input actions. Nothing is downloaded, and all that they write goes into the folder they are given.
"""

import base64
import json
import os
import shutil
import signal
import subprocess
import time
from contextlib import ExitStack, contextmanager, suppress
from http.client import HTTPConnection
from pathlib import Path

from websockets.sync.client import connect

from benchmarks.live import NoBrowser, free_port

PATIENCE = 90  # seconds
WIDTH, HEIGHT = 1280, 720
# Under remote control Firefox switches off its updates, studies and safe browsing by itself.
FIREFOX_PREFERENCES = {
    "network.dns.disabled": True,  # so it finds no host, and the app is opened by its address
    "network.proxy.type": 0,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "datareporting.healthreport.uploadEnabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "datareporting.usage.uploadEnabled": False,
    "toolkit.telemetry.unified": False,
    "services.settings.server": "data:,#remote-settings-dummy/v1",
    "app.normandy.enabled": False,
    "nimbus.rollouts.enabled": False,
    "browser.region.network.url": "",
    "browser.newtabpage.enabled": False,
    "dom.push.connection.enabled": False,
    "dom.ipc.processPrelaunch.enabled": False,
    "extensions.update.enabled": False,
    "media.gmp-manager.updateEnabled": False,
}
# Classic WebDriver has no console. This is in place while Streamlit is still starting, and the
# app's own scripts come only after that.
KEEP_ERRORS = """(() => {
  window.keptErrors = [];
  console.error = (...parts) => keptErrors.push(parts.join(" "));
  addEventListener("error", (event) => keptErrors.push(event.message));
  addEventListener("unhandledrejection", (event) => keptErrors.push(String(event.reason)));
})()"""


def eventually(attempt, failure):
    """The first true result of `attempt`. If none comes, `failure()` words the complaint."""
    deadline = time.monotonic() + PATIENCE
    while not (result := attempt()):
        assert time.monotonic() < deadline, failure()
        time.sleep(0.1)
    return result


def program(name, package):
    if path := shutil.which(name):
        return path
    raise NoBrowser(f"{name} was not found. Install it (apt install {package}).")


@contextmanager
def running(command, folder, environment=(), **options):
    """A process at home in `folder`, which ends together with its children."""
    env = {"PATH": os.environ["PATH"], "HOME": str(folder), "LANG": "C.UTF-8", **dict(environment)}
    with (folder / "log").open("ab") as log:
        options = {"stdout": log, "stderr": log, "env": env, "start_new_session": True} | options
        with subprocess.Popen(command, **options) as process:
            try:
                yield process
            finally:
                with suppress(ProcessLookupError):
                    os.killpg(process.pid, signal.SIGTERM)
                    with suppress(subprocess.TimeoutExpired):
                        process.wait(10)
                    os.killpg(process.pid, signal.SIGKILL)


def once_listening(knock, process, folder):
    """The answer to `knock`, as soon as the process takes connections."""

    def attempt():
        assert process.poll() is None, (folder / "log").read_text()
        with suppress(OSError):
            return knock()

    return eventually(attempt, (folder / "log").read_text)


class Firefox:
    def __init__(self, socket):
        self.socket, self.sent, self.logged = socket, 0, []
        self.send("session.new", capabilities={})
        self.send("session.subscribe", events=["log.entryAdded"])
        self.tab = {"context": self.send("browsingContext.create", type="tab")["context"]}
        size = {"width": WIDTH, "height": HEIGHT}
        self.send("browsingContext.setViewport", **self.tab, viewport=size)

    def send(self, method, **params):
        self.sent += 1
        self.socket.send(json.dumps({"id": self.sent, "method": method, "params": params}))
        while (message := json.loads(self.socket.recv(PATIENCE))).get("id") != self.sent:
            if message["params"]["level"] == "error":
                self.logged.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def open(self, url):
        self.send("browsingContext.navigate", **self.tab, url=url, wait="interactive")

    def evaluate(self, expression):
        script = f"JSON.stringify(({expression}) ?? null)"
        answer = self.send(
            "script.evaluate", expression=script, target=self.tab, awaitPromise=False
        )
        assert answer["type"] == "success", answer["exceptionDetails"]["text"]
        return json.loads(answer["result"]["value"])

    def perform(self, source):
        self.send("input.performActions", **self.tab, actions=[source])

    def screenshot(self):
        return base64.b64decode(self.send("browsingContext.captureScreenshot", **self.tab)["data"])

    def errors(self):
        """Those since the last call."""
        self.evaluate("0")  # The events come in on the way to its answer.
        errors, self.logged = self.logged, []
        return errors


class WebKit:
    def __init__(self, port, binary):
        self.port, self.session = port, "/session"
        options = {"binary": binary, "args": ["--automation"]}
        wanted = {"webkitgtk:browserOptions": options}
        self.session += "/" + self.send("", capabilities={"alwaysMatch": wanted})["sessionId"]
        self.send("/window/rect", width=WIDTH, height=HEIGHT + 38)  # with its toolbar

    def send(self, path, **body):
        connection = HTTPConnection("127.0.0.1", self.port, timeout=PATIENCE)
        try:
            method, text = ("POST", json.dumps(body)) if body else ("GET", None)
            connection.request(method, self.session + path, text)
            answer = connection.getresponse()
            value = json.load(answer)["value"]
        finally:
            connection.close()
        assert answer.status == 200, value
        return value

    def open(self, url):
        self.send("/url", url=url)
        self.evaluate(KEEP_ERRORS)

    def evaluate(self, expression):
        return self.send("/execute/sync", script=f"return ({expression})", args=[])

    def perform(self, source):
        self.send("/actions", actions=[source])

    def screenshot(self):
        return base64.b64decode(self.send("/screenshot"))

    def errors(self):
        return self.evaluate("keptErrors.splice(0)")


@contextmanager
def firefox(folder):
    binary, port = program("firefox-esr", "firefox-esr"), free_port()
    lines = [f'user_pref("{k}", {json.dumps(v)});\n' for k, v in FIREFOX_PREFERENCES.items()]
    (folder / "user.js").write_text("".join(lines))
    command = [binary, "--headless", "--no-remote", "--profile", str(folder)]
    command += [f"--remote-debugging-port={port}", "about:blank"]
    # Without the second, a released Firefox ignores services.settings.server.
    environment = {"MOZ_CRASHREPORTER_DISABLE": "1", "MOZ_REMOTE_SETTINGS_DEVTOOLS": "1"}
    with running(command, folder, environment) as process:
        address = f"ws://127.0.0.1:{port}/session"
        options = {"proxy": None, "max_size": None, "ping_interval": None}
        with once_listening(lambda: connect(address, **options), process, folder) as socket:
            yield Firefox(socket)


@contextmanager
def webkit(folder):
    """WebKitGTK's MiniBrowser. It has no traffic of its own, and no headless mode."""
    driver, xvfb = program("WebKitWebDriver", "webkit2gtk-driver"), program("Xvfb", "xvfb")
    binary = max(Path("/usr/lib").glob("*/webkit*gtk-*/MiniBrowser"), default=None)
    if binary is None:
        raise NoBrowser("MiniBrowser was not found. Install it (apt install webkit2gtk-driver).")
    with ExitStack() as stack:
        command = [xvfb, "-displayfd", "1", "-nolisten", "tcp", "-screen", "0", "1920x1200x24"]
        screen = stack.enter_context(running(command, folder, stdout=subprocess.PIPE))
        environment = {
            "DISPLAY": f":{int(screen.stdout.readline())}",
            "NO_AT_BRIDGE": "1",
            "GSETTINGS_BACKEND": "memory",
            "WEBKIT_SKIA_ENABLE_CPU_RENDERING": "1",  # quicker than an imitated GPU
        }
        port = free_port()
        process = stack.enter_context(running([driver, f"--port={port}"], folder, environment))
        yield once_listening(lambda: WebKit(port, str(binary)), process, folder)
