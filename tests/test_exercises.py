"""Each solution passes, an untouched exercise says so, and likely mistakes get their own words."""

import importlib
import json
import pkgutil

import numpy as np
import pytest
import scipy.signal

import ecglab.exercises
from ecglab import resources
from tests.mistakes import MISTAKES

LESSONS = {
    module.name: importlib.import_module(f"ecglab.exercises.{module.name}")
    for module in pkgutil.iter_modules(ecglab.exercises.__path__)
    if module.name.startswith("lesson")
}
EVERY = {f"{n[-2:]}.{e}": getattr(m, e) for n, m in LESSONS.items() for e in m.__all__}


def answer(name, code):
    """Run a solution with the lesson's own imports; the answer is the last name it defines."""
    (path,) = resources.NOTEBOOKS.glob(f"{name[:2]}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    sources = ["".join(cell["source"]) for cell in cells if cell["cell_type"] == "code"]
    assert any(f"exercises.{name[3:]}.check(" in source for source in sources)
    names = {"dc_block": lambda x, p: scipy.signal.lfilter([1, -1], [1, -p], x)}
    exec(sources[0], names)
    exec(code, names)
    return list(names.values())[-1]


@pytest.mark.parametrize("name", EVERY)
def test_the_solution_passes(name):
    feedback = EVERY[name].check(answer(name, EVERY[name].solution().text))
    assert feedback, feedback.message
    assert EVERY[name].hint().text


@pytest.mark.parametrize(("name", "right", "wrong", "words"), MISTAKES)
def test_a_likely_mistake_is_named(name, right, wrong, words):
    solution = EVERY[name].solution().text
    assert right in solution
    feedback = EVERY[name].check(answer(name, solution.replace(right, wrong)))
    assert not feedback
    assert words in feedback.message


@pytest.mark.parametrize("name", EVERY)
def test_no_answer_raises(name):
    assert name in {mistake[0] for mistake in MISTAKES}
    assert "not attempted" in EVERY[name].check(...).message
    for nonsense in (
        "text",
        np.nan,
        lambda *_: 1 / 0,
        lambda *_: "text",
        lambda *_: np.nan,
        lambda *_: ...,
    ):
        assert not EVERY[name].check(nonsense)
