"""What a stage is given: its slice of the settings, and its files by role."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

import xarray as xr

from ppipe.artifacts.netcdf import read_dataset, write_dataset
from ppipe.artifacts.provenance import Provenance, file_digest
from ppipe.config.settings import Settings
from ppipe.config.slices import plain_values, without_folders


@dataclass(frozen=True)
class Job:
    settings: Settings
    design: str = ""
    inputs: Mapping[str, Path] = field(default_factory=dict)
    outputs: Mapping[str, Path] = field(default_factory=dict)
    source_digest: str = ""  # of the code that the stage depends on
    threads: int = 1  # the cores that are this job's own

    @cached_property
    def provenance(self) -> Provenance:
        digests = {role: file_digest(path) for role, path in self.inputs.items()}
        return Provenance(without_folders(plain_values(self.settings)), digests, self.source_digest)

    def read(self, role: str, kind: str | None = None) -> xr.Dataset:
        return read_dataset(self.inputs[role], kind)

    def write(self, role: str, dataset: xr.Dataset, kind: str | None = None) -> None:
        """Store an output with this job's provenance. Its kind defaults to its role."""
        write_dataset(self.outputs[role], dataset, kind or role, self.provenance)
