"""What a route must keep to, as the user gives it. `Constraints` is part of the public API."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.io.files import PathLike

MAX_CLEARANCE_KM = 100.0
_CANALS = "panama", "suez"


def _is_number(value: object, low: float, high: float) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and low <= value <= high


@dataclass(frozen=True, kw_only=True)
class Constraints:
    """Every method and the referee honour these. docs/constraints.md describes each."""

    no_go: PathLike | Sequence[PathLike] = ()
    """GeoJSON files of polygons."""
    clearance_km: float = 0.0
    max_wave_height_m: float | None = None
    via: Sequence[str | Position] = ()
    """Places to pass through, in order."""
    canals: str | Sequence[str] = ()
    """Those that are open: `suez`, `panama`."""

    def __post_init__(self) -> None:
        if isinstance(self.via, tuple | list) and self.via and _is_number(self.via[0], -360, 360):
            object.__setattr__(self, "via", [self.via])
        for name in ("no_go", "via", "canals"):
            given = getattr(self, name)
            object.__setattr__(
                self, name, (given,) if isinstance(given, str | os.PathLike) else tuple(given)
            )
        object.__setattr__(self, "canals", tuple(sorted({str(c).lower() for c in self.canals})))
        for canal in set(self.canals) - set(_CANALS):
            raise InputError(f"'{canal}' is not a canal. Use {' or '.join(_CANALS)}.")
        if not _is_number(self.clearance_km, 0, MAX_CLEARANCE_KM):
            raise InputError(
                f"The clearance is {self.clearance_km}. Give 0 to {MAX_CLEARANCE_KM:g} km."
            )
        if self.max_wave_height_m is not None and not _is_number(self.max_wave_height_m, 0.1, 30):
            raise InputError(
                f"The greatest wave height is {self.max_wave_height_m}. Give 0.1 to 30 m."
            )
