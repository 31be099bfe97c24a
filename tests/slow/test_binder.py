"""Binder's build steps, on top of the packages that repo2docker's image starts with.

The versions come from repo2docker's own lock for our runtime.txt, but the files come from PyPI and
not from conda-forge. The Python is the one that runs this check, or the one in BINDER_PYTHON.
"""

import os
import shutil
import socket
import subprocess
import sys

import pytest
from uv import find_uv_bin

from run import ROOT
from tests import browser

REPO2DOCKER = "jupyter-repo2docker==2026.4.0"
UV_INSTALL = [find_uv_bin(), "pip", "install", "--no-config", "--no-python-downloads", "--no-deps"]
PYPI_NAMES = {
    "brotli-python": "brotli",
    "jupyterhub-base": "jupyterhub",
    "nbconvert-core": "nbconvert",
    "python-fastjsonschema": "fastjsonschema",
}


def base_packages(folder):
    """The Python libraries in the image. Their conda builds have names that start with "py"."""
    subprocess.run([*UV_INSTALL, "-p", sys.executable, "--target", folder, REPO2DOCKER], check=True)
    version = (ROOT / "binder" / "runtime.txt").read_text().strip().removeprefix("python-")
    (lock,) = folder.rglob(f"environment.py-{version}-linux-64.lock")
    for line in lock.read_text().splitlines():
        if line.startswith("https://"):
            name, version, build = line.rsplit("/", 1)[1].rsplit("-", 2)
            if build.startswith("py") and name != "cpython":
                yield f"{PYPI_NAMES.get(name, name)}=={version}"


@pytest.fixture(scope="module")
def image(tmp_path_factory):
    """The built repository's folder, and the variables of a shell in the image."""
    home = tmp_path_factory.mktemp("binder")
    prefix, repository = home / "env", home / "repository"
    files = subprocess.check_output(["git", "ls-files", "-z"], cwd=ROOT, text=True)
    for name in filter(None, files.split("\0")):
        (repository / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(ROOT / name, repository / name)
    env = os.environ | {
        "PATH": f"{prefix / 'bin'}{os.pathsep}{os.environ['PATH']}",
        "ECGLAB_DATA": str(home / "data"),
        "ECGLAB_MIRROR": f"http://127.0.0.1:{free_port()}",  # the build must outlive a failed fetch
        "JUPYTER_TOKEN": browser.TOKEN,
        **{f"JUPYTER_{kind}_DIR": str(home / kind) for kind in ("CONFIG", "DATA", "RUNTIME")},
    }
    python = os.environ.get("BINDER_PYTHON", sys.executable)
    for step in [
        [python, "-m", "venv", "--without-pip", prefix],
        [*UV_INSTALL, "--python", prefix, *base_packages(home / "repo2docker")],
        [prefix / "bin" / "pip", "check"],
        [prefix / "bin" / "pip", "install", "--no-compile", "-r", "binder/requirements.txt"],
        ["bash", "binder/postBuild"],
    ]:
        subprocess.run(step, cwd=repository, env=env, check=True)
    env.pop("PYTHONDONTWRITEBYTECODE", None)
    return repository, env


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@pytest.fixture(scope="module")
def url(image, tmp_path_factory):
    repository, env = image
    port = free_port()
    command = ["jupyter-lab", "--no-browser", "--allow-root", "--ip=127.0.0.1", f"--port={port}"]
    with (
        (tmp_path_factory.mktemp("server") / "log").open("w+b") as log,
        subprocess.Popen(command, cwd=repository, env=env, stdout=log, stderr=log) as process,
    ):
        try:
            browser._wait_for(port, process, log)
            yield f"http://127.0.0.1:{port}"
        finally:
            process.terminate()


def test_no_package_conflicts_with_another(image):
    """pip only warns when it breaks a package that was there before, so the build would go on."""
    done = subprocess.run(["pip", "check"], env=image[1], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout


def test_a_lesson_runs_to_its_sliders(url):
    with browser.new_page() as page:
        browser.run_notebook(page, url, "notebooks/01_baseline_wander.ipynb")
        assert browser.scroll_to(page, ".jp-OutputArea .widget-slider").is_visible()


@pytest.mark.parametrize(
    ("path", "shown"),
    [("voila/render/notebooks/demo.ipynb", ".widget-slider"), ("tree", ".jp-DirListing-item")],
)
def test_the_demo_and_the_images_own_notebook_page_open(url, path, shown):
    with browser.new_page() as page:
        page.goto(f"{url}/{path}?token={browser.TOKEN}")
        page.locator(shown).first.wait_for()
