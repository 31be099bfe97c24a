"""The exercises, a module for each lesson: ``from ecgcourse.exercises import lesson01``.

A module's ``SPARE`` names the extra exercises, which its notebook does not set.
"""

from ecgcourse.exercises.exercise import Exercise, Feedback
from ecglab import _lazy

__all__ = ["Exercise", "Feedback"]
__getattr__, __dir__ = _lazy.submodules(__name__)
