import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ecglab
from ecgcourse import stored_tables
from ecglab import Signal, beats, datasets, noise, synthesis
from ecglab.beats.measurement import INTERVALS, durations
from tools.benchmarks import intervals as benchmark

SIX = list(INTERVALS)


def during(ecg, starts, stops):
    return np.searchsorted(starts, ecg.times) > np.searchsorted(stops, ecg.times)


@given(
    st.sampled_from([130, 250, 512.508, 1000]), st.floats(40, 140), st.sampled_from([1, -1, 300])
)
def test_known_boundaries_are_found_at_any_rate_scale_and_polarity(fs, rate, scale):
    ecg, waves = synthesis.ecg(fs, 12, rate)
    table = ecglab.intervals(ecg * scale + 500)
    assert table["r_time"].to_numpy() == pytest.approx(waves["r_time"], abs=0.01)
    assert (table[SIX].median() - durations(waves).median()).abs().max() < 20


def test_an_inverted_t_wave_and_a_wide_beat():
    ecg, waves = synthesis.ecg(500)
    inverted = ecg * np.where(during(ecg, waves["t_onset"], waves["t_offset"]), -1, 1)
    assert ecglab.intervals(inverted)["qt"].median() == pytest.approx(
        durations(waves)["qt"][0], abs=15
    )
    assert ecglab.intervals(Signal(ecg.values, 280))["qrs"].median() == pytest.approx(
        90 * 500 / 280, abs=15
    )


def test_the_ventricular_beats_of_record_208_read_as_wide():
    """The database marks these two as ventricular. The second rises gently to a round top."""
    table = ecglab.intervals(ecglab.example().crop(177, 187))
    wide = table[table["qrs"] > 120]
    assert wide["r_time"].to_numpy() == pytest.approx([1.07, 2.45], abs=0.02)


@pytest.mark.parametrize("sign", [1, -1])
@pytest.mark.parametrize(
    "corners",
    [
        [(0, 0), (0.02, -1.0), (0.04, -0.7), (0.13, -0.8), (0.18, 0.1)],
        [(0, 0), (0.015, 1.0), (0.03, 0.2), (0.08, 0.1), (0.14, -0.8), (0.19, 0)],
        [(0, 0), (0.03, 1.2), (0.055, -0.3), (0.11, -0.3), (0.14, 0)],
    ],
    ids=["a long trough", "a late trough", "a broad S wave"],
)
def test_a_broad_complex_is_measured_past_its_trough(corners, sign):
    t, width = np.arange(0, 12, 1 / 360), corners[-1][0]
    times, heights = zip(*corners, (0.36, 0.35), (0.48, 0), strict=True)
    ecg = Signal(sign * np.interp((t - 0.4) % 0.85, times, heights), 360)
    assert ecglab.intervals(ecg)["qrs"].median() == pytest.approx(1000 * width, abs=25)


@pytest.mark.parametrize(("record", "lead"), [(102, "V2"), (104, "V2"), (217, "V1")])
def test_real_paced_beats_are_broad(physionet, record, lead):
    table = ecglab.intervals(datasets.load("mitdb", record, lead).crop(712, 722))
    assert 160 < table["qrs"].median() < 230


@pytest.mark.parametrize("st_level", [-0.3, 0, 0.5])
@pytest.mark.parametrize(
    ("rate", "rhythm"), [(50, "sinus"), (140, "sinus"), (50, "tall T"), (90, "tall T")]
)
def test_neither_a_shifted_st_segment_nor_a_tall_t_wave_widens_the_qrs(rate, st_level, rhythm):
    ecg, waves = synthesis.ecg(360, 10, rate, st_level, rhythm=rhythm)
    truth = durations(waves)["qrs"].median()
    assert ecglab.intervals(ecg)["qrs"].median() == pytest.approx(truth, abs=20)


@pytest.mark.parametrize(("fs", "sign"), [(130, 1), (360, -1), (1000, 1)])
@pytest.mark.parametrize("rate", [50, 72, 100])
def test_pr_follows_wenckebach_block_beat_by_beat(fs, sign, rate):
    ecg, waves = synthesis.ecg(fs, 30, rate, rhythm="Wenckebach")
    table = ecglab.intervals(noise.add(ecg, noise.muscle(ecg), snr=20) * sign)
    error = (table["pr"] - durations(waves)["pr"]).abs()
    assert error.notna().mean() > 0.9
    assert error.max() < 20


@pytest.mark.parametrize("rate", [60, 72, 95])
def test_p_waves_that_set_off_no_beat_give_no_pr(rate):
    table = ecglab.intervals(synthesis.ecg(360, 40, rate, rhythm="complete block").signal)
    assert table["pr"].isna().all()
    assert table["qrs"].notna().all()


def test_fibrillating_atria_have_no_pr():
    ecg, waves = synthesis.ecg(360, 30, 90, variability=0.2)
    ripple = 0.05 * np.sin(2 * np.pi * 6 * ecg.times + 3 * np.sin(ecg.times))
    table = ecglab.intervals(ecg * ~during(ecg, waves["p_onset"], waves["p_offset"]) + ripple)
    assert table["pr"].isna().all()
    assert table["qrs"].notna().all()
    assert beats.summary(table).loc["PR interval", "range"] == "not found"


def test_nothing_is_measured_across_a_gap_and_long_signals_have_each_beat_once():
    ecg, waves = synthesis.ecg(250, 200)
    hidden = (ecg.times > waves["t_onset"][5]) & (ecg.times < waves["p_offset"][8])
    table = ecglab.intervals(ecg + np.where(hidden, np.nan, 0))
    assert table["r_time"].to_numpy() == pytest.approx(waves["r_time"].drop([6, 7]), abs=0.01)
    assert table.loc[5, ["qt"]].isna().all() and table.loc[6, ["pr", "rr"]].isna().all()
    summary = beats.summary(table)["median"]
    assert summary[["heart rate", "QTc (Bazett)"]].tolist() == pytest.approx([72, 400], rel=0.025)


def test_no_heart_gives_no_rows(ecg):
    for signal in (ecg * 0, ecg * np.nan, noise.white(ecg), noise.wander(ecg), ecg.crop(0, 0.05)):
        with pytest.warns(beats.HeartRateWarning, match="too few heartbeats"):
            table = ecglab.intervals(signal)
        assert table.empty
        assert set(beats.summary(table)["range"]) == {"not found"}
    with pytest.raises(ValueError, match="has 50 Hz"):
        ecglab.intervals(Signal(ecg.values, 50))


def test_accuracy_against_the_cardiologists_is_as_published(physionet):
    fresh = benchmark.score(benchmark.measured(ecglab.intervals, "ii"), benchmark.marked("ii"))
    stored = (
        stored_tables.load("intervals").query("lead == 'ii' and Hz == 500").set_index("method")[SIX]
    )
    ours = np.array([fresh[name] for name in SIX])
    assert fresh["answered (%)"] >= 95
    assert (ours < stored.drop("ecglab.intervals").min()).all()
    if len(datasets.records("ludb")) == 100:  # the stored figures are for the odd-numbered records
        assert ours == pytest.approx(stored.loc["ecglab.intervals"], abs=0.21)


def test_real_atrial_fibrillation_has_no_pr_and_sinus_rhythm_has(physionet):
    shares = [
        ecglab.intervals(datasets.load("mitdb", r).crop(0, 120))["pr"].notna().mean()
        for r in (201, 100)
    ]
    assert shares == pytest.approx([0, 1], abs=0.05)
