"""A stray first sample in a plot."""

import numpy as np
import pytest

import ecglab
from ecgcourse import explorers
from ecglab import plots

ECG = ecglab.example().crop(180, 185)


@pytest.mark.parametrize("stray", [-40, 100])
@pytest.mark.parametrize(
    "draw",
    [
        plots.traces,
        plots.paper,
        lambda ecg: plots.paper({"recorded": ecg, "filtered": ecglab.clean(ecg)}),
        lambda ecg: plots.stack({"a": ecg, "b": ECG}, same_scale=True),
        lambda ecg: explorers.BeforeAfter(ecg).figure,
    ],
)
def test_a_stray_first_sample_does_not_squash_a_plot(draw, stray):
    usual = draw(ECG).axes[0].get_ylim()
    limits = draw(ECG.with_values(np.r_[stray, ECG.values[1:]])).axes[0].get_ylim()
    assert limits == pytest.approx(usual, abs=0.2 * np.ptp(usual))


def test_the_stray_is_named_and_a_later_spike_keeps_its_place():
    (axes,) = plots.traces(ECG.with_values(np.r_[40, ECG.values])).axes
    assert [text.get_text() for text in axes.texts] == ["the first sample, 40, is off the scale"]
    (axes,) = plots.traces(ECG.with_values(np.r_[ECG.values, 40, ECG.values])).axes
    assert axes.get_ylim()[1] > 40
