"""A warning, which is about a fault in what the user gets, or a note, which only informs."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Finding:
    code: str
    message: str
    remedy: str = ""
    design: str | None = None  # None: the whole study
    is_note: bool = False

    @property
    def entry(self) -> dict[str, str | None]:
        """As summary.json lists it."""
        return {key: getattr(self, key) for key in ("code", "message", "remedy", "design")}
