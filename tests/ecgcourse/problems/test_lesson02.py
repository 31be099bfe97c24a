"""Lesson 02's problems, by SciPy's designs and by running filters where the answers use formulas."""

import numpy as np
import scipy

from tests.ecgcourse.problems import assert_answer


def design(order, edges, fs):
    return scipy.signal.firwin(order + 1, edges, window="boxcar", scale=False, fs=fs)


def listed(taps):
    return ", ".join(f"{round(tap, 3):zg}" for tap in taps)


def gain(b, a, hz, fs):
    return abs(scipy.signal.freqz(b, a, [hz], fs=fs)[1][0])


def notch(hz, fs, r):
    zeros = np.exp(np.array([2j, -2j]) * np.pi * hz / fs)
    b, a = scipy.signal.zpk2tf(zeros, r * zeros, 1)
    return b / gain(b, a, 0, fs), a


def test_1_a_short_low_pass():
    taps = design(6, 100, 400)
    delay = scipy.signal.group_delay((taps, 1), [10], fs=400)[1][0]
    assert_answer("02", 1, listed(taps), f"{delay:.0f} samples", f"{1000 * delay / 400:.1f} ms")
    assert_answer("02", 1, *(f"gain is {gain(taps, 1, hz, 400):.3f}" for hz in (0, 100, 200)))


def test_2_a_short_band_stop_and_a_wrong_sign():
    taps = design(4, [40, 60], 200)
    wrong = taps * [-1, -1, 1, -1, -1]
    assert_answer("02", 2, listed(taps), *(f"= {gain(h, 1, 50, 200):.3f}" for h in (taps, wrong)))


def test_3_a_monitors_notch():
    poles = np.roots(scipy.signal.iirnotch(50, Q=50 / 2, fs=500)[1])
    r = 0.9874
    b, a = notch(50, 500, r)
    assert abs(r - abs(poles[0])) < 2e-4 and 0 < abs(b[1] - a[1]) < 0.001
    assert_answer("02", 3, f"r = {r}", f"{np.degrees(np.angle(poles).max()):.0f}°")
    assert_answer("02", 3, *(f"= {c:.3f}" for c in (*b, *a[1:])))
    left = abs(scipy.signal.lfilter(b, a, np.exp(2j * np.pi * 50 / 500 * np.arange(1000))))
    assert_answer("02", 3, f"{np.argmax(left < 0.01) / 500:.2f} s")
    assert_answer("02", 3, f"= {gain(b, a, 50.1, 500):.2f}")


def test_4_two_demands_that_no_notch_meets():
    def ringing(r):
        return scipy.signal.lfilter(*notch(60, 360, r), 2 * np.eye(30)[0])[1:]

    r = scipy.optimize.brentq(lambda r: gain(*notch(60, 360, r), 60.2, 360) - 0.05, 0.5, 0.999)
    assert_answer("02", 4, f"r = {r:.2f}", f"about {ringing(r)[2] / r**3:.1f} mV")
    assert all(abs(ringing(smaller)).max() > 0.1 for smaller in np.linspace(0, r, 20))
