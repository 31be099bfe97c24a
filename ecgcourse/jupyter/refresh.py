"""Re-run notebooks and store their outputs: ``python run.py refresh [FILES]``."""

import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from ecgcourse import folders
from ecgcourse.jupyter.storing import fold_install_cell, keep_pictures

KERNEL = {"name": "python3", "display_name": "Python 3 (ipykernel)", "language": "python"}


def refresh(path: Path) -> None:
    """Run one notebook from the top. If a cell fails, the file is left as it was."""
    notebook = nbformat.read(path, as_version=4)
    NotebookClient(
        notebook,
        kernel_name=KERNEL["name"],
        resources={"metadata": {"path": path.parent}},
        extra_arguments=["--log-level=ERROR"],
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    ).execute()
    keep_pictures(notebook)
    fold_install_cell(notebook)
    notebook.metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
    path.write_text(nbformat.writes(notebook) + "\n", encoding="utf-8", newline="\n")


def main(names: list[str]) -> None:
    paths = [Path(name) for name in names] or folders.lessons()
    for path in paths:
        try:
            refresh(path)
        except (CellExecutionError, OSError) as error:
            sys.exit(f"{path.name} was not stored: {error}")
        print(f"Stored {path.name}", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
