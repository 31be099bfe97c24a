"""Write a filter as a C header, for a microcontroller (lesson 11)."""

import re
import textwrap

import numpy as np
import scipy.signal

from ecglab.signal import Array

TOLERANCE = (
    0.0007  # mV: less than the 0.001 that is promised, since the trial below is only an estimate
)
# Single precision is tried on a made-up trace that is harder on it than an ECG: larger, and with
# a steady offset and slow drift, which the poles near z = 1 amplify the rounding of.
PROBE, PROBE_MOST = 300, 1_000_000  # s, and samples
PROBE_OFFSET, PROBE_HISS, PROBE_DRIFT = 1.0, 0.3, 0.5  # mV
PROBE_HZ = np.geomspace(0.02, 10, 10)  # each a sine of that last size
KEYWORDS = re.compile(
    "auto|break|case|char|const|continue|default|do|double|else|enum|extern|float|for|goto|if|inline|"
    "int|long|register|restrict|return|short|signed|sizeof|static|struct|switch|typedef|union|"
    "unsigned|void|volatile|while"
)

HEADER = """\
/* {about}
 * Call {name}_init once, then {name}_step for each sample, at exactly {fs:g} Hz.
 * A missing sample (NaN) is returned as it is, and the filter is fed the last real one.
 * Written by ecglab, for teaching. C99 or C++; it needs no library. */
#ifndef ECGLAB_{name}_H
#define ECGLAB_{name}_H

typedef struct {{
    float last; /* the last real sample */
{fields}}} {name}_state;

static inline void {name}_init({name}_state *s) {{
    s->last = 0.0f;
{init}}}

static inline float {name}_step({name}_state *s, float x) {{
{tables}    const int real = x >= -3.4e38f && x <= 3.4e38f; /* NaN fails every comparison */
    if (real) s->last = x;
    float y = s->last;
{step}    return real ? y : x;
}}

#endif
"""
FIR = {
    "fields": "    float input[{count}]; /* a ring of the latest samples */\n    int newest;\n",
    "init": "    for (int k = 0; k < {count}; k++) s->input[k] = 0.0f;\n    s->newest = 0;\n",
    "tables": "    static const float taps[{count}] = {{\n{numbers}\n    }};\n",
    "step": """\
    s->newest = s->newest ? s->newest - 1 : {count} - 1;
    s->input[s->newest] = y;
    y = 0.0f;
    for (int k = 0, at = s->newest; k < {count}; k++) {{
        y += taps[k] * s->input[at];
        if (++at == {count}) at = 0;
    }}
""",
}
IIR = {
    "fields": "    float memory[{count}][2]; /* two numbers for each section */\n",
    "init": "    for (int k = 0; k < {count}; k++) s->memory[k][0] = s->memory[k][1] = 0.0f;\n",
    "tables": "    static const float sections[{count}][5] = {{ /* b0, b1, b2, a1, a2 */\n{numbers}\n    }};\n",
    "step": """\
    for (int k = 0; k < {count}; k++) {{
        const float *c = sections[k], in = y;
        y = c[0] * in + s->memory[k][0];
        s->memory[k][0] = c[1] * in - c[3] * y + s->memory[k][1];
        s->memory[k][1] = c[2] * in - c[4] * y;
    }}
""",
}


def header(name: str, about: str, fs: float, taps: Array, sections: Array) -> str:
    """The header's text. `about` goes into its first comment."""
    if (
        not isinstance(name, str)
        or not re.fullmatch(r"[A-Za-z_]\w*", name, re.ASCII)
        or KEYWORDS.fullmatch(name)
    ):
        raise ValueError(
            f"{name!r} is not a C identifier. Use letters, digits and _, with no digit first, "
            "and none of C's own words."
        )
    if np.abs(np.append(taps, sections)).max() > np.finfo(np.float32).max:
        raise ValueError("This filter has a coefficient too large for a float. Scale it down.")
    indent, stages = " " * 8, []
    if taps.tolist() != [1]:
        numbers = textwrap.fill(
            _floats(taps),
            96,
            initial_indent=indent,
            subsequent_indent=indent,
            break_on_hyphens=False,
        )
        stages.append((FIR, len(taps), numbers))
    if len(sections):
        rows = (f"{indent}{{{_floats(row)}}}," for row in np.delete(_single(sections), 3, axis=1))
        stages.append((IIR, len(sections), "\n".join(rows)))
    parts = {
        part: "".join(text[part].format(count=n, numbers=numbers) for text, n, numbers in stages)
        for part in FIR
    }
    # A filter's name is any text, and must not be able to end the comment.
    about = re.sub(r"[^\w ,.()=-]", " ", about.replace("–", "-"), flags=re.ASCII)
    return HEADER.format(name=name, about=about, fs=fs, **parts)


def single_precision_error(fs: float, taps: Array, sections: Array) -> float:
    """About the largest error in mV that the header would make on an ECG of a few mV."""
    rng = np.random.default_rng(0)
    t = np.arange(min(round(PROBE * fs), PROBE_MOST) + 1) / fs
    x = rng.normal(PROBE_OFFSET, PROBE_HISS, len(t))
    for hz in PROBE_HZ:
        x += PROBE_DRIFT * np.sin(2 * np.pi * (hz * t + rng.uniform()))

    def run(kind: type, sections: Array) -> Array:
        y = scipy.signal.convolve(x.astype(kind), taps.astype(kind))[: len(x)]
        return scipy.signal.sosfilt(sections.astype(kind), y) if len(sections) else y

    with np.errstate(all="ignore"):  # a pole that is rounded past the circle overflows
        return float(
            np.nan_to_num(
                np.abs(run(np.float32, _single(sections)) - run(float, sections)),
                nan=np.inf,
                posinf=np.inf,
            ).max()
        )


def _single(sections: Array) -> Array:
    """The sections rounded to floats, with a1's rounding error passed on to a2.

    For poles near z = 1, the tiny sum 1 + a1 + a2 sets the cut-off, so that is what must be right.
    """
    a1, a2, carried = sections[:, 4], sections[:, 5], sections.copy()
    carried[:, 5] += np.where(a2 != 0, a1 - a1.astype(np.float32), 0)
    return carried.astype(np.float32).astype(float)


def _floats(values: Array) -> str:
    """Each with the fewest digits that give the same float back."""
    return ", ".join(f"{value!s}f" for value in values.astype(np.float32))
