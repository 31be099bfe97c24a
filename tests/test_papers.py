"""The papers' experiments, against values from a separate SciPy calculation."""

import re

import numpy as np
import pandas as pd
import pytest

from benchmarks import claims
from ecglab import cli, filters, results
from ecglab.papers import Claim, ahmad, nigam, ojo_mbachu, thakur_rathore, walke_deshpande

YES, PARTLY, NO, UNTESTABLE = "reproduced", "partly", "not reproduced", "not testable"


def test_a_verdict_follows_from_what_holds():
    holds = ([True, True], [True, False], [False], [])
    assert [Claim("", "", h, "").verdict for h in holds] == [YES, PARTLY, NO, UNTESTABLE]


@pytest.mark.parametrize(
    ("paper", "figures"),
    [
        (ahmad, ["0.1719", "0.8693", "0.9636", "57 %", "−0.495 mV"]),
        (nigam, ["1.498, 1.895 and 2.122", "0.4576", "0.0606", "−15.6 dB", "−53.9 dB"]),
        (
            ojo_mbachu,
            ["38.72", "25.73", "3.24", "15.34", "19.21", "17.47", "12.71", "23.68", "8.98", "94 %"],
        ),
        (walke_deshpande, ["104 (35 + 47 + 22)", "17.77", "17.88", "17.92", "−0.13", "1.13"]),
        (thakur_rathore, ["to 41.0 dB", "17.4 to", "1.3 dB"]),
    ],
)
def test_the_tables_hold_the_independent_values(paper, figures):
    table = paper.claims().markdown()
    assert [figure for figure in figures if figure not in table] == []


def test_a_verdict_changes_with_the_filter(monkeypatch):
    assert [claim.verdict for claim in ahmad.claims()] == [YES, YES, YES, PARTLY, NO, NO]
    monkeypatch.setattr(ahmad, "POLE", 0.9995)
    assert ahmad.claims()[-1].verdict == YES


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


def test_the_stored_tables_match_a_fresh_computation(physionet, tmp_path):
    assert cli.main(["reproduce", "-o", str(tmp_path), "--jobs", "1"]) == 0
    for name in ("walke_table2", "thakur_snr"):
        fresh = pd.read_csv(tmp_path / f"{name}.csv")
        pd.testing.assert_frame_equal(fresh, results.load(name), atol=0.011, rtol=0)
    assert len(fresh) == 3 * (1 + 11 * 4 * 2 + 3 * 2)
    assert set(fresh["records"]) == {48}


def test_the_claims_page_is_current():
    def timeless(text):
        return re.sub(r"[\d.]+ to [\d.]+ times as fast", "", text)

    assert timeless(claims.PATH.read_text(encoding="utf-8")) == timeless(claims.page())
