"""The `Signal` type, and the one rule for gaps that every method follows (lesson 00)."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

__all__ = ["Signal"]

Array: TypeAlias = NDArray[np.float64]
Mask: TypeAlias = NDArray[np.bool_]
UNITS = ("mV", "counts")


class Signal:
    """One lead of a recording: its samples, their rate and their unit. It never changes.

    Parameters
    ----------
    values
        The samples, as a list, a row or a column. NaN marks a gap.
    fs
        The sampling rate in Hz.
    unit
        ``"mV"``, or ``"counts"`` when the recorder's scale is unknown.
    lead
        The name of the lead, if it is known.

    Signals of one length and rate can be added and subtracted, and a number can be added to
    a signal or multiply it.
    """

    __slots__ = ("fs", "lead", "unit", "values")
    __array_priority__ = 100  # `array + signal` comes here, and keeps the rate

    values: Array
    fs: float
    unit: str
    lead: str

    def __init__(self, values: ArrayLike, fs: float, unit: str = "mV", lead: str = "") -> None:
        if unit not in UNITS:
            raise ValueError(
                f"The unit must be 'mV' or 'counts', not {unit!r}. Scale the values to mV first."
            )
        object.__setattr__(self, "values", _as_samples(values))
        object.__setattr__(self, "fs", positive(fs, "The sampling rate"))
        object.__setattr__(self, "unit", unit)
        object.__setattr__(self, "lead", str(lead))

    @property
    def times(self) -> Array:
        """The time of each sample in seconds, starting at 0."""
        return np.arange(len(self), dtype=float) / self.fs

    @property
    def duration(self) -> float:
        """The length in seconds."""
        return len(self) / self.fs

    @property
    def gaps(self) -> NDArray[np.bool_]:
        """True at each missing sample."""
        return np.isnan(self.values)

    def crop(self, start: float = 0, stop: float | None = None) -> Signal:
        """The part from `start` up to `stop`, in seconds. Its own clock starts at 0."""
        stop = self.duration if stop is None else stop
        if not 0 <= start < stop <= self.duration + 0.5 / self.fs:
            raise ValueError(
                f"Cannot crop from {start:g} s to {stop:g} s: choose a start before the stop, "
                f"both between 0 and {self.duration:g} s."
            )
        return self.with_values(self.values[round(start * self.fs) : round(stop * self.fs)])

    def with_values(self, values: ArrayLike) -> Signal:
        """Other samples with this signal's rate, unit and lead."""
        return Signal(values, self.fs, self.unit, self.lead)

    def transform(self, method: Callable[[Array], ArrayLike]) -> Signal:
        """Run a function of an array on this signal, under the gap rule.

        The rule: gaps stay gaps and do not spread. Each gap is bridged with a straight line,
        `method` sees an unbroken array, and the same samples are blanked in its output.
        """
        gaps = self.gaps
        if gaps.all():
            return self
        output = np.array(method(bridge_gaps(self.values)), dtype=float)
        if output.shape != gaps.shape:
            raise ValueError(
                f"The method was given {len(self)} samples and returned shape {output.shape}; "
                "it must return one value for each sample."
            )
        if not np.isfinite(output[~gaps]).all():
            raise ValueError("The method returned NaN or infinity for a valid sample.")
        output[gaps] = np.nan
        return self.with_values(output)

    def _operand(self, other: Signal | ArrayLike) -> Any:
        if isinstance(other, Signal):
            check_comparable(self, other)
            return other.values
        if np.shape(other) not in ((), self.values.shape):
            raise ValueError(
                f"Cannot combine {len(self)} samples with an array of shape {np.shape(other)}."
            )
        return np.asarray(other)

    def __add__(self, other: Signal | ArrayLike) -> Signal:
        return self.with_values(self.values + self._operand(other))

    def __sub__(self, other: Signal | ArrayLike) -> Signal:
        return self.with_values(self.values - self._operand(other))

    def __mul__(self, other: Signal | ArrayLike) -> Signal:
        return self.with_values(self.values * self._operand(other))

    def __rsub__(self, other: ArrayLike) -> Signal:
        return -self + other

    def __truediv__(self, number: float) -> Signal:
        return self * (1 / number)

    def __neg__(self) -> Signal:
        return self * -1

    __radd__ = __add__
    __rmul__ = __mul__

    def __len__(self) -> int:
        return len(self.values)

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.values, dtype=dtype, copy=copy)

    def __setattr__(self, name: str, value: object) -> None:
        raise AttributeError("A Signal never changes. Make a new one with .with_values(...).")

    def __reduce__(self) -> tuple[Any, ...]:
        return Signal, (self.values, self.fs, self.unit, self.lead)

    def __repr__(self) -> str:
        lead = f"lead {self.lead}, " if self.lead else ""
        missing = int(self.gaps.sum())
        gaps = f", {missing} missing" if missing else ""
        return (
            f"Signal({lead}{len(self)} samples at {self.fs:g} Hz, "
            f"{self.duration:g} s, in {self.unit}{gaps})"
        )


