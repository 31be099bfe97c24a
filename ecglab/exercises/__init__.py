"""The exercises, a module for each lesson: ``from ecglab.exercises import lesson01``.

A module's ``SPARE`` names the extra exercises, which its notebook does not set.
"""

from ecglab import _lazy
from ecglab.exercises.exercise import Exercise, Feedback

__all__ = ["Exercise", "Feedback"]
__getattr__, __dir__ = _lazy.submodules(__name__)
