import pickle

import numpy as np
import pytest

import ecglab
from ecglab import Signal


@pytest.mark.parametrize("values", [[1, 2, 3], [[1], [2], [3]], [[1, 2, 3]], np.uint8([1, 2, 3])])
def test_lists_rows_columns_and_integers_become_one_row_of_floats(values):
    signal = Signal(values, 2)
    assert signal.values.dtype == float
    assert signal.values.tolist() == [1, 2, 3]
    assert signal.times.tolist() == [0, 0.5, 1]


def test_a_masked_sample_is_a_gap():
    assert Signal(np.ma.array([1, 2], mask=[0, 1]), 1).gaps.tolist() == [False, True]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (([], 1), "empty"),
        ((np.ones((5, 2)), 1), r"shape \(5, 2\)"),
        (([1j], 1), "complex"),
        ((["a"], 1), "real numbers"),
        (([0, np.inf], 1), "Sample 1 is infinite"),
        (([1], 0), "sampling rate"),
        (([1], np.nan), "sampling rate"),
        (([1], None), "sampling rate"),
        (([1], 1, "V"), "'V'"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        Signal(*arguments)


def test_a_signal_never_changes():
    source = np.zeros(3)
    signal = Signal(source, 1, "counts", "II")
    source[0] = 1
    for copy in (signal, pickle.loads(pickle.dumps(signal))):
        assert (copy.values[0], copy.unit, copy.lead) == (0, "counts", "II")
        with pytest.raises(ValueError, match="read-only"):
            copy.values[0] = 1
        with pytest.raises(AttributeError):
            copy.fs = 2


def test_crop_takes_seconds():
    record = ecglab.example()
    assert (record.fs, record.duration, record.unit) == (360, 300, "mV")
    assert np.array_equal(record.crop(177, 187).values, record.values[63720:67320])
    for start, stop in [(-1, 2), (5, 5), (290, 301)]:
        with pytest.raises(ValueError, match="between 0 and 300"):
            record.crop(start, stop)


def test_arithmetic_keeps_the_rate_and_refuses_a_mismatch():
    signal = Signal([1, 2], 5)
    total = np.array([1, 1]) + (1 - 2 * signal) / 2
    assert (total.values.tolist(), total.fs) == ([0.5, -0.5], 5)
    for other in (Signal([1, 2], 6), Signal([1], 5), Signal([1, 2], 5, "counts"), [[1], [2]]):
        with pytest.raises(ValueError, match=r"same length|shape"):
            signal + other


def test_a_method_sees_a_line_across_a_gap():
    output = Signal([0, np.nan, np.nan, 3, np.nan], 1).transform(np.cumsum)
    np.testing.assert_array_equal(output.values, [0, np.nan, np.nan, 6, np.nan])
