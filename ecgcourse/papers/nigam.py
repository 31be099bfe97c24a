"""Nigam: an FIR band-stop against an IIR notch, for 60 Hz hum (lessons 02 and 07)."""

from __future__ import annotations

import functools
from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecglab import beats, filters, noise, synthesis
from ecglab.beats.measurement import durations
from ecglab.filters import Filter
from ecglab.signal import Signal

__all__ = ["claims", "comparison", "contest", "interval_claims", "printed_bandstop"]

REFERENCE = (
    "S. Nigam, “Design and Implementation of digital FIR band stop filter for removal artifact "
    "from noisy ECG signal”."
)
FS = 360
MAINS = 60
BAND = (58, 62)
ORDERS = (50, 100, 200)
INTERVALS = {
    "pr": "PR",
    "qrs": "QRS",
    "st": "ST",
    "pr_segment": "PR segment",
    "st_segment": "ST segment",
}
RADIUS = 0.98  # our choice: the paper gives none
RADII = (0.8, 0.9, 0.95, 0.96, 0.98, 0.99, 0.995, 0.999)
ECG_BAND = np.arange(0.5, 40.1, 0.5)  # Hz

# What `contest` tries. The paper's filters are among these.
CONTEST_ORDERS = range(ORDERS[0], ORDERS[-1] + 1, 2)
CONTEST_WIDTHS = np.arange(1, 6.1, 0.25)  # Hz, round 60 Hz
CONTEST_RADII = (0.8, 0.85, 0.9, 0.92, 0.94, 0.95, 0.96, 0.97, 0.98, 0.99, 0.993, 0.995, 0.999)
START_UP, RUN_OUT = 2, 1  # s not scored at the two ends, where the filters have transients


