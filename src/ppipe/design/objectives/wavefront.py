"""A term that asks for a plane wave at the plug's exit, added to any objective."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ppipe.acoustics.ports import EXIT, Readings
from ppipe.acoustics.wavefront import HIGHER_MODES, mode_content
from ppipe.design.objectives.base import Probe, Residuals


@dataclass(frozen=True)
class Wavefront:
    """½·scale²·Σ |radial mode / plane wave|² of the nominal part, over modes and frequencies."""

    scale: float

    @classmethod
    def worth(cls, value: float, start: Readings) -> "Wavefront":
        """The term that has this value at the design that `start` comes from."""
        return cls(float(np.sqrt(2 * value) / np.linalg.norm(mode_content(start))))

    def __call__(self, scenarios: Sequence[Readings]) -> Residuals:
        nominal = scenarios[0]
        content, plane = self.scale * mode_content(nominal).T, nominal.at(EXIT)[:, :1]
        weights = np.zeros((*content.shape, 1 + HIGHER_MODES), complex)
        weights[:, :, 0], weights[:, :, 1:] = -content, self.scale * np.eye(HIGHER_MODES)[:, None]
        probes = [Probe(0, nominal.ports.placed(EXIT, own / plane)) for own in weights]
        each = sparse.eye_array(content.size)
        values = np.concatenate([content.real.ravel(), content.imag.ravel()])
        return Residuals(values, probes, sparse.vstack([each, -1j * each]))
