WRONG = {
    "limit": [
        ((" / 2)", ")"), "half its amplitude squared"),
        (("3**2", "3"), "the limit is 2"),
        (("20 * ", ""), "the limit is 2"),
    ],
    "one_step": [
        (("w + mu", "w - mu"), "sign"),
        (("mu * e", "2 * mu * e"), "exactly"),
        (("x - w @ r", "x"), ""),
    ],
    "at_once": [
        ((", np.roll(reference, 1)", ""), "cannot shift the phase"),
        (("np.roll(reference, 1)", "np.roll(reference, -1)"), "a later sample"),
        (("np.roll(reference, 1)", "np.roll(reference, 2)"), "exactly two weights"),
        (
            ("np.roll(reference, 1)", "*(np.roll(reference, k) for k in range(1, 10))"),
            "exactly two",
        ),
        (("np.roll(reference, 1)", "np.roll(reference, 1), np.ones(len(x))"), "a constant"),
        (("x - columns", "columns"), "that is the hum"),
        (("x - columns", "x + columns"), "you reach -"),
        ("f = lambda x, r: filters.iir_notch(360, 50).apply(ecglab.Signal(x, 360))", "you reach"),
    ],
    "normalised": [
        ((" / (r @ r + 1e-12)", " / 5"), "amplitude 0.01"),
        (("(r @ r + 1e-12)", "np.sqrt(5 * r @ r + 1e-12)"), "amplitude"),
        (("1e-12)", "1e-12)\n        e[n] = x[n] - w @ r"), "before the update"),
        (("1e-12", "1"), "amplitude 0.01"),
        (("mu * e[n]", "0.02 * e[n]"), "Do you use it"),
        (
            "f = lambda x, *_: scipy.signal.filtfilt(*scipy.signal.butter(6, (48, 52), 'stop', fs=250), x)",
            "does not depend on the reference",
        ),
        (("w, e = np", "taps = 10\n    w, e = np"), "Do you use taps"),
    ],
}
RIGHT = {
    "limit": ["mu = 0.022", "mu = 1 / 45"],
    "one_step": [
        "f = lambda w, r, x, mu: w - mu * r * (np.dot(r, w) - x)",
        "f = lambda w, r, x, mu: [a + mu * b * (x - sum(w * r)) for a, b in zip(w, r)]",
    ],
    "at_once": [
        ("np.roll(reference, 1)", "np.append(0, reference[:-1])"),
        """
def f(x, r):
    rows = np.array([r, np.append(r[0], r[:-1])])
    return x - np.linalg.solve(rows @ rows.T, rows @ x) @ rows
""",
    ],
    "normalised": [
        ("(r @ r + 1e-12)", "(1e-6 + np.sum(r**2))"),
        ("(r @ r + 1e-12)", "(taps * reference.var())"),
        ("(r @ r + 1e-12)", "np.mean(reference**2)"),
        ("(r @ r + 1e-12)", "(np.mean(r**2) + 1e-12)"),
    ],
}
