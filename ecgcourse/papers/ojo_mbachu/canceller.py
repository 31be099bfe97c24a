"""The LMS canceller of the paper's section III (lesson 04)."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import product

import numpy as np

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.ojo_mbachu.windows import BAND, MAINS, ORDER
from ecglab import adaptive, filters, metrics, noise, synthesis
from ecglab.signal import Array, Signal

# The paper gives no values for its canceller, so these are ours, and we sweep around them.
STEP, TAPS, ALPHA, GAMMA = 0.03, 10, 0.99, 3e-4
STEPS = (0.001, 0.002, 0.003, 0.005, 0.01, 0.02, 0.03, 0.05)
LENGTHS = (4, 7, 10, 18)  # taps
ALPHAS, GAMMAS = (0.97, 0.99, 0.995, 0.998), (1e-5, 3e-5, 1e-4, 2e-4, 3e-4, 1e-3)
RULES = list(product(ALPHAS, GAMMAS))
RADII = (0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.95, 0.98, 0.99, 0.995, 0.998)
ORDERS = (100, 150, 200, 300, 400, 500, 600, 700)
HALF_WIDTHS = (0.5, 0.75, 1, 1.5, 2, 2.5, 3, 4, 5, 7, 10)  # Hz: of the band-stop
DRIFTS = (0, 0.1, 0.5, 1, 2)  # Hz
LEARNING = 2  # s: the start is scored apart from the rest
SETTLED = (3, 9)  # s: after the cancellers have learnt, and clear of the recording's end
CLOSE = 3  # dB: within this, we call two cancellers about as good


def hum_and_reference(ecg: Signal, drift: float, seed: int = 0) -> tuple[Signal, Signal]:
    """`ecg` with drifting hum at 0 dB, and the same mains at another phase, with amplitude 1.

    `seed` chooses the two phases.
    """
    noisy = noise.add(ecg, noise.mains(ecg, MAINS, drift=drift, seed=2 * seed), snr=0)
    return noisy, noise.mains(ecg, MAINS, rms=0.5**0.5, drift=drift, seed=2 * seed + 1)


def score(truth: Signal, output: Signal, seconds: tuple[float, float] = SETTLED) -> float:
    """The SNR in dB between two times, after dividing `output` by its gain on the truth."""
    truth, output = truth.crop(*seconds), output.crop(*seconds)
    gain = np.polyfit(truth.values, output.values, 1)[0]
    return metrics.snr(truth, output.with_values(output.values / gain))


def contest(ecg: Signal, drift: float, seed: int = 0) -> dict[str, float]:
    """The best `score` of the canceller and of each fixed rival, on ten seconds of `ecg`.

    The canceller is tuned in step and taps, the notch in radius, and the sine-window band-stop in
    order and width.
    """
    noisy, reference = hum_and_reference(ecg, drift, seed)
    notches = [filters.iir_notch(ecg.fs, MAINS, radius) for radius in RADII]
    band_stops = (
        filters.fir_bandstop(ecg.fs, (MAINS - half, MAINS + half), order, "sine")
        for half, order in product(HALF_WIDTHS, ORDERS)
    )
    outputs = {
        "LMS": (adaptive.lms(noisy, reference, *knobs).output for knobs in product(STEPS, LENGTHS)),
        "notch, causal": (notch.apply(noisy) for notch in notches),
        "notch, aligned": (notch.apply(noisy, "aligned") for notch in notches),
        "notch, zero-phase": (notch.apply(noisy, "zero-phase") for notch in notches),
        "band-stop, aligned": (design.apply(noisy, "aligned") for design in band_stops),
    }
    return {name: max(score(ecg, output) for output in tried) for name, tried in outputs.items()}


def adaptive_claims() -> Claims:
    """The paper's claims about adaptation, each measured afresh."""
    ecg = synthesis.ecg(500).signal
    return Claims(
        [_drift_claim(ecg), _both_claim(ecg), _first_step_claim(ecg), _sine_window_claim(ecg)]
    )


