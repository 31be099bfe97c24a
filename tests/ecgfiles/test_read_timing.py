"""Time stamps, counters and stated rates, weighed against each other."""

import collections

import numpy as np
import pytest

import ecglab
from ecglab.io.reading import open_recording
from tests.ecgfiles import loggers

MV = np.round(ecglab.example().crop(177, 183).values, 3)
N = np.arange(len(MV))
T = N / 250
NONE = N < 0


@pytest.fixture
def opened(tmp_path):
    """Write the rows that were not `lost`, under the columns given, and open the file."""

    def save_and_open(columns, lost=NONE, top="", **settings):
        columns = columns | {"ecg (mV)": MV}
        rows = np.column_stack(list(columns.values()))[~lost]
        header = top + ",".join(columns)
        np.savetxt(tmp_path / "log.csv", rows, "%.15g", ",", header=header, comments="")
        signal, _, _, notes = open_recording(tmp_path / "log.csv", **settings)
        return signal, " ".join(notes)

    return save_and_open


def between(start, stop):
    return (start <= N) & (stop > N)


def test_simulated_loggers_are_read_rightly_or_with_a_warning(tmp_path):
    verdicts = {s: loggers.verdict(loggers.simulate(s), tmp_path / "log.csv") for s in range(30)}
    assert [seed for seed, verdict in verdicts.items() if verdict == "wrong"] == []
    # Warning of everything would pass that, so most must be right with no word.
    assert collections.Counter(verdicts.values())["right"] >= 20


