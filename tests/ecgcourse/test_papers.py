"""The papers' experiments, against values from a separate SciPy calculation."""

import re

import numpy as np
import pandas as pd
import pytest
import scipy

from ecgcourse import cli, stored_tables
from ecgcourse.papers import Claim, Sweep, ahmad, nigam, ojo_mbachu, paired
from ecgcourse.papers import thakur_rathore as thakur
from ecgcourse.papers import walke_deshpande as walke
from ecglab import datasets, filters
from tools.benchmarks import claims

YES, PARTLY, NO, UNTESTABLE = "reproduced", "partly", "not reproduced", "not testable"
DEPENDS = "depends on set-up"
ALWAYS, NEVER = (Sweep("order", dict.fromkeys((2, 4), held)) for held in (True, False))
SOMETIMES = Sweep("size", {1: True, 2: True, 3: False, 4.5: np.True_}, "mV")


@pytest.fixture(scope="module")
def page():
    return claims.page()


@pytest.mark.parametrize(
    ("holds", "verdict"),
    [
        ([True, ALWAYS], YES),
        ([True, False], PARTLY),
        ([False, NEVER], NO),
        ([], UNTESTABLE),
        ([SOMETIMES], DEPENDS),
        ([True, SOMETIMES], DEPENDS),
        ([NEVER, SOMETIMES], PARTLY),
        ([Sweep("drift", {0: True, 1: False})], DEPENDS),
        ([Sweep("size", {1: [True, False], 2: [True, True]}, others="level")], DEPENDS),
    ],
)
def test_a_verdict_follows_from_what_holds(holds, verdict):
    assert Claim("", "", holds, "").verdict == verdict


def test_a_sweep_says_where_it_holds():
    assert str(SOMETIMES) == "It holds where the size is 1 to 2 or 4.5 mV (tried: 1 to 4.5 mV)."
    assert str(NEVER) == "It holds at no order tried (2 to 4)."
    mixed = Sweep("size", {1: [True, False], 2: [False, False]}, others="level")
    assert "is 1 for some choices of level" in str(mixed)
    with pytest.raises(ValueError, match="two values or more"):
        Sweep("size", {1: True})


def test_pairing_finds_a_lead_that_the_spread_hides():
    rng = np.random.default_rng(0)
    second = rng.normal(20, 4, 48)
    first = second + rng.normal(0.5, 0.5, 48)
    lead = paired(np.append(first, np.nan), np.append(second, 0))
    t = scipy.stats.ttest_rel(first, second).statistic
    assert lead.mean / lead.sd * lead.records**0.5 == pytest.approx(t)
    assert lead.ahead and scipy.stats.ttest_ind(first, second).pvalue > 0.05
    assert not paired(second + 0.05, second).ahead and not paired(second, first).ahead
    with pytest.raises(ValueError, match="one score a record"):
        paired(first, second[1:])


@pytest.mark.parametrize(
    "figures",
    [
        ["0.1719", "0.8693", "0.9636", "57 %", "−0.495 mV"],
        ["1.498, 1.895 and 2.122", "0.4576", "0.0606", "−15.6 dB", "−53.9 dB"],
        ["38.72", "25.73", "15.34", "19.21", "17.47", "12.71", "23.68", "8.98", "94 %"],
        ["21.2 dB at 1000", "25.9 dB at 900", "46.2 dB", "57.5 dB", "53.2 dB"],
        ["104 (35 + 47 + 22)", "17.77", "17.88", "17.92", "−0.13", "1.13", "27.8 ms"],
        ["37.6 to 41.1 dB", "17.4 to 20.8 dB", "35.2 to 39.5 dB"],
    ],
)
def test_the_tables_hold_the_independent_values(page, figures):
    assert [figure for figure in figures if figure not in page] == []


@pytest.mark.parametrize(
    ("says", "verdict", "where"),
    [
        ("haar is last", DEPENDS, "0.002 to 0.02 mV"),
        ("rigrsure is the best", DEPENDS, "0.002 to 0.02 mV"),
        ("sym4 is the best", NO, ""),
        ("Wavelets beat the FIR on mains", NO, ""),
        ("The rejection band", YES, ""),
        ("Order 100 and 900 Hz", NO, ""),
        ("The notch is the best", YES, "every radius"),
        ("Savitzky-Golay removes noise best", NO, "the families tie"),
        ("The proposed sine-window filter is adaptive", NO, ""),
    ],
)
def test_the_verdicts_that_the_lessons_lean_on(page, says, verdict, where):
    (row,) = (line for line in page.splitlines() if line.startswith(f"| {says}"))
    assert f"**{verdict}**" in row and where in row