def _as_samples(values: ArrayLike) -> Array:
    """A read-only, one-dimensional float array that nothing else can write to."""
    frozen = type(values) is np.ndarray and values.flags.owndata and not values.flags.writeable
    try:
        if np.iscomplexobj(values):
            raise ValueError("they are complex")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(float), np.nan)
        samples = np.array(values, dtype=float, copy=None if frozen else True)
    except (TypeError, ValueError) as error:
        raise ValueError(f"The samples must be real numbers: {error}.") from None
    if samples.ndim == 2 and 1 in samples.shape:
        samples = samples.ravel()
    if samples.ndim != 1:
        raise ValueError(
            f"A Signal holds one lead, but these values have shape {samples.shape}. "
            "Pass one row or column, such as values[:, 0]."
        )
    if samples.size == 0:
        raise ValueError("A Signal needs at least one sample; these values are empty.")
    if np.isinf(samples).any():
        first = int(np.isinf(samples).argmax())
        raise ValueError(f"Sample {first} is infinite. Use NaN to mark a missing sample.")
    samples.flags.writeable = False
    return samples


def bridge_gaps(values: Array) -> Array:
    """A copy with a straight line across each gap, and a level line over a gap at either end."""
    gaps = np.isnan(values)
    bridged = values.copy()
    if gaps.any() and not gaps.all():
        bridged[gaps] = np.interp(np.flatnonzero(gaps), np.flatnonzero(~gaps), values[~gaps])
    return bridged


def positive(value: Any, what: str) -> float:
    """`value` as a float, if it is a finite number above zero."""
    if (
        isinstance(value, bool)
        or not isinstance(value, numbers.Real)
        or not 0 < float(value) < math.inf
    ):
        raise ValueError(f"{what} must be a number above 0, not {value!r}.")
    return float(value)


def whole(value: Any, what: str, least: int = 1) -> int:
    """`value` as an int, if it is a whole number of at least `least`."""
    if not isinstance(value, numbers.Real) or not float(value).is_integer() or value < least:
        raise ValueError(f"{what} must be a whole number, {least} or more, not {value!r}.")
    return int(float(value))


def below_nyquist(frequency: Any, fs: float, what: str) -> float:
    """`frequency` as a float, if a signal sampled at `fs` can hold it."""
    frequency = positive(frequency, f"The {what} frequency")
    if frequency >= positive(fs, "The sampling rate") / 2:
        raise ValueError(
            f"A {frequency:g} Hz {what} needs a sampling rate above {2 * frequency:g} Hz; "
            f"this signal has {fs:g} Hz."
        )
    return float(frequency)


def check_signal(value: object) -> None:
    """Refuse a bare array, which has no sampling rate."""
    if not isinstance(value, Signal):
        raise ValueError(
            f"Expected a Signal, not {type(value).__name__}. "
            "Give the samples their rate with ecglab.Signal(values, fs)."
        )


def check_comparable(first: Signal, second: Signal) -> None:
    """Refuse two signals that cannot be matched sample for sample."""
    check_signal(first)
    check_signal(second)
    if (
        len(first) != len(second)
        or not math.isclose(first.fs, second.fs)
        or first.unit != second.unit
    ):
        raise ValueError(
            f"These signals need the same length, rate and unit: {first!r} and {second!r}."
        )
