"""Start JupyterLab on the lessons."""

import os
from pathlib import Path

HERE = Path(__file__).parent


def lab(folder: Path, flags: list[str]) -> None:
    """Serve `folder` on the loopback address, behind a token, and open lesson 00."""
    paths = [str(HERE / "jupyter"), os.environ.get("JUPYTER_CONFIG_PATH")]
    os.environ["JUPYTER_CONFIG_PATH"] = os.pathsep.join(filter(None, paths))
    os.chdir(folder)

    from jupyterlab.labapp import LabApp

    LabApp.launch_instance(flags)
