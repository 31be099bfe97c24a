WRONG = {
    "to_millivolts": [
        ((" - 0.5", ""), "offset"),
        ((" * 1000", ""), "in volts"),
        (("3.3", "1.65"), "would be a count"),
        (("1024", "1023"), "would be a count"),
    ],
    "rate_from_stamps": [
        (("(len(stamps) - 1)", "len(stamps)"), "Count the steps"),
        ((" - stamps[0]", ""), "from the first stamp"),
        ("f = lambda t: 1 / np.median(np.diff(t))", "poor guide"),
        ("f = lambda t: np.mean(1 / np.diff(t))", "poor guide"),
        ("f = lambda t: round(1 / np.diff(t).mean())", "128.4 Hz"),
    ],
    "rate_from_hum": [
        (("f > 0.1", "f > 0"), "look higher"),
        ((" * (f > 0.1)", ""), "offset at 0 Hz"),
        (("f > 0.1", "f > 0.14"), "396 Hz"),
        ("f = lambda x: len(x) / 20", "333.3 Hz"),
        (("50 /", "60 /"), "50 ÷"),
    ],
}
RIGHT = {
    "to_millivolts": ["mv = 0.375", "mv = (640 - 512) * 3300 / 1024 / 1100"],
    "rate_from_stamps": [
        "f = lambda t: 1 / np.diff(t).mean()",
        "f = lambda t: np.polyfit(t, np.arange(len(t)), 1)[0]",
    ],
    "rate_from_hum": [
        "f = lambda x: 50 * len(x) / (len(x) // 9 + abs(np.fft.rfft(x))[len(x) // 9 :].argmax())",
        """
def f(x):
    cycles, power = scipy.signal.welch(x, nperseg=1024)
    return 50 / cycles[cycles > 0.12][power[cycles > 0.12].argmax()]
""",
    ],
}