def printed_bandstop(order: int) -> Filter:
    """The filter of equations 6 and 7 exactly as printed, with the sign of equation 6 reversed."""
    right = filters.fir_bandstop(FS, BAND, order).taps
    taps = np.where(np.arange(order + 1) == order // 2, right, -right)
    return Filter(FS, taps, name="band-stop as printed")


def settling_time(design: Filter) -> float:
    """Seconds until a hum that starts suddenly is within 1 % of its size from its final output."""
    hum = np.exp(2j * np.pi * MAINS * np.arange(20 * FS) / FS)
    real, imaginary = (design.apply(Signal(part, FS)).values for part in (hum.real, hum.imag))
    transient = np.abs(real + 1j * imaginary - design.response(MAINS) * hum)
    return float(np.flatnonzero(transient > 0.01)[-1] + 1) / FS


def comparison(radii: Sequence[float] = (RADIUS,)) -> pd.DataFrame:
    """The paper's three FIR filters, and a notch for each radius. In every column, less is better.

    The delay's spread is its range from 0.5 to 40 Hz, which is 0 for linear phase.
    """
    designs = {f"FIR, order {order}": filters.fir_bandstop(FS, BAND, order) for order in ORDERS}
    designs |= {f"notch, radius {r}": filters.iir_notch(FS, MAINS, r) for r in radii}
    hz = np.arange(20, 100, 0.01)
    rows = {
        name: {
            "gain at 60 Hz": round(float(design.gain(MAINS)), 4),
            "−3 dB width (Hz)": round(float(np.ptp(hz[design.gain(hz) < 2**-0.5])), 1),
            "delay (ms)": round(1000 * design.delay(), 1),
            "settles in (s)": round(settling_time(design), 2),
            "multiplications": design.multiplications,
            "delay's spread (ms)": round(1000 * np.ptp([design.delay(f) for f in ECG_BAND]), 2),
        }
        for name, design in designs.items()
    }
    return pd.DataFrame.from_dict(rows, orient="index")


def contest(
    truth: Signal, frequencies: Sequence[float], snr: float = 6, seed: int = 0
) -> dict[str, float]:
    """The output SNR in dB of each kind of filter at its best setting, with delays taken out.

    Hum is added to `truth` at each of `frequencies` in turn. A fixed filter cannot know which of
    them will come, so every setting is centred on 60 Hz and is scored by its worst result.
    """
    if truth.fs != FS or truth.duration < START_UP + RUN_OUT + 1:
        raise ValueError(
            f"The contest needs at least {START_UP + RUN_OUT + 1} s at {FS} Hz; this signal has "
            f"{truth.duration:g} s at {truth.fs:g} Hz."
        )
    inputs = [noise.add(truth, noise.mains(truth, hz, seed=seed), snr) for hz in frequencies]
    scored, half = slice(START_UP * FS, -RUN_OUT * FS), CONTEST_ORDERS[-1] // 2
    wanted = truth.values[scored]

    def worst(outputs: Sequence[NDArray[np.float64]]) -> NDArray[np.float64]:
        error = np.max([(output - wanted).var(axis=-1) for output in outputs], axis=0)
        return np.asarray(10 * np.log10(wanted.var() / error))

    def best_fir(taps: NDArray[np.float64]) -> float:
        windows = (sliding_window_view(np.pad(x.values, half), 2 * half + 1) for x in inputs)
        return float(worst([taps @ window[scored].T.copy() for window in windows]).max())

    def best_notch(mode: str) -> float:
        notches = (filters.iir_notch(FS, MAINS, r) for r in CONTEST_RADII)
        return max(float(worst([n.apply(x, mode).values[scored] for x in inputs])) for n in notches)

    return {
        "the paper's FIR": best_fir(_centred_taps(BAND[1] - BAND[0], [100])),
        "best FIR": best_fir(_contest_taps()),
        "best notch": best_notch("aligned"),
        "best notch, zero-phase": best_notch("zero-phase"),
    }


def _centred_taps(width: float, orders: Sequence[int]) -> NDArray[np.float64]:
    """A row of taps for each order. A shorter filter is the longest with its ends set to 0."""
    longest = CONTEST_ORDERS[-1]
    taps = filters.fir_bandstop(FS, (MAINS - width / 2, MAINS + width / 2), longest).taps
    from_middle = np.abs(np.arange(longest + 1) - longest // 2)
    return np.array([taps * (from_middle <= order // 2) for order in orders])


@functools.cache
def _contest_taps() -> NDArray[np.float64]:
    return np.vstack([_centred_taps(width, CONTEST_ORDERS) for width in CONTEST_WIDTHS])


def claims() -> Claims:
    """The paper's claims about its filters, each measured afresh."""
    return Claims([*_order_claims(), *_comparison_claims()])


def _order_claims() -> list[Claim]:
    fir = {m: filters.fir_bandstop(FS, BAND, m) for m in (*ORDERS, 108)}
    gain = {m: float(design.gain(MAINS)) for m, design in fir.items()}
    db = {m: 20 * np.log10(value) for m, value in gain.items()}
    printed = [float(printed_bandstop(order).gain(MAINS)) for order in ORDERS]
    ripple = [100 * np.abs(fir[m].gain(ECG_BAND) - 1).max() for m in ORDERS]
    overshoot = [100 * (fir[m].gain(np.arange(40, 80, 0.05)).max() - 1) for m in ORDERS]
    tapered = [filters.fir_bandstop(FS, BAND, m, "hamming").gain_db(MAINS).item() for m in ORDERS]
    ringing = settling_time(fir[200])
    return [
        Claim(
            "Equations 6 and 7 give a band-stop.",
            "As printed, the gain at 60 Hz is {:.3f}, {:.3f} and {:.3f}.".format(*printed),
            [value < 1 for value in printed],
            "The sign of equation 6 is reversed. The paper's filters do reduce the hum, so we "
            "infer a misprint, and use the right sign below.",
        ),
        Claim(
            "Order 50 is not enough.",
            f"Gain {gain[50]:.4f} at 60 Hz ({db[50]:.1f} dB).",
            [gain[50] > 0.1],
            "So few taps cannot make a deep stop band that is only 4 Hz wide.",
        ),
        Claim(
            "Order 100 leaves about 0.10 of the hum.",
            f"Gain {gain[100]:.4f} ({db[100]:.1f} dB).",
            [round(gain[100], 1) == 0.1],
            "The paper's figure is a rough one, and ours agrees with it to one decimal place.",
        ),
        Claim(
            "Pass-band ripple falls as the order rises.",
            "Below 40 Hz, orders 50, 100 and 200 ripple by {:.1f}, {:.1f} and {:.1f} %. ".format(
                *ripple
            )
            + "Beside the band they overshoot by {:.0f}, {:.0f} and {:.0f} %.".format(*overshoot),
            [ripple[0] > ripple[1] > ripple[2]],
            "True where the ECG lies. The ripples crowd towards the band, and there they stay large.",
        ),
        Claim(
            "Attenuation at 60 Hz grows with the order.",
            f"Orders 50, 100 and 200 give {db[50]:.1f} dB, {db[100]:.1f} dB and "
            f"{db[200]:.1f} dB; order 108 gives {db[108]:.1f} dB.",
            [gain[50] > gain[100] > gain[200]],
            "At order 200 the filter subtracts more than the whole hum. The claim would hold with a "
            "Hamming window ({:.1f}, {:.1f} and {:.1f} dB), but the equations have none.".format(
                *tapered
            ),
        ),
        Claim(
            "With order 200, the output oscillates for nearly 2 s.",
            f"It settles in {ringing:.2f} s.",
            [ringing > 1.5],
            f"An FIR filter's transient cannot outlast its order, here {200 / FS:.2f} s. Anything "
            "later would come from the recording, which the paper does not name.",
        ),
    ]


def _comparison_claims() -> list[Claim]:
    table = comparison(RADII)
    fir, notches = table.loc["FIR, order 100"], table.iloc[len(ORDERS) :].set_axis(RADII)
    ours, wins, spread = notches.loc[RADIUS], notches < fir, "delay's spread (ms)"

    def by_radius(holds: pd.Series) -> Sweep:
        return Sweep("radius", holds.to_dict())

    # The paper compares the FFTs of whole outputs, start-up and all.
    hum = noise.mains(Signal(np.zeros(10 * FS), FS), MAINS)

    def line(design: Filter) -> float:
        before, after = (np.fft.rfft(s.values)[10 * MAINS] for s in (hum, design.apply(hum)))
        return float(abs(after / before))

    fir_line = line(filters.fir_bandstop(FS, BAND, 100))
    lines = pd.Series({r: line(filters.iir_notch(FS, MAINS, r)) for r in RADII})
    return [
        Claim(
            "The FIR keeps timing best, because its phase is linear (results section).",
            f"From 0.5 to 40 Hz its delay varies by {fir[spread]:g} ms, and our notch's by "
            f"{ours[spread]:g} ms.",
            [by_radius(notches[spread] > fir[spread])],
            f"The advantage is real, and small: one sample lasts {1000 / FS:.1f} ms.",
        ),
        Claim(
            "The notch is the best choice for a real device (conclusion).",
            f"It needs {ours['multiplications']:g} multiplications for each sample, and order 100 "
            f"needs {fir['multiplications']:g}. At radius {RADIUS} it delays the ECG by "
            f"{ours['delay (ms)']:g} ms, against {fir['delay (ms)']:g} ms.",
            [by_radius(wins[["gain at 60 Hz", "delay (ms)", "multiplications"]].all(axis=1))],
            "We read “best” as cheaper, less late and deeper at 60 Hz. If the mains is 0.2 Hz away "
            "from 60 Hz, a long and well-tuned FIR filter gives the cleaner output (lesson 02).",
        ),
        Claim(
            "In the FFT, the notch leaves more 60 Hz than the FIR.",
            f"Over 10 s from rest, the FIR leaves {fir_line:.3f}; the notch leaves "
            f"{lines[RADIUS]:.3f} at radius {RADIUS}, and {lines[RADII[-1]]:.3f} at {RADII[-1]}.",
            [by_radius(lines > fir_line)],
            "A very narrow notch lets hum through while it settles. A mistuned one would too.",
        ),
    ]


def interval_claims() -> Claims:
    """The paper's claims about intervals, on a synthetic ECG whose intervals are known."""
    ecg, waves = synthesis.ecg(FS)
    noisy, known = noise.add(ecg, noise.mains(ecg, MAINS), 6), durations(waves).median()
    errors = {
        r: (beats.intervals(filters.iir_notch(FS, MAINS, r).apply(noisy)).median() - known)[
            list(INTERVALS)
        ]
        for r in (0.9, RADIUS, 0.995)
    }
    return Claims(
        [
            Claim(
                "After the notch, the five intervals can be measured automatically.",
                "Against a synthetic ECG's known intervals, after hum and the notch: "
                + ", ".join(f"{INTERVALS[k]} {e:+z.0f}" for k, e in errors[RADIUS].items())
                + " ms.",
                [Sweep("radius", {r: (error.abs() < 20).all() for r, error in errors.items()})],
                "The paper describes no method, so this is ours. We accept half a small square, 20 ms.",
            ),
            Claim(
                "Its recording's intervals can be compared with normal ones.",
                "Lesson 07 does so for record 208.",
                [],
                "The paper names no record and gives no interval values.",
            ),
        ]
    )
