"""Write docs/claims.md from the same claims that the lessons show."""

from pathlib import Path

from ecgcourse.papers import ahmad, nigam, ojo_mbachu, thakur_rathore, walke_deshpande

PATH = Path(__file__).parents[2] / "docs" / "claims.md"
INTRODUCTION = """# The papers' claims

`python -m tools.benchmarks.claims` writes this page from the code that the lessons run. Claims are in our
words, read as we think their authors meant them.

| Verdict | Meaning |
|:--|:--|
| **reproduced** | every part of the claim holds, at every setting that we tried |
| **depends on set-up** | it holds at some values of a setting that the paper leaves open, and fails at others |
| **partly** | one part can hold, and another never does |
| **not reproduced** | no part holds at any setting that we tried |
| **not testable** | the paper omits something that a test needs |

Where two methods meet, delays are taken out and both are tuned. On a database they are compared
record by record, and a lead must exceed both 0.1 dB and two standard errors. Figures from whole
databases come from the tables that `ecglab reproduce` stores in
[data/results](../data/README.md#results).
"""


def page():
    papers = [
        ("Ahmad (lesson 01)", ahmad, [ahmad.claims]),
        ("Nigam (lessons 02 and 07)", nigam, [nigam.claims, nigam.interval_claims]),
        (
            "Ojo and Mbachu (lessons 03 and 04)",
            ojo_mbachu,
            [ojo_mbachu.claims, ojo_mbachu.adaptive_claims],
        ),
        ("Walke and Deshpande (lesson 05)", walke_deshpande, [walke_deshpande.claims]),
        ("Thakur and Rathore (lesson 06)", thakur_rathore, [thakur_rathore.claims]),
    ]
    parts = [INTRODUCTION]
    for title, paper, tables in papers:
        parts += [
            f"## {title}\n\n{paper.REFERENCE}\n",
            *(table().markdown() + "\n" for table in tables),
        ]
    return "\n".join(parts)


if __name__ == "__main__":
    PATH.write_text(page(), encoding="utf-8", newline="\n")
