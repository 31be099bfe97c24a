"""The diagrams of the primer, "How filters work"."""

from __future__ import annotations

from ecgcourse.diagrams.drawing import Diagram, arrow, box, circle, label
from ecglab.plots import style

DELAY = "delay by\n1 sample"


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
