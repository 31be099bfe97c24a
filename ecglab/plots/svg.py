"""A figure, or some of its artists, as a small SVG image: sharp at any size, and quick to send."""

import functools
import io
import threading
from collections.abc import Iterable
from typing import Any, cast

import matplotlib
import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase
from matplotlib.backends.backend_mixed import MixedModeRenderer
from matplotlib.backends.backend_svg import RendererSVG
from matplotlib.colors import to_hex
from matplotlib.path import Path
from matplotlib.transforms import Affine2D, Bbox, Transform

from ecglab.plots import style

POINTS = 72  # to the inch: the unit of Matplotlib's SVG
STEPS = 6  # to the point. Rounding to a step moves a line by under half a pixel, 3000 pixels wide.
COLUMN = (
    0.6  # of a line's thickness: in so narrow a column, only the highest and lowest points show
)
STRAIGHT = 0.2  # points: a run of points this near to a straight line is drawn as one
OVERSHOOT = 10  # points that a line runs on past its panel's edge, so that its cut end is hidden
NO_METADATA = dict.fromkeys(("Creator", "Date", "Format", "Type"))
# Whatever the user's own settings, the same picture gives the same self-contained bytes.
SETTINGS: Any = {"svg.hashsalt": "ecglab", "svg.image_inline": True}
_one_at_a_time = threading.RLock()  # Matplotlib's settings are shared by every thread


def draw(figure: style.Picture, artists: Iterable[Artist], outlines: bool = False) -> bytes:
    """The artists, in this order, on a clear sheet of the figure's size.

    With `outlines`, text carries its letters' shapes. That is exact, but many times as large.
    """
    text, (width, height) = io.StringIO(), figure.get_size_inches()
    settings = SETTINGS | {"svg.fonttype": "path" if outlines else "none"}
    with _one_at_a_time, matplotlib.rc_context(settings), figure.at_dpi(POINTS):
        dpi = style.DPI * style.DENSITY  # for what only pixels can show, such as a colour bar
        vectors = _Renderer(width * POINTS, height * POINTS, text, None, dpi, metadata=NO_METADATA)
        vectors.writer.element("style", "text { white-space: pre }")
        renderer: Any = MixedModeRenderer(figure, width, height, dpi, vectors)
        for artist in artists:
            artist.draw(renderer)
        renderer.finalize()
    return text.getvalue().encode()


