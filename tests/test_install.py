"""The course outside its checkout."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from ecgcourse import cli

ROOT = Path(__file__).parents[1]
CHECK = """
import ecgcourse, ecgfiles, ecglab, pathlib, sys
from ecgcourse import cleaner_board, cli, folders, pages
from ecgcourse.papers import thakur_rathore, walke_deshpande
for package in (ecgcourse, ecgfiles, ecglab):
    assert pathlib.Path(sys.argv[1]) in pathlib.Path(package.__file__).parents
assert pages.OwnECG().result and thakur_rathore.claims() and walke_deshpande.claims() and cleaner_board.Board()
assert (folders.NOTEBOOKS / "demo.ipynb").exists()
assert list(pathlib.Path(ecgcourse.__file__).parent.glob("jupyter/settings/*.json"))
sys.exit(cli.main(["lab", "lessons", "--no-launch"]))
"""


@pytest.mark.parametrize("origin", ["wheel", "git URL"])
def test_an_installed_package_brings_everything(tmp_path, origin):
    pytest.importorskip(
        "hatchling", reason="needs hatchling, from tools/locks/requirements-dev.txt"
    )
    pip, offline = (
        [sys.executable, "-m", "pip", "-q"],
        ["--no-deps", "--no-build-isolation", "--no-index"],
    )
    if origin == "wheel":
        subprocess.run([*pip, "wheel", *offline, "-w", tmp_path, ROOT], check=True)
        (source,) = tmp_path.glob("*.whl")
    elif shutil.which("git") and (ROOT / ".git").exists():
        source = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("needs git and a clone")
    site = tmp_path / "site"
    subprocess.run([*pip, "install", *offline, "--target", site, source], check=True)
    env = os.environ | {"PYTHONPATH": str(site)}
    subprocess.run([sys.executable, "-c", CHECK, site], cwd=tmp_path, env=env, check=True)
    assert len(list((tmp_path / "lessons").iterdir())) == 13


def test_a_students_changes_are_never_overwritten(tmp_path, capsys):
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    first, second, *_ = sorted(tmp_path.iterdir())
    first.write_text("my work")
    second.unlink()
    assert cli.main(["lab", str(tmp_path), "--no-launch"]) == 0
    assert first.read_text() == "my work"
    assert second.exists()
    assert f"Kept your {first.name}" in capsys.readouterr().out
