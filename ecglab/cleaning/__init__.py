"""The course's best cleaner, which needs no settings (lesson 08)."""

from ecglab.cleaning.cleaner import Report, Steps, clean, steps
from ecglab.cleaning.hum import mains_frequency

__all__ = ["Report", "Steps", "clean", "mains_frequency", "steps"]
