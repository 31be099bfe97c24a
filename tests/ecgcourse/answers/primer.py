WRONG = {
    "run_taps": [
        (("taps[k]", "taps[-1 - k]"), "reverse order"),
        (("n - k >= 0", "True"), "only your first outputs"),
        (("n - k >= 0", "n - k > 0"), "only your first outputs"),
        (("+=", "="), "over every k"),
        (("range(len(taps))", "range(2)"), "over every k"),
        ("f = lambda x, taps: np.convolve(x, taps, 'same')", "too early"),
        ("f = lambda x, taps: np.convolve(x, taps)", "362 values"),
    ],
    "gain_from_distances": [
        (("np.abs", ""), "complex"),
        (("(zeros, poles,", "(poles, zeros,"), "upside down"),
        (("np.prod", "np.sum"), "at 55 Hz"),
        (("/ fs", "/ 360"), "fs = 250"),
        (("2j * np.pi", "1j"), "radians"),
    ],
    "resonator": [
        (("- r**2", "+ r**2"), "without limit"),
        (("+ 2 * r", "- 2 * r"), "signs"),
        (("r**2", "r"), "factors"),
        (("/ fs", "/ 360"), "fs = 500"),
        (("b0 * x[n]", "x[n]"), "poles are right"),
        (("b0 * x[n]", "(1 - r) * x[n]"), "poles are right"),
    ],
}
RIGHT = {
    "run_taps": [
        "f = lambda x, taps: scipy.signal.lfilter(taps, 1, x)",
        "f = lambda x, b: [sum(b[k] * x[n - k] for k in range(min(n + 1, len(b)))) for n in range(len(x))]",
    ],
    "gain_from_distances": [
        "f = lambda q, p, f, fs: abs(scipy.signal.freqz_zpk(q, p, 1, [f], fs=fs)[1])",
        """
def f(zeros, poles, f, fs):
    gain, w = 1, 2 * np.pi * f / fs
    for points, power in ((zeros, 1), (poles, -1)):
        for point in points:
            gain *= np.hypot(np.cos(w) - point.real, np.sin(w) - point.imag) ** power
    return gain
""",
    ],
    "resonator": [
        (
            "abs(z - r * z) * abs(z - r * z.conjugate())",
            "(1 - r) * np.sqrt(1 - 2 * r * np.cos(2 * theta) + r * r)",
        ),
        """
def f(x, f, r, fs):
    design = filters.Filter(fs, sections=[[1, 0, 0, 1, -2 * r * np.cos(2 * np.pi * f / fs), r * r]])
    return design.apply(ecglab.Signal(x, fs)).values / design.gain(f)
""",
    ],
}
