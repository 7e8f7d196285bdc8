"""What a route must keep to, as the user gives it. `Constraints` is part of the public API."""

import os
from collections.abc import Sequence
from dataclasses import dataclass

from seaway.errors import InputError
from seaway.geo.positions import Position
from seaway.io.files import PathLike
from seaway.io.limits import check_number

MAX_CLEARANCE_KM = 100.0
_CANAL_DRAUGHTS_M = {"panama": 15.24, "suez": 20.1}
"""The deepest that each canal takes."""
_USUAL_UNDER_KEEL = 0.1


@dataclass(frozen=True, kw_only=True)
class Constraints:
    """Every method and the referee honour these. See docs/constraints.md and docs/depth.md."""

    no_go: PathLike | Sequence[PathLike] = ()
    """Files of polygons to avoid: GeoJSON, KML, KMZ, shapefiles or GeoPackages."""
    clearance_km: float = 0.0
    """The least distance from the coast, except on the way into port."""
    max_wave_height_m: float | None = None
    """The highest significant wave height that the ship may meet."""
    via: Sequence[str | Position] = ()
    """Places to pass through, in order."""
    canals: str | Sequence[str] = ()
    """The canals that are open: `suez`, `panama`."""
    draught_m: float | None = None
    """The ship's draught. Without one, depth is not checked."""
    under_keel_m: float | None = None
    """The least water under the keel. By default a tenth of the draught."""
    depth: PathLike | Sequence[PathLike] = ()
    """Depth files, or globs of them. Without any, NOAA's ETOPO 2022 is fetched."""
    polar: bool = False
    """Whether polar water is open."""
    may_wait: bool = False
    """Whether the ship may leave late or heave to, until a storm or ice has passed."""

    def __post_init__(self) -> None:
        if isinstance(self.via, tuple | list) and self.via and isinstance(self.via[0], int | float):
            object.__setattr__(self, "via", [self.via])
        for name in ("no_go", "via", "canals", "depth"):
            given = getattr(self, name)
            is_single = isinstance(given, str | os.PathLike)
            object.__setattr__(self, name, (given,) if is_single else tuple(given))
        object.__setattr__(self, "canals", tuple(sorted({str(c).lower() for c in self.canals})))
        for canal in set(self.canals) - set(_CANAL_DRAUGHTS_M):
            raise InputError(f"'{canal}' is not a canal. Use {' or '.join(_CANAL_DRAUGHTS_M)}.")
        check_number("The clearance in km", self.clearance_km, 0, MAX_CLEARANCE_KM)
        if self.max_wave_height_m is not None:
            check_number("The greatest wave height in metres", self.max_wave_height_m, 0.1, 30)
        for name in ("polar", "may_wait"):
            if not isinstance(getattr(self, name), bool):
                raise InputError(f"{name} is {getattr(self, name)!r}. Give true or false.")
        self._check_draught()

    def _check_draught(self) -> None:
        if self.under_keel_m is not None:
            check_number("The under-keel clearance in metres", self.under_keel_m, 0, 1000)
        if self.draught_m is None:
            if self.under_keel_m is not None:
                raise InputError("An under-keel clearance needs a draught. Give one, or drop it.")
            return
        check_number("The draught in metres", self.draught_m, 0.1, 100)
        for canal in (name for name in self.canals if self.draught_m > _CANAL_DRAUGHTS_M[name]):
            raise InputError(
                f"The {canal.title()} Canal takes draughts up to {_CANAL_DRAUGHTS_M[canal]:g} m, "
                f"and the ship's is {self.draught_m:g} m. Leave the canal closed."
            )


def needed_depth_m(options: Constraints) -> float:
    """The draught and the under-keel clearance, or 0 without a draught."""
    draught, under_keel = options.draught_m or 0.0, options.under_keel_m
    return round(draught + (_USUAL_UNDER_KEEL * draught if under_keel is None else under_keel), 6)
