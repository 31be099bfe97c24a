"""A real server and a real Chromium, shared by the browser tests and the slider benchmark."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request

TOKEN = "a-test-token"
NAMES = ("chromium", "chromium-browser", "google-chrome")
CHROMIUM = os.environ.get("ECGLAB_CHROMIUM") or next(filter(None, map(shutil.which, NAMES)), None)


def server(*arguments):
    """Serve `ecglab ARGUMENTS`."""
    root = ["--allow-root"] if "lab" in arguments else []
    return serve([sys.executable, "-m", "ecglab", *arguments, *root])


@contextlib.contextmanager
def serve(command):
    """Run a Jupyter server on a free loopback port, with settings of its own. Yields its URL."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    url = f"http://127.0.0.1:{port}"
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as home,
        tempfile.TemporaryFile() as log,
    ):
        private = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")
        env = os.environ | dict.fromkeys(private, home) | {"JUPYTER_TOKEN": TOKEN}
        flags = ["--no-browser", f"--port={port}"]
        process = subprocess.Popen(command + flags, env=env, stdout=log, stderr=log)
        try:
            _wait_for(port, process, log)
            yield url
        finally:
            process.terminate()
            try:
                process.wait(20)
            except subprocess.TimeoutExpired:
                process.kill()
                process.wait()


def _wait_for(port, process, log):
    for _ in range(600):
        with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
            return
        if process.poll() is not None:
            break
        time.sleep(0.2)
    log.seek(0)
    raise RuntimeError(f"The server did not start:\n{log.read().decode()}")


def status(url):
    try:
        with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(url) as response:
            return response.status
    except urllib.error.HTTPError as error:
        with error:
            return error.code


@contextlib.contextmanager
def new_page(width=1366, height=768, density=1):
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=["--disable-gpu"])
        page = browser.new_page(
            viewport={"width": width, "height": height}, device_scale_factor=density
        )
        page.set_default_timeout(90_000)
        yield page
        browser.close()


def run_notebook(page, url, name):
    """Open a notebook in JupyterLab, and choose Run All Cells from the menu."""
    page.goto(f"{url}/lab/tree/{name}?token={TOKEN}&reset")
    page.get_by_text("| Idle").wait_for()
    page.get_by_role("menuitem", name="Run", exact=True).click()
    page.get_by_text("Run All Cells", exact=True).click()


def scroll_to(page, selector):
    """JupyterLab draws only the cells near the screen, so page through until `selector` shows."""
    target = page.locator(selector).first
    for _ in range(600):
        if target.is_visible():
            target.scroll_into_view_if_needed()
            return target
        page.locator(".jp-Notebook .jp-WindowedPanel-outer:visible").evaluate(
            "e => { const was = e.scrollTop; e.scrollTop += 500; if (e.scrollTop == was) e.scrollTop = 0 }"
        )
        page.wait_for_timeout(200)
    raise TimeoutError(f"{selector} never appeared")
