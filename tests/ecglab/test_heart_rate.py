"""The heart rate is right, or there is a warning."""

import numpy as np
import pytest
import scipy.signal
from hypothesis import given
from hypothesis import strategies as st

import ecglab
from ecgcourse import pages, stored_tables
from ecglab import Signal, beats, cleaning, datasets, io, noise, synthesis
from ecglab.beats import HeartRateWarning
from tools.benchmarks import beats as benchmark

BEAT = [(-0.16, 0.022, 0.1), (0, 0.01, 1), (0.03, 0.008, -0.25), (0.26, 0.04, 0.25)]


def train(rate, fs, seconds=10, bells=None):
    """Bells of (time, width, mV), repeated: other shapes than `synthesis` has.

    With none given, a normal beat is squeezed to fit the rate.
    """
    rng, t = np.random.default_rng(0), np.arange(fs * seconds) / fs
    times = np.cumsum(rng.normal(60 / rate, 0.9 / rate, rate * seconds // 60 + 3)) - 30 / rate
    squeeze = 1 if bells else min(1, (75 / rate) ** 0.7)
    pulses = np.bincount(np.round(times * fs).astype(int), minlength=len(t))
    u = np.arange(-fs, fs + 1) / fs / squeeze
    shape = sum(mv * np.exp(-(((u - at) / width) ** 2) / 2) for at, width, mv in bells or BEAT)
    values = scipy.signal.fftconvolve(pulses, shape, "same")[: len(t)]
    return Signal(values + rng.normal(0, 0.01, len(t)), fs)


def heart_rate(signal):
    return beats.summary(ecglab.intervals(signal)).loc["heart rate", "median"]


def page_for(signal, folder):
    io.write(signal, folder / "mine.csv")
    page = pages.OwnECG()
    page._on_upload({"new": [{"name": "mine.csv", "content": (folder / "mine.csv").read_bytes()}]})
    return page


@given(
    st.sampled_from(synthesis.RHYTHMS),
    st.sampled_from([250, 360, 1000]),
    st.floats(45, 110),
    st.booleans(),
)
def test_every_beat_is_found_on_its_qrs_complex(rhythm, fs, rate, cleaned):
    ecg, waves = synthesis.ecg(fs, 15, rate, rhythm=rhythm)
    ecg += noise.white(ecg, 0.01)
    table = ecglab.intervals(ecglab.clean(ecg) if cleaned else ecg)
    assert table["r_time"].to_numpy() == pytest.approx(waves["r_time"], abs=0.012)


@pytest.mark.parametrize("rhythm", ["bigeminy", "tall T", "paced"])
@pytest.mark.parametrize("seconds", [10, 11, 20])
def test_the_summary_has_the_true_rate(rhythm, seconds):
    ecg = synthesis.ecg(500, seconds, 80, variability=0.01, rhythm=rhythm).signal
    assert heart_rate(ecglab.clean(ecg)) == pytest.approx(80, abs=1)


@given(st.floats(0.02, 0.035), st.floats(0.38, 0.6))
def test_a_smooth_ventricular_beat_is_no_t_wave(width, coupling):
    couple = [*BEAT, (coupling, width, -1.5), (coupling + 0.28, 0.06, 0.4)]
    assert heart_rate(train(38, 360, 20, couple)) == pytest.approx(76, abs=1)


def test_a_wide_tachycardia_and_a_two_to_one_block_read_right():
    assert heart_rate(train(200, 250, 20, [(0, 0.04, 1.5), (0.15, 0.048, -0.7)])) == pytest.approx(
        200, abs=2
    )
    block = [
        *((at, w, 0.3 * mv) for at, w, mv in BEAT[1:]),
        (-0.18, 0.018, 0.14),
        (0.57, 0.018, 0.14),
    ]
    assert heart_rate(train(40, 360, 20, block)) == pytest.approx(40, abs=1)


@pytest.mark.parametrize(
    "rate, bells, words",
    [
        (70, [(0, 0.02, 0.2)], "P waves with no QRS"),
        (40, [(0, 0.01, 0.3), (-0.18, 0.018, 0.25), (0.57, 0.018, 0.25)], "just like P waves"),
        (95, [(0, 0.009, 0.5), (0.25, 0.016, 1)], "too close"),
    ],
)
def test_other_waves_that_get_counted_bring_a_warning(rate, bells, words):
    with pytest.warns(HeartRateWarning, match=words):
        ecglab.intervals(train(rate, 360, 20, bells))


def test_a_buried_rhythm_warns_though_no_beat_is_measured(physionet):
    with pytest.warns(HeartRateWarning, match="too few heartbeats"):
        ecglab.intervals(datasets.load("mitdb", 104).crop(300, 330))


def test_a_scrap_of_ecg_in_a_flat_trace_is_no_error():
    scrap = Signal(np.pad(ecglab.example().values[51089:51199], 1700, "edge"), 360)
    with pytest.warns(HeartRateWarning, match="too few heartbeats"):
        assert len(ecglab.intervals(ecglab.clean(scrap))) <= 1


def test_pacing_spikes_are_kept():
    ecg = synthesis.ecg(500, rhythm="paced").signal
    spikes = synthesis.finding(500, rhythm="paced").values > 0
    assert ecglab.clean(ecg + noise.wander(ecg)).values[spikes] == pytest.approx(6, abs=0.1)


@given(st.integers(22, 230), st.sampled_from([250, 500]))
def test_the_whole_supported_range_reads_right(rate, fs):
    assert heart_rate(train(rate, fs, 20)) == pytest.approx(rate, rel=0.03)


@given(st.integers(255, 750), st.sampled_from([1000, 2000]))
def test_a_faster_heart_is_named_and_left_unharmed(rate, fs):
    ecg = train(rate, fs, 5)
    cleaned, report = ecglab.clean(ecg, report=True)
    with pytest.warns(HeartRateWarning, match="20 to 240 a minute") as caught:
        assert ecglab.intervals(cleaned).empty
    for sentence in (str(caught[0].message), report.warnings[0]):
        assert int(sentence.split("about ")[1].split()[0]) == pytest.approx(rate, rel=0.03)
    assert (report.mains, report.other_hum) == (None, None)
    assert (cleaned - ecg).values.std() < 0.05 * ecg.values.std()


def test_real_hum_on_a_mouse_is_still_found():
    mouse = train(600, 2000)
    assert cleaning.mains_frequency(mouse + noise.mains(mouse, 60, 0.15)) == 60


def test_a_fast_run_costs_only_its_own_beats():
    slow = train(70, 500, 20)
    ecg = Signal(np.r_[slow.values, train(300, 500, 12).values, slow.values], 500)
    with pytest.warns(HeartRateWarning, match="From 20 to 32 s, the heart rate is too fast"):
        table = ecglab.intervals(ecg)
    assert len(table) > 40 and table["rr"].max() < 1000


def test_too_slow_a_heart_warns():
    with pytest.warns(HeartRateWarning, match="it reads 15"):
        ecglab.intervals(train(15, 250, 40))


def test_beats_that_were_set_aside_warn_everywhere(tmp_path):
    arguments = {"fs": 360, "duration": 20, "rhythm": "bigeminy"}
    large = synthesis.finding(**arguments)
    ecg = large + 0.2 * (synthesis.ecg(**arguments).signal - large)
    with pytest.warns(HeartRateWarning, match="set aside"):
        ecglab.intervals(ecg)
    assert "set aside" in repr(ecglab.clean(ecg, report=True)[1])
    page = page_for(ecg, tmp_path)
    assert "set aside" in page.findings.value and "within" not in page.measures.value


def test_a_recording_that_is_mostly_noise_warns():
    ecg = synthesis.ecg(360, 50).signal
    with pytest.warns(HeartRateWarning, match="From 15 to 50 s, too few heartbeats"):
        ecglab.intervals(ecg * (ecg.times < 15) + noise.white(ecg, 0.01))


def test_the_page_cleans_a_coarse_signal_and_says_what_it_could_not_do(tmp_path):
    page = page_for(synthesis.ecg(60).signal, tmp_path)
    assert page.result and "plain filtering" in page.findings.value
    assert "about 100 Hz" in page.measures.value and "Download" in page.measures.value


def test_mitdb_beats_are_found_as_published(physionet):
    fresh = benchmark.scores(
        {r: benchmark.found(r, 0, 300, 420) for r in datasets.records("mitdb")}
    )
    stored = stored_tables.load("beats").set_index("part").loc["first lead, minutes 5 to 7"]
    for name, floor in (("sensitivity (%)", 99.2), ("predictivity (%)", 99.85)):
        assert floor < fresh[name] == pytest.approx(stored[name], abs=0.05)
