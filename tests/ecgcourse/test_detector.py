"""Lesson 10's detector and its score, and what lessons 10 and 11 say of their explorers."""

import numpy as np
import pytest
import scipy.sparse.csgraph
from hypothesis import given
from hypothesis import strategies as st

import ecglab
from ecgcourse import detector_board, explorers, stored_tables
from ecglab import Signal, beats, synthesis
from tools.benchmarks import beats as benchmark
from tools.benchmarks import detectors as stored_run


@given(st.integers(0, 10_000))
def test_matching_pairs_as_many_as_any_matching_could(seed):
    rng = np.random.default_rng(seed)
    truth, found = rng.uniform(0, 5, rng.integers(1, 20)), rng.uniform(0, 5, rng.integers(1, 20))
    near = scipy.sparse.csr_array(np.abs(truth[:, None] - found) <= 0.15)
    most = np.sum(scipy.sparse.csgraph.maximum_bipartite_matching(near) >= 0)
    match = beats.match(truth, found)
    assert [len(part) for part in match] == [most, len(truth) - most, len(found) - most]
    assert match.sensitivity == pytest.approx(100 * most / len(truth))
    assert match.predictivity == pytest.approx(100 * most / len(found))


def test_nothing_to_score_is_no_score_and_nonsense_is_refused():
    assert beats.match([1], []).sensitivity == 0 and np.isnan(beats.match([1], []).predictivity)
    with pytest.raises(ValueError, match="no NaN"):
        beats.match([1], [np.nan])
    with pytest.raises(ValueError, match="not sample numbers"):
        detector_board.score(beats.find_beats)


@given(st.sampled_from([130, 360, 1000]), st.floats(40, 170), st.sampled_from([1, -1, 300]))
def test_pan_tompkins_finds_known_beats_and_none_in_a_gap(fs, rate, scale):
    ecg, waves = synthesis.ecg(fs, 20, rate)
    start, stop = waves["t_offset"][3], waves["t_offset"][6]
    hidden = np.where((ecg.times > start) & (ecg.times < stop), np.nan, 0)
    found = beats.pan_tompkins(scale * ecg + 5 + hidden).times
    assert found == pytest.approx(waves["r_time"].drop([4, 5, 6]), abs=0.01)


def test_pan_tompkins_looks_back_for_a_small_beat_and_finds_none_in_nothing():
    ecg, waves = synthesis.ecg(360, 20)
    small = ecg * np.where(np.abs(ecg.times - waves["r_time"][12]) < 0.3, 0.43, 1)
    detection = beats.pan_tompkins(small)
    at = round(360 * waves["r_time"][12])
    assert detection.energy[at] < detection.threshold[at] and len(detection.times) == len(waves)
    for nothing in (np.ones(999), np.full(999, np.nan)):
        assert not len(beats.pan_tompkins(Signal(nothing, 360)).times)


def test_the_notebooks_own_detector_scores_as_published(physionet):
    fresh = stored_run.on_mitdb(stored_run.from_the_notebook())
    stored = stored_tables.load("detectors").set_index("detector").loc["this lesson's"]
    for name in ("sensitivity (%)", "predictivity (%)"):
        assert 98.5 < fresh[name] == pytest.approx(stored[name], abs=0.011)


@pytest.mark.parametrize("start, stop", [(6, 18), (175, 187), (177, 187)])
def test_the_beats_that_stand_in_for_record_208s_marks_are_right(physionet, start, stop):
    marks = benchmark.marked(208)[0] - 422_820 / 360 - start  # where the example starts
    found = ecglab.intervals(ecglab.example().crop(start, stop))["r_time"]
    match = beats.match(marks[(marks > 0) & (marks < stop - start)], found)
    assert match.sensitivity == match.predictivity == 100


def test_a_tall_t_wave_yields_to_the_band_and_to_no_threshold():
    ecg, waves = synthesis.ecg(360, 20, rhythm="tall T")

    def worse(**settings):
        match = beats.match(waves["r_time"], beats.pan_tompkins(ecg, **settings).times)
        return min(match.sensitivity, match.predictivity)

    assert max(worse(fraction=f) for f in np.arange(0.05, 1, 0.05)) < 60
    assert worse(band=(15, 25)) == 100


def test_the_board_puts_a_students_row_in_its_place():
    board = detector_board.Board().add("none", lambda signal: [])
    assert board.table.index[0] == "ecglab.intervals" and not board.table.loc["none"].any()
    assert board._repr_png_().startswith(b"\x89PNG")


@pytest.mark.parametrize("rate, alias", [(51, 1), (70, 20), (80, 30)])
def test_the_hum_appears_where_the_explorer_says_unless_it_is_filtered_first(rate, alias):
    explorer = explorers.Sampling()
    explorer.set(rate=rate)
    hz, db = explorer.after.get_data()
    assert hz[db.argmax()] == pytest.approx(alias) and f"at {alias} Hz" in explorer.outcome.score
    explorer.set(guard="low-pass")
    assert explorer.after.get_ydata().max() < db.max() - 25


def test_sections_need_far_fewer_bits_than_one_piece():
    explorer, scores = explorers.WordLength(), {}
    for bits in (6, 7, 13, 14, 22, 25, 26):
        explorer.set(bits=bits)
        scores[bits] = explorer.outcome.score
    assert "pole is 1.0000" in scores[6] and "pole is 0.99" in scores[7]
    assert "high-pass is 0 %" in scores[14] and "high-pass is 3 %" in scores[13]
    assert [scores[bits].split(" it is ")[1] for bits in (22, 25, 26)] == [
        "unstable.",
        "2 % off.",
        "1 % off.",
    ]


def test_an_output_that_overflows_does_not_come_back_into_the_picture():
    explorer = explorers.WordLength()
    explorer.set(bits=3)
    after_a_second = explorer.in_one.get_ydata()[round(explorer.ecg.fs) :]
    assert explorer.outcome.score.endswith("unstable.")
    assert not np.any(np.abs(after_a_second) < max(explorer.in_one.axes.get_ylim()))
