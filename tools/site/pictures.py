"""Pictures as files of the site."""

import base64
import hashlib
import io
from pathlib import Path
from typing import Any

from PIL import Image

from tools.site import SiteError
from tools.site.lessons import Lesson
from tools.site.markup import render

FOLDER = "pictures"


def store(content: bytes, suffix: str, folder: Path) -> str:
    """Write a file named by its content: twins are kept once, and no cache holds an old one."""
    name = hashlib.sha256(content).hexdigest()[:12] + suffix
    (folder / name).write_bytes(content)
    return name


def alt_text(output: Any, lesson: Lesson) -> str:
    if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
        return alt
    raise SiteError(
        f"A picture in {lesson.path.name} has no text alternative. Draw it with ecglab.plots, and "
        f"run: python run.py refresh notebooks/{lesson.path.name}"
    )


def figure(output: Any, lesson: Lesson, folder: Path) -> str:
    """Store a cell's picture, and give the HTML that shows it in a lesson."""
    png = base64.b64decode(output["data"]["image/png"])
    pixels = Image.open(io.BytesIO(png))
    width = output["metadata"].get("image/png", {}).get("width", pixels.width)
    return render(
        "figure.html",
        src=f"../{FOLDER}/{store(png, '.png', folder)}",
        alt=alt_text(output, lesson),
        width=width,
        height=round(width * pixels.height / pixels.width),
    )
