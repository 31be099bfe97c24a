"""The LMS canceller of the paper's section III (lesson 04)."""

from __future__ import annotations

import numpy as np

from ecgcourse.papers.claims import Claim, Claims, Sweep
from ecgcourse.papers.ojo_mbachu.windows import MAINS
from ecglab import adaptive, filters, metrics, noise, synthesis
from ecglab.signal import Array, Signal

# The paper gives no values for its canceller, so these are ours, and we sweep around them.
STEP, TAPS, ALPHA, GAMMA = 0.03, 10, 0.99, 3e-4
STEPS = (0.001, 0.002, 0.003, 0.01, 0.02, 0.03)
ALPHAS, GAMMAS = (0.97, 0.99, 0.995), (1e-5, 1e-4, 3e-4, 1e-3)
RULES = [(alpha, gamma) for alpha in ALPHAS for gamma in GAMMAS]
RADII = (0.8, 0.85, 0.9, 0.95, 0.98, 0.995)
DRIFTS = (0, 0.1, 0.5, 1, 2)  # Hz
LEARNING = 2  # s: the start is scored apart from the rest
CLOSE = 3  # dB: within this, we call two cancellers about as good


def hum_and_reference(ecg: Signal, drift: float) -> tuple[Signal, Signal]:
    """`ecg` with drifting hum at 0 dB, and the same mains at another phase, with amplitude 1."""
    noisy = noise.add(ecg, noise.mains(ecg, MAINS, drift=drift, seed=0), snr=0)
    return noisy, noise.mains(ecg, MAINS, rms=0.5**0.5, drift=drift, seed=1)


def adaptive_claims() -> Claims:
    """The paper's claims about adaptation, each measured afresh."""
    ecg = synthesis.ecg(500).signal
    notch, fixed, variable = {}, {}, {}
    for drift in DRIFTS:
        noisy, reference = hum_and_reference(ecg, drift)
        notches = [filters.iir_notch(ecg.fs, MAINS, r).apply(noisy) for r in RADII]
        notch[drift] = _scores(ecg, notches)[1].max()
        fixed[drift] = _scores(ecg, [adaptive.lms(noisy, reference, s, TAPS).output for s in STEPS])
        runs = [adaptive.lms(noisy, reference, STEP, TAPS, *rule).output for rule in RULES]
        variable[drift] = _scores(ecg, runs)
    # One rule must come close to the quickest fixed step at first, and to the quietest later.
    both = {
        drift: (variable[drift] > fixed[drift].max(axis=1, keepdims=True) - CLOSE).all(axis=0)
        for drift in DRIFTS
    }
    by_alpha = np.reshape(list(both.values()), (len(DRIFTS), len(ALPHAS), -1)).swapaxes(0, 1)
    (early, late), (fixed_early, fixed_late) = variable[1], fixed[1]
    best, quiet = late.argmax(), fixed_late.argmax()
    return Claims(
        [
            Claim(
                "A canceller suits mains whose frequency is unstable.",
                f"With 1 Hz of drift, after {LEARNING} s: the best notch {notch[1]:.1f} dB, the best "
                f"fixed step {fixed_late.max():.1f} dB. With none: {notch[0]:.1f} and "
                f"{fixed[0][1].max():.1f} dB.",
                [Sweep("drift", {d: fixed[d][1].max() > notch[d] for d in DRIFTS if d}, "Hz")],
                "Its reference drifts with the hum. Both sides are tuned at each drift.",
            ),
            Claim(
                "A variable step gives both quick learning and a small final error.",
                f"With 1 Hz of drift, our best α and γ give {early[best]:.1f} dB in the first "
                f"{LEARNING} s and {late[best]:.1f} dB later. A fixed {STEPS[quiet]} gives "
                f"{fixed_early[quiet]:.1f} and {fixed_late[quiet]:.1f} dB; no fixed step starts above "
                f"{fixed_early.max():.1f} dB.",
                [Sweep("factor α", dict(zip(ALPHAS, by_alpha, strict=True)), others="γ and drift")],
                f"We ask it to come within {CLOSE} dB of the best fixed step on each count. "
                f"At {sum(held.any() for held in both.values())} of our {len(DRIFTS)} drifts, some α and γ do.",
            ),
            _first_step_claim(ecg, late),
            Claim(
                "The proposed sine-window filter is adaptive.",
                "Nothing.",
                [],
                "The paper gives no reference input or update rule for it. The filter that it "
                "specifies has fixed taps.",
            ),
        ]
    )


def _first_step_claim(ecg: Signal, by_rule: Array) -> Claim:
    noisy, reference = hum_and_reference(ecg, drift=1)
    firsts = (0.01, 0.03, 0.1, 0.3)
    fixed, variable = (
        _scores(ecg, [adaptive.lms(noisy, reference, s, TAPS, *rule).output for s in firsts])[1]
        for rule in ((1, 0), (ALPHA, GAMMA))
    )
    return Claim(
        "A variable step saves searching for a good step size.",
        f"First steps from {firsts[0]} to {firsts[-1]} end at {variable.min():.1f} to "
        f"{variable.max():.1f} dB; held fixed, at {fixed.min():.1f} to {fixed.max():.1f} dB.",
        [np.ptp(variable) < np.ptp(fixed) / 2],
        "The first step matters far less. But α and γ have to be chosen instead, and ours give "
        f"anything from {by_rule.min():.1f} to {by_rule.max():.1f} dB.",
    )


def _scores(truth: Signal, outputs: list[Signal]) -> Array:
    """Two rows of SNRs: while each output is learning, and afterwards."""
    parts = ((0, LEARNING), (LEARNING, truth.duration))
    return np.array([[metrics.snr(truth.crop(*p), y.crop(*p)) for y in outputs] for p in parts])
