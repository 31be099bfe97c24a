"""Lesson 00's problems, worked on sampled signals in place of the lesson's formulas."""

import numpy as np
import scipy

from ecglab import Signal, metrics, synthesis
from tests.ecgcourse.problems import answers, assert_answer


def sine(hz, amplitude, fs, seconds=10):
    return Signal(amplitude * np.cos(2 * np.pi * hz * np.arange(fs * seconds) / fs), fs)


def test_every_problem_has_a_test():
    assert list(answers("00")) == [1, 2, 3, 4]


def test_1_paper_and_leads():
    beats = len(range(0, 60_000, 4 * 200))  # in ms
    intervals = np.count_nonzero(np.arange(360) * 1000 < 2.5 * 40 * 360)
    # The corners of a triangle with sides of 1. Each one's voltage is the arrow's part towards it.
    corners = np.array([(-0.5, 0), (0.5, 0), (0, -np.sqrt(3) / 2)])
    right, left, hip = corners @ (1.2, 0)
    leads = (f"= {lead:.1f} mV" for lead in (left - right, hip - right, hip - left))
    assert_answer("00", 1, f"{beats} beats", f"{intervals} sampling intervals", *leads)


def test_2_scores():
    ecg = synthesis.ecg(360, 10).signal
    ecg, hum = ecg * (0.2 / ecg.values.std()), sine(50, 0.1, 360)
    noisy, filtered = ecg + hum, ecg + hum * 0.05
    assert np.isclose(metrics.snr(ecg, filtered + 0.1), metrics.snr(ecg, filtered))
    assert_answer(
        "00",
        2,
        f"{metrics.rmse(ecg, noisy):.4f} mV",
        f"{metrics.prd(ecg, noisy):.0f} %",
        f"{metrics.snr(ecg, noisy):.1f} dB",
        f"{metrics.snr(ecg, filtered) - metrics.snr(ecg, noisy):.0f} dB",
        f"{metrics.snr(ecg, filtered):.0f} dB",
        f"{metrics.rmse(ecg, filtered + 0.1):.3f} mV",
    )


def test_3_aliases():
    for true in (50, 100, 150):
        hz, power = scipy.signal.periodogram(sine(true, 1, 128).values, 128)
        assert_answer("00", 3, f"{hz[-1]:.0f} Hz", f"{hz[power.argmax()]:.0f} Hz")


def test_4_a_transform_of_four_samples():
    x = np.array([3, 1, -1, 1])
    transform, hz = np.fft.rfft(x), np.fft.rfftfreq(4, 1 / 200)
    count = next(n for n in range(2, 9999) if np.fft.rfftfreq(n, 1 / 200)[1] < 0.1 + 1e-9)
    assert not transform.imag.any()
    assert_answer(
        "00",
        4,
        f"samples, {transform[0].real:g} mV",
        f"X[1] = {transform[1].real:g} mV",
        f"{hz[1]:g} Hz",
        f"= {np.ptp(x) / 2:g} mV.",
        f"{x.var():g} mV²",
        f"{count} samples",
    )
