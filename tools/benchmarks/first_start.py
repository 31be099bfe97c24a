"""From `git clone` to a running lesson 01, with pip and with uv, each from empty caches.

It clones the last commit, starts ``python run.py``, opens lesson 01 in Chromium and runs all its
cells. The clock stops when the last cell has run.
"""

import contextlib
import os
import socket
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import pandas as pd

from tests import browser
from tools.benchmarks.page import publish

ROOT = Path(__file__).parents[2]
LESSON = ROOT / "notebooks" / "01_baseline_wander.ipynb"
REPEATS = 3
POLL = 0.05  # s
PATIENCE = 300  # s, for the lesson's cells
CACHES = ("PIP_CACHE_DIR", "UV_CACHE_DIR", "MPLCONFIGDIR", "IPYTHONDIR")
SETTINGS = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR")


def wait_until(condition, process, log):
    while not condition():
        if process.poll() is not None:
            raise RuntimeError(f"run.py stopped:\n{log.read_text()}")
        time.sleep(POLL)


def listening(port):
    with contextlib.suppress(OSError), socket.create_connection(("127.0.0.1", port), 1):
        return True
    return False


def run_lesson(page, url):
    """Run all cells, and wait until the kernel has replied for each."""
    cells = sum(cell.cell_type == "code" for cell in nbformat.read(LESSON, 4).cells)
    replies = []

    def note(frame):
        if b'"msg_type": "execute_reply"' in frame:
            replies.append(b'"status": "ok"' in frame)

    page.on("websocket", lambda ws: "/kernels/" in ws.url and ws.on("framereceived", note))
    browser.run_notebook(page, url, LESSON.name)
    deadline = time.monotonic() + PATIENCE
    while len(replies) < cells:
        if not all(replies) or time.monotonic() > deadline:
            raise RuntimeError(f"The lesson stopped after {sum(replies)} of {cells} cells.")
        page.wait_for_timeout(1000 * POLL)


def first_start(installer, folder, page):
    """Seconds from the start of the clone to the end of each stage."""
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    env = os.environ | {name: str(folder / name) for name in CACHES + SETTINGS}
    env |= {"JUPYTER_TOKEN": browser.TOKEN, "ECGLAB_NO_UV": "1" if installer == "pip" else ""}
    clone, log = folder / "ecglab", folder / "log"
    command = [sys.executable, "run.py", "--no-browser", "--allow-root", f"--port={port}"]

    start, laps = time.perf_counter(), {}
    subprocess.run(["git", "clone", "--quiet", ROOT.as_uri(), clone], check=True)
    with (
        log.open("w") as output,
        subprocess.Popen(command, cwd=clone, env=env, stdout=output, stderr=output) as process,
    ):
        try:
            wait_until((clone / ".ecglab-env" / "course.installed").exists, process, log)
            laps["installed (s)"] = time.perf_counter() - start
            wait_until(lambda: listening(port), process, log)
            laps["JupyterLab up (s)"] = time.perf_counter() - start
            run_lesson(page, f"http://127.0.0.1:{port}")
            laps["lesson 01 has run (s)"] = time.perf_counter() - start
            browser.scroll_to(page, ".jp-OutputArea .widget-slider")
        finally:
            process.terminate()
    (record,) = clone.glob(".ecglab-env/**/numpy-*.dist-info/INSTALLER")
    if record.read_text().strip() != installer:
        raise RuntimeError(f"The install did not use {installer}:\n{log.read_text()}")
    return laps


def main():
    rows = []
    for installer in ["pip", "uv"] * REPEATS:
        with tempfile.TemporaryDirectory() as folder, browser.new_page() as page:
            rows.append({"installer": installer} | first_start(installer, Path(folder), page))
        print(rows[-1], flush=True)
    table = pd.DataFrame(rows).groupby("installer", as_index=False).median()
    table["times faster"] = table.iloc[0, -1] / table.iloc[:, -1]
    return table.round(1)


if __name__ == "__main__":
    publish("first_start", main())
