"""The diagrams of the primer, "How filters work"."""

from __future__ import annotations

from typing import Any

import numpy as np
from matplotlib.axes import Axes

from ecgcourse.diagrams.drawing import Diagram, Point, arrow, blank, box, circle, label
from ecglab.plots import frequency, style

DELAY = "delay by\n1 sample"
ZERO: dict[str, Any] = frequency.ZERO | {"ms": 11}
POLE: dict[str, Any] = frequency.POLE | {"ms": 11}


def delays_and_sums() -> Diagram:
    """A filter with three taps, as a chain of delays whose outputs are weighted and added."""
    diagram = Diagram(
        3.1,
        """A block diagram. The input x[n] passes through two delays of one sample each, which give
        x[n−1] and x[n−2]. These three samples are multiplied by the taps b0, b1 and b2. Two adders
        sum the three products, and the sum is the output y[n].""",
    )
    sheet = diagram.sheet()
    top, middle, bottom = 2.5, 1.5, 0.5
    label(sheet, (0.5, top), "input")
    for k, x in enumerate((1.6, 4.2, 6.8)):
        arrow(sheet, (x - 0.7, top), (x, top), head=False)
        sheet.plot(x, top, "o", color=style.TRUTH)
        label(sheet, (x, top + 0.28), f"$x[n-{k}]$" if k else "$x[n]$", size=14)
        arrow(sheet, (x, top), (x, middle + 0.34))
        circle(sheet, (x, middle), rf"$\times\,b_{k}$", 0.34, style.GREEN)
        if k:
            arrow(sheet, (x - 2.6, top), (x - 1.9, top))
            box(sheet, (x - 1.3, top), DELAY, (1.2, 0.66))
            arrow(sheet, (x, middle - 0.34), (x, bottom + 0.22))
            circle(sheet, (x, bottom), "+")
    arrow(sheet, (1.6, middle - 0.34), (1.6, bottom), (3.98, bottom))
    arrow(sheet, (4.42, bottom), (6.58, bottom))
    arrow(sheet, (7.02, bottom), (7.95, bottom))
    label(sheet, (7.5, bottom + 0.28), "$y[n]$", size=14)
    label(sheet, (8.4, bottom), "output")
    return diagram


def sum_of_copies() -> Diagram:
    """Convolution: each input sample starts a scaled copy of the impulse response."""
    diagram = Diagram(
        5.0,
        """Four rows, each with an input on the left and its output on the right. An impulse of 10
        at sample 0 gives 5, 3, 2. An impulse of 20 at sample 1 gives 10, 6, 4, one sample later. An
        impulse of −10 at sample 2 gives −5, −3, −2, two samples later. The last row adds the three:
        the input 10, 20, −10 gives the output 5, 13, 3, 1, −2.""",
    )
    x, h = np.array([10, 20, -10, 0, 0]), [0.5, 0.3, 0.2]
    rows = {f"$x[{m}]$ alone": x * (np.arange(len(x)) == m) for m in range(3)} | {"their sum": x}
    panels = diagram.subplots(len(rows), 2, sharex=True, sharey=True)
    for (name, part), (left, right) in zip(rows.items(), panels, strict=True):
        _stems(left, part, style.NOISY)
        _stems(right, np.convolve(part, h)[: len(x)], style.FILTERED)
        left.set_ylabel(name, size=12, rotation=0, ha="right", va="center")
    for column, title in zip(panels.T, ("input", "output"), strict=True):
        column[0].set_title(title, fontweight="bold")
        column[-1].set_xlabel("sample number $n$", size=12)
        column[-1].set_facecolor("#F2F2F2")
    return diagram


def turning_point() -> Diagram:
    """A point that turns round the unit circle, and the cosine that its real part traces."""
    diagram = Diagram(
        3.6,
        """On the left, six points lie on the unit circle, 60 degrees apart. They are the powers 0
        to 5 of z, and each multiplication by z turns the point anticlockwise by the angle omega. On
        the right, their real parts are 1, 0.5, −0.5, −1, −0.5 and 0.5: the samples of a cosine.""",
    )
    plane, samples = diagram.subplots(1, 2)
    _plane(plane, r"The powers of $z = e^{j\omega}$, for $\omega = 60°$")
    points = np.exp(1j * np.pi / 3 * np.arange(6))
    plane.plot(points.real, points.imag, "o", color=style.FILTERED, ms=8)
    for n, point in enumerate(points):
        label(plane, _xy(1.22 * point * np.exp(0.12j * (n % 3 == 0))), f"$z^{n}$", size=14)
    _angle(plane, points[1])
    plane.plot([0.5, 0.5], [0, points[1].imag], ":", color=style.FILTERED)
    label(plane, (0.5, -0.15), r"$\cos\omega$")
    between = np.linspace(0, 5, 100)
    samples.plot(between, np.cos(np.pi / 3 * between), color=style.GREY, linewidth=1)
    _stems(samples, points.real.round(1), style.FILTERED)
    samples.margins(y=0.12)
    samples.set_title(r"Their real parts, $\cos(\omega n)$")
    samples.set_xlabel("sample number $n$", size=12)
    return diagram


