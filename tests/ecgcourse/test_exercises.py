"""Right answers pass however they are written, and likely mistakes get their own words."""

import importlib
import json

import numpy as np
import pytest
import scipy

from ecgcourse import folders

PATHS = {path.name.partition("_")[0]: path for path in folders.lessons()}
LESSONS = {
    number: importlib.import_module(f"ecgcourse.exercises.{folders.short_name(path)}")
    for number, path in PATHS.items()
}
EVERY = {f"{n}.{e}": getattr(m, e) for n, m in LESSONS.items() for e in m.__all__}


def answers(table, name):
    number, exercise = name.split(".")
    module = importlib.import_module(f"tests.ecgcourse.answers.{folders.short_name(PATHS[number])}")
    return getattr(module, table)[exercise]


def cells(name):
    every = json.loads(PATHS[name.split(".")[0]].read_text(encoding="utf-8"))["cells"]
    return ["".join(cell["source"]) for cell in every if cell["cell_type"] == "code"]


def check(name, code=None):
    """Run some code with the lesson's own imports; the answer is the last name it defines."""
    solution = EVERY[name].solution().text
    if isinstance(code, tuple):
        assert code[0] in solution
        code = solution.replace(*code)
    names = {"scipy": scipy, "dc_block": lambda x, p: scipy.signal.lfilter([1, -1], [1, -p], x)}
    exec(cells(name)[1], names)  # the first cell only installs
    exec(code or solution, names)
    return EVERY[name].check(list(names.values())[-1])


@pytest.mark.parametrize("name", EVERY)
def test_right_answers_pass(name):
    assert len(answers("RIGHT", name)) >= 2
    for code in [None, *answers("RIGHT", name)]:
        feedback = check(name, code)
        assert feedback, (code, feedback.message)
    assert EVERY[name].hint().text


@pytest.mark.parametrize("name", EVERY)
def test_likely_mistakes_are_named(name):
    assert len(answers("WRONG", name)) >= 3
    for code, words in answers("WRONG", name):
        message = check(name, code).message
        assert message.startswith("✗ Not yet") and words in message, (code, message)


@pytest.mark.parametrize("name", EVERY)
def test_the_lesson_sets_it_unless_it_is_spare(name):
    number, exercise = name.split(".")
    spare = exercise in getattr(LESSONS[number], "SPARE", ())
    assert any(f"exercises.{exercise}.check(" in cell for cell in cells(name)) != spare


@pytest.mark.parametrize("name", EVERY)
def test_no_answer_raises(name):
    assert "not attempted" in EVERY[name].check(...).message
    assert "not attempted" not in EVERY[name].check(lambda *_: None).message
    for nonsense in (
        "text",
        np.nan,
        lambda *_: 1 / 0,
        lambda *_: "text",
        lambda *_: np.nan,
        lambda *_: ...,
        lambda first, *_: first,
    ):
        assert not EVERY[name].check(nonsense)


def test_the_last_shootout_answer_is_harmless_and_a_blunt_one_is_told_its_price():
    name = "08.beat_the_chain"
    model, blunt = (check(name, code).message for code in (None, answers("RIGHT", name)[0]))
    assert model.endswith("passes.") and blunt.endswith("fails.")
    heights = [float(message.split("change by ")[1].split()[0]) for message in (model, blunt)]
    assert abs(heights[0]) <= 5 and heights[1] < -10
