"""The diagrams of lesson 04, on adaptive filters."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes

from ecgcourse.diagrams.drawing import FONT, Diagram, arrow, box, circle, label
from ecgcourse.papers import ojo_mbachu
from ecglab import synthesis
from ecglab.plots import style
from ecglab.signal import Array

STEP = 0.03  # reaches the bottom within the recording, and is large enough to show the loops


def canceller_loop() -> Diagram:
    """The noise canceller: two inputs, a subtraction, and the loop that adjusts the weights."""
    diagram = Diagram(
        3.7,
        """A block diagram. On the upper path, the heart's signal s and the hum v add up to the
        recording x. The mains causes the hum, and also the reference r on the lower path. The
        reference passes through an FIR filter with the weights w, which gives y, an estimate of the
        hum. The recording minus that estimate is the output e. A loop leads from the output back
        to a rule that adjusts the weights, and this rule also reads the reference.""",
    )
    axes = diagram.sheet()
    top, middle, low = 3.05, 1.6, 0.45
    box(axes, (0.7, top), "heart", colour=style.TRUTH)
    box(axes, (0.7, middle), "mains", colour=style.REMOVED)
    circle(axes, (2.6, top), "+")
    circle(axes, (6.9, top), "+")
    box(axes, (4.7, middle), "FIR filter with\nthe weights $\\mathbf{w}$", (1.7, 0.7))
    box(axes, (4.7, low), "adjust the weights", (1.9, 0.5), style.GREEN)

    arrow(axes, (1.2, top), (2.38, top))
    label(axes, (1.78, top + 0.22), "ECG $s$")
    arrow(axes, (0.7, middle + 0.25), (0.7, 2.3), (2.6, 2.3), (2.6, 2.83), colour=style.REMOVED)
    label(axes, (1.65, 2.5), "hum $v$")
    arrow(axes, (2.82, top), (6.68, top), colour=style.NOISY)
    label(axes, (4.7, top + 0.22), "recording $x = s + v$")
    arrow(axes, (1.2, middle), (3.85, middle), colour=style.REMOVED)
    label(axes, (2.3, middle + 0.2), "reference $r$ (simulated)")
    arrow(axes, (5.55, middle), (6.9, middle), (6.9, 2.83), colour=style.REMOVED)
    label(axes, (6.8, 2.15), "estimate of\nthe hum, $y$", ha="right")
    label(axes, (7.1, 2.66), "−", size=FONT + 5)
    arrow(axes, (7.12, top), (8.85, top), colour=style.FILTERED)
    label(axes, (8.0, top + 0.22), "output $e = x - y$")

    arrow(axes, (8.0, top), (8.0, low), (5.65, low), colour=style.GREEN)
    arrow(axes, (3.0, middle), (3.0, low), (3.75, low), colour=style.GREEN)
    arrow(axes, (4.7, low + 0.25), (4.7, middle - 0.35), colour=style.GREEN)
    axes.plot([8.0, 3.0], [top, middle], "o", color=style.GREEN, markersize=5)
    label(axes, (6.9, low + 0.2), "$e$")
    label(axes, (3.35, low + 0.2), "$r$")
    return diagram


def error_bowl() -> Diagram:
    """The output's power against one weight, and against two with the path that LMS takes."""
    diagram = Diagram(
        4.0,
        """On the left, the output's power against one weight is a parabola. Its lowest point is at
        the best weight, and lies above zero by the power of the ECG. Steps that start from a weight
        of zero go down the curve, and become shorter as it flattens. On the right, the power for two
        weights is a long, narrow bowl, drawn from above as oval contours. The path of the LMS
        weights starts at zero, turns into the valley, and follows it to the bottom. It makes small
        loops at each heartbeat.""",
    )
    left, right = diagram.subplots(1, 2)
    _parabola(left)
    _contours(right)
    for axes in (left, right):
        axes.grid(False)
        axes.set_title(axes.get_title("left"), loc="left", size=FONT, weight="bold")
        axes.xaxis.label.set_fontsize(FONT)
        axes.yaxis.label.set_fontsize(FONT)
    return diagram


def _parabola(axes: Axes) -> None:
    best, floor, reference_power = 3, 1, 0.5

    def power(w: Array) -> Array:
        return floor + reference_power * (w - best) ** 2

    w = np.linspace(-0.4, 6.4, 200)
    axes.plot(w, power(w), color=style.TRUTH)
    visited = best * (1 - 0.6 ** np.arange(5))  # each step covers 40 % of what is left
    points = list(zip(visited, power(visited), strict=True))
    axes.plot(visited, power(visited), "o", color=style.FILTERED)
    for start, end in pairwise(points[:4]):
        arrow(axes, start, end, colour=style.FILTERED)
    axes.plot(best, floor, "*", color=style.RED, markersize=14)
    axes.axhspan(0, floor, color=style.GREY, alpha=0.2, linewidth=0)
    label(axes, (best, floor / 2 - 0.05), "the ECG's power stays")
    label(axes, (0.25, 5.6), "start", style.FILTERED, ha="left")
    label(axes, (best + 0.1, 2.0), "no hum\nis left", style.RED)
    style.dress(axes, "weight $w$", "power of the output", "One weight", ylim=(0, 7))


def _contours(axes: Axes) -> None:
    noisy, reference = ojo_mbachu.hum_and_reference(synthesis.ecg(500).signal, drift=0)
    x, rows = noisy.values, np.column_stack([reference.values, np.roll(reference.values, 1)])
    best = np.linalg.lstsq(rows, x, rcond=None)[0]
    path = np.zeros((len(x) + 1, 2))
    for n, r in enumerate(rows):
        path[n + 1] = path[n] + STEP * (x[n] - path[n] @ r) * r

    reach = 1.3 * np.abs(best).max()
    offsets = np.stack(np.meshgrid(*2 * [np.linspace(-reach, reach, 120)]), axis=-1)
    hum_left = np.sum(offsets @ (rows.T @ rows / len(x)) * offsets, axis=-1)
    levels = hum_left.max() * np.linspace(0.06, 1, 13) ** 2
    w0, w1 = np.moveaxis(best + offsets, -1, 0)
    axes.contourf(w0, w1, hum_left, [0, *levels], cmap="Greys", alpha=0.45)
    axes.contour(w0, w1, hum_left, levels, colors=style.GREY, linewidths=0.7)
    axes.plot(*path.T, color=style.FILTERED, linewidth=1)
    axes.plot(0, 0, "o", color=style.FILTERED)
    axes.plot(*best, "*", color=style.RED, markersize=14)
    backing = {"facecolor": "white", "edgecolor": "none", "pad": 1.5}
    label(axes, (0, 0.13 * reach), "start", style.FILTERED, bbox=backing)
    label(axes, (best[0], best[1] - 0.2 * reach), "bottom", style.RED, bbox=backing)
    style.dress(axes, "weight $w_0$", "weight $w_1$", "Two weights, from above", aspect="equal")
