"""Lesson 01's problems, by running filters where the answers use formulas."""

import numpy as np
import scipy

from tests.ecgcourse.problems import assert_answer


def block(x, p):
    return scipy.signal.lfilter([1, -1], [1, -p], x)


def gain(hz, fs, p):
    return abs(scipy.signal.freqz([1, -1], [1, -p], [hz], fs=fs)[1][0])


def pole_with(cutoff, fs):
    return scipy.optimize.brentq(lambda p: gain(cutoff, fs, p) - 0.5**0.5, 0.5, 0.99999)


def test_1_a_short_pulse_by_hand():
    y = block(np.r_[5.0, 5.0, np.zeros(500)], 0.8)
    assert_answer("01", 1, *(f"= {value:g}$" for value in y[:4]), f"= {y[2:].sum():g}$")
    assert_answer("01", 1, f"the total is {y.sum():z.0f}")


def test_2_wander_and_hum_after_the_differences():
    t = np.arange(3602) / 360

    def amplitudes(x):
        slopes = np.diff(x)[:3600] * 360, np.gradient(x, t)[1:-1]
        return [np.sqrt(2) * slope.std() for slope in slopes]

    wander = amplitudes(np.sin(2 * np.pi * 0.3 * t))
    hum = amplitudes(0.1 * np.sin(2 * np.pi * 60 * t))
    assert_answer("01", 2, *(f"{w:.2f} mV/s" for w in wander), *(f"{h:.1f} mV/s" for h in hum))
    assert_answer("01", 2, *(f"{h / w:.0f} times" for h, w in zip(hum, wander, strict=True)))
    assert_answer("01", 2, *(f"= {h / 0.1:.0f}$" for h in hum))


def test_3_a_monitors_blocker():
    p = round(pole_with(0.5, 500), 4)
    samples = np.argmax(block(np.full(2000, 2.0), p) <= 0.1)
    copied = scipy.optimize.brentq(lambda hz: gain(hz, 1000, p) - 0.5**0.5, 0.1, 10)
    assert_answer("01", 3, f"{p}", f"{1 - p:.4f}", f"{gain(0.25, 500, p):.2f}")
    assert_answer("01", 3, f"{samples} samples", f"{samples / 500:.2f} s", f"{copied:.1f} Hz")


def test_4_a_wide_complex_that_points_downwards():
    x = np.interp(np.arange(1000), [100, 160, 220], [0, -2, 0])  # at 1000 Hz

    def shift(cutoff):
        return block(x, pole_with(cutoff, 1000))[220]

    assert_answer("01", 4, f"{x.sum() / 1000:.2f}", f"about {shift(0.3):.1f} mV", "raised")
    assert 0.09 < shift(0.13) < 0.1 < shift(0.15)
    assert_answer("01", 4, "f_c = 0.13", f"{gain(0.2, 1000, pole_with(0.13, 1000)):.2f}")