class _Renderer(RendererSVG):
    """Matplotlib spends 25 bytes on each point of a line, and 100 on a marker. This spends about 4.

    Anything else, such as text, a bar or an image, is left to Matplotlib.
    """

    def draw_path(
        self, gc: GraphicsContextBase, path: Path, transform: Transform, rgbFace: Any = None
    ) -> None:
        panel, thickness = _panel(gc), gc.get_linewidth()
        if panel is None or not thickness or path.codes is not None or rgbFace is not None:
            return super().draw_path(gc, path, transform, rgbFace)
        # This leaves out what is missing, what is out of sight, and what a straight line would cover.
        reach = panel.padded(OVERSHOOT).extents
        line = Path(_thinned(transform.transform(path.vertices), COLUMN * min(thickness, 1)))
        line.simplify_threshold = STRAIGHT
        line = line.cleaned(remove_nans=True, clip=reach, simplify=True)
        points, codes = np.asarray(line.vertices)[:-1], np.asarray(line.codes)[:-1]
        look = {
            "stroke": to_hex(gc.get_rgb(), keep_alpha=True),
            "stroke-width": f"{thickness * STEPS:g}",
            "stroke-linejoin": "bevel",  # round joins are much slower for a browser to draw
            "stroke-linecap": gc.get_capstyle().replace("projecting", "square"),
        }
        offset, dashes = cast(Any, gc.get_dashes())
        if dashes is not None:
            look["stroke-dasharray"] = " ".join(f"{dash * STEPS:g}" for dash in dashes)
            look["stroke-dashoffset"] = f"{offset * STEPS:g}"
        self._trace(panel, points, np.flatnonzero(codes == Path.MOVETO)[1:], look)

    def draw_markers(
        self,
        gc: GraphicsContextBase,
        marker_path: Path,
        marker_trans: Transform,
        path: Path,
        trans: Transform,
        rgbFace: Any = None,
    ) -> None:
        panel = _panel(gc)
        if panel is None:
            return super().draw_markers(gc, marker_path, marker_trans, path, trans, rgbFace)
        shape, points = marker_path.transformed(marker_trans), trans.transform(path.vertices)
        reach = panel.padded(OVERSHOOT + np.nanmax(np.abs(shape.vertices), initial=0))
        points = points[((points > reach.min) & (points < reach.max)).all(axis=1)]
        self._trace(panel, points, [], {"marker": f"url(#{self._marker(gc, shape, rgbFace)})"})

    def _marker(self, gc: GraphicsContextBase, shape: Path, fill: Any) -> str:
        """Draw a marker once, at the origin, for the browser to repeat. Returns its name."""
        look = (np.asarray(shape.vertices).tobytes(), str(fill), gc.get_rgb(), gc.get_linewidth())
        if look not in self._names:
            name = self._names[look] = f"marker{len(self._names)}"
            unclipped = self.new_gc()
            unclipped.copy_properties(gc)
            unclipped.set_clip_rectangle(None)
            self.writer.start("marker", id=name, markerUnits="userSpaceOnUse", overflow="visible")
            self.writer.start("g", transform=f"scale({STEPS})")
            super().draw_path(unclipped, shape, Affine2D().translate(0, self.height), fill)
            self.writer.end("g")
            self.writer.end("marker")
        return self._names[look]

    @functools.cached_property
    def _names(self) -> dict[tuple[Any, ...], str]:
        return {}

    def _trace(self, panel: Bbox, points: Any, lifts: Any, look: dict[str, str]) -> None:
        """A path in small whole steps from point to point. The pen is lifted before each of `lifts`."""
        grid = (points - (0, self.height)) * (STEPS, -STEPS)
        steps = np.diff(grid.round().astype(int), axis=0, prepend=0)  # so that no error adds up
        strokes = (" ".join(map(str, part.ravel().tolist())) for part in np.split(steps, lifts))
        moves = "".join(f"m{stroke}" for stroke in strokes if stroke).replace(" -", "-")
        # An inner <svg> sets the unit, and cuts the path off at the panel's edge.
        place = np.round([panel.x0, self.height - panel.y1, panel.width, panel.height], 2)
        frame = dict(zip(("x", "y", "width", "height"), map(str, place), strict=True))
        self.writer.start("svg", frame, viewBox=" ".join(f"{v:.2f}" for v in place * STEPS))
        rules = "".join(f"{name}:{value};" for name, value in look.items())
        self.writer.element("path", style=f"{rules}fill:none", d=moves)
        self.writer.end("svg")


def _thinned(points: np.ndarray, width: float) -> np.ndarray:
    """Of each run of points within one column, the highest and the lowest. Gaps keep their edges."""
    x, y = points.T
    whole = np.isfinite(x) & np.isfinite(y)
    column = np.floor(np.where(whole, x, 0) / width)
    breaks = np.r_[True, whole[1:] != whole[:-1], True]
    starts = np.flatnonzero(breaks | np.r_[True, column[1:] != column[:-1], True])
    if len(starts) > len(points) / 2:
        return points
    by_height = np.lexsort((y, np.repeat(starts[:-1], np.diff(starts))))
    keep = breaks[:-1] | breaks[1:]
    keep[by_height[starts[:-1]]] = keep[by_height[starts[1:] - 1]] = True
    return points[keep]


def _panel(gc: GraphicsContextBase) -> Bbox | None:
    """The rectangle that an artist is kept within, if it has one and no other shape."""
    return None if gc.get_clip_path()[0] else gc.get_clip_rectangle()
