"""Lesson 03's problems, by designing filters in SciPy where the answers use rules."""

import numpy as np
import scipy

from tests.ecgcourse.problems import assert_answer


def sine(order):
    return np.sin(np.linspace(0, np.pi, order + 1))


def cut_short(order, cutoff, fs):
    return scipy.signal.firwin(order + 1, cutoff, window="boxcar", scale=False, fs=fs)


def gain(taps, hz, fs):
    return np.abs(scipy.signal.freqz(taps, worN=np.atleast_1d(hz).astype(float), fs=fs)[1])


def first_dip(taps, hz, fs):
    return hz[scipy.signal.argrelmin(gain(taps, hz, fs))[0][0]]


def test_1_five_taps_by_hand():
    ideal = cut_short(4, 100, 600)
    taps = ideal * sine(4)
    assert_answer("03", 1, *(f"= {tap:.3f}" for tap in ideal[2:]), f"{gain(taps, 0, 600)[0]:.3f}")
    assert_answer("03", 1, ", ".join(f"{round(tap, 3):g}" for tap in taps))
    assert_answer("03", 1, f"= {first_dip(sine(4), np.arange(300), 600)}$ Hz")


def test_2_a_low_pass_to_order():
    stop = np.arange(125, 500, 0.1)

    def lowest_order(window):
        for order in range(100, 200, 2):
            taps = scipy.signal.firwin(order + 1, 112.5, window=window, fs=1000)
            if gain(taps, stop, 1000).max() < 0.01:
                return order

    assert 0.95 * 124 <= lowest_order("hann") <= 124 < lowest_order("blackman")
    assert_answer("03", 2, "Hann", f"{np.mean([100, 125])} Hz", "= 124$", f"{124 // 2} ms")
    long, near = cut_short(1240, 112.5, 1000) * sine(1240), np.arange(113, 125, 0.01)
    humps = gain(long, near, 1000)
    first = scipy.signal.argrelmax(humps)[0][0]
    assert_answer("03", 2, f"{20 * np.log10(humps[first]):.0f} dB", f"{near[first]:.0f} Hz")
    assert gain(long, stop, 1000).max() < 0.001
    assert_answer("03", 2, "Yes", f"{long.argmax()} ms")


def test_3_a_band_stop_on_the_ridge():
    designs = {m: cut_short(m, [45, 55], 500) * sine(m) for m in range(80, 160, 2)}
    low, high = sorted(sorted(designs, key=lambda m: gain(designs[m], 50, 500)[0])[:2])
    taps, hz = designs[high], np.arange(0, 100, 0.01)
    assert_answer("03", 3, f"{low} and {high}", f"{taps.argmax()} samples")
    assert_answer("03", 3, f"{2 * taps.argmax()} ms", f"{2 * first_dip(sine(high), hz, 500):.1f}")
    stopped = hz[gain(taps, hz, 600) < 0.5]
    assert_answer("03", 3, f"{stopped[0]:.0f} to {stopped[-1]:.0f} Hz")
    assert gain(taps, 60, 600) < 0.01 and gain(taps, 50, 600) > 0.9


def test_4_hammings_numbers():
    k = np.arange(-50_000, 50_001) / 100_000

    def lobes(window, x):
        return np.mean(window * np.cos(2 * np.pi * k * x))

    p = scipy.optimize.brentq(lambda p: lobes(p + (1 - p) * np.cos(2 * np.pi * k), 2.5), 0, 1)
    assert_answer("03", 4, *(f"{lobes(1, x):.4f}" for x in (1.5, 2.5, 3.5)))
    assert_answer("03", 4, f"{lobes(np.cos(2 * np.pi * k), 2.5):.4f}")
    assert_answer("03", 4, f"p = {p:.2f}", f"1 - p = {1 - p:.2f}")