def feedback_loop() -> Diagram:
    """The simplest filter that uses its own last output."""
    diagram = Diagram(
        2.5,
        """A block diagram with a loop. The input x[n] is multiplied by 1 − p and enters an adder,
        whose sum is the output y[n]. The output is also delayed by one sample, which gives y[n−1].
        That is multiplied by p, and returns to the adder.""",
    )
    sheet = diagram.sheet()
    top, bottom = 1.85, 0.6
    label(sheet, (0.5, top), "input")
    label(sheet, (1.3, top + 0.28), "$x[n]$", size=14)
    arrow(sheet, (0.9, top), (1.8, top))
    circle(sheet, (2.3, top), r"$\times\,(1-p)$", 0.5, style.GREEN)
    arrow(sheet, (2.8, top), (3.28, top))
    circle(sheet, (3.5, top), "+")
    arrow(sheet, (3.72, top), (7.95, top))
    sheet.plot(7.5, top, "o", color=style.TRUTH)
    label(sheet, (7.5, top + 0.28), "$y[n]$", size=14)
    label(sheet, (8.4, top), "output")
    arrow(sheet, (7.5, top), (7.5, bottom), (7.1, bottom))
    box(sheet, (6.5, bottom), DELAY, (1.2, 0.66))
    arrow(sheet, (5.9, bottom), (4.64, bottom))
    label(sheet, (5.3, bottom + 0.28), "$y[n-1]$", size=14)
    circle(sheet, (4.3, bottom), r"$\times\,p$", 0.34, style.GREEN)
    arrow(sheet, (3.96, bottom), (3.5, bottom), (3.5, top - 0.22))
    return diagram


def gain_as_distances() -> Diagram:
    """The gain of the primer's two filters at one frequency, measured in the z-plane."""
    diagram = Diagram(
        4.4,
        """Two z-planes, each with the point z on the unit circle at 60 degrees. On the left, the
        three-point average has zeros on the circle at plus and minus 120 degrees. Their distances
        from z are 1 and 2, so the gain is one third of 1 times 2, or 0.667. On the right, the
        feedback filter has a pole at 0.5. Its distance from z is 0.866, so the gain is 0.5 divided
        by 0.866, or 0.577.""",
    )
    diagram.set_layout_engine("none")
    left, right = (diagram.add_axes((x, 0, 0.5, 0.92)) for x in (0, 0.5))
    z, zero, pole = np.exp(1j * np.pi / 3), np.exp(2j * np.pi / 3), 0.5
    _plane(left, "The three-point average: two zeros")
    for q, name, place in ((zero, "$q_1$", (-0.17, 0.73)), (zero.conj(), "$q_2$", (-0.38, -0.35))):
        left.plot(*zip(_xy(z), _xy(q), strict=True), color=style.GREEN, linewidth=2.5)
        left.plot(*_xy(q), color=style.TRUTH, **ZERO)
        label(left, _xy(1.2 * q), name, size=14)
        label(left, place, f"{abs(z - q):.0f}", style.GREEN, size=14, weight="bold")
    label(left, (0, -1.5), r"gain $= \frac{1}{3} \times 1 \times 2 = 0.667$", size=14)

    _plane(right, "Feedback: one pole")
    _angle(right, z)
    right.plot([pole, z.real], [0, z.imag], "--", color=style.RED, linewidth=2.5)
    right.plot(pole, 0, color=style.RED, **POLE)
    label(right, (pole, -0.19), "$p = 0.5$", size=14)
    label(right, (0.54, 0.2), f"{abs(z - pole):.3f}", style.RED, ha="left", weight="bold")
    label(right, (0, -1.5), r"gain $= 0.5 \div 0.866 = 0.577$", size=14)
    for plane in (left, right):
        plane.set_ylim(bottom=-1.7)
        plane.plot(*_xy(z), "o", color=style.FILTERED, ms=9)
        label(plane, (0.58, 1.02), "$z$, at 60 Hz", style.FILTERED, ha="left")
        label(plane, (1.05, -0.13), "0 Hz", ha="left", size=11)
        label(plane, (-1.05, -0.13), "180 Hz", ha="right", size=11)
    return diagram


def _xy(point: complex) -> Point:
    return point.real, point.imag


def _plane(axes: Axes, title: str) -> None:
    """The unit circle, over the real and the imaginary axis."""
    blank(axes, (-1.65, 1.65), (-1.35, 1.4))
    ring = np.exp(1j * np.linspace(0, 2 * np.pi, 361))
    axes.plot(ring.real, ring.imag, color=style.GREY, linewidth=1.5)
    axes.plot([-1.3, 1.3, np.nan, 0, 0], [0, 0, np.nan, -1.2, 1.2], color=style.GREY, linewidth=0.7)
    label(axes, (1.33, 0.02), "real", style.GREY, ha="left", size=10)
    label(axes, (0, 1.3), "imaginary", style.GREY, size=10)
    axes.set_title(title)


def _angle(axes: Axes, z: complex) -> None:
    """The radius to `z`, with its angle marked."""
    axes.plot([0, z.real], [0, z.imag], color=style.TRUTH, linewidth=1)
    arc = 0.2 * z ** np.linspace(0, 1, 20)
    axes.plot(arc.real, arc.imag, color=style.TRUTH, linewidth=1)
    label(axes, _xy(0.33 * z**0.5), r"$\omega$", size=14)


def _stems(axes: Axes, values: np.ndarray, colour: str) -> None:
    """Samples as stems, each with its value beside it unless that is 0."""
    n = np.arange(len(values))
    axes.axhline(0, color=style.GREY, linewidth=0.8)
    axes.vlines(n, 0, values, color=colour, linewidth=2.5)
    axes.plot(n, values, "o", color=colour)
    for k in np.flatnonzero(values):
        text, away = f"{values[k]:g}".replace("-", "−"), (6, 7 * np.sign(values[k]))
        axes.annotate(text, (k, values[k]), away, textcoords="offset points", size=12, va="center")
    axes.set(xticks=n, yticks=[], xlim=(-0.3, len(n) - 0.3))
    axes.margins(y=0.3)
    axes.spines[["top", "right", "left"]].set_visible(False)
