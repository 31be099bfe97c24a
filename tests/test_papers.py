"""The papers' experiments, against values from a separate SciPy calculation."""

import pytest

from ecglab import filters
from ecglab.papers import Claim, ahmad, nigam

YES, PARTLY, NO, UNTESTABLE = "reproduced", "partly", "not reproduced", "not testable"


def test_a_verdict_follows_from_what_holds():
    holds = ([True, True], [True, False], [False], [])
    assert [Claim("", "", h, "").verdict for h in holds] == [YES, PARTLY, NO, UNTESTABLE]


@pytest.mark.parametrize(
    ("paper", "figures"),
    [
        (ahmad, ["0.1719", "0.8693", "0.9636", "57 %", "−0.495 mV"]),
        (nigam, ["1.498, 1.895 and 2.122", "0.4576", "0.0606", "−15.6 dB", "−53.9 dB"]),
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
