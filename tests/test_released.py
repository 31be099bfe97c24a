"""What was written against an earlier release still works. `slow/test_released_course.py` marks one."""

import importlib
import importlib.util
import pickle
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from jupyter_server.services.contents.filemanager import FileContentsManager

from ecgcourse import cleaner_board, cli, exercises, papers
from ecgcourse.jupyter import storing

RELEASED = Path(__file__).parent / "released"
LINES = (RELEASED / "names.txt").read_text(encoding="utf-8").splitlines()
NAMES = {line.split()[0]: line.split()[1:] for line in LINES if not line.startswith("#")}
if not importlib.util.find_spec("nbgrader"):
    del NAMES["ecglab.course.plugins"]

# A module that is loaded twice has two of each class, and of each setting.
NO_COPIES = """
import collections, sys
ours = {module for name, module in sys.modules.items() if name.startswith("ecg")}
files = collections.Counter(getattr(module, "__file__", None) or module for module in ours)
assert max(files.values()) == 1, files.most_common(1)
assert all(sys.modules[module.__name__] is module for module in ours)
"""


def python(*arguments):
    """Run a new Python, in which nothing is imported yet and a warning is an error."""
    done = subprocess.run([sys.executable, "-W", "error", *arguments], capture_output=True)
    assert done.returncode == 0 and not done.stderr, done.stderr.decode()
    return done.stdout


def test_every_released_name_imports_with_no_warning_and_no_second_copy():
    lines = [f"import {module}" for module in NAMES]
    lines += [f"{module}.{name}" for module, names in NAMES.items() for name in names]
    python("-c", "\n".join([*lines, NO_COPIES]))


def test_a_former_name_gives_the_module_that_is_already_loaded():
    from ecglab import shootout

    assert shootout is cleaner_board
    assert importlib.import_module("ecglab.exercises.lesson06") is exercises.lesson06
    assert importlib.import_module("ecglab.papers.ahmad") is papers.ahmad
    assert papers.ahmad.__spec__.name == "ecgcourse.papers.ahmad"


def test_each_released_module_is_an_attribute_after_importing_ecglab_alone():
    modules = {name.split(".")[1] for name in NAMES if "." in name}
    code = f"""
import sys, ecglab
for name in {modules}:
    assert name in dir(ecglab) and getattr(ecglab, name) is sys.modules["ecglab." + name]
assert ecglab.papers.ahmad.claims and ecglab.exercises.lesson06.__all__
"""
    python("-c", code + NO_COPIES)


@pytest.mark.parametrize("name", ["ecglab.papers.nobody", "ecglab.course.nothing", "ecglab.pagesx"])
def test_a_name_that_never_existed_is_reported_as_it_was_written(name):
    with pytest.raises(ModuleNotFoundError, match=f"'{name}'"):
        importlib.import_module(name)


def test_a_pickle_that_holds_a_former_name_loads():
    feedback = exercises.Feedback(True, "Correct.")
    stored = pickle.dumps(feedback, protocol=0).replace(b"ecgcourse.", b"ecglab.")
    assert b"ecglab.exercises.exercise" in stored
    code = f"import pickle; print(pickle.loads({stored!r}).message)"
    assert python("-c", code).strip() == b"Correct."


def test_the_released_commands_run(tmp_path):
    assert b"usage: ecglab" in python("-m", "ecglab", "--help")
    missing = tmp_path / "missing.ipynb"
    command = [sys.executable, "-m", "ecglab.course.refresh", missing]
    assert b"missing.ipynb was not stored" in subprocess.run(command, capture_output=True).stderr


def test_a_hubs_settings_still_find_the_hook():
    manager = FileContentsManager(pre_save_hook="ecglab.course.storing.before_save")
    assert manager.pre_save_hook is storing.before_save


def test_a_lesson_can_be_added_to_a_released_course(tmp_path, capsys):
    course = shutil.copytree(RELEASED / "course", tmp_path / "course")
    assert cli.main(["assign", str(course), "01"]) == 0
    assert (course / "source" / "lesson01" / "lesson01.ipynb").exists()
    assert "cannot be marked" not in capsys.readouterr().out
