"""What a study brings to a solve besides its settings."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ppipe.artifacts.diaphragm import load_motion
from ppipe.artifacts.horn import load_throat
from ppipe.attached.horn.throat import Throat
from ppipe.attached.motion import Motion


@dataclass(frozen=True)
class StudyInputs:
    files: Mapping[str, Path] = field(default_factory=dict)  # the user's, by role
    motion: Motion | None = None  # of a flexible diaphragm
    throat: Throat | None = None  # of a horn that is a sound field

    @classmethod
    def stored(cls, files: Mapping[str, Path]) -> "StudyInputs":
        """From a job's inputs."""
        motion = load_motion(files["diaphragm"]) if "diaphragm" in files else None
        return cls(files, motion, load_throat(files["horn"]) if "horn" in files else None)

    @property
    def coupled(self) -> bool:
        """Whether the air must be solved with the system attached. If not, a two-port holds all."""
        return self.motion is not None or self.throat is not None
