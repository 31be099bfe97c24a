"""What real answers earn in the capstone, over several seeds. The teaching guide quotes the table."""

import functools

import pytest

import ecglab
from ecgcourse import capstone
from ecgcourse.capstone import own_work, scoring
from ecglab import beats
from tests.ecgcourse.test_capstone import PUBLIC_CLEANER, PUBLIC_DETECTOR, averager, band_pass

SEEDS = range(1, 5)
recordings = functools.cache(capstone.recordings)


def intervals(signal):
    return ecglab.intervals(signal)["r_time"]


@pytest.mark.filterwarnings("ignore::ecglab.beats.HeartRateWarning")
@pytest.mark.parametrize(
    ("name", "score", "answer", "least", "most"),
    [
        ("do nothing", "cleaner", lambda x: x, 0, 0),
        ("lesson 08's averager", "cleaner", averager, 0, 0),
        ("band-pass", "cleaner", band_pass, 0.1, 0.2),
        ("lesson 08's solution", "cleaner", PUBLIC_CLEANER, 0.2, 0.3),
        ("ecglab.clean, if allowed", "cleaner", ecglab.clean, 0.95, 1),
        ("Pan-Tompkins", "detector", lambda x: beats.pan_tompkins(x).times, 0.15, 0.25),
        ("lesson 10's solution", "detector", PUBLIC_DETECTOR, 0.2, 0.3),
        ("ecglab.intervals, if allowed", "detector", intervals, 0.55, 0.7),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_mark_follows_the_answer_and_not_the_seed(monkeypatch, name, score, answer, least, most):
    monkeypatch.setattr(scoring, "recordings", recordings)
    monkeypatch.setattr(own_work, "MODULES", ())
    shares = [getattr(capstone, f"score_{score}")(answer, seed).share for seed in SEEDS]
    print(f"{name}: {10 * min(shares):.1f} to {10 * max(shares):.1f} points of 10")
    assert least <= min(shares) and max(shares) <= most
