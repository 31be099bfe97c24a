"""Smoothers and windows, shared by the methods that work beat by beat."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from typing import Any

import numpy as np
import scipy.fft
import scipy.ndimage
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import ThreadpoolController

from ecglab.signal import Array, Signal

_thread_pools = functools.cache(ThreadpoolController)  # finding them is slow


def smooth(x: Any, samples: float, mode: str = "reflect") -> Any:
    """Two moving averages in turn, each about `samples` long: a quick, bell-shaped smoother."""
    for _ in range(2):
        x = scipy.ndimage.uniform_filter1d(x, int(samples) | 1, mode=mode)
    return x


def power(x: Array, samples: float) -> Array:
    """The mean square around each sample."""
    return smooth(x**2, samples).clip(0)


def floor(x: Array, samples: float, percentile: float = 50) -> Array:
    """A running percentile of a smooth `x`: its usual level, which brief peaks do not raise."""
    step, index = max(1, int(samples / 40)), np.arange(len(x))
    sparse = scipy.ndimage.percentile_filter(x[::step], percentile, int(samples / step) | 1)
    return np.interp(index, index[::step], sparse)


def cut_out(x: Array, centres: Array, offsets: NDArray[np.number]) -> Array:
    """A row of `x` around each centre, interpolated between samples and level past the ends."""
    where = np.add.outer(centres, offsets).clip(0, len(x) - 1)
    return scipy.ndimage.map_coordinates(x, where[None], order=3, mode="nearest")


def blocks(signal: Signal, seconds: float, margin: float) -> Iterator[tuple[Signal, int, slice]]:
    """Overlapping pieces: each one, its first sample's number, and the samples that it is for."""
    edges = np.linspace(0, len(signal), max(1, round(signal.duration / seconds)) + 1).astype(int)
    extra = round(margin * signal.fs)
    for start, stop in itertools.pairwise(edges.tolist()):
        first = max(0, start - extra)
        yield signal.with_values(signal.values[first : stop + extra]), first, slice(start, stop)


def small_matrices() -> Any:
    """A context in which linear algebra uses one thread.

    On a shared server, more threads spend longer waiting for each other than working.
    """
    return _thread_pools().limit(limits=1, user_api="blas")


def lowpass(x: Array, fs: float, cutoffs: ArrayLike) -> Array:
    """Zero-phase second-order Butterworth low-passes, by FFT: a row for each cut-off."""
    pad = round(2 * fs)
    size = scipy.fft.next_fast_len(len(x) + 2 * pad, real=True)
    spectrum = scipy.fft.rfft(np.pad(x, (pad, size - len(x) - pad), "symmetric"))
    ratio = scipy.fft.rfftfreq(size, 1 / fs) / np.asarray(cutoffs)[..., None]
    return scipy.fft.irfft(spectrum / (1 + np.square(ratio * ratio)), size)[..., pad : pad + len(x)]
