"""A sound card's rate gives the same answers as an ECG machine's, in bounded memory."""

import tracemalloc

import numpy as np
import pytest

import ecglab
from ecglab import Signal, beats, cleaning, metrics, quality


@pytest.fixture(scope="module")
def slow():
    return ecglab.example().crop(177, 187)


def at_rate(signal, fs):
    times = np.arange(round(signal.duration * fs)) / fs
    return Signal(np.interp(times, signal.times, signal.values), fs)


@pytest.mark.parametrize("fs", [2001, 10_000, 44_100, 192_000])
def test_the_answers_are_those_at_a_usual_rate(slow, fs):
    fast = at_rate(slow, fs)
    # Whistling just off a multiple of the working rate, this would alias into the ECG's band.
    fast += np.sin(2 * np.pi * (fs / np.ceil(fs / 2000) - 12) * fast.times) * 0.3 * (fs > 4000)
    cleaned = ecglab.clean(fast)
    assert (cleaned.fs, len(cleaned)) == (fs, len(fast))
    assert metrics.snr(at_rate(ecglab.clean(slow), fs), cleaned) > 18
    wanted = ecglab.intervals(slow)["r_time"].to_numpy()
    assert ecglab.intervals(fast)["r_time"].to_numpy() == pytest.approx(wanted, abs=0.01)
    assert beats.match(wanted, beats.find_beats(fast) / fs).sensitivity == 100


def test_gaps_stay_as_they_were(slow):
    values = at_rate(slow, 44_100).values.copy()
    values[np.r_[:3, 100_000:120_007, 200_001, -5:0]] = np.nan
    gappy = Signal(values, 44_100)
    assert np.array_equal(ecglab.clean(gappy).gaps, gappy.gaps)
    steps = cleaning.steps(gappy)
    assert np.array_equal(steps.output.gaps, gappy.gaps) and len(steps.protected) == len(gappy)
    assert steps.beats.samples[-1] / 44_100 > 9


@pytest.mark.parametrize("work", [ecglab.clean, ecglab.intervals, quality.diagnose])
def test_memory_is_a_few_copies_of_the_samples(slow, work):
    fast = at_rate(slow, 192_000)
    work(slow)  # the imports
    tracemalloc.start()
    work(fast)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 6 * fast.values.nbytes


@pytest.mark.parametrize("work", [ecglab.clean, ecglab.intervals, quality.diagnose])
def test_a_still_faster_rate_is_refused(work):
    with pytest.raises(ValueError, match="up to 192,000 Hz, and this signal has 384,000 Hz"):
        work(Signal(np.zeros(400_000), 384_000))
