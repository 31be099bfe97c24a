"""Imports run one way, down the table in docs/adding-a-lesson.md."""

import ast
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import ecglab
from ecglab._moved import MOVED, SPLIT

ROOT = Path(__file__).parents[1]
METHODS = (
    "filters adaptive wavelets cleaning beats quality metrics distortion findings noise synthesis"
)
LAYERS = {
    "core": ["ecglab.signal"],
    "methods": [f"ecglab.{name}" for name in METHODS.split()],
    "input": ["ecglab.io", "ecglab.datasets"],
    "display": ["ecglab.plots", "ecglab.explorer"],
    "front": ["ecglab", "ecglab._lazy", "ecglab._moved"],
    "course": ["ecgcourse", "ecglab.__main__"],
    "files": ["ecgfiles"],
}
LAYER_OF = {name: layer for layer, names in LAYERS.items() for name in names}
PLOTTING = {"matplotlib", "ipywidgets", "IPython", "PIL"}
FILES_AND_NETWORK = {"pathlib", "urllib", "pooch", "wfdb", "edfio", "openpyxl", "xlrd"}
# The other layers that each may import, and the libraries that it may not.
RULES = {
    "files": (set(), PLOTTING),
    "core": (set(), PLOTTING | FILES_AND_NETWORK | {"pandas", "scipy"}),
    "methods": ({"core"}, PLOTTING | FILES_AND_NETWORK),
    "input": ({"core", "methods", "files"}, PLOTTING),
    "display": ({"core", "methods", "input"}, set()),
    "front": ({"core", "methods", "input"}, PLOTTING),
    "course": (set(LAYERS), set()),
}
SOURCES = sorted(
    path
    for package in ("ecgcourse", "ecgfiles", "ecglab")
    for path in (ROOT / package).rglob("*.py")
)


def layer(name):
    """The layer of one of our dotted names, or None for a library's."""
    package, _, rest = name.partition(".")
    module = rest.partition(".")[0]
    if package != "ecglab" or module in ("", *ecglab.__all__):
        return LAYER_OF.get(package)
    assert f"ecglab.{module}" in LAYER_OF, f"ecglab.{module} is in none of the LAYERS."
    return LAYER_OF[f"ecglab.{module}"]


def imports(code):
    """Each dotted name that `code` imports, even inside a function."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, "Write each import with its full name."
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def wrong_imports(module, code):
    own = layer(module)
    below, banned = RULES[own]
    return [
        name
        for name in imports(code)
        if layer(name) not in {own, *below, None}
        or name.partition(".")[0] in {*banned, "tests", "tools"}
    ]


def test_imports_run_one_way():
    wrong = {}
    for path in SOURCES:
        module = ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
        if names := wrong_imports(module, path.read_text(encoding="utf-8")):
            wrong[module] = names
    assert SOURCES and not wrong


@pytest.mark.parametrize(
    ("module", "code"),
    [
        ("ecglab.signal", "from ecglab import filters"),
        ("ecglab.beats.waves", "def show():\n    from ecglab.plots import style"),
        ("ecglab.noise", "import matplotlib.pyplot"),
        ("ecglab.noise", "from ecglab import example"),
        ("ecglab.cleaning", "import ecgfiles"),
        ("ecglab.explorer", "from ecgcourse import explorers"),
        ("ecgfiles.edf", "from ecglab.signal import Signal"),
        ("ecgcourse.cli", "from tools import address"),
    ],
)
def test_an_import_the_wrong_way_is_noticed(module, code):
    assert wrong_imports(module, code)


def test_the_library_loads_no_course_code_and_no_plots_until_they_are_used():
    code = """
import sys, ecglab
ecglab.intervals(ecglab.clean(ecglab.example().crop(177, 187)))
assert not {"matplotlib", "ipywidgets", "wfdb", "openpyxl"} & set(sys.modules)
assert ecglab.plots.traces and ecglab.explorer.Explorer and "noise" in dir(ecglab)
assert "ecgcourse" not in sys.modules
assert not hasattr(ecglab, "nothing") and not hasattr(ecglab, "__main__")
"""
    subprocess.run([sys.executable, "-c", code], check=True)


def test_the_packages_the_lessons_code_and_the_docs_use_no_former_name():
    former = [name.rpartition(".") for name in (*MOVED, *SPLIT)]
    pattern = "|".join(
        rf"\b{re.escape(package)}(\.| import ([\w ]+, )*){module}\b"
        for package, _, module in former
    )
    files = [*SOURCES, *ROOT.glob("notebooks/*.ipynb"), *ROOT.glob("docs/*.md"), ROOT / "README.md"]
    found = {}
    for path in set(files) - {ROOT / "ecglab" / "_moved.py"}:
        text = path.read_text(encoding="utf-8").partition("## Former names")[0]
        if path.suffix == ".ipynb":
            cells = json.loads(text)["cells"]
            text = "\n".join("".join(c["source"]) for c in cells if c["cell_type"] == "code")
        if match := re.search(pattern, text):
            found[path.name] = match[0]
    assert not found
