"""The lessons' problems for pencil and paper, whose numbers the tests work out by another route.

A problem is one Markdown cell that starts with ``**Problem N`` and folds its answer in <details>::

    assert_answer("00", 1, f"{snr:.1f} dB", f"{rms:.3f} mV")
"""

import json
import re

from ecgcourse import folders

PROBLEM = re.compile(r"^\*\*Problem (\d+)\b.*?<details>(.*)</details>", re.MULTILINE | re.DOTALL)


def answers(lesson):
    """The worked answers of a lesson, such as "00" or "A", by the problems' numbers."""
    (path,) = folders.NOTEBOOKS.glob(f"{lesson}_*.ipynb")
    cells = json.loads(path.read_text(encoding="utf-8"))["cells"]
    texts = ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "markdown")
    return {int(found[1]): found[2] for found in map(PROBLEM.search, texts) if found}


def stands_in(text, result):
    """Whether `text` has `result` whole: "0.5" is not in "10.5", "0.55" or "-0.5"."""
    text, result = text.replace("−", "-"), result.replace("−", "-")
    return bool(re.search(rf"(?<![\d.-]){re.escape(result)}(?!\.?\d)", text))


def assert_answer(lesson, number, *results):
    """Each of `results`, a string, stands in the worked answer to that problem."""
    answer = answers(lesson)[number]
    missing = [result for result in results if not stands_in(answer, result)]
    assert results and not missing, f"The answer to problem {number} lacks {missing}:\n{answer}"
