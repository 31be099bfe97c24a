"""A table of scores as a picture."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ecglab.plots import style


class ShownAsPicture(ABC):
    """A board of scores that a notebook shows as a picture, with its text as the alternative."""

    @abstractmethod
    def _picture(self) -> style.Picture: ...

    def _repr_png_(self) -> bytes:
        return self._picture()._repr_png_()

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        data, metadata = self._picture()._repr_mimebundle_()
        rows = (" ".join(row.split()) for row in repr(self).splitlines())
        metadata["image/png"]["alt"] = f"A table of scores. Its columns: {'; '.join(rows)}."
        return data, metadata


def score_table(
    columns: Sequence[tuple[str, pd.Series, str, tuple[float, float]]], bold: Collection[str] = ()
) -> style.Picture:
    """Each column is a heading, its values, their format, and the (bad, good) ends of its shading.

    Darker is better. An infinite value is shown as "offline", and NaN as "fails".
    """
    names = list(columns[0][1].index)
    figure = style.Picture(0.6 + 0.25 * len(names))
    axes = figure.subplots()
    merit = np.transpose(
        [np.clip((v - bad) / (good - bad), 0, 1) for _, v, _, (bad, good) in columns]
    )
    axes.imshow(merit, cmap="Blues", vmin=0, vmax=1.25, aspect="auto")
    for x, (_, values, form, _) in enumerate(columns):
        for y, value in enumerate(values):
            text = (
                "offline" if np.isinf(value) else "fails" if np.isnan(value) else form.format(value)
            )
            axes.text(
                x,
                y,
                text,
                ha="center",
                va="center",
                fontsize=9,
                color="white" if merit[y, x] > 0.75 else "black",
            )
    axes.set_xticks(range(len(columns)), [heading for heading, *_ in columns], fontsize=9)
    axes.set_yticks(range(len(names)), names, fontsize=9, parse_math=False)
    axes.tick_params(length=0, labeltop=True, labelbottom=False)
    axes.spines[:].set_visible(False)
    for label in axes.get_yticklabels():
        if label.get_text() in bold:
            label.set(fontweight="bold", color=style.RED)
    return figure
