"""A reader's first visit, in a real browser: start the workbook, run a lecture, work it."""

import os
import secrets
import socket
import subprocess
import sys
import time
from urllib.request import ProxyHandler, Request, build_opener

import pytest
from playwright.sync_api import expect

LECTURE = "notebooks/03-series-parallel.ipynb"
PATIENCE = 120  # seconds


def wait_until_listening(port, server, log):
    deadline = time.monotonic() + PATIENCE
    while server.poll() is None and time.monotonic() < deadline:
        with socket.socket() as probe:
            if probe.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.2)
    pytest.fail("relkit lab did not start:\n" + log.read_text(encoding="utf-8", errors="replace"))


@pytest.fixture
def lecture_url(tmp_path):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    token, log = secrets.token_hex(16), tmp_path / "lab.log"
    command = [sys.executable, "-m", "relkit", "lab", str(tmp_path / "workbook"), "--no-browser"]
    command += ["--port", str(port), "--ip=127.0.0.1"]
    command += [f"--IdentityProvider.token={token}", "--ServerApp.port_retries=0"]
    # Nothing here may reach the network, or the settings of whoever runs the test.
    command += ["--LabApp.news_url=", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    folders = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR"]
    env = os.environ | {name: str(tmp_path / name) for name in folders}
    with log.open("wb") as output:
        server = subprocess.Popen(command, env=env, stdout=output, stderr=output)
    address = f"http://127.0.0.1:{port}"
    try:
        wait_until_listening(port, server, log)
        yield f"{address}/lab/tree/{LECTURE}?token={token}"
        # Asked to stop, the server ends its kernels too, on every system.
        stop = Request(f"{address}/api/shutdown?token={token}", method="POST")
        build_opener(ProxyHandler({})).open(stop, timeout=PATIENCE).close()
        server.wait(PATIENCE)
    finally:
        server.terminate()


def choose(page, menu, item):
    page.get_by_role("menuitem", name=menu, exact=True).click()
    page.locator(".lm-Menu-itemLabel").get_by_text(item, exact=True).click()


def cell_with(page, code):
    cell = page.locator(".jp-CodeCell", has_text=code).first
    cell.scroll_into_view_if_needed()
    return cell


def test_a_reader_runs_a_lecture_and_works_its_widgets(lecture_url, chromium):
    page, wait = chromium, {"timeout": 1000 * PATIENCE}
    page.set_default_timeout(1000 * PATIENCE)
    page.goto(lecture_url)
    page.get_by_text("Python 3 (ipykernel) | Idle").wait_for()
    choose(page, "Run", "Run All Cells")
    expect(page.get_by_text("in_parallel is not answered yet")).to_be_attached(**wait)

    diagram = cell_with(page, "BlockDiagram(series")
    readout, picture = diagram.locator(".relkit-readout:visible"), diagram.locator("img:visible")
    expect(readout).to_contain_text("The system works", **wait)
    before = picture.screenshot()
    picture.evaluate("image => { window.firstImage = image }")
    diagram.get_by_role("button", name="Fail 1").click()
    expect(readout).to_contain_text("The system has failed", **wait)
    page.wait_for_function("window.firstImage.complete")
    assert picture.screenshot() != before
    # One image, and the same one: nothing piles up, and nothing is taken off the page to flicker.
    assert picture.evaluate("image => image === window.firstImage")

    curves = cell_with(page, "SeriesAndParallel()")
    curves.locator(".noUi-handle").last.press("ArrowRight")
    expect(curves.locator(".relkit-readout:visible")).to_contain_text(
        "4 in series: P = 0.4096", **wait
    )

    with page.expect_response(lambda reply: reply.request.method == "PUT" and LECTURE in reply.url):
        choose(page, "File", "Save Notebook")
    with page.expect_response(lambda reply: reply.request.method == "DELETE"):
        choose(page, "Kernel", "Shut Down Kernel")
    page.reload()
    still = cell_with(page, "BlockDiagram(series")
    expect(still.get_by_text("This is a still picture")).to_be_visible(**wait)
    assert still.locator("img:visible").evaluate("image => image.naturalWidth") > 0
