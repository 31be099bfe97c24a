"""The small library under the ecglab course in cleaning ECG signals.

    ecg = ecglab.example().crop(177, 187)   # or ecglab.read("my_ecg.csv")
    cleaned = ecglab.clean(ecg)
    table = ecglab.intervals(cleaned)

Read the modules in this order. The numbers are the lessons that explain them.

    signal       00      `Signal`: samples, with their rate and unit. Everything else uses it.
    synthesis    00      an ECG whose truth is known
    noise        00      noises to add to it
    metrics      00      scores, such as the SNR
    filters      01-03   linear filters, also in lessons 05 and 11. Begin with `filter.py`.
    adaptive     04      the LMS canceller
    wavelets     06      wavelet thresholding
    distortion   07      what a filter does to the shape of a beat
    beats        07, 10  finding the beats, and measuring their waves
    findings     08      whether a small abnormality survives a method
    cleaning     08      `clean`, our best method
    quality      09      what is wrong with a recording

You can use these four without reading them:

    io, datasets         your own files, and PhysioNet's databases
    plots, explorer      pictures, and pictures with sliders

Two packages are installed with this one. `ecgcourse` holds the lessons' explorers, exercises and
papers, and the ``ecglab`` command. `ecgfiles` opens the files that devices save.
"""

from ecglab import _lazy
from ecglab.beats import intervals
from ecglab.cleaning import clean
from ecglab.datasets import example
from ecglab.io import read
from ecglab.signal import Signal

__all__ = ["Signal", "clean", "example", "intervals", "read"]
__getattr__, __dir__ = _lazy.submodules(__name__)
