"""Likely mistakes: the exercise, a piece of its solution, what a student writes instead, and
words that the feedback must hold."""

MISTAKES = [
    ("00.noise_size", "20 / 20", "20 / 10", "hundredth of the power"),
    ("00.heart_rate", "median", "mean", "missed beat"),
    ("00.heart_rate", "60 /", "1 /", "beats per second"),
    ("00.add_noise", "snr / 20", "snr / 10", "20·log10"),
    ("00.add_noise", "x.std()", "np.sqrt(np.mean(x**2))", "dB"),
    ("01.gain", "(1 - 1 / z)", "(1 - p / z)", "gain at 0 Hz (fs = 360) is 1; a zero at z = 1"),
    ("01.gain", "np.abs", "", "magnitude"),
    ("01.gain", "/ fs", "/ 360", "fs = 250"),
    ("01.pole_for", "2 * np.pi * ", "", "away from 1"),
    ("01.safe_pole", "(1 / 36)", "(1 / 10)", "towards 1"),
    ("01.safe_pole", "(1 / 36)", "(1 / 100)", "smaller pole"),
    ("01.both_ways", "p)[::-1]", "p)", "Reverse the result"),
    ("01.both_ways", "[::-1]", "", "one side only"),
    ("02.delay", "(300 / 2)", "300", "whole length"),
    ("02.delay", "1000 * ", "", "in seconds"),
    ("02.notch", "r**2", "r", "radius"),
    ("02.notch", " * a.sum() / b.sum()", "", "gain at 0 Hz"),
    ("02.notch", "2 * np.pi * f0", "np.pi * f0", "gain at 50 Hz"),
    ("02.radius", "<= 0.1", "<= 0.3", "Widen"),
]
