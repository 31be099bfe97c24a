"""How the notebooks are stored. nbval, not this file, runs them."""

import base64
import io
import json
import os
import re
import shutil
import subprocess
import sys

import pytest
from PIL import Image

from ecgcourse import folders

ROOT = folders.NOTEBOOKS.parent
LESSONS = folders.lessons()


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lesson_is_stored_with_plain_outputs_and_working_links(path):
    text = path.read_text(encoding="utf-8")
    code = [cell for cell in json.loads(text)["cells"] if cell["cell_type"] == "code"]
    outputs = [output for cell in code for output in cell["outputs"]]
    assert [cell["execution_count"] for cell in code] == list(range(1, len(code) + 1))
    assert any("image/png" in output.get("data", {}) for output in outputs)
    assert not any(o["output_type"] == "error" or o.get("name") == "stderr" for o in outputs)
    assert "widget-view" not in text
    assert len(text) < 1_500_000
    for output in (output for output in outputs if "image/png" in output.get("data", {})):
        picture = Image.open(io.BytesIO(base64.b64decode(output["data"]["image/png"])))
        shown = output["metadata"]["image/png"]
        assert picture.width == 2 * shown["width"] and len(shown["alt"].split()) > 4
    marks = [[cell["source"], cell["metadata"]] for cell in code]
    assert "nbval" not in str(marks).lower(), "no cell may opt out of the comparison"
    for link in re.findall(r"\]\((\w+\.ipynb)\)", text):
        assert (path.parent / link).exists()


def test_every_notebook_but_the_demo_is_a_lesson_and_the_primer_comes_second():
    assert {*LESSONS, folders.NOTEBOOKS / "demo.ipynb"} == set(folders.NOTEBOOKS.glob("*.ipynb"))
    assert list(map(folders.short_name, LESSONS[:3])) == ["lesson00", "primer", "lesson01"]


def test_changing_a_filter_makes_nbval_fail(tmp_path):
    package = shutil.copytree(ROOT / "ecglab", tmp_path / "ecglab")
    source = package / "filters" / "iir.py"
    text = source.read_text(encoding="utf-8")
    assert "1, -pole, 0]" in text
    source.write_text(text.replace("1, -pole, 0]", "1, -pole * 0.9999, 0]"), encoding="utf-8")
    lesson = shutil.copy(folders.NOTEBOOKS / "01_baseline_wander.ipynb", tmp_path)
    run = subprocess.run(
        [sys.executable, "-m", "pytest", "--nbval", "--nbval-current-env", "-x", lesson],
        cwd=tmp_path,
        env=os.environ | {"PYTHONPATH": os.pathsep.join(map(str, [tmp_path, ROOT]))},
        capture_output=True,
    )
    assert run.returncode == 1
    assert b"Cell outputs differ" in run.stdout
