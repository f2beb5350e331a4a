"""The section `load`."""

from typing import Any, Literal

from pydantic import Field, model_validator

from ppipe.config.sections.base import Section


class LoadSettings(Section):
    """What the plug's exit drives. A horn's throat is the plug's exit."""

    kind: Literal["tube", "exponential", "conical", "file"] = "tube"
    """A plane-wave tube, a horn, or a throat impedance from another program."""
    mouth_area_cm2: float = Field(default=400.0, gt=0, le=1_000_000)
    """Area of the horn's mouth, which radiates from an infinite baffle."""
    length_mm: float = Field(default=250.0, ge=1, le=100_000)
    """Length of the horn along its axis."""
    file: str | None = Field(default=None, min_length=1)
    """Hornresp export, ABEC or AKABAK spectrum, or table of frequency, real and imaginary part."""
    units: Literal["auto", "normalized", "acoustic", "specific", "mechanical"] = "auto"
    """The file's unit, if it does not say: over ρc/S, Pa·s/m³, Pa·s/m or N·s/m."""

    @model_validator(mode="before")
    @classmethod
    def _a_file_alone_selects_its_kind(cls, given: Any) -> Any:
        if isinstance(given, dict) and given.get("file") and "kind" not in given:
            return {**given, "kind": "file"}
        return given
