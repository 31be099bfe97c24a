"""Which controls move on the website, so that each "Predict" question can be answered there.

Every combination of a view's moving controls is drawn in advance, so their positions multiply.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class View:
    """The controls that move together. `at` sets any control away from the explorer's start.

    The `title` is the view's button, where an explorer has several. It must not give the answer.
    """

    moves: tuple[str, ...]
    title: str = ""
    at: Mapping[str, Any] = field(default_factory=dict)


# By the lesson's number and the explorer's class. The first view starts where the notebook does.
VIEWS: dict[tuple[str, str], list[View]] = {
    ("00", "Noises"): [View(("kind", "snr"))],
    ("A", "Convolution"): [View(("n", "taps"))],
    ("A", "UnitCircle"): [
        View(("angle",), "1. Average"),
        View(("angle", "radius"), "2. Feedback", {"kind": "feedback"}),
        View(("angle", "radius"), "3. Notch", {"kind": "notch"}),
    ],
    ("01", "Pole"): [View(("pole",))],
    ("02", "Hum"): [
        View(("order",), "1. FIR order"),
        View(("radius",), "2. Notch radius", {"keep": "notch"}),
    ],
    ("03", "Window"): [
        View(("fs",), "1. Sampling rate"),
        View(("order",), "2. Order, at 1000 Hz", {"fs": 1000}),
        View(("window",), "3. Window, at 45 to 55 Hz", {"low": 45, "high": 55}),
    ],
    ("03", "Cascade"): [View(("window", "long"))],
    ("04", "Canceller"): [
        View(("drift",), "1. Drift"),
        View(("taps",), "2. Taps"),
        View(("gamma", "alpha"), "3. The rule for μ[n]"),
        View(("step",), "4. Step"),
    ],
    ("05", "Smoothers"): [
        View(("degree", "frame"), "1. Savitzky-Golay"),
        View(("cutoff", "timing"), "2. Butterworth", {"family": "Butterworth"}),
        View(("polynomial",), "3. Baseline"),
        View(("family", "timing"), "All five families"),
    ],
    ("05", "Offset"): [View(("offset", "snr"))],
    ("06", "Wavelets"): [
        View(("wavelet", "level"), "1. Wavelet"),
        View(("kind", "sigma", "rule"), "2. Mains", {"kind": "mains"}),
        View(("amplitude", "rule"), "3. Wander: thresholds", {"kind": "wander"}),
        View(("level", "approximation"), "3. Wander: levels", {"kind": "wander", "amplitude": 0.5}),
    ],
    ("06", "Ranking"): [View(("amplitude", "level"))],
    ("07", "Damage"): [
        View(("highpass", "lowpass"), "1 and 2. Cut-offs"),
        View(("highpass", "mode"), "3. Phase"),
    ],
    ("08", "Chain"): [
        View(("lowpass", "kind"), "1. Mains and muscle"),
        View(("highpass", "lowpass"), "2. Motion", {"kind": "motion"}),
        View(("radius", "mode"), "Notch and mode", {"kind": "mains"}),
    ],
    ("09", "BeforeAfter"): [View(("start",))],
    ("10", "Detector"): [
        View(("fraction", "rhythm"), "1. Threshold"),
        View(("window", "rhythm"), "2. Window"),
        View(("fraction",), "3. Tall T: threshold", {"rhythm": "tall T"}),
        View(("low", "high"), "3. Tall T: other sliders", {"rhythm": "tall T"}),
        View(("rhythm",), "3. The cure, on each rhythm", {"low": 15, "high": 25}),
    ],
    ("11", "Sampling"): [View(("rate", "kind", "guard"))],
    ("11", "WordLength"): [View(("bits",))],
}
