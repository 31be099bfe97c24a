"""The `Filter` type: what a linear filter does to each frequency, and to a signal."""

from __future__ import annotations

import functools
import math
import warnings
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import scipy.signal
from numpy.typing import ArrayLike, NDArray

from ecglab.filters import c_header
from ecglab.filters.stream import Stream
from ecglab.signal import Array, Signal, check_signal, positive

MODES = ("causal", "aligned", "zero-phase")
QRS_FREQUENCY = 10.0  # Hz: where a QRS complex has most of its power


@dataclass(frozen=True, eq=False, repr=False)
class Filter:
    """A linear filter for one sampling rate: FIR `taps`, then IIR second-order `sections`.

    Most filters have only one of the two. A section is a row ``[b0, b1, b2, 1, a1, a2]``.
    """

    fs: float
    taps: Array = field(default_factory=lambda: np.ones(1))
    sections: Array = field(default_factory=lambda: np.empty((0, 6)))
    name: str = "filter"

    def __post_init__(self) -> None:
        object.__setattr__(self, "fs", positive(self.fs, "The sampling rate"))
        taps = np.array(self.taps, dtype=float)
        sections = np.array(self.sections, dtype=float, ndmin=2)
        if taps.ndim != 1 or not taps.size or sections.shape[1:] != (6,):
            raise ValueError(
                "A Filter needs a row of taps and six numbers in each section, "
                f"not shapes {taps.shape} and {sections.shape}."
            )
        if not (np.isfinite(taps).all() and np.isfinite(sections).all()):
            raise ValueError("A Filter's coefficients must be finite numbers.")
        for name, coefficients in (("taps", taps), ("sections", sections)):
            coefficients.flags.writeable = False
            object.__setattr__(self, name, coefficients)

    def response(self, frequencies: ArrayLike) -> NDArray[np.complex128]:
        """The complex response H at frequencies in Hz."""
        delay = self._unit_delay(frequencies)
        response = _polynomial(self.taps, delay)
        for section in self.sections:
            response = response * _polynomial(section[:3], delay) / _polynomial(section[3:], delay)
        return response

    def gain(self, frequencies: ArrayLike) -> Array:
        """The magnitude |H| at frequencies in Hz: 1 passes a sine unchanged, 0 removes it."""
        return np.abs(self.response(frequencies))

    def gain_db(self, frequencies: ArrayLike) -> Array:
        """The gain in decibels, 20·log10|H|, with a floor of −300 dB."""
        return 20 * np.log10(np.maximum(self.gain(frequencies), 1e-15))

    def phase(self, frequencies: ArrayLike) -> Array:
        """The phase of H in radians, between −π and π."""
        return np.angle(self.response(frequencies))

    def delay(self, frequency: float = QRS_FREQUENCY) -> float:
        """The group delay in seconds at one frequency: how late that part of a signal comes out."""
        z = self._unit_delay(frequency)

        def lag(c: Array) -> float:
            if np.allclose(c, c[::-1], atol=0) or np.allclose(c, -c[::-1], atol=0):
                return (len(c) - 1) / 2  # linear phase, even where the gain is 0
            return float((_polynomial(c * np.arange(len(c)), z) / _polynomial(c, z)).real)

        return (lag(self.taps) + sum(lag(b) - lag(a) for b, a in self._fractions())) / self.fs

    @property
    def zeros(self) -> NDArray[np.complex128]:
        """The zeros of H(z), leaving out any at the origin."""
        return _roots([self.taps, *(b for b, _ in self._fractions())])

    @property
    def poles(self) -> NDArray[np.complex128]:
        """The poles of H(z), leaving out any at the origin."""
        return _roots([a for _, a in self._fractions()])

    @functools.cached_property
    def stable(self) -> bool:
        """Whether every pole lies inside the unit circle."""
        return bool(np.all(np.abs(self.poles) < 1))

    @property
    def order(self) -> int:
        """How many samples back the filter's equation reaches."""
        return len(self.taps) - 1 + sum(max(len(b), len(a)) - 1 for b, a in self._fractions())

    @property
    def multiplications(self) -> int:
        """Multiplications for each output sample: the coefficients other than 0, 1 and −1."""
        coefficients = np.abs(np.concatenate([self.taps, self.sections.ravel()]))
        return int(np.sum((coefficients != 0) & (coefficients != 1)))

    def then(self, other: Filter) -> Filter:
        """This filter followed by `other`, as one filter."""
        self._check_rate(other.fs, "the next one")
        return Filter(
            self.fs,
            np.asarray(np.convolve(self.taps, other.taps), dtype=float),
            np.vstack([self.sections, other.sections]),
            f"{self.name}, then {other.name}",
        )

    def apply(self, signal: Signal, mode: str = "causal") -> Signal:
        """Filter a signal. The output has the same length and the same gaps.

        Parameters
        ----------
        mode
            ``"causal"`` runs forwards from rest, as a live monitor would.
            ``"aligned"`` runs forwards, then shifts the output back by `delay()` in whole
            samples; it takes the signal to be level beyond both ends.
            ``"zero-phase"`` runs forwards and then backwards: no delay, and the gain is squared.
        """
        check_signal(signal)
        self._check_rate(signal.fs, "this signal")
        if mode not in MODES:
            raise ValueError(f"The mode must be one of {', '.join(MODES)}; not {mode!r}.")
        self._check_stable()
        if mode == "causal":
            return signal.transform(self._run)
        if len(signal) <= self._padding:
            raise ValueError(
                f"In {mode} mode this filter needs more than {self._padding} samples; this signal "
                f"has {len(signal)}. Use a longer signal or a lower order."
            )
        return signal.transform(self._aligned if mode == "aligned" else self._zero_phase)

    def stream(self) -> Stream:
        """This filter at rest, ready for samples as they arrive: ``stream.push(values)``."""
        self._check_stable()
        return Stream(self.fs, self.taps, self.sections)

    def to_c(self, name: str) -> str:
        """The text of a C99 header with ``name_state``, ``name_init`` and ``name_step``.

        It runs this filter causally, a sample at a time, in `float`, and compiles as C++ too. There
        is a warning if rounding could then put an ECG more than 0.001 mV out.
        """
        self._check_stable()
        text = c_header.header(name, self.name, self.fs, self.taps, self.sections)
        error = c_header.single_precision_error(self.fs, self.taps, self.sections)
        if error > c_header.TOLERANCE:
            harm = (
                f"could be {error:.1g} mV out" if error < 1 else "would be nothing like this one's"
            )
            warnings.warn(
                f"Single precision is not enough for this filter: the output in C {harm}. Poles very "
                "near the unit circle are the usual cause; try a lower order or sampling rate, or "
                "a higher cut-off.",
                stacklevel=2,
            )
        return text

    def _run(self, x: Array) -> Array:
        y = scipy.signal.convolve(x, self.taps)[: len(x)]
        return scipy.signal.sosfilt(self.sections.copy(), y) if len(self.sections) else y

    def _run_settled(self, x: Array) -> Array:
        """Run as if the input had been at its first value for ever."""
        return self._run(x - x[0]) + x[0] * self.response(0).real

    def _aligned(self, x: Array) -> Array:
        shift = max(0, round(self.delay(min(QRS_FREQUENCY, self.fs / 4)) * self.fs))
        return self._run_settled(np.pad(x, (0, shift), "edge"))[shift:]

    def _zero_phase(self, x: Array) -> Array:
        padded = np.pad(x, self._padding, "reflect", reflect_type="odd")
        y = self._run_settled(self._run_settled(padded)[::-1])[::-1]
        return y[self._padding : self._padding + len(x)]

    @functools.cached_property
    def _padding(self) -> int:
        """Samples mirrored onto each end in zero-phase mode; the result then equals SciPy's."""
        fir_order = len(self.taps) - 1
        return fir_order + (3 * (self.order - fir_order + 1) if len(self.sections) else 0)

    def _fractions(self) -> list[tuple[Array, Array]]:
        """Each section's numerator and denominator."""
        return [(np.trim_zeros(s[:3], "b"), np.trim_zeros(s[3:], "b")) for s in self.sections]

    def _unit_delay(self, frequencies: ArrayLike) -> NDArray[np.complex128]:
        """z⁻¹ at each frequency."""
        hz = np.asarray(frequencies, dtype=float)
        outside = ~(np.abs(hz) <= self.fs / 2 * (1 + 1e-12))
        if outside.any():
            raise ValueError(
                f"A filter at {self.fs:g} Hz has a response only up to {self.fs / 2:g} Hz, "
                f"not at {hz[outside].flat[0]:g} Hz."
            )
        return np.exp(-2j * np.pi * hz / self.fs)

    def _check_stable(self) -> None:
        if not self.stable:
            raise ValueError(
                f"This filter has a pole at radius {np.abs(self.poles).max():.4f}, so its output "
                "would never settle. Keep every pole inside the unit circle."
            )

    def _check_rate(self, fs: float, what: str) -> None:
        if not math.isclose(fs, self.fs, rel_tol=1e-6):
            raise ValueError(
                f"This filter was designed for {self.fs:g} Hz, but {what} has {fs:g} Hz. "
                f"Design it again with fs={fs:.10g}."
            )

    def __repr__(self) -> str:
        return f"Filter({self.name}, order {self.order}, at {self.fs:g} Hz)"


def _polynomial(coefficients: Array, x: NDArray[np.complex128]) -> Any:
    return np.polynomial.polynomial.polyval(x, coefficients)


def _roots(polynomials: list[Array]) -> NDArray[np.complex128]:
    # Rounding leaves end taps near 1e-18 that should be 0; they would make enormous false roots.
    tidy = [np.where(np.abs(c) > 1e-13 * np.abs(c).max(), c, 0) for c in polynomials]
    roots = np.concatenate([np.empty(0, complex), *(np.roots(c) for c in tidy)])
    return roots[roots != 0]
