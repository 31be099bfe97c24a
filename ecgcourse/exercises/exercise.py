"""How an exercise is checked, hinted and solved."""

from __future__ import annotations

import numbers
import textwrap
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ecglab import datasets
from ecglab.signal import Array, Signal


class NotYet(Exception):
    """Raised by a checker, with what is wrong in the words of the subject."""


class Untouched(Exception):
    """The answer is still the placeholder."""


@dataclass(frozen=True, repr=False)
class Feedback:
    """The verdict on an answer. It is true when the answer is right."""

    passed: bool
    message: str

    def __bool__(self) -> bool:
        return self.passed

    def __repr__(self) -> str:
        return textwrap.fill(self.message, 96)


@dataclass(frozen=True, repr=False)
class _Text:
    text: str
    markdown: str

    def __repr__(self) -> str:
        return self.text

    def _repr_markdown_(self) -> str:
        return self.markdown


@dataclass(frozen=True, repr=False)
class Exercise:
    """One exercise. `checker` raises `NotYet`, or returns a remark on the right answer."""

    checker: Callable[[Any], str]
    hint_text: str
    solution_code: str

    def check(self, answer: Any) -> Feedback:
        """Try a number or function, and say what is wrong with it. It never raises."""
        try:
            _attempted(answer)
            return Feedback(True, f"✓ Correct. {self.checker(answer)}")
        except Untouched:
            return Feedback(
                False, "This exercise is not attempted yet. Replace the ... and run it."
            )
        except NotYet as fault:
            return Feedback(False, f"✗ Not yet: {fault}")
        except Exception as error:
            return Feedback(False, f"✗ Your answer stopped with {type(error).__name__}: {error}")

    def hint(self) -> _Text:
        """A nudge."""
        return _Text(self.hint_text, f"**Hint.** {self.hint_text}")

    def solution(self) -> _Text:
        """One right answer, as code."""
        return _Text(self.solution_code, f"```python\n{self.solution_code}\n```")

    def __repr__(self) -> str:
        return "An exercise: call .check(answer), .hint() or .solution()."


def exercise(hint: str, solution: str) -> Callable[[Callable[[Any], str]], Exercise]:
    """Turn a checker function into an `Exercise`."""
    return lambda checker: Exercise(checker, hint, textwrap.dedent(solution).strip())


def require(condition: Any, fault: str) -> None:
    """Stop the check with `fault` unless `condition` holds."""
    if not condition:
        raise NotYet(fault)


def number(answer: Any) -> float:
    """An answer that should be one finite number."""
    if isinstance(answer, np.ndarray) and answer.size == 1:
        answer = answer.item()
    require(isinstance(answer, numbers.Real), f"expected a number, not {type(answer).__name__}.")
    require(np.isfinite(answer), f"expected a finite number, not {answer}.")
    return float(answer)


def call(function: Any, *arguments: Any) -> Any:
    """Call the student's function, on copies of any arrays."""
    require(callable(function), "pass the function itself, with no brackets after its name.")
    result = function(*(a.copy() if isinstance(a, np.ndarray) else a for a in arguments))
    require(result is not None, "your function gives nothing back. End it with a return line.")
    return _attempted(result)


def array(answer: Any, length: int, what: str = "one for each input sample") -> Array:
    """An answer that should be `length` finite numbers."""
    values = np.asarray(answer, dtype=float)
    require(values.ndim == 1, f"expected a row of numbers, but got shape {values.shape}.")
    require(len(values) == length, f"you return {len(values)} values; expected {length}, {what}.")
    require(np.isfinite(values).all(), "your output holds NaN or infinity.")
    return values


def real_ecg(start: float, stop: float, fs: float = 360) -> Signal:
    """A stretch of record 208 at any rate. Being uneven and off-centre, it shows up mistakes."""
    record = datasets.example().crop(start, stop)
    times = np.arange(int(record.duration * fs)) / fs
    return Signal(np.interp(times, record.times, record.values), fs)


def _attempted(answer: Any) -> Any:
    if answer is None or answer is ...:
        raise Untouched
    return answer
