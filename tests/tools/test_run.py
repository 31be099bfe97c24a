"""run.py's decisions, with no real installer. tests/slow/test_installers.py uses the real ones."""

import runpy
import shutil
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path, PureWindowsPath
from types import SimpleNamespace

import pytest

import run

ROOT = Path(run.__file__).parent


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A folder with small locks. Commands are noted, and fail if their kind is in `failing`."""
    env = tmp_path / "env"
    for name, value in {"ROOT": tmp_path, "ENV": env, "PYTHON": env / "python"}.items():
        monkeypatch.setattr(run, name, value)
    (tmp_path / "tools" / "locks").mkdir(parents=True)
    for name, text in {
        "pyproject.toml": "",
        "requirements.txt": "# a comment\na==1\n",
        "tools/locks/requirements-dev.txt": "a==1\nb==1\nuv==1\n",
        "tools/locks/requirements-site.txt": "a==1\nb==1\nc==1\n",
    }.items():
        (tmp_path / name).write_text(text)
    state = SimpleNamespace(kinds=[], commands=[], failing=set(), settings={})

    def succeeds(command, _=None):
        kind = "venv" if "venv" in command else "uv" if "--python" in command else "pip"
        kind = "get uv" if kind == "pip" and "--no-deps" not in command else kind
        if kind == "venv":
            shutil.rmtree(env, ignore_errors=True)
            env.mkdir()
            run.PYTHON.touch()
        state.kinds.append(kind)
        state.commands.append(command)
        return kind not in state.failing

    monkeypatch.setattr(run, "succeeds", succeeds)
    monkeypatch.setattr(run, "pip_settings", lambda: state.settings)
    monkeypatch.setattr(run, "run", lambda arguments, *_: arguments)
    monkeypatch.setattr(run, "long_paths_enabled", lambda: True)
    monkeypatch.delenv("ECGLAB_NO_UV", raising=False)
    return state


def test_an_install_is_repeated_only_after_an_interruption_or_a_new_lock(project):
    project.failing = {"uv", "pip"}
    with pytest.raises(SystemExit, match="try again"):
        run.main([])
    project.failing, project.kinds = set(), []
    for _ in range(2):
        run.main([])
        assert project.kinds == ["venv", "get uv", "uv"]
    (run.ROOT / "requirements.txt").write_text("a==2")
    run.main([])
    assert project.kinds == ["venv", "get uv", "uv"] * 2


def test_a_tool_set_touches_nothing_that_already_works(project):
    def asked():
        return [word for word in project.commands[-1] if "==" in word]

    project.failing = {"get uv"}
    run.main(["test"])
    assert asked() == ["b==1", "uv==1"]
    project.failing, project.kinds = {"uv", "pip"}, []
    with pytest.raises(SystemExit, match="try again"):
        run.main(["site"])
    run.main(["test"])
    assert (project.kinds, asked()) == (["get uv", "uv", "pip"], ["c==1"])


def test_uv_is_left_out_on_request_and_where_pip_uses_no_index(project, monkeypatch):
    project.settings = {"no-index": "true"}
    run.main([])
    project.settings = {}
    monkeypatch.setenv("ECGLAB_NO_UV", "1")
    run.main(["test"])
    assert project.kinds == ["venv", "pip", "pip"]


@pytest.mark.parametrize(("command", "compiled"), [("lab", False), ("setup", True)])
def test_every_module_is_compiled_only_for_setup(project, command, compiled):
    run.main([command])
    assert ("--compile-bytecode" in project.commands[-1]) == compiled


@pytest.mark.parametrize(("platform", "words"), [("win-arm64", "ARM"), ("win32", "32-bit")])
def test_a_windows_python_with_no_wheels_is_told_which_to_get(
    project, monkeypatch, platform, words
):
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: platform)
    with pytest.raises(SystemExit, match=rf"is for {words}.*installer \(64-bit\)"):
        run.main([])
    assert project.kinds == []


@pytest.mark.parametrize(
    ("platform", "length", "long_paths", "stops"),
    [
        ("win-amd64", 91, False, False),
        ("win-amd64", 92, False, True),
        ("win-amd64", 92, True, False),
        ("macosx-11.0-arm64", 200, False, False),
    ],
)
def test_a_folder_too_deep_for_windows_is_named(monkeypatch, platform, length, long_paths, stops):
    monkeypatch.setattr(run.sysconfig, "get_platform", lambda: platform)
    monkeypatch.setattr(run, "ROOT", PureWindowsPath("C:\\".ljust(length, "x")))
    monkeypatch.setattr(run, "long_paths_enabled", lambda: long_paths)
    with pytest.raises(SystemExit, match=r"has 92 .* than 91. Move") if stops else nullcontext():
        run.check_windows()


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


@pytest.mark.parametrize("part", run.PARTS)
def test_a_lock_pins_everything_and_names_no_index(part):
    assert all("==" in line and "://" not in line for line in run.pins(part))


def test_students_get_no_tools_for_marking_or_the_site():
    names = {pin.split("==")[0] for pin in run.pins("course")}
    assert "jupyterlab" in names
    assert not names & {"nbgrader", "notebook", "sphinx", "myst-nb"}
