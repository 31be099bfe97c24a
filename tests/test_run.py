"""run.py's decisions, with small commands in the place of pip."""

import runpy
import subprocess
import sys
from pathlib import Path

import pytest

import run

ROOT = Path(run.__file__).parent


def test_an_install_is_repeated_only_after_an_interruption_or_a_new_lock(tmp_path, monkeypatch):
    for name, value in {"ROOT": tmp_path, "ENV": tmp_path, "PYTHON": Path(sys.executable)}.items():
        monkeypatch.setattr(run, name, value)
    lock, log = tmp_path / "lock", tmp_path / "log"
    step = [sys.executable, "-c", "open('log', 'a').write('x')"]
    lock.write_text("a==1")
    with pytest.raises(SystemExit, match="try again"):
        run.install("course", ["lock"], [step, [sys.executable, "-c", "raise SystemExit(1)"]])
    for _ in range(2):
        run.install("course", ["lock"], [step])
        assert log.read_text() == "xx"
    lock.write_text("a==2")
    run.install("course", ["lock"], [step])
    assert log.read_text() == "xxx"


def test_an_old_python_is_told_so(monkeypatch):
    monkeypatch.setattr(sys, "version_info", (3, 9, 1))
    with pytest.raises(SystemExit, match=r"3\.11 or newer, but this is Python 3\.9"):
        runpy.run_path(run.__file__)


def test_flags_reach_jupyterlab(monkeypatch):
    monkeypatch.setattr(run, "install", lambda *_: None)
    monkeypatch.setattr(run, "run", lambda arguments: arguments)
    assert run.main(["--port", "9000"])[2:] == ["lab", str(ROOT / "notebooks"), "--port", "9000"]


def test_a_mistyped_command_installs_nothing():
    done = subprocess.run(
        [sys.executable, "-S", run.__file__, "tset"], capture_output=True, text=True
    )
    assert (done.returncode, done.stdout) == (1, "")
    assert "no command 'tset'" in done.stderr


def test_the_lock_pins_everything_and_names_no_index():
    lines = (ROOT / "requirements.txt").read_text().splitlines()
    assert all("==" in line and "://" not in line for line in lines if not line.startswith("#"))