def _drift_claim(ecg: Signal) -> Claim:
    scores = {drift: contest(ecg, drift) for drift in DRIFTS if drift}
    wins = {
        drift: best["LMS"] > max(best["notch, causal"], best["notch, aligned"])
        for drift, best in scores.items()
    }
    best = scores[1]
    return Claim(
        "A canceller suits mains whose frequency is unstable.",
        f"With 1 Hz of drift it gives {best['LMS']:.1f} dB. A notch gives "
        f"{best['notch, causal']:.1f} dB, or {best['notch, aligned']:.1f} dB with its delay taken out.",
        [Sweep("drift", wins, "Hz")],
        "Every method is tuned at each drift. Filters that need later samples beat those notches: a "
        f"zero-phase notch gives {best['notch, zero-phase']:.1f} dB, and a long band-stop "
        f"{best['band-stop, aligned']:.1f} dB.",
    )


def _both_claim(ecg: Signal) -> Claim:
    fixed = {drift: _runs(ecg, drift, [(step, 1, 0) for step in STEPS]) for drift in DRIFTS}
    variable = {drift: _runs(ecg, drift, [(STEP, *rule) for rule in RULES]) for drift in DRIFTS}
    # One rule must come close to the quickest fixed step at first, and to the quietest later.
    both = {
        drift: (variable[drift] > fixed[drift].max(axis=1, keepdims=True) - CLOSE).all(axis=0).any()
        for drift in DRIFTS
    }
    (early, late), (fixed_early, fixed_late) = variable[1], fixed[1]
    best, quiet = late.argmax(), fixed_late.argmax()
    return Claim(
        "A variable step gives both quick learning and a small final error.",
        f"With 1 Hz of drift, our best α and γ give {early[best]:.1f} dB in the first "
        f"{LEARNING} s and {late[best]:.1f} dB later. A fixed {STEPS[quiet]} gives "
        f"{fixed_early[quiet]:.1f} and {fixed_late[quiet]:.1f} dB; no fixed step starts above "
        f"{fixed_early.max():.1f} dB.",
        [Sweep("drift", both, "Hz")],
        f"We tune α and γ, and ask it to come within {CLOSE} dB of the best fixed step on each count.",
    )


def _first_step_claim(ecg: Signal) -> Claim:
    firsts = (0.01, 0.03, 0.1, 0.3)
    fixed = _runs(ecg, 1, [(first, 1, 0) for first in firsts])[1]
    variable = _runs(ecg, 1, [(first, ALPHA, GAMMA) for first in firsts])[1]
    by_rule = _runs(ecg, 1, [(STEP, *rule) for rule in RULES])[1]
    return Claim(
        "A variable step saves searching for a good step size.",
        f"First steps from {firsts[0]} to {firsts[-1]} end at {variable.min():.1f} to "
        f"{variable.max():.1f} dB; held fixed, at {fixed.min():.1f} to {fixed.max():.1f} dB.",
        [np.ptp(variable) < np.ptp(fixed) / 2],
        "The first step matters far less. But α and γ have to be chosen instead, and ours give "
        f"anything from {by_rule.min():.1f} to {by_rule.max():.1f} dB.",
    )


def _sine_window_claim(ecg: Signal) -> Claim:
    """An adaptive filter would learn to remove a steady hum that it lets through at first."""
    design = filters.fir_bandstop(ecg.fs, BAND, ORDER, "sine")
    hum = noise.mains(ecg, BAND[1], rms=1)
    output = design.apply(hum)
    early, late = (output.crop(start, start + 1).values.std() for start in (1, 9))
    return Claim(
        "The proposed sine-window filter is adaptive.",
        f"Of a {BAND[1]:g} Hz hum it leaves {early:.2f} after 1 s, and {late:.2f} after 9 s.",
        [late < early / 2],
        "The filter that the paper specifies has fixed taps, with no reference and no update rule.",
    )


def _runs(ecg: Signal, drift: float, rules: Iterable[tuple[float, ...]]) -> Array:
    """Two rows of scores, while learning and afterwards, for each first step, α and γ."""
    noisy, reference = hum_and_reference(ecg, drift)
    outputs = [adaptive.lms(noisy, reference, first, TAPS, a, g).output for first, a, g in rules]
    parts = ((0, LEARNING), (LEARNING, ecg.duration))
    return np.array([[score(ecg, output, part) for output in outputs] for part in parts])
