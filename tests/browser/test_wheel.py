"""The wheel's `samplerlab` command runs the whole app from any folder."""

import os
import subprocess
import sys
import zipfile

import psutil
from hatchling.builders.wheel import WheelBuilder
from playwright.sync_api import expect

from benchmarks import live


def test_the_command_serves_the_app_on_localhost(visitor, tmp_path):
    (wheel,) = WheelBuilder(str(live.ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site = tmp_path / "site-packages"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    (metadata,) = site.glob("*.dist-info")
    assert {path.name for path in site.iterdir()} == {"samplers", "samplerlab", metadata.name}
    assert "samplerlab = samplerlab.command:main" in (metadata / "entry_points.txt").read_text()

    port = live.free_port()
    command = [sys.executable, "-m", "samplerlab.command", "--port", str(port)]
    settings = {"PYTHONPATH": str(site), "HOME": str(tmp_path), "STREAMLIT_SERVER_HEADLESS": "true"}
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | settings) as process:
        try:
            live.wait_until_up(f"http://localhost:{port}", process)
            sockets = psutil.Process(process.pid).net_connections()
            assert {s.laddr.ip for s in sockets if s.status == "LISTEN"} <= {"127.0.0.1", "::1"}
            tab = visitor("accept_reject?example=beta-box", url=f"http://localhost:{port}")
            expect(tab.player).to_contain_text("2.669744")
            expect(tab.page.get_by_test_id("stSidebar")).to_have_count(0)
            tab.page.goto("about:blank")
        finally:
            live.stop(process)


def test_a_bad_port_is_named():
    command = [sys.executable, "-m", "samplerlab.command", "--port", "99999"]
    refused = subprocess.run(command, cwd=live.ROOT, capture_output=True, text=True, check=False)
    assert refused.returncode == 2
    assert "--port: must be a whole number from 1 to 65535" in refused.stderr
