"""How a lesson is stored: its explorers as plain pictures, and its install cell folded."""

import re
from typing import Any

WIDGET_MIME = "application/vnd.jupyter.widget-view+json"
# JupyterLab reads "jupyter", and shows a folded cell's first line. Colab reads "cellView", and shows
# the words after "@title".
FOLDED = {"cellView": "form", "jupyter": {"source_hidden": True}}
INSTALL_TITLE = "# @title Run this cell first. It installs the course where that is missing."


def keep_pictures(notebook: dict[str, Any]) -> None:
    """Drop the widget reference, which is useless without its kernel, where there is a picture."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET_MIME, None)


def fold_install_cell(notebook: dict[str, Any]) -> None:
    """Fold the cell tagged "install" to one line. The title replaces the cell's opening comment."""
    for cell in notebook["cells"]:
        if "install" in cell["metadata"].get("tags", ()):
            code = re.sub(r"\A#.*\n", "", cell["source"])
            cell["source"] = f"{INSTALL_TITLE}\n{code}"
            cell["metadata"].update(FOLDED)


def before_save(model: dict[str, Any], **_: Any) -> None:
    """The Jupyter server's pre-save hook: a student's saved lesson reopens with its pictures."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_pictures(model["content"])
