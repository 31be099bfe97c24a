"""One address, set in pyproject.toml, reaches every lesson's first cell."""

import json
import shutil

import pytest

from ecgcourse import folders
from tools import address

LESSONS = folders.lessons()


def first_cell(path):
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    cell = next(cell for cell in cells if cell["cell_type"] == "code")
    assert cell["metadata"]["tags"] == ["install"] and not cell["outputs"]
    return "".join(cell["source"])


def configure(root, text):
    (root / "pyproject.toml").write_text(f"[project.urls]\nRepository = {json.dumps(text)}\n")


def test_every_lesson_starts_with_the_same_cell_and_the_configured_address():
    (source,) = {first_cell(path) for path in LESSONS}
    assert f'ADDRESS = "{address.read()}"' in source, "run: python run.py address"


@pytest.mark.parametrize("original", LESSONS[:2], ids=folders.short_name)
def test_the_address_can_be_set_changed_and_cleared(tmp_path, original):
    (tmp_path / "notebooks").mkdir()
    lesson = tmp_path / "notebooks" / original.name
    shutil.copy(original, lesson)
    for text in ("https://github.com/a/b.c.git", "https://github.com/a/b.c/"):
        configure(tmp_path, text)
        address.main(tmp_path)
        assert 'ADDRESS = "https://github.com/a/b.c"\n' in first_cell(lesson)
    configure(tmp_path, address.read())
    address.main(tmp_path)
    assert lesson.read_bytes() == original.read_bytes()


@pytest.mark.parametrize(
    "text", ["github.com/a/b", "https://github.com/a", 'https://github.com/a/b"']
)
def test_an_address_that_would_give_dead_links_is_refused(tmp_path, text):
    configure(tmp_path, text)
    with pytest.raises(ValueError, match="OWNER/REPO"):
        address.read(tmp_path)
