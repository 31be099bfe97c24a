"""Start JupyterLab on the lessons, or Voila on the demo."""

import os
from pathlib import Path

from ecgcourse import folders

HERE = Path(__file__).parent


def lab(folder: Path, flags: list[str]) -> None:
    """Serve `folder` on the loopback address, behind a token, and open lesson 00."""
    paths = [str(HERE / "settings"), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    os.chdir(folder)

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(flags)


def demo(flags: list[str]) -> None:
    """Serve the demo notebook through Voila, on the loopback address and behind a token."""
    from voila.app import Voila

    page = str(folders.NOTEBOOKS / "demo.ipynb")
    Voila.launch_instance([page, "--token", *flags])
