"""Lesson 00: what each noise looks like in time and in frequency."""

from __future__ import annotations

from collections.abc import Callable

from ecglab import metrics, noise, synthesis
from ecglab.explorer import Explorer, Outcome, menu, slider
from ecglab.plots import style
from ecglab.signal import Signal

NOISES: dict[str, Callable[[Signal], Signal]] = {
    "wander": noise.wander,
    "breathing": noise.breathing,
    "mains": noise.mains,
    "muscle": noise.muscle,
    "motion": noise.motion,
}


class Noises(Explorer):
    """Add one noise to an ECG at a chosen SNR. The result is the noisy signal."""

    controls = (menu("kind", "noise", NOISES), slider("snr", "SNR (dB)", 6, range(-6, 31)))
    seconds = 8.0

    def default_signal(self) -> Signal:
        return synthesis.ecg(360, self.seconds).signal

    def build(self) -> None:
        ecg = self.ecg
        trace, spectrum = self.figure.subplots(2)
        self.noisy = self.line(trace, style.NOISY, linewidth=1, label="noisy")
        self.moving(trace.plot(ecg.times, ecg.values, color=style.TRUTH, lw=1, label="truth")[0])
        limits = style.span(ecg, margin=0.45)
        style.dress(trace, "time (s)", ecg.unit, "In time", xlim=(0, ecg.duration), ylim=limits)

        hz, power = metrics.spectrum(ecg, 0.25)
        spectrum.plot(hz[1:], power[1:], color=style.TRUTH, linewidth=1, label="truth")
        self.power = self.line(spectrum, style.REMOVED, label="noise alone")
        style.dress(
            spectrum,
            "frequency (Hz)",
            "power (dB)",
            "In frequency",
            xscale="log",
            xlim=(0.25, ecg.fs / 2),
            ylim=(power.max() - 55, power.max() + 25),
        )
        style.legend(trace)
        style.legend(spectrum)

    def update(self, kind: str, snr: int) -> Outcome:
        ecg = self.ecg
        noisy = noise.add(ecg, NOISES[kind](ecg), snr)
        self.noisy.set_data(ecg.times, noisy.values)
        hz, power = metrics.spectrum(noisy - ecg, 0.25)
        self.power.set_data(hz[1:], power[1:])
        return Outcome(
            noisy,
            f"SNR {snr} dB, RMSE {metrics.rmse(ecg, noisy):.3f} {ecg.unit}, "
            f"PRD {metrics.prd(ecg, noisy):.0f} %",
            f"noise.add(ecg, noise.{kind}(ecg), snr={snr})",
        )
