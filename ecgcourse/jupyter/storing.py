"""Store an explorer as a plain picture, since a widget means nothing without its kernel."""

from typing import Any

WIDGET_MIME = "application/vnd.jupyter.widget-view+json"


def keep_pictures(notebook: dict[str, Any]) -> None:
    """Drop the widget reference from each output that also has a picture."""
    for cell in notebook.get("cells", []):
        for output in cell.get("outputs", []):
            if "image/png" in output.get("data", {}):
                output["data"].pop(WIDGET_MIME, None)


def before_save(model: dict[str, Any], **_: Any) -> None:
    """The Jupyter server's pre-save hook: a student's saved lesson reopens with its pictures."""
    if model.get("type") == "notebook" and model.get("content"):
        keep_pictures(model["content"])
