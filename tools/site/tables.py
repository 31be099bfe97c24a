"""A Sphinx extension that marks the tables of sentences, which a phone shows a row at a time."""

import statistics
from typing import Any

from docutils import nodes

WIDE = 60  # characters in a typical row: in three columns or more, they crowd a phone


def mark(app: Any, doctree: Any, page: str) -> None:
    """Give each such table a class, and each of its cells the name of its column."""
    for table in doctree.findall(nodes.table):
        head, *rows = table.findall(nodes.row)
        lengths = [sum(len(cell.astext()) for cell in row) for row in rows]
        if len(head) < 3 or not rows or statistics.median(lengths) < WIDE:
            continue
        table["classes"].append("lab-sentences")
        for row in rows:
            for name, cell in zip(head, row, strict=True):
                if name.astext() and cell.astext():
                    label = nodes.inline("", "", *name.deepcopy()[0], classes=["lab-column"])
                    cell.insert(0, label)


def setup(app: Any) -> dict[str, bool]:
    app.connect("doctree-resolved", mark)
    return {"parallel_read_safe": True}
