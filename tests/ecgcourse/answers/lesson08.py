CHAIN = """
def f(s):
    band = filters.butterworth(s.fs, (0.7, {}), 4, "bandpass")
    return band.then(filters.iir_notch(s.fs, 50, 0.95)).apply(s, "{}")
"""

WRONG = {
    "beats_needed": [
        (("15 / 10", "15 / 20"), "power"),
        ("n = 31", "14.9 dB"),
        ("n = 15", "11.8 dB"),
    ],
    "average_beat": [
        (("median", "mean"), "electrode pop"),
        (("np.median(rows, axis=0)", "rows[3]"), "Use all the beats"),
        (("np.median(rows, axis=0)", "np.median(rows[:3], axis=0)"), "Use all the beats"),
        (("k - half : k + half", "k - half + 1 : k + half + 1"), "half samples before"),
        (("half <= k <=", "k <="), "near the start"),
        ((" <= len(x) - half", ""), "near the end"),
    ],
    "beat_the_chain": [
        (CHAIN.format(29, "causal"), "ST error"),
        (CHAIN.format(45, "zero-phase"), "on the mixture"),
        (CHAIN.format(20, "zero-phase"), "of the R wave"),
        ("f = lambda s: ecglab.clean(s)", "Build your own"),
    ],
}
RIGHT = {
    "beats_needed": ["n = 32", "n = 10**1.5"],
    "average_beat": [
        ("np.median(rows, axis=0)", "scipy.stats.trim_mean(rows, 0.1)"),
        "f = lambda x, b, h: np.median(np.pad(x, h)[np.add.outer(b, np.arange(2 * h))], axis=0)",
    ],
    "beat_the_chain": [CHAIN.format(29, "zero-phase"), ("15, 2", "18, 2")],
}
