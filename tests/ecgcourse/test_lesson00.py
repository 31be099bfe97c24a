"""The experiments that would refute lesson 00's explanations."""

import numpy as np
import pytest
import scipy

import ecglab
from ecglab import filters, metrics, noise, synthesis


def test_the_heart_rate_is_read_from_the_right_peaks():
    strip = ecglab.example().crop(182, 186)
    peaks = strip.times[scipy.signal.find_peaks(strip.values, height=1)[0]]
    assert len(peaks) == 8
    np.testing.assert_allclose(peaks[[0, -1]], [0.34, 3.90], atol=0.01)


def test_distant_leakage_comes_from_the_jump_and_a_taper_removes_it():
    t = np.arange(360) / 360

    def far_off(piece):
        size = np.abs(np.fft.rfft(piece))
        return 20 * np.log10(size[40:].max() / size.max())

    jumping = np.sin(2 * np.pi * 5.25 * t)
    joined = np.cos(2 * np.pi * 5.25 * (t - 0.5))  # the same frequency, with equal ends
    assert far_off(jumping) > far_off(joined) + 15
    assert far_off(jumping) > far_off(jumping * np.sin(np.pi * t) ** 2) + 50


@pytest.mark.parametrize("seconds", [1, 8])
def test_the_power_per_hertz_adds_up_to_the_variance_at_any_length_of_piece(seconds):
    hiss = noise.white(synthesis.ecg(360, 120).signal)
    _, level = metrics.spectrum(hiss, resolution=1 / seconds)
    assert np.sum(10 ** (level / 10)) / seconds == pytest.approx(hiss.values.var(), rel=0.03)


@pytest.mark.parametrize(("seed", "rate"), [(0, 72), (1, 55), (2, 110), (3, 72)])
def test_a_wiener_filter_that_is_really_run_ranks_the_noises_as_the_lesson_does(seed, rate):
    ecg = synthesis.ecg(360, 60, heart_rate=rate, seed=seed).signal
    kinds = (noise.mains, noise.wander, noise.muscle, noise.motion)
    hz, level = metrics.spectrum(ecg, 0.1)
    left = []
    for alone in [*(kind(ecg, seed=seed) for kind in kinds), noise.breathing(ecg)]:
        noisy = noise.add(ecg, alone, 6)
        gain = 1 / (1 + 10 ** ((metrics.spectrum(noisy - ecg, 0.1)[1] - level) / 10))
        gain = np.interp(np.fft.rfftfreq(len(ecg), 1 / 360), hz, gain)
        error = np.fft.irfft(gain * np.fft.rfft(noisy.values)) - ecg.values
        left.append(error.var() / (noisy - ecg).values.var())
    mains, wander, muscle, motion, breathing = left
    assert max(mains, wander) < 0.02 < muscle < motion < breathing


@pytest.mark.parametrize("seed", range(4))
def test_a_delay_costs_more_than_a_raised_st_segment_and_no_average_outscores_that(seed):
    truth = synthesis.ecg(360, seed=seed).signal
    raised = synthesis.ecg(360, st_level=0.1, seed=seed).signal
    noisy = noise.add(truth, noise.muscle(truth, seed=seed), 6)
    averages = {n: filters.Filter(fs=360, taps=np.ones(n) / n) for n in range(3, 17, 2)}
    best = max(metrics.snr(truth, f.apply(noisy, "aligned")) for f in averages.values())
    assert metrics.snr(truth, averages[7].apply(noisy)) < 6 < best < metrics.snr(truth, raised)
