"""One visual language for every plot and explorer."""

import base64
import contextlib
import io
import itertools
import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from numpy.typing import ArrayLike
from PIL import Image

# From the Okabe-Ito palette, which stays distinct under the common kinds of colour blindness.
TRUTH, NOISY, FILTERED, REMOVED = "#222222", "#E69F00", "#0072B2", "#CC79A7"
GREEN, RED, SKY, GREY = "#009E73", "#D55E00", "#56B4E9", "#8A8A8A"
ROLES = {
    "truth": TRUTH,
    "noisy": NOISY,
    "recorded": NOISY,
    "filtered": FILTERED,
    "removed": REMOVED,
    "noise": REMOVED,
}
WIDTH, DPI = 9.0, 100  # inches, and screen pixels to each: fits beside JupyterLab's file browser
DENSITY = 2  # a picture's own pixels to each screen pixel, for projectors and fine screens


class Picture(Figure):
    """A figure that shows itself in a notebook, without pyplot's global list of figures."""

    def __init__(self, height: float, width: float = WIDTH) -> None:
        super().__init__((width, height), dpi=DPI, layout="constrained", facecolor="white")
        self.agg = FigureCanvasAgg(self)

    def pixels(self) -> Image.Image:
        """What is on the canvas now."""
        return Image.fromarray(np.asarray(self.agg.buffer_rgba())).convert("RGB")

    @contextlib.contextmanager
    def at_dpi(self, dpi: float) -> Iterator[None]:
        """Draw at another resolution for a while."""
        usual, self.dpi = self.dpi, dpi
        try:
            yield
        finally:
            self.dpi = usual

    def sharp_pixels(self, moving: Iterable[Artist] = ()) -> Image.Image:
        """A new drawing at the full density, with an explorer's `moving` artists on top."""
        with self.at_dpi(DPI * DENSITY):
            self.agg.draw()
            for artist in moving:
                self.draw_artist(artist)
            return self.pixels()

    def png_metadata(self) -> dict[str, Any]:
        """How wide a notebook should show the picture, and words for a reader who cannot see it."""
        panels = [words for axes in self.axes if (words := _describe(axes))]
        opening = "A plot." if len(panels) < 2 else f"{len(panels)} plots."
        width = round(self.get_figwidth() * DPI)
        return {"image/png": {"width": width, "alt": " ".join([opening, *panels])}}

    def _repr_png_(self) -> bytes:
        return compact_png(self.sharp_pixels())

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        return {"image/png": base64.b64encode(self._repr_png_()).decode()}, self.png_metadata()

    def __repr__(self) -> str:
        return "<Figure>"


def _describe(axes: Axes) -> str:
    """A panel's title, axes and legend as a sentence; nothing for a colour bar."""
    if axes.get_label() == "<colorbar>":
        return ""
    key = axes.get_legend()
    lines = ", ".join(text.get_text() for text in key.get_texts()) if key else ""
    scales = " against ".join(filter(None, (axes.get_ylabel(), axes.get_xlabel())))
    parts = (axes.get_title("left"), scales, lines and f"showing {lines}")
    words = " ".join("; ".join(filter(None, parts)).split())
    return words and f"{words}."


def compact_png(image: Image.Image) -> bytes:
    """A 256-colour PNG, a third of the usual size, for storing in a notebook."""
    buffer = io.BytesIO()
    image.quantize(256, Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    return buffer.getvalue()


def line_styles(labels: Iterable[str]) -> list[dict[str, Any]]:
    """A look for each label: its role's colour if it has one, or else the next spare look."""
    labels = list(labels)
    roles = [ROLES.get(re.split(r"\W", label)[0].lower()) for label in labels]
    free = [GREEN, RED, SKY, GREY] if any(roles) else [FILTERED, GREEN, RED, SKY, REMOVED, GREY]
    spare = zip(itertools.cycle(free), itertools.cycle(["-", "-", "--", "-.", ":", "--", "-."]))
    styles = []
    for index, (label, role) in enumerate(zip(labels, roles, strict=True)):
        colour, dashes = (role, "-") if role and role not in roles[:index] else next(spare)
        styles.append({"color": colour, "linestyle": dashes, "linewidth": 1.2, "label": label})
    return styles


def dress(axes: Axes, xlabel: str = "", ylabel: str = "", title: str = "", **limits: Any) -> Axes:
    """Label a panel and give it the course's look. `limits` go to ``axes.set``."""
    axes.set(xlabel=xlabel, ylabel=ylabel, **limits)
    axes.set_title(title, loc="left", fontsize=10, fontweight="bold", parse_math=False)
    axes.spines[["top", "right"]].set_visible(False)
    axes.grid(color="#E8E8E8", linewidth=0.7)
    axes.set_axisbelow(True)
    axes.tick_params(labelsize=9)
    for axis in (axes.xaxis, axes.yaxis):
        if axis.get_scale() == "log":
            axis.set_major_formatter(FuncFormatter(lambda value, _: f"{value:g}"))
            axis.set_minor_formatter(NullFormatter())
    return axes


def legend(axes: Axes, columns: int = 6) -> None:
    """A legend above the panel's right corner, where it covers no data."""
    key = axes.legend(
        loc="lower right",
        bbox_to_anchor=(1, 1),
        ncols=columns,
        frameon=False,
        fontsize=9,
        borderaxespad=0,
        borderpad=0.3,
        columnspacing=1.1,
        handlelength=1.6,
        handletextpad=0.5,
    )
    for text in key.get_texts():
        text.set_parse_math(False)


def span(*arrays: ArrayLike, margin: float = 0.08) -> tuple[float, float]:
    """Axis limits that hold all the valid values, with some air around them."""
    values = np.concatenate([np.ravel(np.asarray(array, dtype=float)) for array in arrays])
    values = values[np.isfinite(values)]
    low, high = (values.min(), values.max()) if values.size else (0.0, 0.0)
    air = margin * (high - low) or 1.0
    return float(low - air), float(high + air)
