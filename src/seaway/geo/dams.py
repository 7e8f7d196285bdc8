"""Water that the land raster joins to the sea, though a dam or a flood barrier shuts ships out.

GLOBE has no dams. Each outline follows the barrier, and elsewhere runs over the land behind it.
"""

import numpy as np
from numpy.typing import NDArray

from seaway.geo.tracks import Track

DAMMED: dict[str, list[tuple[float, float]]] = {
    "the IJsselmeer and the Markermeer": [
        (52.935, 5.03), (53.10, 5.39), (52.90, 6.10), (52.20, 6.10), (52.20, 4.85), (52.80, 4.85),
    ],
    "the Haringvliet, the Grevelingen and the Oosterschelde": [
        (51.86, 4.08), (51.82, 4.02), (51.79, 3.87), (51.74, 3.81), (51.67, 3.72), (51.59, 3.67),
        (51.58, 3.61), (51.50, 3.65), (51.48, 3.95), (51.425, 4.12), (51.425, 4.35), (51.60, 5.00),
        (51.82, 5.00), (51.84, 4.30),
    ],
    "the Lauwersmeer": [(53.39, 6.10), (53.41, 6.21), (53.39, 6.30), (53.28, 6.30), (53.28, 6.10)],
    "Saemangeum": [
        (35.94, 126.53), (35.82, 126.48), (35.70, 126.56), (35.70, 126.87), (35.94, 126.87),
    ],
    "Lake Sihwa": [
        (37.33, 126.69), (37.29, 126.58), (37.22, 126.62), (37.22, 126.87), (37.32, 126.87),
    ],
    "Lake Yeongsan": [
        (34.81, 126.445), (34.77, 126.455), (34.72, 126.55), (34.80, 126.70), (34.98, 126.60),
    ],
    "Lake Pontchartrain and Lake Borgne": [
        (30.45, -90.65), (30.45, -89.90), (30.20, -89.45), (29.95, -89.45), (29.78, -89.55),
        (29.80, -89.72), (29.96, -89.88), (30.00, -90.05), (30.00, -90.65),
    ],
}  # fmt: skip


def is_dammed(positions: Track) -> NDArray[np.bool_]:
    lat, lon = positions.T
    inside = np.zeros(len(positions), np.bool_)
    for outline in DAMMED.values():
        (south, west), (north, east) = np.min(outline, axis=0), np.max(outline, axis=0)
        if ((lat > south) & (lat < north) & (lon > west) & (lon < east)).any():
            import shapely

            inside |= shapely.contains_xy(shapely.Polygon(outline), lat, lon)
    return inside
