"""What `refresh` does to a notebook besides running it."""

import nbformat
from nbformat import v4

from ecgcourse.jupyter.refresh import refresh


def test_the_install_cell_alone_is_folded_and_a_second_refresh_changes_nothing(tmp_path):
    path, source = tmp_path / "lesson.ipynb", '# A comment.\nADDRESS = ""\n# Another.\npass'
    install = v4.new_code_cell(source, metadata={"tags": ["install"]})
    nbformat.write(v4.new_notebook(cells=[install, v4.new_code_cell(source)]), path)
    refresh(path)
    once = path.read_bytes()
    folded, other = nbformat.read(path, as_version=4).cells
    assert folded.metadata == {
        "tags": ["install"],
        "jupyter": {"source_hidden": True},  # for JupyterLab
        "cellView": "form",  # for Colab, with the title
    }
    title, *code = folded.source.splitlines()
    assert title.startswith("# @title ") and code == source.splitlines()[1:]
    assert other.source == source and not other.metadata
    refresh(path)
    assert path.read_bytes() == once
