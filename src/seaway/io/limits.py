"""The largest inputs that Seaway takes. Each is far above real use, and refused before any work."""

from seaway.errors import InputError

TEXT_FILE_BYTES = 50_000_000
WAYPOINTS = 200_000
ROUTE_KM = 200_000
ZONE_VERTICES = 500_000
INSTANCES = 200_000
REGION_NODES = 50_000_000


def check_limit(count: float, most: int, what: str, fix: str) -> None:
    """`what` has a place for the count, as in "route.csv has {} waypoints"."""
    if count > most:
        before, _, after = what.rpartition("{}")
        raise InputError(f"{before}{count:,.0f}{after}, and the limit is {most:,}. {fix}")
