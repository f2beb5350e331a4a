"""The section `diaphragm`."""

from typing import Any, Literal

from pydantic import Field, field_validator

from ppipe.config.sections.base import Section

MAX_MODES = 400

Foil = Literal["titanium", "aluminium", "beryllium", "polyimide"]

_OTHER_NAMES = {"aluminum": "aluminium", "kapton": "polyimide"}


class DiaphragmSettings(Section):
    """What the diaphragm is made of, and how it is joined to the coil. See `docs/flexing.md`."""

    material: Literal["rigid", Foil] = "rigid"
    """The foil. A rigid diaphragm does not flex, and needs none of the other keys."""
    thickness_um: float | None = Field(default=None, ge=1, le=10_000)
    """The foil's thickness. Null: a guess, 1/1500 of the diameter."""
    young_gpa: float | None = Field(default=None, ge=0.01, le=1e9)
    """Young's modulus. Null: the material's."""
    density_kg_per_m3: float | None = Field(default=None, ge=10, le=25_000)
    """Density. Null: the material's."""
    poisson: float | None = Field(default=None, ge=0, lt=0.5)
    """Poisson's ratio. Null: the material's."""
    loss_factor: float | None = Field(default=None, ge=0, le=1)
    """Damping of the modes, which is 1/Q. Null: 0.02 for a metal, 0.04 for polyimide."""
    breakup_hz: float | None = Field(default=None, ge=10, le=1_000_000)
    """A measured first break-up. The stiffness is scaled to put the first mode there."""
    former_length_mm: float = Field(default=0.0, ge=0, le=200)
    """Free length of the former, from the diaphragm to the coil. Zero clamps one to the other."""
    former_thickness_um: float | None = Field(default=None, ge=1, le=10_000)
    """The former's thickness. Null: the foil's."""
    former_material: Foil | None = None
    """The former's material. Null: the foil, with the values given for it."""
    coil_length_mm: float = Field(default=0.0, ge=0, le=200)
    """Height of the winding, which can then stretch and tilt. Zero makes the coil rigid."""
    coil_thickness_um: float | None = Field(default=None, ge=1, le=10_000)
    """The winding's thickness. Null: from `coil_mass_g`."""
    coil_material: Literal["aluminium", "copper"] = "aluminium"
    """The winding's wire."""
    coil_mass_g: float | None = Field(default=None, ge=1e-4, le=10_000)
    """The winding's mass, which is a part of `motor.mms_g`. Null: from its size."""
    modes: int | None = Field(default=None, ge=1, le=MAX_MODES)
    """Number of modes to keep. Null: as many as the band needs."""

    @field_validator("material", "former_material", "coil_material", mode="before")
    @classmethod
    def _by_any_name(cls, value: Any) -> Any:
        return _OTHER_NAMES.get(str(value).strip().lower(), value)
