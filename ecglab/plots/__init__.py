"""The course's pictures. Each function returns a Matplotlib figure that a notebook shows.

Signals are passed as ``{label: signal}``. A label's first word sets its colour, so that
"truth", "noisy" (or "recorded"), "filtered" and "removed" (or "noise") always look the same.
"""

from ecglab.plots.frequency import anatomy, curves, heatmap, responses, spectra
from ecglab.plots.time import paper, stack, traces

__all__ = ["anatomy", "curves", "heatmap", "paper", "responses", "spectra", "stack", "traces"]
