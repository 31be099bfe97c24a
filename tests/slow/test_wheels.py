"""The locks install on every laptop with no compiler. uv asks the index on each one's behalf."""

import os
import subprocess
from pathlib import Path

import pytest
from uv import find_uv_bin

import run

LOCKS = [files[0] for files in run.PARTS.values()]
PYTHONS = ["3.11", "3.12", "3.13", "3.14", "3.15"]
WINDOWS = "x86_64-pc-windows-msvc"
# Each platform, with its oldest macOS. docs/installing.md promises these.
LAPTOPS = {
    WINDOWS: "",
    "x86_64-apple-darwin": "11.0",
    "aarch64-apple-darwin": "12.0",
    "x86_64-manylinux_2_28": "",
    "aarch64-manylinux_2_28": "",
}


def uv_pip(*arguments, platform, python):
    command = [find_uv_bin(), "pip", *arguments, "--no-config", "--no-python-downloads"]
    command += ["--only-binary", ":all:", "--python-platform", platform, "--python-version", python]
    env = os.environ | {"MACOSX_DEPLOYMENT_TARGET": LAPTOPS.get(platform, "")}
    return subprocess.run(command, cwd=run.ROOT, env=env, capture_output=True, text=True)


@pytest.mark.parametrize("python", PYTHONS)
@pytest.mark.parametrize("platform", LAPTOPS)
def test_the_locks_agree_lack_nothing_and_have_wheels(platform, python):
    """uv's own pin is among the test tools."""
    sources = [*LOCKS, "pyproject.toml", "--all-extras", "--no-header", "--no-annotate"]
    done = uv_pip("compile", *sources, platform=platform, python=python)
    assert done.returncode == 0, done.stderr
    pinned = {pin.split()[0] for part in run.PARTS for pin in run.pins(part)}
    assert set() < set(done.stdout.split()) <= pinned


def test_windows_for_arm_still_needs_the_advice_that_it_gets():
    done = uv_pip("compile", LOCKS[0], platform="aarch64-pc-windows-msvc", python=PYTHONS[-2])
    assert "no usable wheels" in done.stderr


def test_run_py_knows_its_deepest_file_on_windows(tmp_path):
    locks = [f"--requirements={lock}" for lock in LOCKS]
    done = uv_pip("install", *locks, "--target", tmp_path, platform=WINDOWS, python=PYTHONS[-2])
    assert done.returncode == 0, done.stderr
    inside = Path("/", run.ENV.name, "Lib", "site-packages")
    deepest = max(len(str(inside / path.relative_to(tmp_path))) for path in tmp_path.rglob("*"))
    assert deepest == run.DEEPEST_FILE
