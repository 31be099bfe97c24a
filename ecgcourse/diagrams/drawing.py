"""What the diagrams share: a picture with a written description, and boxes, circles and arrows."""

from __future__ import annotations

from typing import Any

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.patches import Circle, FancyArrowPatch, FancyBboxPatch
from matplotlib.path import Path

from ecglab.plots import style

Point = tuple[float, float]
FONT = 12  # points: can be read on a slide
STROKE = 1.5  # points
TINT = 0.12  # how much of its outline's colour fills a shape


class Diagram(style.Picture):
    """A picture `height` inches tall. `alt` says what it shows, for a reader who cannot see it."""

    def __init__(self, height: float, alt: str) -> None:
        super().__init__(height)
        self.alt = " ".join(alt.split())

    def png_metadata(self) -> dict[str, Any]:
        metadata = super().png_metadata()
        metadata["image/png"]["alt"] = self.alt
        return metadata

    def sheet(self) -> Axes:
        """A blank panel over the whole picture, measured in inches from its lower left corner."""
        self.set_layout_engine("none")
        width, height = self.get_size_inches()
        return blank(self.add_axes((0, 0, 1, 1)), (0, width), (0, height))


def blank(axes: Axes, xlim: Point, ylim: Point) -> Axes:
    """Make a panel into drawing paper: no scales, and circles that are round."""
    axes.set(xlim=xlim, ylim=ylim, aspect="equal")
    axes.set_axis_off()
    return axes


def label(axes: Axes, at: Point, text: str, colour: str = style.TRUTH, **look: Any) -> None:
    """Words centred on a point. `look` goes to ``axes.text``, as in ``ha="left"``."""
    axes.text(*at, text, color=colour, **{"ha": "center", "va": "center", "size": FONT, **look})


def box(
    axes: Axes, at: Point, text: str, size: Point = (1.0, 0.5), colour: str = style.FILTERED
) -> None:
    """A rounded box of this width and height, centred on a point, with words in it."""
    corner = (at[0] - size[0] / 2, at[1] - size[1] / 2)
    rounding = f"round,pad=0,rounding_size={min(size) / 8}"
    axes.add_patch(FancyBboxPatch(corner, *size, boxstyle=rounding, **_tinted(colour)))
    label(axes, at, text)


def circle(
    axes: Axes, at: Point, text: str, radius: float = 0.22, colour: str = style.TRUTH
) -> None:
    """A circle with a sign in it, such as the + of an adder."""
    axes.add_patch(Circle(at, radius, **_tinted(colour)))
    label(axes, at, text)


def arrow(axes: Axes, *points: Point, colour: str = style.TRUTH, head: bool = True) -> None:
    """Straight lines through the points, with an arrowhead at the last one."""
    axes.add_patch(
        FancyArrowPatch(
            path=Path(points),
            arrowstyle="-|>" if head else "-",
            mutation_scale=14,
            linewidth=STROKE,
            color=colour,
        )
    )


def _tinted(colour: str) -> dict[str, Any]:
    return {"edgecolor": colour, "facecolor": to_rgba(colour, TINT), "linewidth": STROKE}
