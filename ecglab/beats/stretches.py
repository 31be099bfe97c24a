"""The stretches of a recording that a warning is about, and how to name them."""

from collections.abc import Iterable
from typing import TypeAlias

import numpy as np

from ecglab.signal import Mask

Stretches: TypeAlias = tuple[tuple[float, float], ...]  # the start and the stop of each, in s

TOUCHING = 1.0  # s: closer stretches are one, since a sentence gives only whole seconds
NAMED = 3  # a sentence gives the times of so many, and counts the rest


def where(mask: Mask, fs: float, first: int = 0) -> Stretches:
    """The stretches in which `mask` is true, if it starts at sample `first` of the recording."""
    edges = (first + np.flatnonzero(np.diff(mask, prepend=False, append=False))) / fs
    return tuple(zip(edges[::2].tolist(), edges[1::2].tolist(), strict=True))


def joined(stretches: Iterable[tuple[float, float]]) -> Stretches:
    """The stretches in time order, with those that overlap or touch made into one."""
    result: list[tuple[float, float]] = []
    for start, stop in sorted(stretches):
        if result and start < result[-1][1] + TOUCHING:
            result[-1] = (result[-1][0], max(stop, result[-1][1]))
        else:
            result.append((start, stop))
    return tuple(result)


def in_words(stretches: Stretches) -> str:
    """The opening of a sentence, such as "From 0 to 10 s and from 40 to 50 s"."""
    parts = [f"from {a:.0f} to {max(round(b), round(a) + 1)} s" for a, b in stretches]
    if len(parts) > NAMED + 1:
        parts[NAMED:] = [f"in {len(parts) - NAMED} more stretches"]
    text = " and ".join(filter(None, (", ".join(parts[:-1]), parts[-1])))
    return text.capitalize()
