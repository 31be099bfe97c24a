"""The course's best cleaner, which needs no settings (lesson 08).

Start at `stages`, which calls the steps in order: `lines` and `hum`, the beats, `model`, `unusual`,
`small_waves` and `bands`. `cleaner` and `report` apply them to a recording of any length.
"""

from ecglab.cleaning.cleaner import clean, steps
from ecglab.cleaning.lines import mains_frequency
from ecglab.cleaning.report import MotionWarning, Report
from ecglab.cleaning.stages import Steps

__all__ = ["MotionWarning", "Report", "Steps", "clean", "mains_frequency", "steps"]
