"""Smoothers and windows, shared by the methods that work beat by beat."""

import functools
import itertools
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np
import scipy.fft
import scipy.ndimage
from joblib import Parallel, delayed
from numpy.typing import ArrayLike, NDArray
from threadpoolctl import ThreadpoolController

from ecglab.signal import Array, Signal

TINY = 1e-100  # added to a divisor that can be 0; too small to matter in any unit
ROUNDING = 1e-4  # × a trace's range: a smaller ripple is the filters' own, and not the trace's

THREADED = 3  # blocks: from so many, a second thread pays for itself

Result = TypeVar("Result")
_thread_pools = functools.cache(ThreadpoolController)  # finding them is slow


def smooth(x: Any, samples: float, mode: str = "reflect") -> Any:
    """Two moving averages in turn, each about `samples` long: a quick, bell-shaped smoother."""
    for _ in range(2):
        x = scipy.ndimage.uniform_filter1d(x, int(samples) | 1, mode=mode)
    return x


def power(x: Array, samples: float) -> Array:
    """The mean square around each sample."""
    return smooth(x**2, samples).clip(0)


def blur(x: Array, sigma: float, order: int = 0) -> Array:
    """SciPy's `gaussian_filter1d` for a short array, without the cost of making its kernel again."""
    return scipy.ndimage.convolve1d(x, _bell(sigma, order))


@functools.cache
def _bell(sigma: float, order: int) -> Array:
    return scipy.ndimage.gaussian_filter1d(
        np.pad([1.0], round(4 * sigma)), sigma, order=order, mode="constant"
    )


def detrend(rows: Array) -> Array:
    """Each row less its best straight line. SciPy's solves a general problem, far more slowly."""
    t = np.arange(rows.shape[-1]) - (rows.shape[-1] - 1) / 2
    return rows - rows.mean(axis=-1, keepdims=True) - (rows @ t / (t @ t))[..., None] * t


def floor(x: Array, samples: float, percentile: float = 50) -> Array:
    """A running percentile of a smooth `x`: its usual level, which brief peaks do not raise."""
    step, index = max(1, int(samples / 40)), np.arange(len(x))
    sparse = scipy.ndimage.percentile_filter(x[::step], percentile, int(samples / step) | 1)
    return np.interp(index, index[::step], sparse)


def under(value: ArrayLike, limit: ArrayLike, sharpness: float = 2) -> Array:
    """A soft ``value < limit``: 1 far under the limit, ½ at it, and 0 far over it."""
    ratio = np.minimum(np.divide(value, np.add(limit, TINY)), 1e9)  # so that no power overflows
    return 1 / (1 + ratio**sharpness)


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


def each_block(
    work: Callable[[Signal], Result],
    signal: Signal,
    seconds: float,
    margin: float,
    threads: int = 1,
) -> Iterator[tuple[Signal, int, slice, Result]]:
    """The `blocks` in order, each with what `work` made of it.

    More `threads` help with a long signal, if the work is on large arrays, for which NumPy lets go
    of the interpreter's lock. Linear algebra gets one: on a shared server, more spend longer
    waiting for each other than working.
    """

    def run(block: Signal, first: int, own: slice) -> tuple[Signal, int, slice, Result]:
        return block, first, own, work(block)

    tasks = (delayed(run)(*block) for block in blocks(signal, seconds, margin))
    threads = threads if signal.duration > THREADED * seconds else 1
    with _thread_pools().limit(limits=1, user_api="blas"):
        yield from Parallel(threads, "threading", return_as="generator")(tasks)


def lowpass(x: Array, fs: float, cutoffs: ArrayLike, order: int = 2) -> Array:
    """Zero-phase Butterworth low-passes, by FFT: a row for each cut-off."""
    pad = round(2 * fs)
    size = scipy.fft.next_fast_len(len(x) + 2 * pad, real=True)
    spectrum = scipy.fft.rfft(np.pad(x, (pad, size - len(x) - pad), "symmetric"))
    gains = _gains(size, fs, tuple(np.ravel(cutoffs)), order).reshape(*np.shape(cutoffs), -1)
    return scipy.fft.irfft(spectrum * gains, size, overwrite_x=True)[..., pad : pad + len(x)]


@functools.lru_cache(maxsize=24)  # every block of a long recording asks for the same ones
def _gains(size: int, fs: float, cutoffs: tuple[float, ...], order: int) -> Array:
    ratio = scipy.fft.rfftfreq(size, 1 / fs) / np.array(cutoffs)[:, None]
    return 1 / (1 + ratio ** (2 * order))
