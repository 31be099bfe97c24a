"""The synthetic ECG, the noises and the scores."""

import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

from ecglab import Signal, distortion, filters, metrics, noise, synthesis

NOISES = [noise.wander, noise.breathing, noise.mains, noise.muscle, noise.motion]


@given(st.sampled_from([130, 360, 1000]), st.floats(30, 180), st.integers(0, 99))
def test_the_synthetic_ecg_is_flat_outside_its_stated_waves(fs, rate, seed):
    signal, waves = synthesis.ecg(fs, 30, rate, seed=seed)
    inside = np.zeros(len(signal), bool)
    for wave in ("p", "qrs", "t"):
        for onset, offset in waves[[f"{wave}_onset", f"{wave}_offset"]].to_numpy():
            during = (signal.times > onset) & (signal.times < offset)
            assert np.abs(signal.values[during]).max() > 0.1
            inside |= during
    assert np.allclose(signal.values[~inside], 0)
    assert 60 / np.diff(waves["r_time"]).mean() == pytest.approx(rate, rel=0.05)


@pytest.mark.parametrize("level", [-0.2, 0, 0.15])
def test_the_st_level_is_the_one_asked_for(level):
    assert distortion.st_levels(*synthesis.ecg(500, st_level=level)) == pytest.approx(level)


@given(st.sampled_from(NOISES), st.floats(-20, 40))
def test_noise_arrives_at_the_chosen_snr_and_keeps_gaps(gappy, kind, snr):
    noisy = noise.add(gappy, kind(gappy), snr)
    error = noisy.values - gappy.values
    assert 10 * np.log10(np.nanvar(gappy.values) / np.nanvar(error)) == pytest.approx(snr)
    assert metrics.snr(gappy, noisy) == pytest.approx(snr, abs=1e-9)
    assert np.array_equal(noisy.gaps, gappy.gaps)


@pytest.mark.parametrize(
    ("kind", "low", "high"),
    [
        (noise.wander, 0, 0.7),
        (noise.motion, 0.5, 12),
        (noise.muscle, 4, 180),
        (noise.mains, 49, 51),
    ],
)
def test_each_noise_keeps_to_its_band_and_its_seed(kind, low, high):
    like = Signal(np.zeros(36_000), 360)
    made = kind(like, rms=0.2, seed=1).values
    power, hz = np.abs(np.fft.rfft(made)) ** 2, np.fft.rfftfreq(36_000, 1 / 360)
    assert power[(hz >= low) & (hz <= high)].sum() > 0.95 * power.sum()
    assert np.sqrt(np.mean(made**2)) == pytest.approx(0.2)
    assert np.array_equal(made, kind(like, rms=0.2, seed=1).values)
    assert not np.allclose(made, kind(like, rms=0.2, seed=2).values)


def test_mains_has_its_harmonics_and_drift(ecg):
    lines = np.abs(np.fft.rfft(noise.mains(ecg, 50, harmonics=(0, 0.3, 0.5)).values))
    assert lines[[1000, 1500, 1600]] / lines[500] == pytest.approx([0, 0.3, 0], abs=1e-9)
    crossings = np.flatnonzero(np.diff(noise.mains(ecg, 50, drift=2).values > 0)) / 360
    assert np.histogram(crossings, [2, 3, 7, 8])[0][::2] / 2 == pytest.approx([52, 48], abs=0.6)


def test_scores_match_a_worked_example():
    truth, estimate = Signal([11, 9, 11, 9], 1), Signal([11.4, 9.2, 11.4, 9.2], 1)
    assert metrics.snr(truth, estimate) == pytest.approx(20)
    assert metrics.rmse(truth, estimate) == pytest.approx(0.1**0.5)
    assert metrics.prd(truth, estimate) == pytest.approx(100 * 0.1**0.5)
    assert metrics.snr(truth, truth) == np.inf
    with pytest.raises(ValueError, match="flat"):
        metrics.snr(truth * 0, estimate)


@pytest.mark.parametrize("segment", [720, 333])
def test_the_spectrum_equals_scipys_welch(ecg, segment):
    noisy = ecg + noise.white(ecg)
    hz, power = scipy.signal.welch(noisy.values, 360, nperseg=segment)
    assert np.allclose(metrics.spectrum(noisy, 360 / segment), [hz, 10 * np.log10(power)])


def test_the_spectrum_holds_a_sines_power(ecg):
    hz, db = metrics.spectrum(noise.mains(ecg, 50, rms=0.3))
    assert hz[db.argmax()] == 50
    assert np.sum(10 ** (db / 10)) * 0.5 == pytest.approx(0.09)


@pytest.mark.parametrize(("pole", "passes"), [(0.995, False), (0.999, False), (0.9991, True)])
def test_the_pulse_test_matches_the_blockers_closed_form(pole, passes):
    test = distortion.pulse_test(filters.dc_blocker(360, pole), settle=0)
    assert test.displacement == pytest.approx(3 * (pole**36 - 1))
    assert test.slope == pytest.approx(test.displacement * pole**36 * 360 * np.log(pole), rel=0.01)
    assert test.passed == passes


def test_the_pulse_test_forgives_a_delay_and_takes_a_function():
    assert distortion.pulse_test(filters.Filter(360, np.eye(200)[-1])) == pytest.approx(
        (0, 0), abs=1e-9
    )
    tilted = distortion.pulse_test(lambda signal: signal + 0.4 * signal.times, fs=500)
    assert tilted.slope == pytest.approx(0.4)
    assert not tilted.passed


def test_the_pulse_test_can_measure_from_the_true_baseline():
    # Taking out the mean of 1 s lowers both sides of the pulse by its area, 0.3 mV·s.
    design = filters.Filter(500, np.eye(501)[250] - 1 / 501)
    assert distortion.pulse_test(design).displacement == pytest.approx(0, abs=1e-9)
    strict = distortion.pulse_test(design, level="baseline")
    assert strict.displacement == pytest.approx(-3 * 50 / 501)
    with pytest.raises(ValueError, match="'before' or 'baseline'"):
        distortion.pulse_test(design, level="zero")


def test_r_change_sees_a_known_loss_and_delay():
    signal, waves = synthesis.ecg(500)
    changed = signal.with_values(0.9 * np.roll(signal.values, 5) + 2)
    assert distortion.r_change(signal, changed, waves["r_time"]) == pytest.approx((-10, 10))
