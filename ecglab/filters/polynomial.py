"""Wander removal by curve fitting."""

import numpy as np

from ecglab.signal import Signal, check_signal, whole


def remove_polynomial(signal: Signal, degree: int = 6) -> Signal:
    """Subtract the least-squares polynomial through the whole signal (lesson 05).

    Time is centred and scaled for the fit, and gaps take no part in it.
    """
    check_signal(signal)
    degree, valid = whole(degree, "The degree", least=0), ~signal.gaps
    if valid.sum() <= degree:
        raise ValueError(
            f"A polynomial of degree {degree} needs more than {degree} valid samples; "
            f"this signal has {valid.sum()}."
        )
    # The same curve as a fit in powers of t, but well conditioned at any degree.
    fit = np.polynomial.Legendre.fit(signal.times[valid], signal.values[valid], degree)
    return signal - fit(signal.times)
