"""What a route must keep to, as the user gives it. `Constraints` is part of the public API."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.io.files import PathLike
from seaway.io.limits import check_number

MAX_CLEARANCE_KM = 100.0
_CANALS = "panama", "suez"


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
        if isinstance(self.via, tuple | list) and self.via and isinstance(self.via[0], int | float):
            object.__setattr__(self, "via", [self.via])
        for name in ("no_go", "via", "canals"):
            given = getattr(self, name)
            is_single = isinstance(given, str | os.PathLike)
            object.__setattr__(self, name, (given,) if is_single else tuple(given))
        object.__setattr__(self, "canals", tuple(sorted({str(c).lower() for c in self.canals})))
        for canal in set(self.canals) - set(_CANALS):
            raise InputError(f"'{canal}' is not a canal. Use {' or '.join(_CANALS)}.")
        check_number("The clearance in km", self.clearance_km, 0, MAX_CLEARANCE_KM)
        if self.max_wave_height_m is not None:
            check_number("The greatest wave height in metres", self.max_wave_height_m, 0.1, 30)
