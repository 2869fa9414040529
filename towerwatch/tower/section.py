"""What every table of the tower file has in common."""

import difflib
from typing import Annotated, Any, Self

from pydantic import AfterValidator, BaseModel, ConfigDict, Field, model_validator

MIN_BAND_TOP_HZ = 2.0


class Section(BaseModel):
    """An immutable table that refuses unknown keys and suggests the nearest known one."""

    model_config = ConfigDict(frozen=True, extra="forbid", allow_inf_nan=False, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _refuse_unknown_keys(cls, table: Any) -> Any:
        known = list(cls.model_fields)
        for key in table if isinstance(table, dict) else ():
            if key not in known:
                longer = [name for name in known if name.startswith(f"{key.lower()}_")]
                nearest = longer or difflib.get_close_matches(key.lower(), known, n=1)
                hint = f"did you mean {nearest[0]!r}?" if nearest else f"known: {', '.join(known)}"
                raise ValueError(f"unknown key {key!r:.80}; {hint}")
        return table

    def _require_below(self, low: str, high: str) -> Self:
        if getattr(self, low) >= getattr(self, high):
            raise ValueError(
                f"{low} ({getattr(self, low):g}) must be below {high} ({getattr(self, high):g})"
            )
        return self


def _check_band(band: tuple[float, float]) -> tuple[float, float]:
    if band[1] < 2 * band[0]:
        raise ValueError("give [low, high], with high at least twice low")
    if band[1] < MIN_BAND_TOP_HZ:
        raise ValueError(f"the band must reach at least {MIN_BAND_TOP_HZ:g} Hz")
    return band


def _check_label(text: str) -> str:
    if not text.strip() or any(ord(letter) < 32 for letter in text):
        raise ValueError("must be one line of text, not empty")
    return text.strip()


Positive = Annotated[float, Field(gt=0, lt=1e15)]
Percent = Annotated[float, Field(gt=0, lt=100)]
Band = Annotated[tuple[Positive, Positive], AfterValidator(_check_band)]
Label = Annotated[str, Field(max_length=200), AfterValidator(_check_label)]
