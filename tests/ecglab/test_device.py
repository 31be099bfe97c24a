"""A filter gives the same output in chunks, and in C."""

import shutil
import subprocess
import warnings

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ecglab
from ecglab import Signal, filters
from ecglab.filters import stream as stream_module

DESIGNS = {
    "nothing": filters.Filter(360),
    "gain": filters.Filter(360, [-0.5]),
    "difference": filters.first_difference(360),
    "fir": filters.fir_bandstop(360, (58, 62), 200),
    "long_fir": filters.fir_highpass(360, 0.5, 2000, "hamming"),
    "pole": filters.dc_blocker(360),
    "notch": filters.iir_notch(360, 60, 0.995),
    "elliptic": filters.elliptic(360, 40, 8),
    "band": filters.butterworth(360, (0.5, 40), 6, "bandpass"),
    "chain": filters.savitzky_golay(360)
    .then(filters.dc_blocker(360))
    .then(filters.iir_notch(360, 50)),
}
STRICT = "-O2 -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wdouble-promotion -Werror"
LANGUAGES = {"c": ["cc", "-std=c99"], "c++": ["c++", "-std=c++11"]}
UNSTABLE = filters.Filter(360, sections=[1, -1, 0, 1, -1.001, 0])


@given(st.sampled_from(list(DESIGNS)), st.integers(0, 10_000), st.integers(0, 6))
def test_any_split_equals_the_whole_gaps_and_all(name, seed, gaps):
    rng, x = np.random.default_rng(seed), ecglab.example().values[:1500].copy()
    for start in rng.choice([0, 1490, *rng.integers(0, 1500, 6)], gaps):
        x[start : start + rng.choice([1, 10, 200])] = np.nan
    cuts = np.sort(np.r_[0, 700, 700, 701, rng.integers(0, 1500, rng.integers(60)), 1500])
    stream, chunks = DESIGNS[name].stream(), np.split(x, cuts)
    outputs = [stream.push(chunk) for chunk in chunks]
    assert [len(output) for output in outputs] == [len(chunk) for chunk in chunks]
    np.testing.assert_allclose(
        np.concatenate(outputs), DESIGNS[name].apply(Signal(x, 360)), atol=1e-9
    )


def test_a_gap_comes_back_at_once_and_is_bridged_when_it_ends(monkeypatch):
    monkeypatch.setattr(stream_module, "CATCH_UP", 2)
    stream = filters.Filter(360, [1, 1, 1, 1]).stream()
    outputs = [stream.push(value)[0] for value in (1, np.nan, np.nan, np.nan, 5)]
    np.testing.assert_array_equal(outputs, [1, np.nan, np.nan, np.nan, 2 + 3 + 4 + 5])


def test_streams_share_nothing_and_a_bad_chunk_changes_nothing():
    design = DESIGNS["chain"]
    stream, other = design.stream(), design.stream()
    other.push([9.0, 9.0])
    first = stream.push([1, 2])
    for bad, why in (
        ([1, np.inf], "infinite"),
        (["a"], "real numbers"),
        (np.ones((2, 3)), "one lead"),
        (Signal([1], 250), "250 Hz"),
    ):
        with pytest.raises(ValueError, match=why):
            stream.push(bad)
    assert np.allclose(
        [*first, *stream.push(Signal([3], 360))], design.apply(Signal([1, 2, 3], 360))
    )
    with pytest.raises(ValueError, match="never settle"):
        UNSTABLE.stream()


def run_in_c(headers, x, folder, language="c"):
    """Each header's output for `x`. A second file includes them all too, and uses none."""
    if not shutil.which(LANGUAGES[language][0]):
        pytest.skip("needs a C and a C++ compiler")
    for name, text in headers.items():
        (folder / f"{name}.h").write_text(text, encoding="ascii")
    includes = "".join(f'#include "{name}.h"\n' * 2 for name in headers)
    start = "".join(
        f"{n}_state s_{n}; memset(&s_{n}, 77, sizeof s_{n}); {n}_init(&s_{n});" for n in headers
    )
    step = "".join(f"y = {n}_step(&s_{n}, x); fwrite(&y, 4, 1, out);" for n in headers)
    (folder / "other.c").write_text(includes)
    (folder / "main.c").write_text(
        f"{includes}#include <stdio.h>\n#include <string.h>\nint main(void) {{ float x, y; {start}"
        f'FILE *in = fopen("x", "rb"), *out = fopen("y", "wb"); while (fread(&x, 4, 1, in)) {{ {step} }}'
        "return fclose(out); }\n"
    )
    np.asarray(x, np.float32).tofile(folder / "x")
    build = [
        *LANGUAGES[language],
        *STRICT.split(),
        "-x",
        language,
        "main.c",
        "other.c",
        "-o",
        "run",
    ]
    subprocess.run(build, cwd=folder, check=True)
    subprocess.run([folder / "run"], cwd=folder, check=True)
    return dict(
        zip(headers, np.fromfile(folder / "y", np.float32).reshape(len(x), -1).T, strict=True)
    )


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_header_compiles_cleanly_and_matches_apply_on_record_208(tmp_path, language):
    ecg = ecglab.example()
    headers = {name: design.to_c(name) for name, design in DESIGNS.items()}
    assert not any("#include" in text for text in headers.values())
    for name, output in run_in_c(headers, ecg.values, tmp_path, language).items():
        assert np.abs(output - DESIGNS[name].apply(ecg).values).max() < 0.001, name


def test_every_design_that_single_precision_spoils_gets_a_warning(tmp_path):
    ecg, headers, designs, warned = ecglab.example(), {}, {}, set()
    for i, (cutoff, order, kind) in enumerate(
        (c, o, k)
        for c in (0.002, 0.05, 0.15, 0.5)
        for o in (1, 2, 6)
        for k in ("highpass", "lowpass")
    ):
        designs[f"f{i}"] = design = filters.butterworth(360, cutoff, order, kind)
        with warnings.catch_warnings(record=True, action="always") as caught:
            headers[f"f{i}"] = design.to_c(f"f{i}")
        warned |= {f"f{i}" for w in caught if "Single precision" in str(w.message)}
    outputs = run_in_c(headers, ecg.values, tmp_path)
    errors = {n: np.abs(y - designs[n].apply(ecg).values).max() for n, y in outputs.items()}
    spoilt = {name for name, error in errors.items() if not error < 0.001}
    assert len(spoilt) > 4 and spoilt <= warned
    assert not any(errors[name] < 0.00003 for name in warned)


def test_in_c_a_missing_sample_is_returned_and_the_last_one_held(tmp_path):
    design = DESIGNS["chain"]
    (output,) = run_in_c({"f": design.to_c("f")}, [1, 2, np.nan, np.nan, 5], tmp_path).values()
    held = design.apply(Signal([1, 2, 2, 2, 5], 360)).values
    np.testing.assert_allclose(output, held + np.array([0, 0, np.nan, np.nan, 0]), atol=1e-6)


def test_a_filters_own_name_stays_a_comment(tmp_path):
    design = filters.Filter(360, [2], name="*/ 1 × {x} ??/\n#error \\")
    assert run_in_c({"f": design.to_c("f")}, [1.5], tmp_path)["f"] == [3]


@pytest.mark.parametrize("name", ["", "2nd", "my filter", "a-b", "naïve", "f\n", "int", None])
def test_a_name_must_be_an_identifier(name):
    with pytest.raises(ValueError, match="not a C identifier"):
        DESIGNS["pole"].to_c(name)


def test_an_unstable_filter_is_not_written():
    with pytest.raises(ValueError, match="never settle"):
        UNSTABLE.to_c("f")
