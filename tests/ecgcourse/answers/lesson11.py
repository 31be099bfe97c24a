WRONG = {
    "alias": [
        ("g = lambda f, fs: abs(fs - f)", "nothing changes"),
        ("g = lambda f, fs: f % fs", "folds back"),
        ("g = lambda f, fs: f % (fs / 2)", "folds back"),
        (("abs(", "("), "no sign"),
        ("g = lambda f, fs: f if f < fs / 2 else abs(fs - f)", "more than once"),
    ],
    "chunked_fir": [
        (("np.convolve", "np.correlate"), "newest sample"),
        (("known[len(chunk) :]", "state"), "click"),
        (("known[len(chunk) :]", "chunk[-len(state) :]"), "shorter than the state"),
        ((", known[len(chunk) :]", ""), "two things"),
    ],
    "integer_smoother": [
        (("x - y + spare", "x - y"), "sticks at 92"),
        (("x - y + spare", "x - y + 8"), "sticks at"),
        ((", 16)", ", 8)"), "from the exact filter"),
        ("f = lambda c: scipy.signal.lfilter([1 / 16], [1, -15 / 16], c)", "whole numbers"),
        (
            "f = lambda c: [round(y) for y in scipy.signal.lfilter([1 / 16], [1, -15 / 16], c)]",
            "a float has crept in",
        ),
    ],
}
RIGHT = {
    "alias": [
        "g = lambda f, fs: min(f % fs, -f % fs)",
        "g = lambda f, fs: abs((f + fs / 2) % fs - fs / 2)",
    ],
    "chunked_fir": [
        ("known[len(chunk) :]", "known[-len(state) :]"),
        "f = lambda taps, chunk, state: scipy.signal.lfilter(taps, 1, chunk, zi=state)",
    ],
    "integer_smoother": [
        ("divmod(x - y + spare, 16)", "(x - y + spare) >> 4, (x - y + spare) & 15"),
        """
def f(counts):
    total, output = 0, []
    for x in counts:
        total += x - (total >> 4)
        output.append(total >> 4)
    return output
""",
    ],
}