SCATTERED = (np.random.default_rng(0).random(len(N)) < 0.03) & between(9, len(N) - 9)
# The columns, the rows lost, the true rate, and words of the warning if there must be one.
CASES = {
    "scattered losses": ({"t (s)": T}, SCATTERED, 250, ""),
    "ms at 977 Hz, and a loss": ({"t (ms)": N * 1024 // 1000}, between(900, 1100), 976.56, ""),
    "ms at 977 Hz with no unit": ({"time": N * 1024 // 1000}, NONE, 976.56, "assumed milliseconds"),
    "ms at 1024 Hz": ({"t (ms)": N * 1000 // 1024}, NONE, 1024, ""),
    "five significant digits": ({"t (s)": [float(f"{97 + t / 2:.5g}") for t in T]}, NONE, 500, ""),
    "and a loss": ({"t (s)": [float(f"{97 + t / 2:.5g}") for t in T]}, between(900, 999), 500, ""),
    "hundredths at 128 Hz": ({"t (s)": np.round(N / 128, 2)}, NONE, 128, ""),
    "a lost packet": ({"t (s)": N // 20 * 0.08}, between(400, 420), 250, ""),
    "a stall that is caught up": ({"t (s)": np.where(between(500, 700), 2.8, T)}, NONE, 250, ""),
    "an early packet": ({"t (s)": T - 0.05 * between(500, 573)}, NONE, 250, "step back"),
    "a wild stamp": ({"t (s)": np.where(N == 500, 0, T + 1e9)}, NONE, 250, "step back"),
    "a first stamp of 0": ({"t (s)": np.where(N == 0, 0, T + 1e9)}, NONE, 250, "clock jumps"),
    "a clock put forward": ({"t (s)": T + 3600 * (N > 700)}, NONE, 250, "clock jumps"),
    "a full register": ({"t (us)": (N * 4000 - 3e6) % 2**32}, between(90, 99), 250, ""),
    "a long pause": ({"t (s)": T}, between(300, 1800), 250, "mostly gaps"),
    "regular jumps": ({"t (s)": N * 0.003 + N // 50 * 0.05}, NONE, 250, "so regularly"),
    "only the counter shows it": ({"n": N % 256, "t (s)": N // 125 / 2}, between(30, 31), 250, ""),
    "more than a turn of the counter": ({"n": N % 16, "t (s)": T}, between(90, 127), 250, ""),
    "a loss as the counter turns": ({"n": N % 2**8, "t (s)": T}, between(250, 260), 250, ""),
    "a stamp for each packet": ({"t (s)": np.where(N % 73, np.nan, T)}, between(730, 803), 250, ""),
    "a counter to 200": ({"n": N % 200, "t (s)": T}, between(395, 403), 250, ""),
    "a counter in twos": ({"n": N * 2 % 256, "t (s)": N // 9 * 0.036}, between(95, 97), 250, ""),
    "a garbled count": ({"n": np.where(N == 70, 3, N % 256), "t (s)": T}, NONE, 250, ""),
    "the logger's row numbers": (
        {"n": np.cumsum(~between(90, 127)), "t (s)": T},
        between(90, 127),
        250,
        "",
    ),
    "an index that skips alone": ({"n": N + N // 700, "t (s)": T}, NONE, 250, "stamps do not"),
}


@pytest.mark.parametrize("name", CASES)
def test_each_sample_lands_in_its_place(opened, name):
    columns, lost, fs, words = CASES[name]
    signal, notes = opened(columns, lost)
    np.testing.assert_array_equal(signal.values, np.where(lost, np.nan, MV))
    assert signal.fs == pytest.approx(fs, rel=0.005)
    assert words in notes if words else not notes


def test_regular_losses_are_gaps_if_the_stated_rate_vouches_for_the_stamps(opened):
    lost = N % 50 >= 45
    signal, notes = opened({"t (s)": T}, lost, top="Rate: 250 Hz\n")
    np.testing.assert_array_equal(signal.values, np.where(lost, np.nan, MV))
    assert not notes


@pytest.mark.parametrize(
    ("stamps", "words"),
    [
        (T * 2, "says 125 Hz. The reader used your 250 Hz"),
        (T * 0, "does not increase"),
        (T % 4, "step back"),
        (T + 1e9 * (N > 700), "clock jumps"),
    ],
)
def test_the_user_outranks_the_stamps(opened, stamps, words):
    signal, notes = opened({"t (s)": stamps}, fs=250)
    assert (signal.fs, signal.values.tolist()) == (250, MV.tolist())
    assert words in notes


@pytest.mark.parametrize("fs", [20, 40, 250, 10_000, 44_100])
@pytest.mark.parametrize("per_second", [1, 1e3, 1e6])
def test_unix_stamps_show_their_own_unit_at_any_rate(opened, fs, per_second):
    stamps = {"timestamp": (1.7e9 + N / fs) * per_second}
    assert opened(stamps)[0].fs == pytest.approx(fs, rel=0.001)
    assert "used your 100 Hz" in opened(stamps, fs=100)[1]


@pytest.mark.parametrize(("step", "fs"), [(0.025, 40), (25, 40), (50, 20), (1 / 44_100, 44_100)])
def test_other_stamps_are_in_the_unit_that_gives_the_likeliest_rate(opened, step, fs):
    assert opened({"time": N * step})[0].fs == pytest.approx(fs)
    assert "used your 100 Hz" in opened({"time": N * step}, fs=100)[1]


def test_a_message_has_no_exponent(opened):
    assert "jumps by 360000 s" in opened({"t (s)": T + 3.6e5 * (N > 700)})[1]


def test_a_header_and_stamps_that_disagree(opened):
    signal, notes = opened({"t (s)": T * 1.05}, top="Rate: 250 Hz\n")
    assert signal.fs == 250 and "used the header's" in notes
    with pytest.raises(ValueError, match=r"250 Hz, but its time column says 125 Hz\. Give fs"):
        opened({"t (s)": T * 2}, top="Rate: 250 Hz\n")
    for fs in (250, 125):
        signal, notes = opened({"t (s)": T * 2}, top="Rate: 250 Hz\n", fs=fs)
        assert signal.fs == fs and f"used your {fs} Hz" in notes


def test_a_buffer_written_out_every_few_seconds_makes_no_gaps(opened):
    signal, notes = opened({"t (s)": N // 300 * 3 + N % 300 / 1000}, fs=100)
    assert signal.values.tolist() == MV.tolist() and "so regularly" in notes


def test_a_change_of_rate_is_not_passed_over(opened):
    _, notes = opened({"t (s)": np.cumsum(np.where(N < 1000, 0.004, 0.005))})
    assert "differ from an even rate" in notes
