"""A result counts only where an answer has it whole."""

import pytest

from tests.ecgcourse.problems import stands_in


@pytest.mark.parametrize("text", ["It is 0.5.", "$g = 0.5$", "1 - 0.5", "(0.5, 2)"])
def test_a_whole_number_is_found(text):
    assert stands_in(text, "0.5")


@pytest.mark.parametrize("text", ["10.5", "0.55", "-0.5", "−0.5", "0,5"])
def test_a_part_of_another_number_is_not(text):
    assert not stands_in(text, "0.5")


def test_either_minus_sign_will_do_and_a_fraction_is_no_whole_number():
    assert stands_in("−3 dB", "-3 dB") and not stands_in("3.5", "3") and not stands_in("1.3", "3")
