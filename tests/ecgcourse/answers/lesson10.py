WRONG = {
    "false_beats": [
        ("n = 100", "missed"),
        ("n = 500", "not every marked beat"),
        ("n = 2375", "all the detections"),
        ("n = 380", "83.3 %"),
        ("n = 400", "82.6 %"),
    ],
    "robust_rmssd": [
        (("1000 * ", ""), "in ms"),
        (("np.sqrt(np.nanmean(np.diff(rr) ** 2))", "np.nanstd(rr)"), "mean squared change"),
        (("np.median(rr)", "np.mean(rr)"), "near the limit"),
        (("> 0.2", "> 0.35"), "near the limit"),
        (
            ("np.abs(rr / np.median(rr) - 1) > 0.2", "np.abs(rr - np.median(rr)) > 200"),
            "near the limit",
        ),
        (
            ("np.sqrt(np.nanmean(np.diff(rr) ** 2))", "np.nanstd(np.diff(rr))"),
            "mean squared change",
        ),
        (("> 0.2", "> 9"), "A beat is missing"),
        (
            (
                "rr[np.abs(rr / np.median(rr) - 1) > 0.2] = np.nan",
                "rr = rr[np.abs(rr / np.median(rr) - 1) < 0.2]",
            ),
            "both changes",
        ),
        (("= np.nan", "= np.median(rr)"), "both changes"),
        (("np.abs(rr / np.median(rr) - 1)", "rr / np.median(rr) - 1"), "false beat"),
        (
            (
                "np.abs(rr / np.median(rr) - 1) > 0.2",
                "(rr > 1200) | (rr < 650) & (rr.mean() > 600)",
            ),
            "twice as fast",
        ),
    ],
    "own_detector": [
        ("f = lambda s: beats.pan_tompkins(s).times", "tall T"),
        ("f = lambda s: ecglab.intervals(s)['r_time']", "Build your own"),
        (("0.27 * fs", "0.15 * fs"), "paced"),
        (("0.4 *", "0.8 *"), "bigeminy"),
        ("f = lambda s: np.arange(0, s.duration, 0.25)", "muscle"),
    ],
}
RIGHT = {
    "false_beats": ["n = 475", "n = 1900 * 0.2 / 0.8"],
    "robust_rmssd": [
        ("np.sqrt(np.nanmean(np.diff(rr) ** 2))", "np.nanmean((rr[1:] - rr[:-1]) ** 2) ** 0.5"),
        """
def f(t):
    rr = np.diff(t)
    good = abs(rr - np.median(rr)) <= 0.2 * np.median(rr)
    return 1000 * np.mean(np.diff(rr)[good[1:] & good[:-1]] ** 2) ** 0.5
""",
    ],
    "own_detector": [
        ("0.08 * fs", "0.07 * fs"),
        "f = lambda s: beats.pan_tompkins(s.with_values(scipy.signal.medfilt(s.values, 5)), (15, 25), 0.1, 0.2).times",
    ],
}
