"""Set up a private environment for the course, and start it.

    python run.py [FLAGS]            open JupyterLab on lesson 00; flags go to JupyterLab
    python run.py demo [FLAGS]       serve the explorers as one page; flags go to Voila
    python run.py test [FLAGS]       run the tests; flags go to pytest
    python run.py refresh [FILES]    re-run the notebooks and store their outputs
    python run.py site [FLAGS]       build the course's website
    python run.py address            write the address in pyproject.toml into the links
    python run.py setup [grading]    only install; "grading" adds nbgrader, for marking

This file uses the standard library, and syntax that even Python 2 reads, so that an old Python
gets a sentence and not a SyntaxError.
"""

import os
import sys

if sys.version_info < (3, 11):
    sys.exit(
        "ecglab needs Python 3.11 or newer, but this is Python %d.%d. Install a newer one from "
        "https://www.python.org/downloads/ and run this command with it." % sys.version_info[:2]
    )

import hashlib
import signal
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parent
ENV = ROOT / ".ecglab-env"
PYTHON = ENV / ("Scripts/python.exe" if os.name == "nt" else "bin/python")
PIP = [str(PYTHON), "-m", "pip", "install", "--disable-pip-version-check", "--no-deps"]


def install(name, sources, steps):
    # type: (str, list[str], list[list[str]]) -> None
    """Run `steps`, unless a stamp says that they finished with these same source files.

    The stamp is written last, so an interrupted install is done again from its first step.
    """
    stamp = ENV / (name + ".installed")
    state = hashlib.sha256(os.fsencode(ROOT) + b"".join((ROOT / s).read_bytes() for s in sources))
    if PYTHON.exists() and stamp.exists() and stamp.read_text() == state.hexdigest():
        return
    stamp.unlink(missing_ok=True)
    print("Installing the %s into %s. This is needed only once." % (name, ENV.name))
    sys.stdout.flush()
    for step in steps:
        if subprocess.call(step, cwd=ROOT):
            sys.exit(
                "The install did not finish; the cause is printed above. It needs a network, and "
                "on Debian or Ubuntu the python3-venv package. Run the same command to try again."
            )
    stamp.write_text(state.hexdigest())


def add(name, lock):
    # type: (str, str) -> None
    """Install a further lock beside the course's."""
    install(name, [lock], [PIP + ["--ignore-installed", "-r", lock]])


def run(arguments, cwd=None):
    # type: (list[str], Path | None) -> int
    """Hand over to the private Python."""
    command = [str(PYTHON)] + arguments
    os.environ["PATH"] = str(PYTHON.parent) + os.pathsep + os.environ.get("PATH", "")
    os.environ["JUPYTER_PREFER_ENV_PATH"] = "1"
    os.chdir(cwd or Path.cwd())
    if os.name != "nt":
        os.execv(PYTHON, command)
    signal.signal(signal.SIGINT, lambda *_: None)  # Ctrl+C is for the child to answer
    return subprocess.call(command)


def main(arguments):
    # type: (list[str]) -> int
    if arguments[:1] in (["-h"], ["--help"]):
        print("\n\n".join(str(__doc__).split("\n\n")[:2]))
        return 0
    command, flags = "lab", arguments
    if arguments and not arguments[0].startswith("-"):
        command, flags = arguments[0], arguments[1:]
    if command not in ("lab", "demo", "test", "refresh", "site", "address", "setup"):
        sys.exit("There is no command %r. See: python run.py --help" % command)
    if command == "setup" and flags not in ([], ["grading"]):
        sys.exit("setup takes only 'grading', not %r." % " ".join(flags))
    if command == "address":
        return subprocess.call([sys.executable, "-m", "tools.address"] + flags, cwd=ROOT)

    fresh_env = [
        getattr(sys, "_base_executable", sys.executable),
        "-m",
        "venv",
        "--clear",
        str(ENV),
    ]
    steps = [fresh_env, PIP + ["-r", "requirements.txt"], PIP + ["-e", "."]]
    install("course", ["requirements.txt", "pyproject.toml"], steps)
    if command == "setup":
        if flags:
            add("grading tools", "requirements-grading.txt")
        return 0
    if command == "test":
        add("test tools", "requirements-dev.txt")
        return run(["-m", "pytest"] + flags, ROOT)
    if command == "site":
        add("site tools", "requirements-site.txt")
        return run(["-m", "tools.site"] + flags, ROOT)
    if command == "refresh":
        return run(["-m", "ecglab.course.refresh"] + flags)
    folder = [str(ROOT / "notebooks")] if command == "lab" else []
    return run(["-m", "ecglab", command] + folder + flags)


if __name__ == "__main__":
    try:
        sys.exit(main(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit("\nInterrupted. Run the same command to start again.")
