"""A lesson as a page, and as a download."""

import copy
from pathlib import Path
from typing import Any

import nbformat
from nbformat.v4 import new_markdown_cell, new_notebook

from tools import address
from tools.site import launch, pictures
from tools.site.frames import Film
from tools.site.lessons import Lesson
from tools.site.markup import raw, render


def page(lesson: Lesson, films: dict[int, Film], repository: str, folder: Path) -> str:
    """The notebook that Sphinx makes into the page. Its figures are written into `folder`."""
    cells = []
    for index, cell in enumerate(copy.deepcopy(lesson.cells)):
        cell.metadata = {}
        cells.append(cell)
        if film := films.get(index):
            cell.outputs = []
            html = render("explorer.html", film=film, id=f"explorer-{index}", root="../")
            cells.append(new_markdown_cell(raw(html)))
        elif exercise := lesson.exercise(index):
            cell.outputs = []
            help_text = render("exercise.md", exercise=lesson.value(index, exercise))
            cells.append(new_markdown_cell(help_text))
        else:
            for output in cell.get("outputs", ()):
                _tidy(output, lesson, folder)
    links = launch.links(repository, lesson.path.name)
    bar = render("run.html", file=lesson.path.name, links=links, repository=repository)
    cells.insert(1, new_markdown_cell(raw(bar)))
    metadata = {"language_info": {"name": "python", "pygments_lexer": "python"}}
    return nbformat.writes(new_notebook(cells=cells, metadata=metadata))


def _tidy(output: Any, lesson: Lesson, folder: Path) -> None:
    if "image/png" in output.get("data", ()):
        output.data = {"text/html": pictures.figure(output, lesson, folder)}
        output.metadata = {}


def download(lesson: Lesson, repository: str) -> str:
    """The whole notebook, ready to run. Its outputs are left out, since the page has them."""
    notebook = nbformat.read(lesson.path, as_version=4)
    for cell in notebook.cells:
        if cell.cell_type == "code":
            cell.outputs, cell.execution_count = [], None
    return address.stamped(nbformat.writes(notebook) + "\n", repository)
