"""Finding heartbeats, and measuring their waves (lesson 07)."""

from ecglab.beats.detection import find_beats
from ecglab.beats.measurement import intervals, summary

__all__ = ["find_beats", "intervals", "summary"]
