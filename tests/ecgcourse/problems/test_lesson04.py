"""Lesson 04's problems, by running cancellers where the answers use formulas."""

import numpy as np
import pytest
import scipy

from ecglab import Signal, adaptive
from tests.ecgcourse.problems import assert_answer


def test_1_four_updates_by_hand():
    x, r = np.array([2, -4, -2, 4]), np.array([2, 0, -2, 0])
    e = adaptive.lms(Signal(x, 200), Signal(r, 200), 0.25, taps=2).output.values
    columns = np.column_stack([r, np.append(0, r[:-1])])
    w = np.linalg.solve(columns[2:], (x - e)[2:])
    assert_answer("04", 1, ", ".join(f"{value:g}" for value in e), f"at ({w[0]:g}, {w[1]:g})")
    assert_answer("04", 1, f"= {np.mean(r**2):g}$", f"= {0.25 * columns[2] @ columns[2]:g}$")


def test_2_the_bowl_of_one_weight():
    angle = 2 * np.pi * np.arange(1000) / 20
    ecg, r = 0.2 * np.sign(np.sin(angle / 10 + 0.01)), 2 * np.cos(angle)
    shifted = 0.6 * np.cos(angle - np.radians(30))
    best = scipy.optimize.minimize_scalar(lambda w: np.mean((ecg + shifted - w * r) ** 2)).x
    left = [0.3 * r - 0.29 * r, shifted - best * r]
    assert_answer("04", 2, f"{np.mean((ecg + 0.3 * r) ** 2):.2f} mV²", f"= {best:.2f}$")
    assert_answer("04", 2, *(f"{10 * np.log10(ecg.var() / hum.var()):.1f} dB" for hum in left))
    assert_answer("04", 2, f"{left[0].var():.4f} mV²", f"{left[1].var():.3f} mV²")


def test_3_the_limit_and_the_speed():
    angle = 2 * np.pi * np.arange(2010) / 20
    hum, reference = Signal(np.cos(angle + 1), 1000), Signal(0.5 * np.cos(angle), 1000)

    def left(step, size=1):
        return np.sqrt(2) * adaptive.lms(hum, reference * size, step, 20).output.values[-20:].std()

    assert left(0.79) < 1e-3
    with pytest.raises(ValueError, match="diverged"):
        left(0.81)
    step = scipy.optimize.brentq(lambda step: left(step) - 0.01, 1e-4, 1e-2)
    g = step * np.sum(reference.values[:20] ** 2)
    assert_answer("04", 3, "= 0.8$", f"{step:.4f}", f"{g:.4f}", f"{100 * g:.2f}")
    assert left(step, size=10) < 1e-3


def test_4_a_beat_raises_the_variable_step():
    e = np.concatenate([np.full(2000, 0.05**0.5), np.ones(10), np.zeros(200)])
    silent = Signal(np.zeros(len(e)), 500)  # with no reference, the output is the input
    steps = adaptive.lms(Signal(e, 500), silent, 1, alpha=0.98, gamma=0.001).steps
    samples = np.argmin(np.abs(steps[2010:] - steps[2000]))
    assert_answer("04", 4, f"{steps[2000]:.4f}", f"{steps[2010]:.4f}")
    assert_answer("04", 4, f"{samples} samples", f"{samples / 500:.2f} s")