def test_a_verdict_changes_with_the_filter(monkeypatch):
    def wander_and_distortion(pole):
        monkeypatch.setattr(ahmad, "POLE", pole)
        return [claim.verdict for claim in ahmad.claims()[-2:]]

    assert wander_and_distortion(0.995) == [NO, DEPENDS]
    assert wander_and_distortion(0.98) == [DEPENDS, NO]
    monkeypatch.setattr(ahmad, "ST_LIMIT", 0.2)
    assert wander_and_distortion(0.995) == [NO, YES]


def test_the_window_table_has_the_textbook_values():
    table = ojo_mbachu.window_table().drop("sine")
    assert np.allclose(table["ripple (dB)"], [-21, -44, -53, -74], atol=1)
    assert np.allclose(table["c"], [0.9, 3.1, 3.3, 5.5], atol=0.11)


def test_a_sweep_that_is_not_stored_is_refused():
    for call in (
        lambda: thakur.scores(0.004),
        lambda: thakur.ranking(5),
        lambda: walke.by_cutoff(7),
    ):
        with pytest.raises(ValueError, match="stored"):
            call()


def test_a_notch_settles_as_its_radius_says():
    notch = filters.iir_notch(360, 60, 0.99)
    assert 0.99 ** (360 * nigam.settling_time(notch)) == pytest.approx(0.01, rel=0.05)


@pytest.mark.parametrize("window", filters.WINDOWS)
def test_the_attenuation_map_equals_the_designs(window):
    designs = [
        [ojo_mbachu.attenuation(700, (50 - w / 2, 50 + w / 2), m, window) for m in (20, 114)]
        for w in (3, 20, 40)
    ]
    assert np.allclose(ojo_mbachu.attenuation_map(700, (20, 114), (3, 20, 40), window), designs)


def test_the_stored_tables_match_a_fresh_computation(physionet, tmp_path, monkeypatch):
    # One slice of each sweep is enough here, since the next test checks the others.
    monkeypatch.setattr(thakur.sweep, "AMPLITUDES", (0.005,))
    monkeypatch.setattr(thakur.sweep, "NOISES", thakur.NOISES[:1])
    monkeypatch.setattr(walke.sweep, "CUTOFFS", ())
    monkeypatch.setattr(walke.tuning, "CUTOFFS", ())
    assert cli.main(["reproduce", "-o", str(tmp_path), "--jobs", "1"]) == 0
    fresh = pd.read_csv(tmp_path / "ahmad_st.csv")
    pd.testing.assert_frame_equal(fresh, stored_tables.load("ahmad_st"), atol=2e-4, rtol=0)
    for name in ("walke_table2", "thakur_snr"):
        fresh = pd.read_csv(tmp_path / f"{name}.csv")
        pd.testing.assert_frame_equal(fresh, stored_tables.load(name), atol=0.011, rtol=0)
    assert len(fresh) == 3 * (1 + 11 * 4 * 2 + 3 * 2)
    assert set(fresh["records"]) == {48}
    for name, keys in (("walke_sweep", walke.sweep.KEYS), ("thakur_sweep", thakur.sweep.KEYS)):
        fresh = pd.read_csv(tmp_path / f"{name}.csv").set_index(keys)
        stored = stored_tables.load(name).set_index(keys).loc[fresh.index]
        pd.testing.assert_frame_equal(fresh, stored, atol=0.011, rtol=0)


def test_every_row_of_the_sweeps_is_current_and_agrees_with_scipy(physionet):
    for name, fresh in (
        ("walke_sweep", walke.sweep.sweep_record("mitdb", "119")),
        ("thakur_sweep", thakur.sweep.sweep_record("119")),
    ):
        stored = stored_tables.load(name).set_index(fresh.index.names)[fresh.name]
        pd.testing.assert_series_equal(fresh, stored, atol=0.011, rtol=0)
    x = datasets.load("mitdb", 119).values[:3600]
    carrier = np.sin(2 * np.pi * 150 * np.arange(3600) / 360 + thakur.tables.record_phase("119"))
    hiss = carrier * np.random.default_rng(119).normal(size=3600)
    taps = scipy.signal.firwin(21, 60, window="blackman", fs=360)
    error = scipy.ndimage.convolve1d(x + 0.05 * hiss, taps, mode="nearest") - x
    stored = thakur.scores(0.05).loc[("blackman", "60 Hz, order 20"), "119"]
    assert stored == pytest.approx(10 * np.log10(x.var() / error.var()), abs=0.011)


def test_the_claims_page_is_current(page):
    def timeless(text):
        return re.sub(r"[\d.]+ to [\d.]+ times as fast", "", text)

    assert timeless(claims.PATH.read_text(encoding="utf-8")) == timeless(page)
