"""The exercises, a module for each lesson: ``from ecglab.exercises import lesson01``."""

from ecglab.exercises.exercise import Exercise, Feedback

__all__ = ["Exercise", "Feedback"]
