"""Finding heartbeats, and measuring their waves (lesson 07)."""

from ecglab.beats.detection import find_beats

__all__ = ["find_beats"]
